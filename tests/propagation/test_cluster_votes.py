import random

import numpy as np
import pytest
from scipy import sparse

from spacy_posinduce import Corpus, Lexicon, propagate
from spacy_posinduce.labelling.explain import explain_word
from spacy_posinduce.propagation.graph import Seed
from spacy_posinduce.propagation.neural import propagator
from spacy_posinduce.propagation.neural.cluster_votes import ClusterVotes


def test_votes_worked_by_hand():
    """Words 0 and 1 are seed words with readings 0 and 1. The network is torn about every word."""
    seed = Seed(np.array([0, 1]), sparse.csr_array(np.eye(2, dtype="f")), np.eye(2), np.zeros(2))
    cluster_votes = ClusterVotes([np.array([0, 1, 0, 2]), np.array([0, 0, 0, 1])], seed)
    cluster_votes.add_beliefs(
        lambda rows: np.full((len(rows), 2), 0.5), [np.arange(2), np.arange(2, 4)]
    )
    opinions = np.exp(cluster_votes.logits(np.arange(4)) / 8) - 0.02
    assert opinions[:, 0] == pytest.approx(
        [
            (0.5 + 0.35 / 1.7) / 2,  # word 1 votes, and the word itself does not
            (0.5 + 1.35 / 1.7) / 2,
            (1.35 / 1.7 + 0.5) / 2,
            0.5,  # shares no class with a seed word
        ],
        abs=1e-5,
    )


def test_classes_carry_a_tiny_seed_where_spelling_says_nothing(monkeypatch):
    rng = random.Random(0)
    words = list(dict.fromkeys("".join(rng.choices("abcdefghijk", k=6)) for _ in range(600)))
    tags = ["DET", "ADJ", "NOUN", "VERB"]
    gold = {word: f"POS={tags[i % 4]}" for i, word in enumerate(words)}
    corpus = Corpus.from_sentences([rng.choice(words[i::4]) for i in range(4)] for _ in range(900))
    seed = Lexicon.from_dict({word: gold[word] for word in words[:20]})

    def accuracy(lexicon):
        return np.mean([lexicon.readings(w)[0].attributes == gold[w] for w in corpus.words])

    helped = propagate(corpus, seed)
    monkeypatch.setattr(propagator, "SMALL_SEED", 0)
    assert accuracy(helped) > 0.8 and accuracy(propagate(corpus, seed)) < 0.7
    cited = ["words of its class" in dict(explain_word(helped, w)["evidence"]) for w in helped]
    assert np.mean(cited) > 0.5
