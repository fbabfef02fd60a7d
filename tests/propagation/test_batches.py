"""Propagation gives the same result wherever its work is cut."""

import numpy as np
import pytest
import toy

from spacy_posinduce import Corpus, Lexicon
from spacy_posinduce.propagation import contexts, learnt
from spacy_posinduce.propagation.graph import Seed, build_graph
from spacy_posinduce.propagation.ising import induce, model
from spacy_posinduce.propagation.ising.edge_features import edge_features
from spacy_posinduce.propagation.neural import inputs, propagator
from spacy_posinduce.propagation.ridge import views
from spacy_posinduce.util.parallel import slices

SENTENCES = toy.sentences(150)
GOLD = {token.form: toy.reading(token) for sentence in SENTENCES for token in sentence}
SEED = Lexicon.from_dict(dict(list(GOLD.items())[::4]))
BATCH_SIZE = "spacy_posinduce.propagation.graph._WORDS_A_BATCH"


@pytest.fixture(scope="module")
def graph():
    return build_graph(Corpus.from_sentences([t.form for t in s] for s in SENTENCES), [])


@pytest.fixture(params=["ridge", "network"])
def either_model(request, monkeypatch):
    if request.param == "network":
        monkeypatch.setattr(learnt, "FEWEST_FOR_NETWORK", 0)
        monkeypatch.setattr(learnt, "MOST_FOR_RIDGE", 0)


def test_contexts_in_batches(graph, monkeypatch):
    whole = contexts._fit_contexts(graph)["words"]
    monkeypatch.setattr(BATCH_SIZE, 50)
    assert len(graph.batches(1)) > 5
    np.testing.assert_allclose(contexts._fit_contexts(graph)["words"], whole, atol=1e-6)


def test_messages_and_labels_in_batches(graph, either_model, monkeypatch):
    whole, features = learnt.fit_ensemble(graph, SEED).predict()
    monkeypatch.setattr(BATCH_SIZE, 50)
    cut, cut_features = learnt.fit_ensemble(graph, SEED).predict()
    assert (cut.ids[:, 0] == whole.ids[:, 0]).all()
    np.testing.assert_allclose(cut.confidences, whole.confidences, atol=0.002)
    np.testing.assert_allclose(cut_features.sum(axis=1), features.sum(axis=1), atol=0.02)


def test_words_too_rare_to_be_fitted_or_pooled_are_labelled(graph, either_model, monkeypatch):
    for module in (inputs, views):
        monkeypatch.setattr(module, "POOLED_WORDS", 150)
        # The cache would give vectors that were fitted on all the words.
        monkeypatch.setattr(module, "context_vectors", lambda g: contexts._fit_contexts(g)["words"])
    for module in (contexts, views):
        monkeypatch.setattr(module, "FITTED_WORDS", 100)
    ensemble = learnt.fit_ensemble(graph, SEED)
    best = [ensemble.inventory[i] for i in ensemble.predict()[0].ids[150:, 0]]
    assert np.mean(np.array(best) == [GOLD[word] for word in graph.corpus.words[150:]]) > 0.9


def test_a_word_too_rare_to_be_pooled_gets_the_mean_of_those_with_its_ending():
    corpus = Corpus.from_sentences([["xa"]] * 3 + [["yb"]] * 2 + [["za"]])
    pooled = contexts.pooled_by_affix(build_graph(corpus, []), np.eye(2), "suffix")
    np.testing.assert_allclose(pooled(np.arange(3)), [[1, 0], [0, 1], [1, 0]], atol=1e-6)


def test_a_sample_for_calibration_keeps_each_word_with_its_own_answer(graph, monkeypatch):
    seen, seed = [], Seed.from_lexicon(SEED, graph)
    monkeypatch.setattr(propagator, "_SEED_CELLS", len(seed) * len(seed.readings))
    monkeypatch.setattr(propagator, "reading_temperature", lambda *given: seen.append(given) or 1)
    fitted = propagator.NetworkPropagator(graph, seed).fit(rounds=1)
    ((logits, right, weights),) = seen
    np.testing.assert_allclose(logits, fitted._held_out(seed.rows).readings[::2], atol=1e-4)
    assert right.mean() > 0.7 and (weights == seed.weights[::2] ** 2).all()


def test_the_ising_model_in_slices(graph, monkeypatch):
    seed = Seed.from_lexicon(SEED, graph)
    features, rng = edge_features(graph, seed.rows), np.random.default_rng(0)
    attributes = rng.standard_normal((len(graph), 3), "f")
    weights = rng.standard_normal((len(features.names), 3), "f")
    trust = model.settled_trust(len(graph), seed.rows)

    def results():
        ranked = induce.ising_evidence(features, weights, attributes, trust, attributes > 0)
        sums = model.field(features, weights, attributes, trust)
        return sums, model.project(attributes, np.eye(3)), ranked.ids, ranked.weights

    whole = results()
    for module in (model, induce):
        monkeypatch.setattr(module, "slices", lambda length, _: slices(length, 7))
    for found, expected in zip(results(), whole, strict=True):
        np.testing.assert_array_equal(found, expected)


def test_each_epoch_of_the_ising_model_takes_every_seed_word_once(graph, monkeypatch):
    seed, batches, loss = Seed.from_lexicon(SEED, graph), [], model.loss_and_gradient
    monkeypatch.setattr(model, "_BATCH", 10)
    monkeypatch.setattr(model, "_EPOCHS", 1)
    monkeypatch.setattr(model, "loss_and_gradient", lambda *a: batches.append(a[2]) or loss(*a))
    model.estimate_weights(
        edge_features(graph, seed.rows), seed.rows, seed.marginals, seed.weights, 0
    )
    assert len(batches) > 5 and sorted(np.concatenate(batches)) == list(range(len(seed)))
