import numpy as np
import pytest
import toy
from scipy import sparse

from spacy_posinduce import Corpus, InputError, cluster
from spacy_posinduce.clustering.folding import fold
from spacy_posinduce.clustering.induce import find_classes
from spacy_posinduce.clustering.prototypes import landmarks
from spacy_posinduce.clustering.prototypes.abend import (
    Switches,
    morphological_classes,
    signature_keys,
)
from spacy_posinduce.clustering.prototypes.representation import represent
from spacy_posinduce.clustering.refined import consensus, fold_sentence_capitals
from spacy_posinduce.evaluation.clusters import compare_taggings, word_classes
from spacy_posinduce.relations.segmentation import Segments
from spacy_posinduce.util.spelling import is_alphabetic, shape


def purity(lexicon, gold):
    classes = word_classes(lexicon)
    tags = [gold[word].split("|")[0] for word in classes]
    return compare_taggings(tags, list(classes.values()))["many_to_1"]


def test_refined_gives_exactly_k_numbered_classes_on_10000_tokens(gold):
    corpus = Corpus.from_sentences([t.form for t in s] for s in toy.sentences(1400))
    lexicon = cluster(corpus, 7, jobs=1)
    assert list(lexicon) == corpus.words and purity(lexicon, gold) > 95
    assert lexicon.attribute_names == [f"Class={i}" for i in range(8)]
    assert [word for word in lexicon if lexicon.attributes(word) == {"Class=7"}] == ["."]
    assert word_classes(cluster(corpus, 7, jobs=2)) == word_classes(lexicon)


def test_runs_outvote_each_others_slips_whatever_their_numbering():
    truth = np.arange(12) // 6
    runs = [(truth + slip + (np.arange(12) == slip)) % 2 for slip in (0, 3, 7, 10)]
    agreed = consensus(runs, np.ones(12), 2)
    assert (agreed != agreed[0]).tolist() == truth.tolist()


def test_prototypes_finds_the_open_classes_and_a_seed_names_them(corpus, seed, gold):
    lexicon = cluster(corpus, method="prototypes", seed=seed)
    assert purity(lexicon, gold) > 85
    assert "POS=VERB" in lexicon.attributes(toy.VERBS[0] + "dus")


@pytest.mark.parametrize(("scheme", "classes_of_rare_words"), [("apart", 1), ("random", 2)])
def test_both_schemes_for_rare_words(corpus, scheme, classes_of_rare_words):
    classes = find_classes(
        corpus, 3, "prototypes", Switches(False, rounds=1, rare_words=scheme), 0, 1
    )
    assert len(set(classes[corpus.counts < 5])) == classes_of_rare_words
    assert len(set(classes)) == 4


@pytest.mark.parametrize("method", ["refined", "prototypes", "exchange"])
def test_too_little_text_says_what_is_short(method):
    with pytest.raises(InputError, match=r"the text is too small: .*\d+"):
        cluster(Corpus.from_sentences([["a", "b", "a"]]), 5, method=method)


def test_the_representation_of_a_tiny_text():
    corpus = Corpus.from_sentences([["a", "x", "."], ["b", "x", "."]])
    folded = fold(corpus, corpus.words)
    x, a, b = represent(folded, 3).toarray()
    right_adjacent, right_alike, left_adjacent, _ = a[:-2].reshape(4, -1)
    assert folded.types == ["x", "a", "b"]
    assert right_adjacent[0] == 1 and right_alike[:3].tolist() == [0, 0.5, 0.5]
    assert not left_adjacent.any() and (a == b).all()
    assert x[-2:].tolist() == [1, 0] and a[-2:].tolist() == [0, 1]


def test_morphological_classes_link_first():
    distance = np.array([[0, 0.2, 0.1], [0.2, 0, 0.9], [0.1, 0.9, 0]])
    free = landmarks.average_link(distance, 0.25)
    constrained = landmarks.constrained_average_link(distance, np.array([0, 0, 1]), 0.25)
    assert free[0] == free[2] != free[1] and constrained[0] == constrained[1] != constrained[2]


def test_landmarks_start_with_the_commonest_and_go_farthest():
    vectors = sparse.csr_array(np.array([[0.8, 0.6], [1, 0], [0, 1]]))
    assert landmarks.select_landmarks(vectors, np.arange(3), np.array([5, 9, 1]), 2).tolist() == [
        -1,
        0,
        1,
    ]


def test_signatures_group_the_same_affix_of_like_stems():
    forms = [(stem, x) for stem in ("join", "paint") for x in (("ed",), ("s",), ())] + [
        ("lone", ("ly",))
    ]
    keys = signature_keys([Segments((), (stem,), suffixes) for stem, suffixes in forms])
    assert keys[0] == keys[3] != keys[1] and keys[2] is None and keys[6] is None


def test_capitals_and_symbols_form_classes():
    capitalised = np.array([True, True, False, False, False])
    classes = morphological_classes(["ann", "bob", "a-b", "c-d", "7"], capitalised, True, 0)
    assert classes.tolist() == [0, 0, 1, 1, 2]


def test_only_sentence_capitals_are_folded():
    corpus = Corpus.from_sentences([["The", "Bush", "Bush"], ["a", "the", "bush"]])
    assert set(fold_sentence_capitals(corpus)[0].types) == {"the", "a", "Bush", "bush"}


def test_vowel_signs_are_letters():
    assert all(is_alphabetic(word) and shape(word) == "lower" for word in ("বাংলা", "தமிழ்"))
