import numpy as np
import pytest
import toy
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.special import xlogy

from spacy_posinduce import Corpus
from spacy_posinduce.clustering import class_bigrams
from spacy_posinduce.clustering.exchange import exchange
from spacy_posinduce.relations import segmentation, transformations
from spacy_posinduce.relations.segmentation import Segments, classify_morphs
from spacy_posinduce.relations.transformations import check_offsets, induce_transformations
from spacy_posinduce.util.matrices import keep_top, many_hot, principal_axes, top_columns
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


def test_rules_reach_words_too_rare_to_be_learnt_from(monkeypatch):
    forms = [stem + ending for stem in toy.NOUNS[:20] for ending in ("", "lar")]
    corpus = Corpus.from_sentences([form] for i, form in enumerate(forms) for _ in range(50 - i))
    monkeypatch.setattr(transformations, "_LEARNT_FROM", 10)
    names, words, relatives, rules = induce_transformations(corpus, None)
    plural = rules == names.index("suffix::lar")
    assert sorted(zip(words[plural], relatives[plural], strict=True)) == [
        (i, i + 1) for i in range(0, 40, 2)
    ]


def test_words_too_rare_to_be_trained_on_are_segmented(monkeypatch):
    monkeypatch.setattr(segmentation, "_TRAINING_WORDS", 150)
    words = [stem + ending for stem in toy.VERBS[:50] for ending in ("", "iyor", "dus")]
    rare = [stem + "dusiyor" for stem in toy.VERBS[:5]]
    found = segmentation.split_morphs([*words, *rare], 0)[150:]
    assert [morphs[-2:] for morphs in found] == [["dus", "iyor"]] * 5


def test_principal_axes_sum_over_all_blocks_of_rows():
    """The first 4,096 rows favour column 0 and the rest column 2, but column 1 leads overall."""
    rows = np.zeros((5000, 3), "f")
    rows[[0, 1, 4998, 4999], [0, 1, 1, 2]] = 5, 4, 4, 5
    assert abs(principal_axes(sparse.csr_array(rows), 1)).ravel().tolist() == [0, 1, 0]


def test_many_hot_keeps_empty_rows():
    assert many_hot([[2, 0], [], [1]], 3).toarray().tolist() == [[1, 0, 1], [0, 0, 0], [0, 1, 0]]
