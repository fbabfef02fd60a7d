"""Sheets, dictionaries, and seeds with many readings."""

import numpy as np
import pytest
import spacy
import toy

from spacy_posinduce import Corpus, Lexicon, propagate
from spacy_posinduce.formats.seeds.entries import Entry
from spacy_posinduce.lexicon.lexicon import from_entries
from spacy_posinduce.propagation import graph, learnt
from spacy_posinduce.propagation.graph import build_graph
from spacy_posinduce.propagation.learnt import words_to_learn_from
from spacy_posinduce.propagation.neural import propagator
from spacy_posinduce.suggesting.words import suggest_words


def test_beside_a_sheet_only_the_commonest_headwords_teach(corpus):
    dictionary = [Entry(stem, "POS=NOUN", lemma=stem) for stem in toy.NOUNS]
    sheet = [Entry(stem + "dus", "POS=VERB") for stem in toy.VERBS[:60]]
    counted = [entry._replace(count_=1) for entry in dictionary]

    def training_seed(entries):
        seed = from_entries(entries)
        return {seed.words[i] for i in words_to_learn_from(seed, build_graph(corpus, seed.words))}

    commonest = [word for word in corpus.words if word in toy.NOUNS][:100]
    assert training_seed(dictionary + sheet) == {*commonest, *(entry.word for entry in sheet)}
    assert (len(training_seed(dictionary)), len(training_seed(counted + sheet))) == (300, 360)


@pytest.mark.parametrize("tags", [["NOUN", "VERB"], ["VERB", "NOUN"]])
def test_where_context_says_nothing_the_reading_listed_first_wins(tags):
    lexicon = propagate(Corpus.from_sentences([["a"]] * 9), Lexicon.from_dict({"a": tags}))
    nlp = spacy.blank("xx")
    nlp.add_pipe("posinduce_ruler", config={"in_context": True}).initialize(lexicon=lexicon)
    assert nlp("a")[0].pos_ == tags[0]


def test_many_readings_are_taken_in_small_batches(corpus, seed, lexicon, monkeypatch):
    sizes, held_out = [], propagator.NetworkPropagator._held_out
    monkeypatch.setattr(learnt, "FEWEST_FOR_NETWORK", 0)
    monkeypatch.setattr(propagator, "_SEED_CELLS", 500)
    monkeypatch.setattr(graph, "_CELLS_A_BATCH", 500)
    monkeypatch.setattr(
        propagator.NetworkPropagator,
        "_held_out",
        lambda p, rows, *rest: sizes.append(len(rows)) or held_out(p, rows, *rest),
    )
    batched = propagate(corpus, seed)
    assert max(sizes) * len(seed.inventory) < 510
    assert np.mean([batched.readings(w)[0][0] == lexicon.readings(w)[0][0] for w in lexicon]) > 0.98


def test_a_dictionarys_missing_function_words_are_asked_for_however_sure_the_guess():
    sentences = [["ta", noun, "un", verb] for noun in toy.NOUNS for verb in toy.VERBS[:2]]
    seed = Lexicon.from_dict({stem + "s": "NOUN" for stem in toy.NOUNS + toy.VERBS})
    corpus = Corpus.from_sentences([*sentences, *[["doubted"]] * 60, list(seed)])
    guesses = Lexicon.from_dict(dict.fromkeys(set(corpus.words) - {"doubted"}, "NOUN"))
    assert set(suggest_words(corpus, 2, seed, guesses)) == {"ta", "un"}
