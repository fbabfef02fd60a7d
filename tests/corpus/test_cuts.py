"""Wherever reading or counting is cut into blocks or batches, the cut changes nothing."""

from collections import Counter
from contextlib import nullcontext
from itertools import pairwise
from types import SimpleNamespace

import pytest
from reading import save

from spacy_posinduce import Corpus, InputError, count_text
from spacy_posinduce.corpus import chunks, running_text, tally
from spacy_posinduce.files import decoding
from spacy_posinduce.files.digests import digest
from spacy_posinduce.formats import reading
from spacy_posinduce.formats.text import wrapping

SENTENCES = [[f"w{n * i % 11}" for i in range(1, 2 + n % 5)] for n in range(40)]
TEXT = "".join(" ".join(words) + "\n" for words in SENTENCES)
BIGRAMS = Counter(pair for words in SENTENCES for pair in pairwise(["", *words, ""]))


def bigrams(corpus):
    words, pairs = [*corpus.words, ""], corpus.bigrams.todok()
    return {(words[i], words[j]): count for (i, j), count in pairs.items()}


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 16)


@pytest.mark.parametrize("shift", range(16))
def test_lines_letters_and_line_ends_span_blocks(tmp_path, small_blocks, shift):
    lines = ["éé " + "a" * shift, "", "ça và être très 😀 long " * 3, "é", "", "the end"]
    path = save(tmp_path, "\r\n".join(lines))
    assert list(decoding.read_lines(path)) == decoding.read_start(path) == lines


@pytest.mark.parametrize(
    ("fault", "cause"), [(b"a\0", "NUL"), (b"a\xff", "not valid"), (b"a" * 10_001, "characters")]
)
def test_an_error_in_a_later_block_names_its_line(tmp_path, monkeypatch, fault, cause):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 64)
    path = save(tmp_path, f"é {TEXT}".encode() + fault + b"\n")
    with pytest.raises(InputError, match=f"line 41: .*{cause}"):
        count_text(path, tokenized=True, plain=True)


def test_the_encoding_waits_for_the_first_block_that_is_not_ascii(tmp_path, small_blocks):
    path = save(tmp_path, TEXT + "né\n")
    assert "".join(decoding.read_blocks(path, None)) == TEXT + "né\n"


def test_rows_are_joined_into_several_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "_BLOCK_CHARACTERS", 30)
    path = save(tmp_path, "".join(f"{n}\t{x}\n" for n, x in enumerate(TEXT.splitlines(), 1)))
    blocks = list(reading.read_running_text(path))
    assert len(blocks) > 5 and "".join(blocks) == TEXT


def test_an_endless_paragraph_is_cut_and_loses_no_line(monkeypatch):
    monkeypatch.setattr(wrapping, "_MOST_LINES_A_PARAGRAPH", 2)
    lines = ["aaa bbb", "ccc ddd", "eee fff", "ggg hhh", "iii jjj"]
    expected = ["aaa bbb ccc ddd", "eee fff ggg hhh", "iii jjj"]
    assert list(wrapping.paragraphs(lines, 7)) == expected


def test_sentences_are_tallied_in_several_batches_and_folds(monkeypatch):
    monkeypatch.setattr(tally, "_SENTENCES_A_BATCH", 3)
    monkeypatch.setattr(tally, "_LEAST_PENDING", 5)
    assert bigrams(Corpus.from_sentences(SENTENCES)) == BIGRAMS


def test_bigrams_span_shards_and_batches_of_chunks(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 8)
    monkeypatch.setattr(chunks, "_CHUNKS_A_BATCH", 3)
    assert bigrams(count_text(save(tmp_path, TEXT))) == BIGRAMS


@pytest.mark.parametrize("sees_files", [True, False])
def test_files_and_shards_are_shared_among_tasks(tmp_path, monkeypatch, sees_files):
    done = []

    def run(tasks):
        done.extend(task.there() for task in tasks)
        return done

    cluster = SimpleNamespace(threads=1, sees=lambda files: sees_files, run=run)
    monkeypatch.setattr(running_text, "connect", lambda address: nullcontext(cluster))
    files = [save(tmp_path, line, f"{n}.txt") for n, line in enumerate(TEXT.splitlines())]
    assert bigrams(count_text(files, scheduler="stand-in")) == BIGRAMS
    assert 1 < len(done) < len(files)


def test_a_digest_reads_every_block_and_is_that_of_earlier_releases(tmp_path):
    path = save(tmp_path, b"x" * 2**20 + b"y")
    released = "c09639ece8e8902e911530386b837307114cf6b22939421875fddbe47bc5392c"
    assert digest([path, "xx", 1]) == released
