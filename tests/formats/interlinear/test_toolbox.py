from dataclasses import replace

import glossed
import pytest
from glossed import TOOLBOX, WORDS, view

from spacy_posinduce import InputError, count_text
from spacy_posinduce.formats.annotated.glossed import Analysis
from spacy_posinduce.formats.interlinear.choices import choosing_tiers
from spacy_posinduce.formats.reading import read_document


@pytest.fixture
def save(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "a.txt").write_bytes(text.encode(encoding))
        return tmp_path / "a.txt"

    return save


def test_a_wrapped_record_is_one_phrase(save):
    (phrase,) = read_document(save(TOOLBOX)).phrases
    assert (phrase.id, phrase.translations) == ("001", {"en": "Nor do the houses come."})


@pytest.mark.parametrize("gap", ["    ", "  "], ids=["characters", "bytes"])
def test_morphemes_with_no_marks_are_matched_by_their_columns(gap, save):
    path = save(f"\\tx öösu{gap}ka\n\\mb oo su   ka\n\\ge eye wet go\n")
    assert view(path) == [[("öösu", "oo-su", "eye-wet", ""), ("ka", "ka", "go", "")]]


def test_words_that_the_lines_split_differently_are_matched_by_their_letters(save):
    path = save(
        "\\t uh karakedi gel\n\\m kara kedi gel-di\n\\g black cat come-PST\n".replace("uh", "uh ah")
    )
    assert [word[:3] for word in view(path)[0]][1:] == [
        ("ah", "", ""),
        ("karakedi", "kara-kedi", "black-cat"),
        ("gel", "gel-di", "come-PST"),
    ]


def test_a_line_that_does_not_match_is_named_and_the_rest_is_used(save, caplog):
    bad = "\\t evler geldi\n\\m ev-ler gel-di\n\\g {}\n\n"
    path = save(bad.format("house come-PST") + bad.format("house-PL"))
    assert [[word[2] for word in phrase] for phrase in view(path)] == [
        ["house", "come-PST"],
        ["house-PL", ""],
    ]
    assert "a.txt, line 3: the morphemes and glosses of 'evler' differ" in caplog.text
    assert "a.txt, line 7: a morpheme of 'geldi' has no gloss" in caplog.text


def test_markers_of_any_names_find_their_roles(save):
    text = expected = glossed.toolbox(20, has_tags=True)
    for old, new in zip("tmpgl", ["q1", "q2", "q3", "q4", "q5"], strict=True):
        text = text.replace(f"\\{old} ", f"\\{new} ")
    assert view(save(text)) == view(save(expected))


def test_two_unnamed_lines_of_glosses_must_be_told_apart(save):
    record = "\\t evler geldi\n\\m ev-ler gel-di\n\\q house-PL come-PST\n\\r casa-PL venir-PST\n"
    with pytest.raises(InputError, match="q, r may hold the glosses; choose with --tier glosses="):
        view(save(record))
    with choosing_tiers(["glosses=\\r"]):
        assert view(save(record))[0][0][2] == "casa-PL"


def test_scripture_and_prose_with_backslashes_are_not_interlinear(save):
    assert read_document(save("\\id GEN\n\\c 1\n\\v 1 In the beginning\n")) is None
    assert "two" in count_text(save("\\n is one\nand here are\ntwo more\n")).words


def filled(path, encoding=None):
    document, guesses = read_document(path, encoding), {w[0]: w for w in WORDS}

    def guess(word):
        _, morphemes, glosses, tag = guesses[word.form]
        return replace(word, analysis=Analysis.parse(morphemes, glosses), tag=tag)

    document.fill([replace(p, words=list(map(guess, p.words))) for p in document.phrases])
    return document.to_bytes()


def test_columns_are_filled_and_other_lines_follow_their_morphemes(save):
    before = "\\ref 1\r\n\\tx Evlerde     magel\r\n\\mb ev -ler =de\r\n"
    before += "\\gn ä  -b   =c\r\n\\ge hut -*** =too\r\n\\nt x\r\n"
    after = (
        "\\ref 1\r\n\\tx Evlerde       magel\r\n\\mb ev  -ler =de  ma-  gel\r\n"
        "\\ps n                  v\r\n"
        "\\gn ä   -b   =c\r\n\\ge hut -PL  =too NEG- come\r\n\\nt x\r\n"
    )
    with choosing_tiers(["glosses=ge"]):
        lines = filled(save(before, "cp1252"), "cp1252").decode("cp1252").split("\r\n")
    assert sorted(lines) == sorted(after.split("\r\n"))


def test_the_tasks_layout_is_filled_in_its_own_style(save):
    found = filled(save("\\t Evlerde magel\n\\g \n\\l No.\n\n\\t magel")).decode()
    first = (
        "\\t Evlerde magel\n\\m ev-ler=de ma-gel\n\\g house-PL=also NEG-come\n\\p n v\n\\l No.\n"
    )
    assert found == first + "\n\\t magel\n\\m ma-gel\n\\g NEG-come\n\\p v\n"


def test_a_no_break_space_may_follow_a_marker(save):
    expected = view(save(text := glossed.toolbox(3)))
    assert view(save(text.replace(" ", "\xa0"))) == expected
