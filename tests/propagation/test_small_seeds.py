"""What holds in any language, where a seed is too small to teach it."""

import numpy as np
import pytest
import spacy
import toy
from scipy import sparse

from spacy_posinduce import Corpus, Lexicon, propagate
from spacy_posinduce.formats.seeds.entries import Entry
from spacy_posinduce.labelling.suggest import suggest_words
from spacy_posinduce.lexicon.guesser.fit import fit_guesser
from spacy_posinduce.lexicon.lexicon import from_entries
from spacy_posinduce.propagation.graph import Seed, build_graph
from spacy_posinduce.propagation.neural import priors, propagator
from spacy_posinduce.propagation.neural.headwords import words_to_learn_from
from spacy_posinduce.propagation.neural.priors import Priors


def test_priors_worked_by_hand():
    corpus = Corpus.from_sentences([["the", "of"] * 50_000, ["The", "Bob", "rare", "7"]])
    tags = ["DET", "NOUN", "NUM", "PROPN"]
    graph = build_graph(corpus, [])
    seed = Seed.from_lexicon(Lexicon.from_dict({"the": "DET", "of": tags}), graph)
    types = np.array([corpus.index.get(word.lower(), i) for i, word in enumerate(corpus.words)])
    found = dict(zip(corpus.words, Priors(graph, seed, types).logits(np.arange(6)), strict=True))
    expected = {"the": [0, 0, 0, 0], "The": [10, 0, 0, 0], "rare": [-2, 0, 0, 0]}
    for word, logits in (expected | {"Bob": [-2, 0, 0, 1.5], "7": [-2, 0, 4, 0]}).items():
        assert found[word] == pytest.approx(logits, abs=0.01)


def test_priors_reach_the_lexicon(monkeypatch):
    monkeypatch.setattr(priors, "_SHAPE_BONUS", 1000)
    corpus = Corpus.from_sentences([["ta", word] for word in [*toy.NOUNS[:20], "77"]] + [["two"]])
    seed = Lexicon.from_dict(dict.fromkeys(toy.NOUNS[:3], "NOUN") | {"ta": "DET", "two": "NUM"})
    assert propagate(corpus, seed).readings("77")[0].attributes == "POS=NUM"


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


def test_unlisted_words_are_guessed_from_their_beginnings_too():
    words = [start + stem for stem in toy.NOUNS[:50] for start in ("um", "ku")]
    guesser = fit_guesser(words, sparse.csr_array(np.tile(np.eye(2, dtype="f"), (50, 1))))
    assert [guesser.guess(word, [])[0][0] for word in ("umzzz", "kuzzz")] == [0, 1]


def test_many_readings_are_taken_in_small_batches(corpus, seed, lexicon, monkeypatch):
    sizes, held_out = [], propagator.Propagator._held_out
    monkeypatch.setattr(propagator, "_SEED_CELLS", 500)
    monkeypatch.setattr(propagator, "_CELLS_A_BATCH", 500)
    monkeypatch.setattr(
        propagator.Propagator,
        "_held_out",
        lambda p, rows: sizes.append(len(rows)) or held_out(p, rows),
    )
    batched = propagate(corpus, seed)
    assert max(sizes) * len(seed.inventory) < 510
    assert [batched.readings(w)[0][0] for w in lexicon] == [
        lexicon.readings(w)[0][0] for w in lexicon
    ]


def test_a_dictionarys_missing_function_words_are_asked_for_however_sure_the_guess():
    sentences = [["ta", noun, "un", verb] for noun in toy.NOUNS for verb in toy.VERBS[:2]]
    seed = Lexicon.from_dict({stem + "s": "NOUN" for stem in toy.NOUNS + toy.VERBS})
    corpus = Corpus.from_sentences([*sentences, *[["doubted"]] * 60, list(seed)])
    guesses = Lexicon.from_dict(dict.fromkeys(set(corpus.words) - {"doubted"}, "NOUN"))
    assert set(suggest_words(corpus, 2, seed, guesses)) == {"ta", "un"}
