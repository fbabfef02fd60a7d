"""What is made of an encoder's vectors. A stand-in gives them, so PyTorch is not needed."""

import zlib
from contextlib import nullcontext
from dataclasses import dataclass

import numpy as np
import pytest
import toy
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import Ridge

from spacy_posinduce import Corpus, InputError, Lexicon, propagate
from spacy_posinduce.crosslingual.trees import Support
from spacy_posinduce.encoders import guessing, probes, store
from spacy_posinduce.encoders.encoded_text import encode_text
from spacy_posinduce.encoders.knowledge import Knowledge
from spacy_posinduce.encoders.lexicons import make_lexicon
from spacy_posinduce.lexicon.explain import explain_word
from spacy_posinduce.lexicon.packing import lexicon_to_bytes

TAGS = ["DET", "ADJ", "NOUN", "VERB", "PUNCT"]


def disguised(words):
    """With no ending to go by, and spelt unlike the support."""
    return [
        w._replace(form=w.form if w.upos == "PUNCT" else f"w{zlib.crc32(w.form.encode())}x")
        for w in words
    ]


GOLD = list(map(disguised, toy.sentences(300)))
TEXT = [[word.form for word in words] for words in GOLD]
SUPPORT_TREES = toy.sentences(200, 1)
TAG_OF = {word.form: word.upos for words in GOLD + SUPPORT_TREES for word in words}
SUPPORT, CORPUS, NOTHING = (
    Support([SUPPORT_TREES]),
    Corpus.from_sentences(TEXT),
    Lexicon.from_dict({}),
)
SEED = Lexicon.from_dict({word.form: word.upos for words in GOLD[:8] for word in words})


@dataclass
class StandIn:
    """Its vectors are noise. It may add each word's tag, and whether the next word is in order."""

    knows_tags: bool
    knows_order: bool
    width = 12

    @property
    def credit(self):
        return {"name": "stand-in"}

    @property
    def key(self):
        return [self]

    def encode(self, sentences):
        return [np.array([self.vector(s, i) for i in range(len(s))], np.float16) for s in sentences]

    def vector(self, words, i):
        vector = np.random.default_rng(zlib.crc32(words[i].encode())).normal(0, 0.2, self.width)
        tag, following = TAG_OF[words[i]], TAG_OF[words[min(i + 1, len(words) - 1)]]
        if self.knows_tags or not words[i].startswith("w"):
            vector[TAGS.index(tag)] += 1
        vector[-1] += self.knows_order and (tag == "DET") == (following in ("DET", "VERB", "PUNCT"))
        return vector


@pytest.fixture(autouse=True)
def no_torch(monkeypatch):
    monkeypatch.setattr(store, "one_thread_each", nullcontext)


def accuracy(lexicon):
    words = {word for sentence in TEXT for word in sentence}
    return np.mean([lexicon.readings(w)[0].attributes == f"POS={TAG_OF[w]}" for w in words])


def test_the_probes_are_the_textbook_ones_across_batches(monkeypatch):
    monkeypatch.setattr(probes, "WORDS_A_BATCH", 70)
    rng = np.random.default_rng(0)
    classes = rng.integers(3, size=200)
    vectors, shares = rng.normal(size=(200, 5)) + np.eye(5)[classes], np.eye(3)[classes]
    vectors -= vectors.mean(axis=0)
    ridge = Ridge(alpha=0.1 * 200).fit(vectors, shares)
    found = probes.fit_regression(vectors, shares)(vectors)
    assert found == pytest.approx(ridge.predict(vectors), abs=1e-4)
    monkeypatch.setattr(probes, "_SHRINKAGE", 0)
    lda = LinearDiscriminantAnalysis("lsqr").fit(vectors, classes)
    found = probes.fit_classifier(vectors, shares)(vectors)
    assert found == pytest.approx(lda.decision_function(vectors), abs=1e-2)


@pytest.mark.parametrize(
    ("encoder", "support", "weight"),
    [
        (StandIn(knows_tags=False, knows_order=True), None, 1),
        (StandIn(knows_tags=True, knows_order=False), SUPPORT, 1),
        (StandIn(knows_tags=True, knows_order=False), None, 0),
        (StandIn(knows_tags=False, knows_order=False), SUPPORT, 0),
    ],
)
def test_word_order_or_the_labels_vouch_for_an_encoder(encoder, support, weight, caplog):
    encoded = encode_text(encoder, TEXT, [], SEED, support, 1)
    assert encoded.knowledge.weight == weight == (encoded.vectors is not None)
    assert ("does not know this language" in caplog.text) == (not weight)


def test_a_result_between_the_bounds_gives_part_of_the_weight():
    knowledge = Knowledge(word_order=0, agreement=0.3)
    assert 0 < knowledge.weight < 1 and "in part" in knowledge.describe()


def test_an_encoder_that_knows_nothing_leaves_the_lexicon_as_it_was():
    encoded = encode_text(StandIn(False, False), TEXT, [], SEED, SUPPORT, 1)
    lexicons = make_lexicon(CORPUS, SEED, encoded, jobs=1), propagate(CORPUS, SEED, jobs=1)
    assert lexicon_to_bytes(lexicons[0]) == lexicon_to_bytes(lexicons[1])


def test_the_encoder_corrects_the_lexicon_and_never_the_seed():
    # Sentences of one word have no contexts, so only the encoder can tell the tags.
    corpus = Corpus.from_sentences([word] for words in TEXT for word in words)
    wrong = next(word.form for word in GOLD[20] if word.upos == "VERB" and word.form not in SEED)
    seed = Lexicon.from_dict({word: TAG_OF[word] for word in SEED} | {wrong: "ADJ"})
    lexicon = make_lexicon(
        corpus, seed, encode_text(StandIn(True, True), TEXT, [], seed, SUPPORT, 1)
    )
    assert accuracy(lexicon) > 0.95 > 0.7 > accuracy(propagate(corpus, seed))
    assert lexicon.readings(wrong) == [("POS=ADJ", 1, "seed")]
    other = next(word for word in TEXT[30] if word not in seed)
    assert lexicon.readings(other)[0].source == "propagated"
    assert "as the encoder reads them" in str(explain_word(lexicon, other)["evidence"])


def test_guesses_do_not_depend_on_the_batches(monkeypatch):
    encoded = encode_text(StandIn(True, True), TEXT, [], SEED, SUPPORT, 1)
    lexicon = propagate(CORPUS, SEED, jobs=1)
    whole = guessing.guess_readings(encoded, lexicon).shares.toarray()
    monkeypatch.setattr(guessing, "WORDS_A_BATCH", 100)
    cut = guessing.guess_readings(encoded, lexicon).shares.toarray()
    assert cut == pytest.approx(whole, abs=0.003)


def test_with_no_label_the_support_tags_the_text():
    encoded = encode_text(StandIn(True, True), TEXT, [], NOTHING, SUPPORT, 1)
    assert accuracy(make_lexicon(CORPUS, NOTHING, encoded, jobs=1)) > 0.95
    with pytest.raises(InputError, match="needs both --support and"):
        encode_text(StandIn(True, True), TEXT, [], NOTHING, None, 1)
