"""Each hand-written gradient against finite differences, and the decoder against brute force."""

from itertools import product

import numpy as np
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from layers import build
from spacy.tokens import Doc
from spacy.util import registry
from thinc.api import Adam, set_dropout_rate

from spacy_posinduce.ml.losses import cross_entropy
from spacy_posinduce.ml.lstm import lstm, pack_by_step
from spacy_posinduce.ml.parser import Scores
from spacy_posinduce.ml.pieces import split_pieces
from spacy_posinduce.ml.trees import best_tree
from spacy_posinduce.util.compiled import interpreted


@pytest.fixture
def docs():
    vocab = spacy.blank("xx").vocab
    starts = [True, False, False, False, True, False]
    return [
        Doc(vocab, words=["ta", "zzzlar", "\n", "qqqdus", "un", "zzz"], sent_starts=starts),
        Doc(vocab, words=[]),
        Doc(vocab, words=["un"]),
        Doc(vocab, words=["un", "qqqlar", "zzzdus"]),
    ]


@pytest.fixture
def encoder(lexicon, data):
    spelling = build("SpellingEmbed.v1", width=5, rows=60)
    embed = build("LexiconEmbed.v2", embed=spelling, lexicon=str(data / "toy.lexicon"))
    return build("SentenceEncoder.v1", embed=embed, width=6, depth=2)


def check_gradients(model, inputs, arrays_of, rebuild):
    """In double precision, and with the same dropout masks each time."""
    rng = np.random.default_rng(0)
    params = [(node, name) for node in model.walk() for name in node.param_names]
    for node, name in params:
        node.set_param(name, rng.normal(0, 0.3, node.get_param(name).shape))
    set_dropout_rate(model, 0.2)

    def forward():
        np.random.seed(0)
        return model.begin_update(inputs)

    forward()
    outputs, backprop = forward()
    direction = [rng.normal(size=array.shape) for array in arrays_of(outputs)]
    backprop(rebuild([d.copy() for d in direction]))
    for node, name in params:
        weights, losses = node.get_param(name), []
        nudge = 1e-6 * rng.normal(size=weights.shape)
        for sign in (1, -1, 0):
            node.set_param(name, weights + sign * nudge)
            losses.append(sum(map(np.vdot, arrays_of(forward()[0]), direction)))
        expected = np.vdot(node.get_grad(name), nudge)
        # The LSTM's tanh is approximate. The slack is a thousandth of a typical nudge's effect,
        # since this one's terms may nearly cancel.
        slack = 1e-9 * np.linalg.norm(node.get_grad(name))
        assert slack and (losses[0] - losses[1]) / 2 == pytest.approx(expected, abs=slack), name


def test_the_taggers_gradients(encoder, docs, monkeypatch):
    monkeypatch.setattr("spacy_posinduce.ml.pieces._WORDS_A_BATCH", 5)
    model = build("ReadingTagger.v1", tok2vec=encoder, hidden_width=4)
    model.initialize(X=docs, Y=np.array([[1.0, 0], [1, 1], [0, 1]]))
    check_gradients(model, docs, lambda logits: [logits], lambda arrays: arrays[0])


def test_the_parsers_gradients(encoder, docs):
    model = build("GraphParser.v1", tok2vec=encoder, arc_width=4, relation_width=3)
    model.initialize(X=docs, Y=["a", "b", "c"])
    inputs = docs, split_pieces(docs), np.array([1, 2, 2, 4, 4, 5, 8, 8, 8])
    check_gradients(
        model, inputs, lambda s: [*s.arcs, s.relations], lambda a: Scores(a[:-1], a[-1])
    )


def test_the_first_lexicon_layers_gradient(lexicon, data, docs):
    spelling = build("SpellingEmbed.v1", width=5, rows=60)
    model = build("LexiconEmbed.v1", embed=spelling, lexicon=str(data / "toy.lexicon"))
    check_gradients(model.initialize(X=docs), docs, list, list)


@pytest.mark.parametrize("smoothing", [0, 0.1])
def test_the_losss_gradient(smoothing):
    rng = np.random.default_rng(0)
    logits, nudge, gold = (
        rng.normal(size=(3, 4)),
        1e-7 * rng.normal(size=(3, 4)),
        np.array([2, -1, 0]),
    )
    loss, gradient = cross_entropy(logits, gold, smoothing)
    change = cross_entropy(logits + nudge, gold, smoothing)[0] - loss
    assert change == pytest.approx(np.vdot(gradient, nudge), rel=1e-4) and not gradient[1].any()


@pytest.mark.parametrize("direction", [1, -1])
def test_the_packed_lstm_equals_a_plain_one(direction):
    lengths = np.array([2, 4, 1, 4])
    inputs = np.random.default_rng(0).normal(0, 3, (11, 3)).astype("f")
    model = lstm(4).initialize(X=inputs)
    model.set_param("b", np.linspace(-1, 1, 16, dtype="f"))
    weights, recurrent, bias = map(model.get_param, "WUb")
    expected = []
    for sentence in np.split(inputs, np.cumsum(lengths)[:-1]):
        state, cell, states = np.zeros(4), np.zeros(4), []
        for word in sentence[::direction]:
            *gates, candidate = np.split(word @ weights + state @ recurrent + bias, 4)
            admit, keep, show = 1 / (1 + np.exp(-np.array(gates)))
            cell = keep * cell + admit * np.tanh(candidate)
            states.append(state := show * np.tanh(cell))
        expected += states[::direction]
    found = model.predict((inputs, pack_by_step(lengths)[direction < 0]))
    np.testing.assert_allclose(found, expected, atol=3e-4)
    with interpreted():
        assert (model.predict((inputs, pack_by_step(lengths)[direction < 0])) == found).all()


def test_the_fused_optimizer_equals_thincs():
    ours = registry.optimizers.get("spacy-posinduce.FusedAdam.v1")(0.01, L2=0.1)
    results = []
    for optimizer in (ours, Adam(0.01, beta2=ours.b2, eps=ours.eps, L2=0.1, grad_clip=0.0)):
        rng, weights = np.random.default_rng(0), np.ones((2, 3), "f")
        for _ in range(5):
            weights, gradient = optimizer((0, "W"), weights, rng.normal(size=(2, 3)).astype("f"))
        results.append([weights, gradient, optimizer.averages[0, "W"]])
    np.testing.assert_allclose(*results, atol=1e-5)


def is_tree(heads):
    places = np.arange(len(heads))
    tops = places
    for _ in heads:
        tops = heads[tops]
    return (heads == places).sum() == 1 and (heads[tops] == tops).all()


@given(st.integers(1, 5), st.integers(0, 10**6), st.sampled_from([2, 1000]))
def test_the_best_tree_is_the_best_of_all_trees(n, seed, n_values):
    arcs = np.random.default_rng(seed).integers(n_values, size=(n, n)).astype("f")
    trees = filter(is_tree, map(np.array, product(range(n), repeat=n)))
    found = best_tree(arcs)
    assert is_tree(found)
    assert arcs[range(n), found].sum() == max(arcs[range(n), tree].sum() for tree in trees)


def test_crossing_arcs_and_broken_scores_still_give_a_tree():
    assert best_tree(np.eye(4)[[2, 3, 2, 2]]).tolist() == [2, 3, 2, 2]
    assert is_tree(best_tree(np.array([[np.nan, np.inf], [-np.inf, np.nan]], "f")))
    assert is_tree(best_tree(np.random.default_rng(0).normal(size=(256, 256))))
