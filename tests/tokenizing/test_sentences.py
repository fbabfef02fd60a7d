"""Where sentences start: by marks, by rule, and as a treebank teaches."""

import pytest
from tokens import record

from spacy_posinduce.formats.annotated.conllu import has_space_after
from spacy_posinduce.tokenizing.orthography import Orthography
from spacy_posinduce.tokenizing.sentence_rules import Paragraph, starts_by_marks, starts_by_rule
from spacy_posinduce.tokenizing.sentences import Sentences, learn_sentences

KNOWN = Orthography(frozenset({"Dr", "etc", "00"}), frozenset({"then", "the"}))


def paragraph(line):
    words = record(line.replace("/", "")).words
    return Paragraph([word.form for word in words], [has_space_after(w.misc) for w in words])


def marked(line):
    """A slash stands before each later token that starts a sentence."""
    return [not i or token[0] == "/" for i, token in enumerate(line.replace("+", " ").split())]


@pytest.mark.parametrize(
    "line",
    [
        "a+. /b+?+! /c",
        'A+.+"+) /B+. /"+C',
        '"+A+!+" said B+!+" /C',
        "A+! , b+? ; c+? : d",
        "Ναι+; /a+; b",
        "; Ναι",
    ],
)
def test_by_marks(line):
    assert starts_by_marks(paragraph(line)) == marked(line)


@pytest.mark.parametrize(
    "line",
    [
        "One+. two+. /Three",
        'One+. "+(+[+two+. /"+(+[+{+three',
        "one+. /two+! /Three+! four",
        "1+. One+. /2+. Two",
        "One 10+.+30 a+. /5 b",
        "One x+.+Yy+. /Two x+.+/Three",
        "One Dr+. Then Dr+. Kaya",
        "One etc+. /Then etc+. Kaya etc+.+Then",
        "One etc . /Kaya",
        "One 12+. Mai 1912+. /Mai",
        "One etc. /Then etc. Kaya Dr. Then",
        "One J+. Smith+! /Kaya",
        "A+. Smith",
    ],
)
def test_by_capitals_and_abbreviations(line):
    assert starts_by_rule(paragraph(line), KNOWN) == marked(line)


def test_saved_weights_still_find_their_features():
    saved = Sentences({}, frozenset({"the"}), True).to_parts()
    text = paragraph("Ann waited+???? The Dr. 5")
    found = dict(Sentences.from_parts(saved).candidates(text, [False] * 3 + [True] * 3))
    assert list(found) == [2, 3, 4, 5]
    kinds = ["2 ???", "3 title*", "2 ??? title*", "1 lower ??? title*", "2 ??? title* title."]
    kinds += ["1 lower ??? title* title.", "0 title lower ??? title*", "2 ??? title* title. number"]
    kinds += ["1 lower ???", "3 title* title."]
    assert set(found[3]) == {
        *("rule True", "rule True title*", "marks True", "marks True title*"),
        "space True True False",
        *("spaces +__ ??? title*", "spaces +__ lower ??? title*", *(f"kinds {k}" for k in kinds)),
        *("word 0 waited", "word 1 ????", "word 2 the", "word 3 dr.", "last ???? title*"),
        *("first ??? the title*", "first the title*", "before waited ????", "across ???? the"),
        *(
            "after the dr.",
            "second title* dr.",
            "length 4 lower ????",
            "ending ed ???",
            "ending ??",
        ),
    }
    assert {"space False False True", "ending ed"} <= set(found[2]) and "word 3 " in found[5]
    unspaced = Sentences.from_parts(Sentences({}, frozenset(), False).to_parts())
    ((_, features),) = unspaced.candidates(paragraph("a+."), [True, False])
    assert "spaces ___ lower ." in features


@pytest.mark.parametrize(
    ("word", "n", "expected"),
    [
        ("AB", 8, [True, False]),
        ("ab", 8, [True, True]),
        ("AB", 7, [False, True]),
        ("ab", 7, [False, True]),
    ],
)
def test_the_rules_are_trusted_where_capitals_say_nothing(word, n, expected):
    text = paragraph(f"{word} " * n + "1 2")
    model, by_rule = (
        Sentences({"word 2 2": 0.5}, frozenset(), True),
        [True, *[False] * (n - 1), True, False],
    )
    assert model.starts_in_any_case(text, by_rule) == [*by_rule[:-2], *expected]


def test_a_treebank_teaches_only_if_a_sentence_ends_inside_a_paragraph():
    records = [record("So a b c C C+;"), record("So so b+. B")]
    opening = [each._replace(comments=["# newpar"]) for each in records]
    assert learn_sentences(opening, True, KNOWN) is None
    model = learn_sentences([opening[0], records[1]] * 30, True, KNOWN)
    assert model.lower_case == {"a", "b", "so", "the", "then"} and model.knows_spaces
    line = "So a c+; /So b+. B"
    assert model.starts(paragraph(line), starts_by_rule(paragraph(line), KNOWN)) == marked(line)
