"""Where a chunk between spaces is cut: by the rules, by weights, and as a treebank teaches."""

import pytest
from tokens import record

from spacy_posinduce.formats.annotated.conllu import Record, Token
from spacy_posinduce.tokenizing import chunk_rules
from spacy_posinduce.tokenizing.boundaries import (
    Boundaries,
    ByRule,
    find_core,
    learn_boundaries,
    mostly_whole,
)
from spacy_posinduce.tokenizing.linear import fit_weights, score
from spacy_posinduce.tokenizing.orthography import Orthography
from spacy_posinduce.tokenizing.segmenter import Segmenter
from spacy_posinduce.tokenizing.tokenization import Tokenization

KNOWN = Orthography(frozenset({"Dr", "00"}))


def cuts_by(feature, chunk, by_rule=None):
    """The cuts that a saved weight for this feature alone would make."""
    boundaries = Boundaries.from_parts(Boundaries({feature: 1.0}, False).to_parts())
    return boundaries.cuts(chunk, (), by_rule and ByRule(by_rule, KNOWN))


@pytest.mark.parametrize(
    "features",
    [
        ("categories L P False", "category Ll Pd", "address False True"),
        ("left c", "left bc", "left abc", "right -", "right -1", "right -12"),
        ("letters c -", "letters bc -", "letters c -1", "letters bc -1", "letters abc -"),
        ("kinds a -", "kinds Aa -", "kinds a -0", "kinds Aa -0", "kinds (Aa -0", "kinds Aa -0a"),
        ("kinds ^(Aa -0a ", "short (Aaa -0", "after word abc -0", "before word Aa -12x"),
        ("words abc -12x", "lengths 3 Aa -0", "length after a- 4", "rule True", "rule True a-"),
    ],
)
def test_saved_weights_still_find_their_features(features):
    assert [name for name in features if 4 not in cuts_by(name, "(Abc-12x", [4])] == []


@pytest.mark.parametrize(
    ("feature", "chunk", "cuts"),
    [
        ("short  -a", "abcde-f", [5]),
        ("lengths 6 ^a -a", "abcdefgh-i", [8]),
        ("length after a- 6", "a-bcdefgh", [1]),
        ("categories P P True", "a...", [2, 3]),
        ("address True False", "a.com/", [5]),
        ("kinds ^a -", "a\u0301b-", [3]),
        ("abbreviation", "(Dr.", [3]),
        ("abbreviation", "Dr...", []),
        ("abbreviation", "Dr,Dx.", []),
        ("ordinal", "12.", [2]),
        ("ordinal", "1234.", []),
        ("in address", "(a@b.cd)", [2, 3, 4, 5]),
        ("in address a@", "a@b.cd", [1]),
        ("rule False", "a-b", [2]),
    ],
)
def test_features_of_other_places(feature, chunk, cuts):
    assert cuts_by(feature, chunk, [1]) == cuts


def test_letters_part_only_where_the_language_has_no_spaces_or_a_rule_says():
    always = {"": 1.0}
    spaced, unspaced = (Boundaries.from_parts(Boundaries(always, b).to_parts()) for b in (0, 1))
    assert spaced.cuts("aBCde\u0301f\u00adG12-", ()) == [9, 11]
    assert (spaced.cuts("abc", ()), spaced.cuts("abc", (), ByRule([2], KNOWN))) == ([], [2])
    assert unspaced.cuts("abc", ()) == [1, 2] and unspaced.cuts("a\u0301b12", ()) == [2, 3]


def test_a_listed_word_with_only_marks_around_it_is_cut_out_whole():
    listed = {"a-b", "a-b."}
    assert Boundaries({"": 1.0}, False).cuts('("a-b."', listed) == [1, 2, 6]
    assert Boundaries({}, False).cuts('("a-b")', listed) == [2, 5]
    chunks = ["a-b", "((((a-b))))", "(((((a-b", "xa-b", "a-b1", "Xa-b", "a-b\u0301"]
    assert [find_core(chunk, listed) for chunk in chunks] == [(0, 3), (4, 7), *[(0, 0)] * 5]


def test_a_word_stays_whole_unless_the_treebank_splits_it_as_often():
    treebank = [record("a-b a-b+, a+-+b c-d (+c+-+d+) e+-+f g+’+h")]
    words = ["a-b", "c-d", "e-f", "g’h", "new’", "plain", "1-2"]
    assert mostly_whole(treebank, words) == ["a-b", "new'"]


def test_a_language_has_no_spaces_if_many_tokens_end_between_letters():
    def learn(*records):
        return learn_boundaries(list(records), lambda chunks: [ByRule([], KNOWN)] * len(chunks))

    joined, other = record("1a+b2"), record("a1+b+. c+, d")
    assert learn(joined, *[other] * 2).between_letters
    assert not learn(joined, *[other] * 3).between_letters
    spaced = Record([Token("(", misc="SpaceAfter=No"), Token("a b-c", misc="SpaceAfter=No")])
    learnt = learn(*[spaced] * 9)
    assert [learnt.cuts(chunk, (), ByRule([], KNOWN)) for chunk in ("(a", "b-c")] == [[1], []]


def test_weights_move_from_the_prior_as_far_as_the_cases_weigh():
    assert score({"": -1, "a": 2, "b": 4}, ["a", "c"]) == 1 and score({}, ["a"]) == 0
    assert fit_weights([], 1) == {"": -1} and fit_weights([], 1, {"a": 2}) == {"a": 2}
    # One yes: both weights are the w for which w = 2 * 3 * sigmoid(-(2w + 1)).
    found = fit_weights([(["a"], True, 3)], 2, {"a": 1, "unseen": 5})
    assert found == pytest.approx({"": 0.5954, "a": 1.5954, "unseen": 5}, abs=0.005)
    assert fit_weights([(["a"], True, 1), (["a"], False, 1)], 1) == {}


@pytest.mark.parametrize(
    ("chunk", "is_letter", "seen"),
    [
        ("“l’a”", False, '"l\'a"'),
        ("–a–b–", False, "—a-b—"),
        ("aʼb’.", False, "aʼb'."),
        ("'a’1'", True, "ʼaʼ1'"),
    ],
)
def test_the_rules_see_typewriter_marks(chunk, is_letter, seen):
    assert chunk_rules.for_rules(chunk, is_letter) == seen


@pytest.mark.parametrize("address", ["www.a.b", "ftp://ab", "a@b.c.d"])
def test_the_places_inside_an_address(address):
    assert chunk_rules.inside_addresses(f"({address}).") == set(range(2, len(address) + 1))


def test_cuts_that_no_rule_may_make():
    assert chunk_rules.outside_hyphenated_words("-a-b-", [1, 2, 3, 4]) == [1, 4]
    assert chunk_rules.between_graphemes("a🇳🇬b", [1, 2, 3]) == [1, 3]


def test_a_treebank_with_no_space_after_teaches_that_clitics_keep_their_marks():
    lines = ["o= tak =i rhan .", "ti= gaw =eb , sak- an .", "u= kam =ho ini //"] * 2
    records = [Record(list(map(Token, line.split()))) for line in lines]
    tokens = Segmenter(Tokenization().learn_from(records)).tokens("wi= bor =iji, dif- ya ani.")
    assert tokens == ["wi=", "bor", "=iji", ",", "dif-", "ya", "ani", "."]
    plain = [Record([Token(word.form.strip("=-")) for word in r.words]) for r in records]
    assert Tokenization().learn_from(plain).boundaries is None


def test_a_text_that_is_all_parted_by_spaces_is_split_at_spaces_only():
    lines = ["o= tak =i rhan /", "ti= gaw =eb sak //"]
    records = [Record(list(map(Token, x.split())), comments=[f"# text = {x}"]) for x in lines]
    learnt = Tokenization.from_parts(Tokenization().learn_from(records).to_parts())
    text = "wi= bor# =iji ## {cough} =eb/"
    assert Segmenter(learnt).tokens(text) == text.split()
