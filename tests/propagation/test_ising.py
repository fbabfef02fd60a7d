import numpy as np
import pytest
from scipy import sparse

from spacy_posinduce import propagate
from spacy_posinduce.lexicon.explain import explain_attribute
from spacy_posinduce.propagation.graph import build_graph
from spacy_posinduce.propagation.induce import propagate_ising
from spacy_posinduce.propagation.ising import model as ising
from spacy_posinduce.propagation.ising.edge_features import EdgeFeatures
from spacy_posinduce.propagation.ising.selection import Choice, decide_attributes


def random_graph(rng, size=12):
    members = np.hstack([rng.random((size, 4)) < 0.5, np.zeros((size, 2))])
    edges = rng.integers(size, size=(2, 20))
    kinds = np.array([0, 0, 1, 2, 3, 3])
    return EdgeFeatures(
        list("abcdef"), kinds, sparse.csr_array(members), *edges, rng.integers(4, 6, 20)
    )


def equation_1(graph, weights, attributes, trust):
    """Every edge of every clique, one by one."""
    members, total = graph.cliques.toarray(), np.zeros(attributes.shape)
    for w in range(len(members)):
        for f in np.flatnonzero(members[w]):
            neighbours = [v for v in np.flatnonzero(members[:, f]) if v != w]
            for v in neighbours:
                total[w] += weights[f] * attributes[v] * trust[v] / (trust[neighbours].sum() + 1)
        edges = np.flatnonzero(graph.words == w)
        degree = trust[graph.relatives[edges]].sum() + 0.3
        for v, f in zip(graph.relatives[edges], graph.features[edges], strict=True):
            total[w] += weights[f] * attributes[v] * trust[v] / degree
    return total


@pytest.mark.parametrize("random_seed", range(5))
def test_the_clique_shortcut_equals_explicit_edges(random_seed):
    rng = np.random.default_rng(random_seed)
    graph, trust = random_graph(rng), rng.random(12, dtype="f")
    weights, attributes = rng.standard_normal((6, 3), "f"), rng.standard_normal((12, 3), "f")
    found = ising.field(graph, weights, attributes, ising.Trust(trust, trust))
    np.testing.assert_allclose(found, equation_1(graph, weights, attributes, trust), atol=1e-5)


def test_the_loss_is_equation_2_and_its_gradient_equals_finite_differences():
    rng = np.random.default_rng(0)
    graph, rows, weights = random_graph(rng), np.arange(8), rng.normal(size=(6, 3))
    everyone, importance = rng.choice([-1.0, 1.0], (12, 3)), rng.random(8)
    messages = ising.seed_messages(graph, rows, everyone[rows])

    def loss(weights):
        return ising.loss_and_gradient(weights, messages, rows, everyone[rows], importance)

    estimate = np.tanh(equation_1(graph, weights, everyone, 1.0 * (np.arange(12) < 8)))
    assert loss(weights)[0] == pytest.approx(importance @ ((estimate - everyone)[rows] ** 2).sum(1))
    nudges = 1e-6 * np.eye(weights.size).reshape(-1, *weights.shape)
    numeric = [(loss(weights + nudge)[0] - loss(weights - nudge)[0]) / 2e-6 for nudge in nudges]
    np.testing.assert_allclose(loss(weights)[1].ravel(), numeric, atol=1e-6)


def test_a_transformation_edge_flips_number_and_keeps_the_part_of_speech():
    # Word 2i is a singular noun and word 2i + 1 its plural. The last plural is unlabelled.
    singular, plural = np.arange(0, 40, 2), np.arange(1, 40, 2)
    edges = np.r_[singular, plural], np.r_[plural, singular], np.repeat([0, 1], 20)
    graph = EdgeFeatures(
        ["suffix::s", "suffix:s:"], np.array([3, 3]), sparse.csr_array((40, 2), dtype="f"), *edges
    )
    rows, noun_and_plural = np.arange(39), np.float32([[1, -1], [1, 1]] * 20)[:39]
    weights = ising.estimate_weights(graph, rows, noun_and_plural, np.ones(39), 0)
    assert weights[1, 0] > 0 > weights[1, 1]
    found = ising.propagate_attributes(graph, weights, rows, noun_and_plural)
    assert found[38].tolist() == [1, -1] and (found[39] > 0.5).all()


def test_projection_finds_the_nearest_paradigm():
    paradigms = np.array([[1, -1, -1], [-1, 1, 1]])
    assert ising.project(np.array([[0.2, -0.1, 0.1], [0.1, 0.9, -0.2]]), paradigms).tolist() == [
        0,
        1,
    ]


def test_ising_labels_the_toy_language(corpus, seed, gold):
    lexicon = propagate(corpus, seed, method="ising")
    right = [lexicon.attributes(w) == set(gold[w].split("|")) for w in gold if w not in seed]
    assert np.mean(right) > 0.85
    assert all(lexicon.readings(word) == seed.readings(word) for word in seed)


def test_the_strongest_edge_features_are_kept(corpus, seed):
    choice = Choice(kinds=("transformation",))
    lexicon = propagate_ising(build_graph(corpus, seed.words), seed, choice=choice)
    weights = explain_attribute(lexicon, "Number=Plur")
    assert "suffix:lar:" in dict(weights["negative"])
    assert weights["positive"][0][1] > 0 > weights["negative"][0][1]


def test_an_attribute_that_no_message_has_is_not_given():
    choice = Choice(projected=False, threshold=-0.3)
    found = decide_attributes(np.array([[0.0, -0.1, -0.5, 0.4]]), None, choice)
    assert found.tolist() == [[False, True, False, True]]
