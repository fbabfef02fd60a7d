"""What goes where in the encoder, the tagger and the parser, with weights that are set by hand.

Gradients that agree with a forward pass do not show that it is the right one.
"""

import numpy as np
import pytest
from layers import build
from spacy.tokens import Doc
from thinc.api import Model, fix_random_seed, set_dropout_rate
from tokens import VOCAB

from spacy_posinduce.ml.dense import dense
from spacy_posinduce.ml.losses import cross_entropy, partial_cross_entropy
from spacy_posinduce.ml.pieces import split_pieces


def doc(text):
    """Make a Doc in which a slash opens a sentence, and an underscore is white space."""
    words = [word.strip("/").replace("_", "\n") for word in text.split()]
    return Doc(VOCAB, words, sent_starts=[not i or w[0] == "/" for i, w in enumerate(text.split())])


def numbers():
    """Build an embedding of width 2, in which the word `3` is [3, 1]."""

    def forward(model, docs, is_train):
        vectors = [[[float(t.text.strip() or 0), 1] for t in each] for each in docs]
        return [np.array(own, "f").reshape(-1, 2) for own in vectors], None

    return Model("numbers", forward, dims={"nO": 2})


def set_weights(layer, weights, bias=0):
    assert layer.get_param("W").shape == np.shape(weights)
    layer.set_param("W", np.array(weights, "f"))
    layer.set_param("b", layer.get_param("b") + np.array(bias, "f"))


@pytest.mark.parametrize(("rectified", "expected"), [(False, [7, -5]), (True, [7, -0.5])])
def test_a_dense_layer_leaks_a_tenth_and_only_a_hidden_one_has_dropout(rectified, expected):
    layer = dense(2, rectified=rectified).initialize(X=np.zeros((1, 1)))
    set_weights(layer, [[2, -2]], [1, 1])
    set_dropout_rate(layer, 0.5)
    inputs = np.full((50, 1), 3, "f")
    assert layer.predict(inputs).tolist() == [expected] * 50
    assert set(layer.begin_update(inputs)[0][:, 0]) == ({0, 14} if rectified else {7})


def test_weights_start_small_and_an_output_layer_at_zero():
    fix_random_seed(0)
    wide = np.zeros((1, 100))
    hidden, output = (dense(50, rectified=r).initialize(X=wide) for r in (True, False))
    assert hidden.get_param("W").std() == pytest.approx(0.1, rel=0.05)
    assert not output.get_param("W").any() and not hidden.get_param("b").any()
    forwards = build("SentenceEncoder.v1", embed=numbers(), width=200, depth=2).initialize()
    spreads = [forwards.layers[1].layers[2].get_param(name).std() for name in "WU"]
    assert spreads == pytest.approx([200**-0.5, 0.05], rel=0.05)


@pytest.mark.parametrize("depth", [1, 2])
def test_the_encoder_reads_each_sentence_both_ways_and_keeps_the_embedding(depth):
    fix_random_seed(0)
    encoder = build("SentenceEncoder.v1", embed=numbers(), width=4, depth=depth)
    assert encoder.get_dim("nO") == 6
    set_dropout_rate(encoder.initialize(), 0.5)
    plain, other, spaced = encoder.predict([doc(t) for t in ("1 2 3 /4", "1 0 3 /4", "1 _ 2 3")])
    assert plain[:, 4:].tolist() == [[1, 1], [2, 1], [3, 1], [4, 1]]
    changed = ~np.isclose(plain, other, atol=1e-6)[:, [0, 2]]
    assert changed.tolist() == [[depth > 1, True], [True, True], [True, depth > 1], [False, False]]
    np.testing.assert_allclose(spaced, [plain[0], np.zeros(6), *plain[1:3]], atol=1e-6)
    assert encoder.predict([doc("")])[0].shape == (0, 6)
    dropped = encoder.begin_update([doc("1 " * 200)])[0][0] == 0
    assert dropped.mean(axis=0) == pytest.approx([0.5] * 6, abs=0.12)


def test_the_encoder_gives_the_same_vectors_in_small_batches(monkeypatch):
    encoder = build("SentenceEncoder.v1", embed=numbers(), width=4, depth=1).initialize()
    docs = [doc("1 2 _ 3 /4 5 /6"), doc(""), doc("7 8 /9 1 2")]
    whole = np.concatenate(encoder.predict(docs))
    monkeypatch.setattr("spacy_posinduce.ml.pieces._WORDS_A_BATCH", 3)
    np.testing.assert_allclose(np.concatenate(encoder.predict(docs)), whole, atol=1e-6)


def test_a_readings_logit_is_its_own_term_and_its_attributes():
    tagger = build("ReadingTagger.v1", tok2vec=numbers(), hidden_width=1)
    tagger.initialize(Y=np.array([[1, 0], [1, 1], [0, 1]], "f"))
    hidden, output = tagger.layers[1].layers
    set_weights(hidden, [[1], [0]])
    set_weights(output, [[1, 2, 3, 10, 20]])
    assert tagger.predict([doc("1"), doc("-20")]).tolist() == [[11, 32, 23], [-22, -64, -46]]


@pytest.fixture
def parser():
    """Build a parser that sees a dependent as its number, and a head as twice its number."""
    model = build("GraphParser.v1", tok2vec=numbers(), arc_width=1, relation_width=1)
    model.initialize(Y=["a", "b", "c", "d"])
    for scorer in model.layers[1:]:
        set_weights(scorer.layers[0], [[1, 2], [0, 0]])
    return model


def scores(parser, docs, heads):
    return parser.predict((docs, split_pieces(docs), np.array(heads)))


def test_an_arc_scores_what_the_dependent_wants_of_the_head(parser):
    set_weights(parser.layers[1].layers[1], np.eye(1, 20), np.eye(20)[0])
    first, second = scores(parser, [doc("1 _ 2 /3")], [0, 0, 2]).arcs
    assert (first.tolist(), second.tolist()) == ([[4, 8], [6, 12]], [[24]])


def test_distances_share_terms_as_they_grow(parser):
    set_weights(parser.layers[1].layers[1], np.zeros((1, 20)), [0, *range(-9, 10)])
    (arcs,) = scores(parser, [doc("1 " * 27)], [0] * 27).arcs
    assert arcs[0].tolist() == [0, 1, 2, 3, 4, 5, 5, *[6] * 3, *[7] * 5, *[8] * 10, 9, 9]
    assert (arcs == -arcs.T).all() and (arcs[1, 1:] == arcs[0, :-1]).all()


def test_a_relation_sees_the_word_its_head_their_product_and_their_distance(parser):
    weights = np.eye(22, 4)
    weights[3:, 3] = range(-9, 10)
    set_weights(parser.layers[2].layers[1], weights)
    relations = scores(parser, [doc("1 2 3")], [2, 0, 2]).relations
    assert relations.tolist() == [[1, 6, 6, 2], [2, 2, 4, -1], [3, 6, 18, 0]]


def test_long_sentences_are_cut_evenly_and_batches_hold_whole_pieces(monkeypatch):
    monkeypatch.setattr("spacy_posinduce.ml.pieces.LONGEST_PIECE", 3)
    monkeypatch.setattr("spacy_posinduce.ml.pieces._WORDS_A_BATCH", 4)
    pieces = split_pieces([doc("1 1 1 /_ /1 1 1 1 1 1 1"), doc("1")])
    found = [[part.tolist() for part in batch] for batch in pieces.batches()]
    assert found == [
        [[0, 1, 2, 4, 5], [3, 2], [True, True]],
        [[6, 7, 8, 9, 10], [2, 3], [False, False]],
        [[11], [1], [True]],
    ]
    assert split_pieces([doc("1 1 /1")], np.array([1, 1, 0])).lengths.tolist() == [1, 2]


def test_the_losses():
    logits = np.log([[1, 3], [1, 3], [1, 1]]) + 1000 * np.eye(3, 1)
    loss, gradient = cross_entropy(logits, np.array([0, 1, -1]))
    assert loss == pytest.approx(np.log(4) + np.log(4 / 3))
    np.testing.assert_allclose(gradient, [[-0.75, 0.75], [0.25, -0.25], [0, 0]])
    loss, gradient = cross_entropy(logits[:1], np.array([0]), smoothing=0.2)
    assert loss == pytest.approx(0.9 * np.log(4) + 0.1 * np.log(4 / 3))
    np.testing.assert_allclose(gradient, [[-0.65, 0.65]])
    logits = np.log([[1, 3, 4]] * 3) + 1000 * np.eye(3, 1)
    loss, gradient = partial_cross_entropy(logits, np.array([[1, 1, 0], [0, 0, 0], [0, 0, 1]]) > 0)
    assert loss == pytest.approx(2 * np.log(2))
    np.testing.assert_allclose(gradient * 8, [[-1, -3, 4], [0, 0, 0], [1, 3, -4]])


def test_a_whole_model_keeps_to_single_precision():
    """Double precision gives the same results at half the speed."""
    embed = build("SpellingEmbed.v2", width=2, rows=9)
    encoder = build("SentenceEncoder.v1", embed=embed, width=2, depth=1)
    model = build("GraphParser.v1", tok2vec=encoder, arc_width=1, relation_width=1)
    docs = [doc("1 2")]
    found, backprop = model.initialize(Y=["a"]).begin_update(
        (docs, split_pieces(docs), np.array([0, 0]))
    )
    backprop(found)
    gradients = [node.get_grad(name) for node in model.walk() for name in node.param_names]
    assert {a.dtype.name for a in [found.relations, *found.arcs, *gradients]} == {"float32"}
