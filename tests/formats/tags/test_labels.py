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


@pytest.mark.parametrize(
    ("label", "reading"),
    [
        ("V.1PL.A", "VERB|Number=Plur|Person=1"),
        ("V-3-A", "VERB|Person=3"),
        ("PRO.3PL.N", "PRON|Gender=Neut|Number=Plur|Person=3"),
        ("ADJ.COMP", "ADJ|Degree=Cmp"),
        ("V.COP.PST", "AUX|Tense=Past"),
        ("N.2SG.POSS", "NOUN|Number[psor]=Sing|Person[psor]=2"),
        ("N.PL-POSS.1.SG", "NOUN|Number=Plur|Number[psor]=Sing|Person[psor]=1"),
        ("PRO.1SG.POSS", "PRON|Number=Sing|Person=1|Poss=Yes"),
        ("N.PL/A", "NOUN|Number=Plur ADJ"),
        ("V;N", "VERB NOUN"),
    ],
)
def test_a_gloss_has_one_reading(tmp_path, label, reading):
    assert readings(load(tmp_path, f"word\tattributes\nka\t{label}\n")) == {"ka": reading}


def test_a_gloss_with_two_persons_gets_a_question(tmp_path):
    with pytest.raises(InputError, match=r"line 2: .*two persons.*Person\[obj\]"):
        load(tmp_path, "word\tattributes\nka\tV.1SG.A.3SG.P\n")
