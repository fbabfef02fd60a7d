"""Punctuation and digits, where the seed is a dictionary."""

import pytest
from reading import load

from spacy_posinduce import propagate
from spacy_posinduce.corpus.counts import Corpus

TEXT = Corpus.from_sentences([["cats", ",", "dogs", "and", "12", "hens", "."]] * 3)


@pytest.mark.parametrize("method", ["neural", "ising"])
def test_marks_and_digits_get_their_tags_and_are_no_seed(tmp_path, method):
    seed = load(tmp_path, "cats\tNOUN\ndogs\tNOUN\nand\tCCONJ\n")
    lexicon = propagate(TEXT, seed, method=method, jobs=1)
    best = [lexicon.readings(word, guess=True)[0] for word in (",", "12", "!", "1990")]
    assert [reading.attributes for reading in best] == ["POS=PUNCT", "POS=NUM"] * 2
    assert best[0].source == "propagated"


@pytest.mark.parametrize(
    "listed", ["cats\tNOUN\n.\tPUNCT\n", "cats\tTAG=N\nand\tTAG=C\n", "cats\tNOUN\n7\tADJ\n"]
)
def test_a_seed_that_shows_another_way_is_followed(tmp_path, listed):
    assert "POS=NUM" not in propagate(TEXT, load(tmp_path, listed), jobs=1).attribute_names
