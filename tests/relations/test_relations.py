import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.special import xlogy

from spacy_posinduce import Corpus
from spacy_posinduce.clustering import class_bigrams
from spacy_posinduce.clustering.exchange import exchange
from spacy_posinduce.relations.segmentation import Segments, classify_morphs
from spacy_posinduce.relations.transformations import check_offsets, induce_transformations
from spacy_posinduce.util.matrices import keep_top, top_columns
from spacy_posinduce.util.parallel import using_jobs


def likelihood(corpus, of_word):
    pairs = class_bigrams.classes_of(corpus, of_word, 4).pairs
    return xlogy(pairs, pairs).sum() - 2 * xlogy(pairs.sum(1), pairs.sum(1)).sum()


@given(st.lists(st.lists(st.sampled_from("abcde"), min_size=1), min_size=1), st.randoms())
def test_a_moves_gain_is_the_change_in_likelihood(sentences, random):
    corpus = Corpus.from_sentences(sentences)
    before = np.array([random.randrange(3) for _ in corpus.words] + [3])
    proposals = np.array([random.randrange(3) for _ in before], np.int32)
    classes = class_bigrams.classes_of(corpus, before, 4)
    gain = class_bigrams.make_moves(
        0, len(corpus), class_bigrams.bigrams_of(corpus), classes, 3, proposals
    )
    assert gain == pytest.approx(
        likelihood(corpus, classes.of_word) - likelihood(corpus, before), abs=1e-6
    )
    assert (classes.pairs == class_bigrams.classes_of(corpus, classes.of_word, 4).pairs).all()


def test_exchange_separates_parts_of_speech_whatever_the_jobs(corpus, gold):
    with using_jobs(1):
        classes = exchange(corpus, 8)
    with using_jobs(3):
        assert (exchange(corpus, 8) == classes).all()
    tags = {
        (i, gold[word].split("|")[0]) for word, i in zip(corpus.words[:300], classes, strict=False)
    }
    assert len(tags) == len({i for i, _ in tags})


def test_transformations_link_the_forms_of_a_stem():
    stems = ["walk", "jump", "talk"]
    corpus = Corpus.from_sentences(
        [[s + x for s in stems for x in ("ed", "ing")] + ["Walked", "red"]]
    )
    names, *edges = induce_transformations(corpus, None)
    found = {(corpus.words[w], names[r], corpus.words[v]) for w, v, r in zip(*edges, strict=True)}
    assert {("Walked", "suffix:ed:ing", "walking"), ("jumping", "suffix:ing:ed", "jumped")} < found
    assert len(found) == 7


def test_a_pair_whose_offset_disagrees_is_dropped_unless_it_is_rare():
    vectors = np.array([[0.0, 0]] * 12 + [[1, 0]] * 10 + [[-1, 0]] * 2)
    counts = np.array([50] * 23 + [1])
    agrees = check_offsets(np.arange(12), np.arange(12, 24), vectors, counts)
    assert agrees.tolist() == [True] * 10 + [False, True]


def test_short_recurring_morphs_are_affixes():
    analyses = [["un", stem, "ed"] for stem in ("lock", "pack", "load", "mask", "fold")]
    found = classify_morphs([*analyses, ["weather", "man"]])
    assert found[0] == Segments(("un",), ("lock",), ("ed",))
    assert found[-1] == Segments((), ("weather", "man"), ())


@given(st.integers(0, 100), st.integers(1, 9))
def test_top_entries_equal_sorting(random_seed, n):
    scores = np.random.default_rng(random_seed).random((4, 7), dtype="f")
    expected = np.argsort(-scores)[:, :n]
    assert (top_columns(scores, n)[0] == expected).all()
    assert (
        keep_top(sparse.csr_array(scores), n).indices.tolist() == np.sort(expected).ravel().tolist()
    )
