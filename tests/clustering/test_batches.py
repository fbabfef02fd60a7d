"""Clustering reaches the words on both sides of each cut in its work."""

from itertools import pairwise

import numpy as np
import pytest
import toy
from scipy import sparse

from spacy_posinduce import Corpus
from spacy_posinduce.clustering import exchange, many_sizes, refined
from spacy_posinduce.clustering.folding import fold
from spacy_posinduce.clustering.prototypes import landmarks, representation
from spacy_posinduce.evaluation.clusters import compare_taggings
from spacy_posinduce.util.matrices import unit_rows
from spacy_posinduce.util.parallel import slices

SENTENCES = toy.sentences(400)
TAGS = {token.form: token.upos for sentence in SENTENCES for token in sentence}
CORPUS = Corpus.from_sentences([token.form for token in sentence] for sentence in SENTENCES)


def purity(words, classes):
    return compare_taggings([TAGS[word] for word in words], list(map(str, classes)))["many_to_1"]


@pytest.mark.parametrize("parts", [1, 3, 24, 200])
def test_exchanges_spans_hold_each_word_once(parts):
    work = np.cumsum(np.random.default_rng(0).integers(1, 50, 100))
    spans = exchange._share(work, 10, 90, parts)
    assert [word for span in spans for word in range(*span)] == list(range(10, 90))
    assert len(spans) >= min(parts, 20) and all(a[1] == b[0] for a, b in pairwise(spans))


def test_words_too_rare_to_be_sampled_join_the_finished_classes(monkeypatch):
    monkeypatch.setattr(refined, "SAMPLED_WORDS", 300)
    folded, shapes = refined.fold_sentence_capitals(CORPUS)
    classes = refined.cluster_refined(folded, shapes, 7, 0)
    assert folded.n_types > 500 and classes.max() == 6
    assert purity(folded.types[300:], classes[300:]) > 90


def test_words_too_rare_to_be_sampled_join_the_classes_of_each_size(monkeypatch):
    monkeypatch.setattr(many_sizes, "_MUCH_WORK", 0)
    monkeypatch.setattr(many_sizes, "_SAMPLED_IF_MUCH_WORK", 300)
    for classes in many_sizes._cluster(CORPUS, 0)["classes"][:3]:
        assert purity(CORPUS.words[400:], classes[400:]) > 90


def test_vectors_and_nearest_prototypes_in_slices(monkeypatch):
    folded, n = fold(CORPUS, CORPUS.words), 200

    def results():
        vectors = representation.represent(folded, n)
        mapped = landmarks.map_words(unit_rows(vectors), np.arange(n), np.arange(20))
        return vectors.toarray(), mapped

    whole = results()
    for module in (landmarks, representation):
        monkeypatch.setattr(module, "slices", lambda length, _: slices(length, 7))
    for found, expected in zip(results(), whole, strict=True):
        np.testing.assert_array_equal(found, expected)


def test_a_huge_class_is_grouped_a_part_at_a_time(monkeypatch):
    vectors, classes = sparse.csr_array(np.eye(2)[[0, 1, 0, 1, 1, 0, 0]]), np.zeros(7, int)
    assert landmarks._sub_clusters(vectors, classes).tolist() == [0, 1, 0, 1, 1, 0, 0]
    monkeypatch.setattr(landmarks, "_LARGEST_PART", 3)
    assert landmarks._sub_clusters(vectors, classes).tolist() == [0, 1, 0, 2, 2, 3, 4]
