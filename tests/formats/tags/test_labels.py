"""Labels as people type them into a sheet."""

import pytest
from reading import load, readings, save

from spacy_posinduce import InputError
from spacy_posinduce.files.tables import read_rows


@pytest.mark.parametrize(
    ("label", "pos"), [("conj", "CCONJ"), ("other", "X"), ("noun?", "NOUN"), ("v.t.", "VERB")]
)
def test_a_label_gives_one_of_uds_parts_of_speech(tmp_path, label, pos):
    found = readings(load(tmp_path, f"word\tattributes\nka\t{label}\n"))
    assert found["ka"].split("|")[0] == pos


def test_a_label_with_no_part_of_speech_gets_a_question_and_the_list(tmp_path):
    with pytest.raises(InputError, match=r"(?s)line 2: .*demonstrative pronoun.*ADJ ADP"):
        load(tmp_path, "word\tattributes\nka\tdemonstrative\n")


def test_a_tag_maps_header_is_followed(tmp_path):
    tag_map = save(tmp_path, "attributes\ttag\nADV\tIDEO\n", "map.tsv")
    assert readings(load(tmp_path, "word\tpos\npum\tIDEO\n", tag_map=tag_map)) == {"pum": "ADV"}


def test_a_sheet_shows_the_labels_and_a_later_one_skips_the_blanks(cli, data, tmp_path):
    cli("suggest", "--text", data / "text.txt", "-n", 10, "-o", "1.tsv")
    header, *rows = (row.cells for row in read_rows(tmp_path / "1.tsv"))
    assert "NOUN" in " ".join(header)
    rows[0][1], rows[1][1] = "DET", "NOUN"
    save(tmp_path, "\n".join(map("\t".join, [header, *rows])), "1.tsv")
    later = cli("suggest", "--text", data / "text.txt", "--seed", "1.tsv", "-n", 30, "-o", "-")
    asked = [line.split("\t")[0] for line in later.splitlines()[1:]]
    assert len(asked) == 30 and {row[0] for row in rows}.isdisjoint(asked)
