import numpy as np
import pytest
from scipy import sparse
from scipy.special import logit

from spacy_posinduce import Corpus, InputError, Lexicon, propagate
from spacy_posinduce.lexicon.lexicon import to_entries
from spacy_posinduce.lexicon.packing import lexicon_from_native, lexicon_to_bytes
from spacy_posinduce.propagation import learnt
from spacy_posinduce.propagation.decoding import Decoder, reading_temperature
from spacy_posinduce.propagation.graph import Seed, build_graph
from spacy_posinduce.propagation.induce import propagate_entries
from spacy_posinduce.propagation.neural import propagator
from spacy_posinduce.propagation.neural.inputs import Batch
from spacy_posinduce.propagation.neural.messages import Relations
from spacy_posinduce.propagation.neural.network import Logits, attribute_evidence, build_network


@pytest.fixture(scope="module", params=["ridge", "network"])
def lexicon(request, lexicon, corpus, seed):
    """Propagate with each model. The toy seed is small, so the network must be asked for."""
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "network":
            patch.setattr(learnt, "FEWEST_FOR_NETWORK", 0)
            patch.setattr(learnt, "MOST_FOR_RIDGE", 0)
            lexicon = propagate(corpus, seed, jobs=2)
        yield lexicon


def test_words_outside_the_seed_get_their_readings(lexicon, seed, gold):
    best = {word: lexicon.readings(word)[0] for word in gold if word not in seed}
    assert len(best) > 500 and {reading.source for reading in best.values()} == {"propagated"}
    assert np.mean([reading.attributes == gold[word] for word, reading in best.items()]) > 0.97


def test_seed_entries_come_out_unchanged(lexicon, seed):
    assert all(lexicon.readings(word) == seed.readings(word) for word in seed)


def test_the_result_does_not_depend_on_jobs(lexicon, corpus, seed):
    assert lexicon_to_bytes(propagate(corpus, seed, jobs=1)) == lexicon_to_bytes(lexicon)


def test_the_entries_alone_are_those_of_the_whole_lexicon(lexicon, corpus, seed):
    assert list(to_entries(propagate_entries(corpus, seed))) == list(to_entries(lexicon))


def test_unseen_words_are_guessed_from_ending_and_case(lexicon):
    reloaded = lexicon_from_native(lexicon_to_bytes(lexicon))
    assert reloaded.readings("zzzzlar") == []
    attributes, _, source = reloaded.readings("zzzzlar", guess=True)[0]
    assert (attributes, source) == ("POS=NOUN|Number=Plur", "guessed")
    assert reloaded.readings("TA", guess=True)[0].attributes == "POS=DET"


def test_turkish_capitals_find_their_own_lower_case():
    lexicon = Lexicon.from_dict({"ışık": "NOUN", "iyi": "ADJ"})
    assert [lexicon.find_case_variant(word) for word in ("Işık", "IŞIK", "İyi", "İYİ")] == [
        0,
        0,
        1,
        1,
    ]


def test_dev_tunes_and_is_not_copied(corpus, seed, gold):
    words = [word for word in gold if word not in seed][:40]
    dev = Lexicon.from_dict({word: gold[word] for word in words} | {words[0]: "POS=X"})
    assert "POS=X" not in propagate(corpus, seed, dev=dev).attributes(words[0])
    with pytest.raises(InputError, match="can tune nothing"):
        propagate(corpus, seed, dev=seed)


@pytest.mark.parametrize("method", ["neural", "ising"])
def test_the_least_input_works(method):
    seed = Lexicon.from_dict({"a": "DET", "absent": "ADJ"})
    lexicon = propagate(Corpus.from_sentences([["a", "dog"]]), seed, method=method)
    assert lexicon.attributes("absent") == {"POS=ADJ"}


def test_backpropagation_equals_finite_differences():
    rng = np.random.default_rng(0)
    batch = Batch(sparse.csr_array(rng.random((5, 4))), rng.normal(size=(5, 3)), {"all": 3})
    model = build_network(batch, np.array([[1.0, 0], [1, 1], [0, 1]]), rng)
    for name in model.param_names:
        model.set_param(
            name, model.get_param(name) + rng.normal(0, 0.1, model.get_param(name).shape)
        )
    direction = Logits(rng.normal(size=(5, 3)), rng.normal(size=(5, 2)))
    model.begin_update(batch)[1](direction)

    def loss(name, weights):
        model.set_param(name, weights)
        return sum(map(np.vdot, model.predict(batch), direction))

    for name in model.param_names:
        weights = model.get_param(name)
        nudge = 1e-7 * rng.normal(size=weights.shape)
        change = loss(name, weights + nudge) - loss(name, weights)
        assert change == pytest.approx(np.vdot(model.get_grad(name), nudge), rel=1e-3)


def test_a_second_reading_is_listed_when_its_attributes_are_likely():
    """A share of 0.4 shows in 0.64 of pairs of uses, and one of 0.1 in 0.19."""
    shares, in_entry = np.float32([0.4, 0.4, 0.1, 0.1]), np.float32([0.35, 0.3, 0.8, 0.7])
    logits = Logits(np.log(np.c_[1 - shares, shares]), logit(np.c_[in_entry, in_entry]))
    ids, _, listed = Decoder(np.eye(2, dtype="f"), temperature=1).decode(logits)
    assert (ids == [0, 1]).all() and listed[:, 0].all()
    assert listed[:, 1].tolist() == [True, False, True, False]


def test_the_temperature_matches_confidence_to_accuracy():
    logits, right = np.tile([2 * np.log(3), 0], (100, 1)), np.arange(100) < 75
    assert reading_temperature(logits, right, np.ones(100)) == pytest.approx(2, abs=0.03)


def test_no_seed_word_sends_in_a_clique(corpus):
    relations = Relations(build_graph(corpus, []), np.arange(100))
    beliefs = (np.arange(len(corpus)) < 100).astype("f")[:, None]
    channels = relations.channels(beliefs)
    received = {name: (shares @ sent).any() for name, (shares, sent) in channels.items()}
    assert received["forms with another ending"] and not received["words that take the same rules"]


def test_networks_that_go_on_from_round_to_round_stay_out_of_fold(corpus, gold, monkeypatch):
    """Labels that nothing predicts can be right out of fold only by a leak."""
    monkeypatch.setattr(propagator, "_EFFORTS", (1, 0))
    words = [word for word in corpus.words if word in gold][:400]
    labels = np.random.default_rng(0).integers(2, size=len(words))
    seed = Lexicon.from_dict({w: ["NOUN", "VERB"][i] for w, i in zip(words, labels, strict=True)})
    graph = build_graph(corpus, [])
    arrays = Seed.from_lexicon(seed, graph)
    fitted = propagator.NetworkPropagator(graph, arrays).fit()
    answers = arrays.shares.argmax(axis=1)
    # The last round takes no step, so all that is known was inherited.
    whole = fitted._networks[-1].predict(fitted._inputs.of(arrays.rows))
    assert np.mean(whole.readings.argmax(axis=1) == answers) > 0.75
    assert np.mean(fitted.judge(arrays.rows).logits.readings.argmax(axis=1) == answers) < 0.6


def test_evidence_is_gradient_times_input():
    rng = np.random.default_rng(0)
    batch = Batch(sparse.csr_array(rng.random((5, 4))), rng.normal(size=(5, 3)), {"all": 3})
    model, best = build_network(batch, np.array([[1.0, 0], [1, 1], [0, 1]]), rng), [2, 0, 2, 1, 0]

    def lead(features):
        logits = model.predict(batch._replace(features=features)).readings
        return logits[range(5), best] - logits.mean(axis=1)

    change = lead(sparse.csr_array(batch.features * [1 + 1e-6, 1, 1, 1])) - lead(batch.features)
    found = attribute_evidence(model, batch, np.array(best)).toarray()[:, 0]
    assert found == pytest.approx(change / 1e-6, rel=1e-3)
