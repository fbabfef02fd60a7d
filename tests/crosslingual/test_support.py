"""Support trees: reordered, thinned, and relabelled for the user's language."""

from collections import Counter
from itertools import chain
from random import Random

import numpy as np
import pytest
import toy
from hypothesis import given
from hypothesis import strategies as st
from spacy.vocab import Vocab

from spacy_posinduce import InputError, Lexicon
from spacy_posinduce.crosslingual.examples import Delexicaliser, same_attributes
from spacy_posinduce.crosslingual.reordering import Thinning, WordOrder, reorder
from spacy_posinduce.crosslingual.trees import Support, Tree, as_nodes
from spacy_posinduce.crosslingual.word_order import as_word_order, estimate_sides, parse_basic_order
from spacy_posinduce.formats.annotated.conllu import Token
from spacy_posinduce.training.adaptation import adapt

SUPPORT = Support([toy.sentences(200)])
CLAUSE = Tree(
    as_nodes(
        [
            Token("Kim", "PROPN", head=2, deprel="nsubj:pass"),
            Token("saw", "VERB", head=0, deprel="root"),
            Token("the", "DET", head=5, deprel="det"),
            Token("red", "ADJ", head=5, deprel="amod"),
            Token("hen", "NOUN", head=2, deprel="obj"),
            Token("!", "PUNCT", head=2, deprel="punct"),
        ]
    )
)


def tags(tree):
    return " ".join(node.pos for node in tree.nodes)


def arcs(tree):
    return sorted((node.word, node.relation, tree.nodes[node.head].word) for node in tree.nodes)


def test_a_tree_keeps_only_its_words_shapes():
    assert [node.form for node in CLAUSE.nodes] == ["Xx", "x", "x", "x", "x", "!"]
    assert [(n.relation, n.head) for n in CLAUSE.nodes[:2]] == [("nsubj", 1), ("root", 1)]


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ({}, "PROPN VERB DET ADJ NOUN PUNCT"),
        ({"obj": 1}, "DET ADJ NOUN PROPN VERB PUNCT"),
        ({"nsubj": 0, "amod": 0}, "VERB PROPN DET NOUN ADJ PUNCT"),
    ],
)
def test_whole_phrases_change_sides(before, expected):
    assert tags(reorder(CLAUSE, WordOrder(before), Random(0))) == expected


@given(st.integers(0, 199))
def test_reordering_keeps_every_arc(n):
    order = WordOrder(dict.fromkeys(SUPPORT.relations, 0.5))
    assert arcs(reorder(SUPPORT.trees[n], order, Random(n))) == arcs(SUPPORT.trees[n])


def test_the_order_of_a_few_trees_is_smoothed_towards_the_supports():
    order = WordOrder.from_trees([reorder(CLAUSE, WordOrder({"obj": 1}), Random(0)).nodes])
    # One arc against the support's side, at each of three contexts: 1/2, 3/4, 7/8.
    assert order.chance_before(CLAUSE.nodes, 4) == 7 / 8


def test_function_words_are_thinned_to_the_users_share():
    theirs = Counter(node.pos for tree in SUPPORT.trees for node in tree.nodes)
    thinning, rng = Thinning(SUPPORT.trees, theirs - Counter(DET=300) + Counter(X=300)), Random(0)
    kept = Counter(node.pos for tree in SUPPORT.trees for node in thinning(tree, rng).nodes)
    assert theirs["DET"] == 400 and 80 < kept["DET"] < 120 and kept["NOUN"] == theirs["NOUN"]


def test_word_order_is_found_from_tags_alone_and_the_users_word_stands():
    order = WordOrder({"obj": 1, "amod": 0})
    tagged = [tags(reorder(tree, order, Random(0))).split() for tree in SUPPORT.trees]
    found = as_word_order(estimate_sides(SUPPORT.trees, tagged, {})).before
    assert found["obj"] > 0.9 > 0.1 > found["amod"]
    told = as_word_order(estimate_sides(SUPPORT.trees, tagged, parse_basic_order("vso"))).before
    assert max(told["obj"], told["nsubj"]) < 0.1
    with pytest.raises(InputError, match="SOV, SVO"):
        parse_basic_order("verb last")


def relations_with(*names):
    words = [Token("a", "VERB", head=0, deprel="root")]
    words += [Token("b", "NOUN", head=1, deprel=name) for name in names]
    return adapt(SUPPORT, Lexicon.from_dict({"a": "VERB"}), [words], [], "").relations


def test_the_users_subtypes_stay_and_the_support_adds_what_is_lacking(caplog):
    assert relations_with("nsubj:own", "obj") == ["amod", "det", "nsubj:own", "obj", "punct"]
    assert not caplog.text
    assert relations_with("SUBJ", "obj") == ["SUBJ", "obj"] and "not those of UD" in caplog.text


def test_examples_speak_in_the_users_attributes():
    assert same_attributes(["POS=CCONJ", "A=B"], ["A=C", "POS=CONJ"]).tolist() == [[0, 1], [0, 0]]
    as_example = Delexicaliser(SUPPORT, ["POS=DET"], Vocab(), np.random.default_rng(0))
    example = as_example(SUPPORT.trees[0])
    assert {token.text for token in example.predicted} == {"x", "."}
    assert [t.head.i for t in example.reference] == [n.head for n in SUPPORT.trees[0].nodes]


def test_a_long_treebank_is_sampled_from_start_to_end(monkeypatch):
    monkeypatch.setattr("spacy_posinduce.crosslingual.trees._MOST_WORDS", 12)
    monkeypatch.setattr("spacy_posinduce.crosslingual.trees._LEAST_WORDS_EACH", 3)
    clauses = [
        [Token("a", "X", head=head, deprel=f"r{n}") for head in (0, 1, 1)] for n in range(10)
    ]
    kept = [(tree.treebank, tree.nodes[0].relation) for tree in Support([clauses] * 2).trees]
    assert kept == [(0, "r0"), (0, "r5"), (1, "r0"), (1, "r5")]


def test_word_order_is_judged_on_trees_from_all_of_a_large_support(monkeypatch):
    monkeypatch.setattr("spacy_posinduce.crosslingual.word_order._TREES", 20)
    no_objects = [Tree(CLAUSE.nodes[:2])] * 20
    tagged = [tags(reorder(CLAUSE, WordOrder({"obj": 1}), Random(0))).split()] * 20
    assert estimate_sides(no_objects + [CLAUSE] * 60, tagged, {"subjects": 0.95})["objects"] > 0.9
    tagged = [tags(reorder(CLAUSE, WordOrder({"amod": 0}), Random(0))).split()] * 20
    assert estimate_sides(no_objects + [CLAUSE] * 60, tagged, {})["adjectives"] < 0.1


def test_a_word_keeps_its_vectors_when_its_tree_is_reordered_but_they_are_often_degraded():
    support = Support([toy.sentences(5), toy.sentences(5, 1)])
    words = [word for sentence in support.sentences for word in sentence]
    tags = {word.form: word.upos for word in chain(*toy.sentences(5), *toy.sentences(5, 1))}
    vectors = np.arange(1, len(words) + 1, dtype=np.float16)[:, None]
    as_example = Delexicaliser(support, support.names, Vocab(), np.random.default_rng(0), vectors)
    order = WordOrder({"obj": 1.0, "det": 0.0})
    examples = [as_example(reorder(tree, order, Random(0))) for tree in 20 * support.trees]
    rows = [(example.predicted.tensor[:, 0], example.reference) for example in examples]
    whole = [(own, doc) for own, doc in rows if own.any() and (own == own.round()).all()]
    assert 70 < len(whole) < 110 and 15 < sum(not own.any() for own, _ in rows) < 45
    for own, doc in whole:
        assert [tags[words[int(n) - 1]] for n in own] == [token.pos_ for token in doc]
