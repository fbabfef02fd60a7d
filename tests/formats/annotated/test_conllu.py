import pytest
from reading import save

from spacy_posinduce import InputError
from spacy_posinduce.formats.annotated import conllu
from spacy_posinduce.formats.annotated.conllu import Multiword, Record, Token

LINES = """\
# sent_id = 7
0.1 be _ _ _ _ _ _ 0:root _
1-2 del _ _ _ Typo=Yes _ _ _ SpaceAfter=No
1 di of ADP E A=B 3 case 3:case Gloss=of
2 il _ _ _ _ _ _ _ _
2.1 it _ _ _ _ _ _ 1:dep _
3 _ _ X _ _ 0 root _ _
"""
TEXT = "# sent_id = 7\n" + LINES.partition("\n")[2].replace(" ", "\t")
RECORD = Record(
    [
        Token("di", "ADP", "E", "A=B", 3, "case", 4, "of", "Gloss=of", "3:case"),
        Token("il", line=5),
        Token("_", "X", head=0, deprel="root", line=7),
    ],
    [Multiword(0, 2, "del", "SpaceAfter=No", "Typo=Yes")],
    ["# sent_id = 7"],
    [TEXT.splitlines()[n] for n in (1, 5)],
)


def word(number, form="a", head="_"):
    return f"{number}\t{form}\t_\t_\t_\t_\t{head}\t_\t_\t_\n"


def test_every_cell_is_read_and_written_in_its_place(tmp_path):
    assert list(conllu.read_records(save(tmp_path, TEXT))) == [RECORD]
    conllu.write_records(tmp_path / "a.conllu", [RECORD, Record([Token("a")])])
    assert (tmp_path / "a.conllu").read_text() == f"{TEXT}\n{word(1)}\n"


def test_what_a_record_says_of_itself():
    assert (RECORD.text(), RECORD.comment("sent_id"), RECORD.comment("text")) == ("del_ ", "7", "")
    assert [token[:3] for token in RECORD.tokens()] == [(0, 2, "del"), (2, 3, "_")]
    assert RECORD.has_tree() and not RECORD.opens_paragraph()


def test_a_question_mark_is_no_answer_but_may_be_a_word(tmp_path):
    (words,) = conllu.read_conllu(save(tmp_path, "1" + "\t?" * 9))
    assert words == [Token("?", xpos="?", line=1, lemma="?", misc="?", deps="?")]


def test_fields_of_misc_are_replaced_added_and_taken_out():
    assert conllu.with_misc("A=1=1|B=2|C=3", {"A": "4", "C": "", "D": "5"}) == "B=2|A=4|D=5"
    assert [conllu.misc_value("AB=1|A=2=3", name) for name in "AB"] == ["2=3", ""]


def test_a_reading_has_the_fine_tag_only_when_asked(tmp_path):
    token = Token("a", "NOUN", "N,1", "Case=Nom", line=3)
    assert conllu.reading_of(token, tmp_path) == "POS=NOUN|Case=Nom"
    assert "TAG=N%2C1" in conllu.reading_of(token, tmp_path, with_tag=True).split("|")
    with pytest.raises(InputError, match=r"a\.conllu, line 3: \S"):
        conllu.reading_of(token._replace(feats="Case="), tmp_path / "a.conllu")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (word(1) + "2\tb\n", "line 2: .*10 tab-separated columns, and this has 2"),
        (word(1) + word(1), r"line 2: word ID '1' stands where 2 should \(is the blank line"),
        (word(1) + word(3), "line 2: word ID '3' stands where 2 should$"),
        (word(1, head="x"), "line 1: the head 'x' is not"),
        (word(1, form=""), "line 1: the word is empty"),
        (word(1, form="a" * 10_001), "line 1: .*over 10,000"),
        (word(1) + word("2-3") + word(2), "line 2: this range runs past"),
        (word(1) + word("1-2") + word(2), "line 2: the range 1-2 must stand before"),
        (word(1) + word("2-1") + word(2), "line 2: the range 2-1"),
        (word("1-2") + word(1) + word("2-3") + word(2) + word(3), "line 3: .*overlap no other"),
        ("\n# only\n" + word("0.1"), "line 2: this sentence has no word"),
    ],
    ids=range(11),
)
def test_a_bad_line_is_named(text, message, tmp_path):
    with pytest.raises(InputError, match=rf"a\.conllu, {message}"):
        list(conllu.read_records(save(tmp_path, text, "a.conllu")))


def test_ranges_may_touch_and_a_word_may_reach_the_limit(tmp_path):
    text = word("1-2") + word(1) + word(2) + word("3-4") + word(3) + word(4, "a" * 10_000)
    (record,) = conllu.read_records(save(tmp_path, text))
    assert record.multiwords == [Multiword(0, 2, "a"), Multiword(2, 4, "a")]


def test_conllu_is_known_by_its_name_or_its_first_two_words(tmp_path):
    files = {
        "a.conllu": "",
        "b": TEXT + "\nx",
        "c": word(1) + "prose\n",
        "d": "# x",
        ".e.conllu": "",
    }
    found = [conllu.is_conllu(save(tmp_path, text, name)) for name, text in files.items()]
    assert found == [True, True, False, False, True]
    assert conllu.conllu_files(tmp_path) == [tmp_path / "a.conllu"]
