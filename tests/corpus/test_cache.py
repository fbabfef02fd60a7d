"""What depends on the text alone is worked out once, and never goes out of date."""

import logging
from contextvars import Context

import pytest
import toy
from hypothesis import given
from hypothesis import strategies as st

from spacy_posinduce import Lexicon, count_text, propagate
from spacy_posinduce.corpus import cache
from spacy_posinduce.corpus.searching import candidate_lines, lines_with
from spacy_posinduce.corpus.sources import Text, count
from spacy_posinduce.files import decoding
from spacy_posinduce.lexicon.packing import lexicon_to_bytes
from spacy_posinduce.suggesting.examples import find_examples
from spacy_posinduce.suggesting.words import suggest_words
from spacy_posinduce.tokenizing.segmenter import Segmenter
from spacy_posinduce.tokenizing.tokenization import Tokenization


@pytest.fixture
def folder(tmp_path, monkeypatch, caplog):
    caplog.set_level(logging.INFO, "spacy_posinduce")
    monkeypatch.setenv(cache.FOLDER_VARIABLE, str(tmp_path / "cache"))
    (tmp_path / "a.txt").write_text(toy.text(200), encoding="utf-8")
    with cache.caching():
        yield tmp_path / "cache"


def test_a_later_seed_reuses_everything_with_the_same_result(folder, tmp_path, caplog, monkeypatch):
    def grow(**seed):
        return lexicon_to_bytes(propagate(count_text(tmp_path / "a.txt"), Lexicon.from_dict(seed)))

    grow(ta="DET")
    assert "Reusing" not in caplog.text
    caplog.clear()
    later = grow(ta="DET", un="PRON")
    suggest_words(count_text(tmp_path / "a.txt"), 5)
    assert not any(work in caplog.text for work in ("Clustering", "Sampling", "Inducing"))
    assert caplog.text.count("Reusing the counts") == 2
    monkeypatch.setenv(cache.FOLDER_VARIABLE, "off")
    afresh = Context().run(cache.caching()(grow), ta="DET", un="PRON")
    assert afresh == later and "Clustering" in caplog.text


def test_any_change_of_text_settings_or_code_is_noticed(folder, tmp_path, monkeypatch, caplog):
    path = tmp_path / "a.txt"
    path.write_text("ja' b")
    assert count_text(path).words == ["'", "b", "ja"]
    assert count_text(path, tokenized=True).words == count_text(path, keep_whole=["ja'"]).words
    assert count_text(path, tokenized=True).words == ["b", "ja'"]
    path.write_text("ja' c")
    assert count_text(path).words == ["'", "c", "ja"]
    caplog.clear()
    monkeypatch.setattr(cache, "code_digest", lambda: "a later release")
    count_text(path)
    assert "Reusing" not in caplog.text


def test_a_damaged_entry_is_made_again_and_the_folder_is_bounded(folder, tmp_path, monkeypatch):
    expected = count_text(tmp_path / "a.txt")
    (entry,) = folder.iterdir()
    size = entry.stat().st_size
    entry.write_bytes(entry.read_bytes()[:200])
    assert count_text(tmp_path / "a.txt") == expected and entry.stat().st_size == size
    (folder / "mine.txt").write_text("not an entry")
    monkeypatch.setattr(cache, "_MOST_BYTES", 0)
    count_text(tmp_path / "a.txt", tokenized=True)
    assert [path.name for path in folder.iterdir()] == ["mine.txt"]


def test_examples_are_the_same_when_far_lines_are_only_searched(tmp_path, monkeypatch):
    (tmp_path / "a.txt").write_text("a b c\n" * 30 + "scatter\nthe cat.\nno\ndog and cat\ndog")
    text = Text([tmp_path / "a.txt"])
    corpus = count(text)
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 40)
    assert find_examples(["cat", "dog"], text, corpus) == {
        "cat": ["the [cat] .", "dog and [cat]"],
        "dog": ["[dog] and cat", "[dog]"],
    }


@given(st.text("ab \n", max_size=30), st.sets(st.text("ab", min_size=1, max_size=3), max_size=4))
def test_lines_are_searched_for_the_words_still_wanted(text, words):
    def naive(wanted, text):
        return (line for line in text.split("\n") if any(word in line for word in wanted))

    def found_by(search):
        wanted, lines = set(words), []
        for line in search(wanted, text):
            lines.append(line)
            wanted -= set(line.split())
        return lines

    assert found_by(lines_with) == found_by(naive)


@pytest.mark.parametrize(
    ("lang", "word", "line"), [("en", "ca", "I can't"), ("es", "EE. UU.", "en EE. UU. hoy")]
)
def test_a_line_is_passed_over_only_if_no_token_is_wanted(lang, word, line):
    text = f"a cat\n{line}\ncars"
    assert list(candidate_lines([word], text, Segmenter(Tokenization(lang)))) == [line]
