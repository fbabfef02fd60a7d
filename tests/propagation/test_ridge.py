"""The propagator for a small seed."""

import random
from collections import Counter

import numpy as np
import pytest
import spacy
import toy
from scipy import sparse

from spacy_posinduce import Corpus, Lexicon, propagate
from spacy_posinduce.lexicon.explain import explain_word
from spacy_posinduce.pipeline.gold_readings import Gold, choose_labels
from spacy_posinduce.pipeline.lexicon_prior import asserted_readings
from spacy_posinduce.propagation import learnt
from spacy_posinduce.propagation.contexts import pooled_by_affix
from spacy_posinduce.propagation.graph import WordGraph, build_graph
from spacy_posinduce.propagation.ridge import messages
from spacy_posinduce.propagation.ridge.composing import compose_readings
from spacy_posinduce.propagation.ridge.messages import priors
from spacy_posinduce.relations.transformations import Transformations


def test_readings_are_composed_by_analogy():
    seen = [
        "POS=NOUN|Case=Nom|Number=Sing",
        "POS=NOUN|Case=Nom|Number=Plur",
        "POS=NOUN|Case=Ine|Number=Sing",
        "POS=VERB|Number=Sing|Person=3",
        "POS=PRON|Case=Acc|Person=1",  # no pair shows that its values have alternatives
        "POS=ADJ|TAG=A1|Number=Sing",
    ]
    assert compose_readings(seen) == [
        "POS=NOUN|Case=Ine|Number=Plur",
        "POS=VERB|Number=Plur|Person=3",
    ]


def test_a_composed_reading_reaches_the_ruler_and_the_tagger():
    """The number shows at a noun's start and the case at its end. No seed word is plural dative."""
    numbers, cases = {"umu": "Sing", "aba": "Plur"}, {"xi": "Nom", "zok": "Dat"}
    gold = {
        start + stem + end: f"POS=NOUN|Case={case}|Number={number}"
        for stem in toy.NOUNS[:40]
        for start, number in numbers.items()
        for end, case in cases.items()
    }
    new = "POS=NOUN|Case=Dat|Number=Plur"
    corpus = Corpus.from_sentences([word[:3] + "n", word, word[-1] * 2] for word in [*gold] * 3)
    seed = Lexicon.from_dict({w: r for w, r in list(gold.items())[:48] if r != new})
    lexicon = propagate(corpus, seed)
    assert np.mean([lexicon.readings(w)[0].attributes == r for w, r in gold.items()]) > 0.95
    word = next(word for word in gold if gold[word] == new)
    nlp = spacy.blank("xx")
    nlp.add_pipe("posinduce_ruler", config={"threshold": 0}).initialize(lexicon=lexicon)
    assert str(nlp(word)[0].morph) == "Case=Dat|Number=Plur"
    assert new in asserted_readings(lexicon)


def test_a_label_that_training_lacks_takes_the_fine_tag_of_the_nearest():
    seen = ["POS=NOUN|TAG=N1|Case=Nom|Number=Sing", "POS=NOUN|TAG=N2|Case=Dat|Number=Sing"]
    listed = ["POS=NOUN|Case=Dat|Number=Plur", "POS=NOUN|Case=Nom|Number=Sing", "POS=VERB"]
    labels = choose_labels(Counter(Gold(reading, True) for reading in seen), None, listed)
    assert set(labels) == {*seen, "POS=NOUN|TAG=N2|Case=Dat|Number=Plur", "POS=VERB"}


def test_a_seed_word_is_judged_as_if_the_seed_lacked_it(corpus, gold, monkeypatch):
    monkeypatch.setattr("spacy_posinduce.propagation.ridge.propagator.messages", lambda *_: {})
    graph, words = build_graph(corpus, []), [w for w in corpus.words if w in gold][:120]
    row = np.array([corpus.index[words[-1]]])
    with_it, without = (
        learnt.fit_ensemble(graph, Lexicon.from_dict({w: gold[w] for w in own})).judge(row)
        for own in (words, words[:-1])
    )
    assert with_it.logits.readings == pytest.approx(without.logits.readings, abs=1e-3)


def test_the_evidence_adds_up_to_the_best_readings_lead(corpus, gold):
    tags = {word: gold[word].split("|")[0] for word in corpus.words[:100] if word in gold}
    ensemble = learnt.fit_ensemble(build_graph(corpus, []), Lexicon.from_dict(tags))
    logits, explain = ensemble.judge(np.arange(200, 220))
    lead = logits.readings.max(axis=1) - logits.readings.mean(axis=1)
    evidence = explain(logits.readings.argmax(axis=1)).sum(axis=1)
    assert evidence == pytest.approx(0.9 * lead, abs=1e-3)


def test_priors_worked_by_hand():
    corpus = Corpus.from_sentences([["the", "of"] * 50_000, ["The", "Bob", "rare", "7", "!"]])
    types = np.array([corpus.index.get(word.lower(), i) for i, word in enumerate(corpus.words)])
    found = priors(build_graph(corpus, []), types, ["DET", "NOUN", "NUM", "PROPN", "PUNCT"])
    expected = {
        "the": [0, 0, 0, -0.9, -2.2],
        "The": [0, 0, 0, 0, -2.2],
        "rare": [-1.6, 0, 0, -0.9, -2.2],
        "Bob": [-1.6, 0, 0, 0.9, -2.2],
        "7": [-1.6, 0, 2.2, 0, -2.2],
        "!": [-1.6, 0, 0, 0, 2.2],
    }
    for word, logits in expected.items():
        assert found[corpus.index[word]] == pytest.approx(logits, abs=0.01)


def test_priors_reach_the_lexicon(monkeypatch):
    monkeypatch.setattr("spacy_posinduce.propagation.ridge.messages._SHAPE_WEIGHT", 20)
    corpus = Corpus.from_sentences([["ta", word] for word in [*toy.NOUNS[:20], "77"]] + [["two"]])
    seed = Lexicon.from_dict(dict.fromkeys(toy.NOUNS[:3], "NOUN") | {"ta": "DET", "two": "NUM"})
    assert propagate(corpus, seed).readings("77")[0].attributes == "POS=NUM"


def test_class_votes_worked_by_hand():
    """Words 0 and 1 are seed words, and the others are in doubt. There are two clusterings."""
    classes = sparse.csr_array(np.hstack([np.eye(3)[[0, 1, 0, 2]], np.eye(2)[[0, 0, 0, 1]]]))
    beliefs = np.array([[1, 0], [0, 1], [0.5, 0.5], [0.5, 0.5]])
    assert messages.class_votes(classes, np.arange(2), beliefs)[:, 0] == pytest.approx(
        [
            (0.75 + 0.35 / 1.7) / 2,  # word 1 votes, and the word itself does not
            (0 + 1.35 / 1.7) / 2,
            (1.525 / 1.7 + 0.5) / 2,
            0.5,  # shares no class with a seed word
        ]
    )


def small_graph(sentences, clusters, edges=((), (), ())):
    corpus = Corpus.from_sentences(sentences)
    rules = Transformations(["suffix::s"], *(np.array(part, int) for part in edges))
    return WordGraph(corpus, np.array([clusters[word] for word in corpus.words]), rules, corpus)


def test_a_word_hears_from_its_forms_and_a_seed_word_does_not():
    graph = small_graph([["dog"]] * 4 + [["dogs"]], {"dog": 0, "dogs": 0}, ([0, 1], [1, 0], [0, 0]))
    shares = messages.form_shares(graph, np.array([0]), np.array([[1.0, 0], [0.5, 0.5]]))
    trust = 2 * 10**0.5  # the root of four uses, times the first rule's strength
    assert shares == pytest.approx(np.array([[0, 0], [trust / (trust + 1.5), 0]]))


def test_a_word_leans_to_the_tag_of_those_with_its_neighbours():
    sentences = [["the", "dog"], ["to", "run"]] * 9 + [["the", "fox"], ["to", "hop"]]
    graph = small_graph(sentences, {"the": 0, "to": 1, "dog": 2, "run": 2, "fox": 2, "hop": 2})
    index, beliefs = graph.corpus.index, np.zeros((6, 2))
    beliefs[[index["dog"], index["run"]]] = np.eye(2)
    odds = messages.neighbour_odds(graph, beliefs)
    assert [odds[index[word]].argmax() for word in ("fox", "hop")] == [0, 1]
    assert odds[index["fox"]] == pytest.approx(odds[index["hop"], ::-1])


def test_an_ending_is_pooled_by_trust_and_smoothed_towards_the_shorter_one():
    graph = small_graph([["ab"]] * 4 + [["cb"], ["Ab"]], {"ab": 0, "cb": 0, "Ab": 0})
    index, vectors = graph.corpus.index, np.zeros((3, 3))
    vectors[[index["ab"], index["cb"], index["Ab"]]] = np.eye(3)
    mean = np.array([2, 1, 0]) / (3 + 5)
    for _ in range(3):  # a word of two letters is its own ending at three lengths
        mean = (np.array([2, 0, 0]) + 5 * mean) / (2 + 5)
    found = pooled_by_affix(graph, vectors, "suffix")(np.array([index["ab"], index["Ab"]]))
    assert found == pytest.approx(np.array([mean / np.linalg.norm(mean), [0, 0, 1]]))


def test_contexts_carry_a_tiny_seed_where_spelling_says_nothing():
    rng = random.Random(0)
    words = list(dict.fromkeys("".join(rng.choices("abcdefghijk", k=6)) for _ in range(600)))
    tags = ["DET", "ADJ", "NOUN", "VERB"]
    gold = {word: f"POS={tags[i % 4]}" for i, word in enumerate(words)}
    corpus = Corpus.from_sentences([rng.choice(words[i::4]) for i in range(4)] for _ in range(900))
    lexicon = propagate(corpus, Lexicon.from_dict({word: gold[word] for word in words[:20]}))
    assert np.mean([lexicon.readings(w)[0].attributes == gold[w] for w in corpus.words]) > 0.9
    cited = {name for word in lexicon for name, _ in explain_word(lexicon, word)["evidence"]}
    assert {"words of its class", "its contexts"} <= cited


@pytest.mark.parametrize(
    ("size", "expected"),
    [(10, ["Ridge"]), (11, ["Network", "Ridge"]), (20, ["Network", "Ridge"]), (21, ["Network"])],
)
def test_the_seeds_size_chooses_the_models(gold, monkeypatch, size, expected):
    monkeypatch.setattr(learnt, "FEWEST_FOR_NETWORK", 10)
    monkeypatch.setattr(learnt, "MOST_FOR_RIDGE", 20)
    small = Corpus.from_sentences([word] for word in list(gold)[:30])
    seed = Lexicon.from_dict(dict(list(gold.items())[:size]))
    ensemble, rows = learnt.fit_ensemble(build_graph(small, []), seed), np.arange(30)
    assert [type(m).__name__.removesuffix("Propagator") for m in ensemble.members] == expected
    each = [member.judge(rows).logits.readings for member in ensemble.members]
    assert ensemble.judge(rows).logits.readings == pytest.approx(sum(each) / len(each))
