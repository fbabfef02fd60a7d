"""Training for fixed steps, starting from other weights, and setting the temperatures."""

from itertools import islice
from random import Random

import numpy as np
import pytest
import toy
from layers import small_config
from spacy.training import Example
from spacy.training.initialize import init_nlp
from spacy.util import registry

from spacy_posinduce import InputError, Lexicon, write_lexicon
from spacy_posinduce.ml.optimizer import FusedAdam
from spacy_posinduce.pipeline.component import component_cfg
from spacy_posinduce.pipeline.layers import find_layers
from spacy_posinduce.tokens.words import bare_doc
from spacy_posinduce.training.calibration import fit_temperatures
from spacy_posinduce.training.corpora import write_docbin
from spacy_posinduce.training.distilling import analyse_for_votes
from spacy_posinduce.training.pretraining import check_own_model
from spacy_posinduce.training.recipe import gold_examples
from spacy_posinduce.training.steps import shuffled_forever, train_for
from spacy_posinduce.training.transfer import transfer

SENTENCES = toy.sentences(20)
FORMS = [[word.form for word in words] for words in SENTENCES]
biases, rates = [], []


@registry.callbacks("test.note_bias")
def note_bias():
    return lambda nlp, info: biases.append(bias(nlp).copy())


@registry.optimizers("test.note_rates")
def note_rates(learn_rate):
    class Noting(FusedAdam):
        def step_schedules(self):
            rates.append(self.learn_rate)
            super().step_schedules()

    return Noting(learn_rate)


def bias(nlp):
    return nlp.get_pipe("tagger").model.layers[1].layers[1].get_param("b")


@pytest.fixture
def untrained(tmp_path):
    def untrained(sentences=SENTENCES, lexicon=None, **training):
        write_docbin(tmp_path / "a.spacy", sentences)
        write_lexicon(Lexicon.from_dict(lexicon or {"ta": "DET"}), tmp_path / "a.lexicon")
        config = small_config(train=tmp_path / "a.spacy", dev="", lexicon=tmp_path / "a.lexicon")
        config["training"].update(training)
        return init_nlp(config)

    return untrained


def train(nlp, steps):
    train_for(nlp, [(shuffled_forever(gold_examples(nlp), Random(0)), 40)], steps, "test")
    return nlp


def test_every_item_comes_once_an_epoch_in_a_new_order():
    stream = shuffled_forever(range(9), Random(0))
    first, second = list(islice(stream, 9)), list(islice(stream, 9))
    assert sorted(first) == sorted(second) == list(range(9)) and first != second
    assert list(shuffled_forever([], Random(0))) == []


def test_each_source_fills_its_share_of_each_batch(untrained, monkeypatch):
    nlp, batches = untrained(dropout=0.125), []

    def source(*words):
        return iter([Example(*[bare_doc(nlp.vocab, list(words))] * 2)] * 5)

    def update(examples, drop, **settings):
        batches.append(("".join(sorted(t.text for each in examples for t in each.predicted)), drop))

    monkeypatch.setattr(nlp, "update", update)
    train_for(nlp, [(source("a", "b"), 3), (source("c"), 1), (source("d"), 0)], 3, "test")
    assert batches == [("aabbc", 0.125), ("aabbc", 0.125), ("abc", 0.125)]


def test_the_weights_kept_are_the_average_and_frozen_ones_stay(untrained):
    biases.clear()
    train(untrained(before_update={"@callbacks": "test.note_bias"}), 4)
    average = 0
    for step, weights in enumerate(biases[1:], 1):
        average += 9 / (10 + step) * (weights - average)
    np.testing.assert_allclose(bias(train(untrained(), 3)), average, atol=1e-6)
    nlp = untrained()
    nlp.config["training"]["frozen_components"] = ["tagger"]
    assert average.any() and not bias(train(nlp, 3)).any()


@pytest.mark.parametrize(
    ("learn_rate", "decay_from", "expected"),
    [
        (0.8, None, [0.8, 0.8, 0.8, 0.8]),
        (0.8, 0.5, [0.4, 0.3, 0.2, 0.1]),
        ({"@schedules": "constant.v1", "rate": 0.8}, 0.5, [0.8, 0.8, 0.8, 0.8]),
    ],
    ids=["constant", "decaying", "own schedule"],
)
def test_the_learning_rate_falls_in_a_line(learn_rate, decay_from, expected, untrained):
    rates.clear()
    optimizer = {"@optimizers": "test.note_rates", "learn_rate": learn_rate}
    nlp = untrained(optimizer=optimizer)
    train_for(nlp, [(iter(gold_examples(nlp)), 1)], 4, "test", decay_from)
    assert rates == pytest.approx(expected)


def test_a_new_pipeline_starts_by_parsing_as_the_old_one_does(untrained):
    bare = [[word._replace(feats="", xpos="") for word in words] for words in SENTENCES]
    old = train(untrained(bare, {"ta": "DET", "un": "CONJ"}), 5)
    own = [[w._replace(deprel=w.deprel.replace("obj", "obj:own")) for w in s] for s in SENTENCES]
    new = untrained(own, {"ta": "DET|A=B", "un": "CCONJ", "new": "ADV"}, seed=1)
    transfer(old, new)
    before, after = (nlp(bare_doc(nlp.vocab, FORMS[0] + ["un"])) for nlp in (old, new))
    np.testing.assert_allclose(after.tensor, before.tensor, atol=1e-5)
    assert [(t.head.i, t.dep_.partition(":")[0]) for t in after] == [
        (t.head.i, t.dep_) for t in before
    ]
    tagger = new.get_pipe("tagger")
    noun, plural = (
        tagger.model.predict([doc])[0]
        for tagger, doc in [(old.get_pipe("tagger"), before), (tagger, after)]
    )
    label = tagger.labels.index("POS=NOUN|TAG=N|Number=Plur")
    assert plural[label] == pytest.approx(
        noun[old.get_pipe("tagger").labels.index("POS=NOUN")], abs=1e-5
    )
    assert not np.shares_memory(*(find_layers(nlp, "lstm")[0].get_param("W") for nlp in (old, new)))


@pytest.mark.parametrize("in_batches", [False, True])
def test_the_fitted_temperatures_make_confidence_match_accuracy(untrained, in_batches, monkeypatch):
    if in_batches:
        monkeypatch.setattr("spacy_posinduce.ml.pieces._WORDS_A_BATCH", 50)
        monkeypatch.setattr("spacy_posinduce.pipeline.tagger._TOKENS_A_BATCH", 50)
    nlp = train(untrained(), 30)
    dev = []
    for n, forms in enumerate(FORMS):
        found = nlp(bare_doc(nlp.vocab, forms))
        words = [
            w._replace(upos=t.pos_, head=t.head.i + 1 if t.head.i != t.i else 0)
            for w, t in zip(SENTENCES[n], found, strict=True)
        ]
        # In a quarter of the sentences all is wrong, and in another nothing is annotated.
        wrong = [
            w._replace(upos="X", head=0 if w.head else 1 + (not i)) for i, w in enumerate(words)
        ]
        blank = [w._replace(upos="", xpos="", head=None) for w in words]
        dev += [words] * 3 + [wrong, blank]
    fit_temperatures(nlp, dev)
    votes = [vote for votes in analyse_for_votes(nlp, FORMS, "test") for vote in votes]
    assert np.mean([sure for _, *sure in votes], axis=0) == pytest.approx([0.75, 0.75], abs=0.06)
    first = nlp(bare_doc(nlp.vocab, FORMS[0]), component_cfg=component_cfg(nlp, confidence=True))[0]
    word, *sure = votes[0]
    assert word[:6] == ("ta", first.pos_, first.tag_, str(first.morph), first.head.i, first.dep_)
    assert sure == pytest.approx([first._.pos_confidence, first._.head_confidence], abs=1e-4)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("LexiconEmbed.v2", "LexiconEmbed.v1"),
        ("posinduce_parser", "tok2vec"),
        ("posinduce_tagger", "tagger"),
    ],
)
def test_support_needs_our_own_model(old, new):
    config = small_config()
    check_own_model(config, "support treebanks")
    with pytest.raises(InputError, match="support treebanks need"):
        check_own_model(config.from_str(config.to_str().replace(old, new)), "support treebanks")
