"""Work that is done in blocks, or on a sample, when the input is large."""

import numpy as np
from scipy import sparse

from spacy_posinduce import Corpus
from spacy_posinduce.lexicon.guesser import fit as guesser
from spacy_posinduce.lexicon.hmm import fit as hmm
from spacy_posinduce.lexicon.lemmas import fit as lemmas

READINGS = ["POS=ADJ", "POS=NOUN", "POS=VERB"]


def affinity(corpus, chances):
    return hmm.fit_transitions(corpus, sparse.csr_array(chances, dtype="f"), READINGS).affinity


def test_transitions_are_the_same_in_blocks(corpus, monkeypatch):
    chances = np.random.default_rng(0).dirichlet([0.3] * 3, len(corpus))
    monkeypatch.setattr(hmm, "_BIGRAMS_A_BLOCK", corpus.bigrams.nnz)
    whole = affinity(corpus, chances)
    monkeypatch.setattr(hmm, "_BIGRAMS_A_BLOCK", corpus.bigrams.nnz // 5 + 1)
    np.testing.assert_allclose(affinity(corpus, chances), whole, rtol=1e-4)


def test_of_too_many_bigrams_the_commonest_are_kept(monkeypatch):
    common = [["a", "b"]] * 9 + [["c"]] * 5
    expected = affinity(Corpus.from_sentences(common), np.eye(3))
    monkeypatch.setattr(hmm, "_MOST_BIGRAMS", 5)
    found = affinity(Corpus.from_sentences([*common, ["a", "c", "a", "b"]]), np.eye(3))
    assert found[0, 1] > 1 > found[0, 2]
    np.testing.assert_allclose(found, expected, rtol=0.05)


def test_a_sampled_word_keeps_its_own_scores_and_all_words_can_be_relatives(monkeypatch):
    monkeypatch.setattr(guesser, "_MOST_WORDS", 10)
    words = [stem + ending for ending in ("ing", "ed") for stem in "bcdfghjklm"]
    fitted = guesser.fit_guesser(words, sparse.csr_array(np.repeat(np.eye(2), 10, axis=0)))
    assert [fitted.guess(word, [])[0][0] for word in ("zing", "zed")] == [0, 1]
    assert len(fitted.order) == 20


def test_lemmas_are_learnt_from_all_parts_of_a_long_list_and_none_is_lost(monkeypatch):
    monkeypatch.setattr(lemmas, "_MOST_EXAMPLES", 10)
    stems = [f"{letter}alk" for letter in "bcdfghjklm"]
    given = {(stem + ending, "POS=VERB"): stem for ending in ("ing", "ed") for stem in stems}
    fitted = lemmas.fit_lemmas(given)
    assert [fitted.find(word, "POS=VERB") for word in ("zalking", "zalked")] == ["zalk"] * 2
    assert fitted.given == given
