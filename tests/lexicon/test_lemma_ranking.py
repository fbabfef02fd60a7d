"""The lemmatizer's parts, on cases that are worked out by hand."""

import pytest

from spacy_posinduce.lexicon.lemmas.features import Edit, features_of, find_rule
from spacy_posinduce.lexicon.lemmas.fit import fit_lemmas
from spacy_posinduce.lexicon.lemmas.model import Lemmas
from spacy_posinduce.lexicon.lemmas.ranker import Ranker

PAST, PLURAL = "POS=VERB|Tense=Past", "POS=NOUN|Number=Plur"


@pytest.mark.parametrize(
    ("word", "lemma", "rule"),
    [
        ("Dog", "dog", (Edit(), Edit())),
        ("Roms", "Rom", (Edit(), Edit("s"))),
        ("gemacht", "zumachen", (Edit("ge", "zu"), Edit("t", "en"))),
        ("went", "go", None),
    ],
)
def test_the_rule_keeps_the_longest_stem(word, lemma, rule):
    assert find_rule(word, lemma) == rule


def test_saved_weights_still_find_their_features():
    ranker = Ranker({("VERB", "ge"): ["zu"]}, {("VERB", "t"): ["en"]})
    candidates = dict(ranker.candidates("Gewegmacht", PAST, {"machen"}.__contains__))
    found = {name for template in candidates["zuwegmachen"] for name in features_of(template)}
    end, start = "end VERB t\ten", "start VERB ge\tzu"
    assert found == {
        *("cut VERB 1", f"off {PAST} t", "off t", "any t\ten", "start"),
        *(f"{edit} {name}" for edit in (end, start) for name in (f"as {PAST}", *PAST.split("|"))),
        *("known False", "known False VERB 5", "head 6", "case VERB title True", "length VERB 8"),
        *(
            "any t\ten after h",
            *(f"{end} after {letters}" for letters in ("h", "ch", "ach", "mach")),
        ),
        *("lemma -en", *(f"lemma VERB -{letters}" for letters in ("n", "en", "hen", "chen"))),
        *(f"{start} before w", f"{start} before we", "lemma VERB z-", "lemma VERB zu-"),
    }
    plain = {name for template in candidates["Gewegmacht"] for name in features_of(template)}
    assert {"case VERB title False", "head 0"} <= plain and "start" not in plain


def test_the_best_candidate_has_the_most_weight_and_the_word_wins_a_tie():
    ends = {("NOUN", "s"): [""], ("NOUN", "ies"): ["y"]}

    def best(weights, known=()):
        ranker = Ranker.from_parts(Ranker({}, ends, weights).to_parts())
        return ranker.best("pies", PLURAL, known.__contains__)

    assert best({}) == "pies"
    assert best({"off s": 1, "off ies": 0.75, "lemma -py": 0.5}) == "py"
    assert best({"off s": 1, "off ies": 1.5, "known True": 1}, ["pie"]) == "pie"
    assert best({"off ": -1, "off s": -2, "off ies": -0.5}) == "py"


def test_a_word_does_not_vouch_for_its_own_lemma():
    given = {(f"{stem}s", PLURAL): stem for stem in ("cat", "dog", "hen", "pig")}
    given |= {("Cats", PLURAL): "cat", ("dogged", PAST): "dog"}
    assert "known True" not in fit_lemmas(given).ranker.weights
    given |= {(stem, "POS=NOUN"): stem for stem in ("cat", "dog")}
    assert fit_lemmas(given).ranker.weights["known True"] > 0


def test_an_edit_that_fits_any_word_needs_two_lemmas():
    given = {("cats", PLURAL): "cat", ("geab", PAST): "ab", ("cd", PAST): "cden"}
    ranker = fit_lemmas(given | {("geab", "POS=VERB"): "ab"}).ranker
    assert (ranker.starts, ranker.ends) == ({}, {("NOUN", "s"): [""]})
    ranker = fit_lemmas(given | {("gexy", PAST): "xyen"}).ranker
    assert ranker.starts == {("VERB", "ge"): [""]} and ranker.ends["VERB", ""] == ["en"]


def test_the_letters_before_an_ending_choose_the_edit():
    given = {(f"{c}oxes", PLURAL): f"{c}ox" for c in "bf"} | {
        (f"{c}ones", PLURAL): f"{c}one" for c in "bt"
    }
    lemmas = fit_lemmas(given)
    assert [lemmas.find(word, PLURAL) for word in ("taxes", "lanes")] == ["tax", "lane"]


GIVEN = {
    ("axes", PLURAL): "axe",
    ("axes", "POS=NOUN|Number=Dual"): "axis",
    ("l'as", PLURAL): "le",
    ("l‘as", PLURAL): "la",
    ("bills", "POS=PROPN"): "bill",
    ("pie", "POS=NOUN"): "pie",
}


@pytest.mark.parametrize(
    ("word", "reading", "lemma"),
    [
        ("axes", "POS=NOUN|Number=Dual", "axis"),
        ("axes", "POS=NOUN", "axe"),
        ("axes", "POS=VERB", "axes"),
        ("Axes", "POS=NOUN|Number=Dual", "axis"),
        ("Bills", "POS=PROPN", "Bills"),
        ("l’as", PLURAL, "le"),
        ("l‘as", PLURAL, "la"),
        ("pies", PLURAL, "pie"),
        ("ties", PLURAL, "ties"),
    ],
)
def test_a_given_lemma_comes_before_a_guess(word, reading, lemma):
    ranker = Ranker({}, {("NOUN", "s"): [""]}, {"case PROPN title False": 1, "known True": 1})
    assert Lemmas.from_parts(Lemmas(GIVEN, ranker).to_parts()).find(word, reading) == lemma


def test_older_lemmas_know_no_look_alikes_and_with_no_ranker_nothing_is_guessed():
    lemmas = Lemmas.from_parts(Lemmas(GIVEN, folds_marks=False).to_parts())
    assert [lemmas.find(word, PLURAL) for word in ("l'as", "l’as", "pies")] == ["le", "", ""]
