"""What a plain text shows of abbreviations, capitals and the apostrophe."""

from itertools import pairwise

import numpy as np
import pytest
from scipy import sparse

from spacy_posinduce.tokenizing.fit_orthography import learn_orthography
from spacy_posinduce.tokenizing.orthography import Orthography


def learn(lines):
    chunks = list(dict.fromkeys(chunk for line in lines for chunk in line.split()))
    bigrams = np.zeros((len(chunks) + 1,) * 2, int)
    for line in lines:
        for pair in pairwise([-1, *map(chunks.index, line.split()), -1]):
            bigrams[pair] += 1
    return Orthography.from_parts(learn_orthography(chunks, sparse.coo_array(bigrams)).to_parts())


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        # By what follows: a name, lower case or a number, and not a word that opens sentences.
        (["(Dr. Kaya"] * 2, "Dr"),
        (["ca. 5", "ca. five"], "ca"),
        (["etc., So"] * 2, "etc"),
        (["ye. “So"] * 2, ""),
        (["ye."] * 9 + ["ye. Kaya", "finished."] * 9, ""),
        (["ye. 家"] * 3, "ye"),
        # By how often the stop is lacking, though not where it has been split off.
        (["no. Kaya"] * 2 + ["(no) Kaya"] * 9, ""),
        (["abcdef. x"] * 4 + ["(abcdef) x"] * 20, ""),
        (["no. Kaya"] * 2 + ["no . Kaya"] * 9, "no"),
        # A longer word needs more evidence, and one of seven letters never has enough.
        (["ab. x", "abc. x"], "ab"),
        (["abc. Kaya", "abcdef. Kaya"] * 2, "abc"),
        (["abcdef. x", "abcdefg. Kaya"] * 4, "abcdef"),
        (["abcdefg. x"] * 9, ""),
        (["abcde.fg. x"] * 4, "abcde.fg"),
        (["3. x", "12. x", "1912. So", "1913. So"], "00"),
    ],
)
def test_abbreviations(lines, expected):
    assert " ".join(learn(["so so so", *lines]).abbreviations) == expected


def test_a_word_is_lower_case_if_that_is_its_commoner_spelling(monkeypatch):
    lines = ["the the the The", "bill bill Bill Bill", "once", "a-b a-b", "of of of of", "in in"]
    assert learn(lines).lower_case == {"the", "of", "in"}
    monkeypatch.setattr("spacy_posinduce.tokenizing.fit_orthography._MOST_LOWER_CASE", 2)
    assert learn(lines).lower_case == {"the", "of"}


@pytest.mark.parametrize(
    ("text", "is_letter"),
    [
        ("ja’, " * 10, True),
        ("ja' " * 9 + "j'a 1' " * 9, False),
        ("ja' " * 12 + "('a " * 3, True),
        ("ja' " * 11 + "('a " * 3, False),
        ("ja' " * 10 + "a " * 990, True),
        ("ja' " * 10 + "a " * 991, False),
    ],
    ids=range(6),
)
def test_the_apostrophe_is_a_letter_if_it_often_closes_what_none_opened(text, is_letter):
    assert learn([text]).apostrophe_is_letter == is_letter


def test_initials_and_dotted_words_are_abbreviations_in_any_text():
    known = Orthography(frozenset({"etc", "Dr", "00"}), frozenset({"the"}))
    words = "J j JR e.g www.site Etc Dr dr 7 12 123"
    assert list(filter(known.is_abbreviation, words.split())) == [
        "J",
        "e.g",
        "Etc",
        "Dr",
        "7",
        "12",
    ]
    assert list(filter(known.opens_sentence, ["The", "the", "Ann"])) == ["The"]


@pytest.mark.parametrize(
    ("text", "is_letter"),
    [
        ("’wa ga ’miin 'nit (’wa 'Nii ga", True),
        ("'wa k' " * 5, True),
        ("'wa ga' wa ga " * 5, False),
        ("'Go home,' he said. 'Go!' " * 5 + "go", False),
        ("Ann 's dog " * 9, False),
        ("'wa " * 5 + "ga " * 496, False),
    ],
    ids=range(6),
)
def test_the_apostrophe_is_a_letter_if_it_often_opens_no_quotation(text, is_letter):
    assert learn([text]).apostrophe_is_letter == is_letter
