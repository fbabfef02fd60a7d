"""What a model is shown of each word."""

import zlib
from dataclasses import replace

import numpy as np
import pytest
from layers import build
from spacy.tokens import Doc
from thinc.api import set_dropout_rate
from tokens import VOCAB

from spacy_posinduce import Lexicon, write_lexicon
from spacy_posinduce.formats.seeds.entries import Entry
from spacy_posinduce.lexicon.lexicon import from_entries
from spacy_posinduce.lexicon.ranking import Ranking
from spacy_posinduce.ml.entry_features import EntryFeatures
from spacy_posinduce.ml.spelling_embed import take_spellings
from spacy_posinduce.tokens.delexicalised import delexicalise


def docs(*texts):
    return [Doc(VOCAB, words=text.split()) for text in texts]


@pytest.fixture
def counted():
    """Build a lexicon whose features are NOUN, VERB and a last column for how much is known."""
    entries = [
        Entry("run", "POS=NOUN", 1),
        Entry("run", "POS=VERB", 3),
        Entry("once", "POS=NOUN", 1),
    ]
    entries += [Entry("listed", "POS=VERB"), Entry("new", "POS=VERB", 0, 0.5, "propagated")]
    return from_entries(entries)


def test_a_training_token_is_not_shown_its_own_use(counted):
    features, words = EntryFeatures(counted), docs("run once listed other")
    in_use = [[1 / 5, 3 / 5, 4 / 5], [1 / 2, 0, 1 / 2], [0, 2 / 3, 2 / 3], [0, 0, 0]]
    in_training = [[0, 2 / 3, 2 / 3], [0, 0, 0], *in_use[2:]]
    for found, entries in [(features(words), in_use), (features(words, True), in_training)]:
        np.testing.assert_allclose(found, np.pad(entries, ((0, 0), (0, 3))), atol=0.004)


def test_an_induced_word_has_scores_and_no_entry(counted):
    noun, verb = map(counted.inventory.index, ["POS=NOUN", "POS=VERB"])
    scores = [[(noun, 1.0)] if word == "run" else [(verb, 0.6), (noun, 0.2)] for word in counted]
    features = EntryFeatures(replace(counted, scores=Ranking.from_rows(scores)))
    expected = [[0.2, 0.6, 0.8, 1, 0, 1], [0, 0, 0, 0.2, 0.6, 0.8]]
    np.testing.assert_allclose(features(docs("run", "new")), expected, atol=0.004)
    # A table has no scores, so there the entry is all that there is.
    assert EntryFeatures(counted)(docs("new"))[0, 1] == pytest.approx(1 / 3, abs=0.004)


def test_an_unlisted_word_is_guessed(lexicon):
    entry, scores = np.split(EntryFeatures(lexicon)(docs("zzzdus"))[0], 2)
    assert not entry.any() and scores[lexicon.attribute_names.index("Tense=Past")] > 0.9


def test_support_brings_its_own_features_and_shouting_changes_none(counted):
    plain, support, shouted = docs("run once run once", "x", "RUN ONCE RUN ONCE")
    delexicalise(support, np.full((1, 6), 7, np.float32))
    found = EntryFeatures(counted)([plain, support, shouted])
    assert (found[4] == 7).all() and (found[:4] == found[5:]).all()


def lexicon_layer(version, lexicon, path):
    write_lexicon(lexicon, path)
    spelling = build("SpellingEmbed.v2", width=6, rows=1)
    layer = build(f"LexiconEmbed.v{version}", embed=spelling, lexicon=str(path)).initialize()
    layer.set_param("W", np.eye(*layer.get_param("W").shape, dtype="f"))
    return layer


def test_the_layer_adds_three_times_the_features_and_is_saved_with_them(counted, tmp_path):
    layer, words = lexicon_layer(2, counted, tmp_path / "a.lexicon"), docs("run once", "", "listed")
    features = EntryFeatures(counted)
    for is_train in (False, True):
        found = layer(words, is_train)[0]
        assert list(map(len, found)) == [2, 0, 1]
        np.testing.assert_allclose(np.concatenate(found), 3 * features(words, is_train))
    (tmp_path / "a.lexicon").unlink()
    assert layer.initialize().attrs["features"].lexicon.words == counted.words
    loaded = build("LexiconEmbed.v2", embed=build("SpellingEmbed.v2", width=6, rows=1))
    loaded.from_bytes(layer.to_bytes())
    assert (
        loaded.predict(words)[0].any()
        and (loaded.predict(words)[0] == layer.predict(words)[0]).all()
    )


def test_in_training_an_entry_goes_missing_whole_at_half_the_dropout_rate(counted, tmp_path):
    layer, words = lexicon_layer(2, counted, tmp_path / "a.lexicon"), docs("run " * 4000)
    set_dropout_rate(layer, 0.4)
    np.random.seed(0)
    entries, counts = np.unique(
        layer.begin_update(words)[0][0].round(1), axis=0, return_counts=True
    )
    assert entries[:, :3].tolist() == [[0, 0, 0], [0, 2, 2]]
    assert counts[0] / 4000 == pytest.approx(0.2, abs=0.02) and layer.predict(words)[0][:, 1].all()


def test_the_first_layer_shows_the_same_in_training_and_use(tmp_path):
    layer = lexicon_layer(1, Lexicon.from_dict({"a": ["NOUN", "VERB"]}), tmp_path / "a.lexicon")
    loaded = build("LexiconEmbed.v1", embed=build("SpellingEmbed.v2", width=6, rows=1))
    set_dropout_rate(loaded.from_bytes(layer.to_bytes()), 0.9)
    np.testing.assert_allclose(
        loaded.begin_update(docs("a"))[0][0], [[1, 1, 0.5, 0.5, 1, 0]], atol=0.01
    )


def spellings(*texts, rows=40, version=2):
    """Build a layer that has met these Docs, and whose output says which rows a word has."""
    layer = build(f"SpellingEmbed.v{version}", width=rows, rows=rows).initialize()
    layer.set_param("E", np.eye(rows, dtype="f"))
    layer.begin_update(docs(*texts))
    return layer


def rows_of(layer, text):
    return layer.predict(docs(text))[0].sum(axis=1).tolist()


def test_a_feature_earns_a_row_in_its_second_doc_while_rows_last():
    assert rows_of(spellings("walked walked", "walked walked"), "walked") == [0]
    layer = spellings("walked", "talked 1")
    # The shape and four endings, but for the shape of the second.
    assert rows_of(layer, "talked Talked red 1") == [5, 4, 3, 0]
    layer.predict(docs("1 2"))
    assert rows_of(layer, "1") == [0] and rows_of(
        spellings("walked", "talked", rows=4), "talked"
    ) == [3]


def test_saved_weights_still_find_their_features():
    names = ["word walked", "shape title", "beginning 1 w", "beginning 2 wa", "beginning 3 wal"]
    names += ["ending 1 d", "ending 2 ed", "ending 3 ked", "ending 4 lked"]
    layer = spellings("Walked", "Walked Walked")
    loaded = build("SpellingEmbed.v2", width=40, rows=40).from_bytes(layer.to_bytes())
    assert loaded.attrs["clues"].slots.tolist() == [zlib.crc32(n.encode()) % 2**21 for n in names]
    assert (loaded.predict(docs("Walked"))[0] == np.eye(40)[1:10].sum(axis=0)).all()


@pytest.mark.parametrize(("version", "curly", "shouted"), [(1, 3, 8), (2, 9, 9)])
def test_only_the_second_version_folds_look_alikes_and_shouting(version, curly, shouted):
    layer = spellings("a'b cd", "cd a'b", version=version)
    assert (rows_of(layer, "a’b")[0], rows_of(layer, "CD CD CD CD")[0]) == (curly, shouted)


def test_another_languages_word_shows_its_shape_and_a_mark_itself_too():
    layer, support = spellings("x .", ". x"), docs("x .", ". x")
    for doc in support:
        delexicalise(doc, np.zeros((2, 1)))
    assert layer.predict(support)[0].sum(axis=1).tolist() == [1, 2]
    unmet = spellings("x")
    unmet.begin_update(support)
    assert rows_of(unmet, "x .") == [1, 2]


def test_features_that_name_the_word_are_dropped_twice_as_often():
    layer = spellings("walked", "walked walked")
    np.random.seed(0)
    for rate, higher in {0.2: 0.4, 0.6: 0.8}.items():
        set_dropout_rate(layer, rate)
        shown = layer.begin_update(docs("walked " * 3000))[0][0][:, 1:10]
        expected = [higher, rate, rate, higher, higher, rate, rate, rate, higher]
        np.testing.assert_allclose((shown == 0).mean(axis=0), expected, atol=0.03)
        np.testing.assert_allclose(shown.mean(axis=0), 1, atol=0.12)


def test_learnt_spellings_are_handed_on():
    source, target = spellings("walked", "walked walked"), spellings("x")
    take_spellings(source, target)
    assert target.get_param("E").sum(axis=1).tolist() == [1] * 10 + [0] * 30
    assert rows_of(target, "walked") == [9] and source.get_param("E").sum() == 40
