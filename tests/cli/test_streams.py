"""Pipes, and reading back whatever we write."""

import errno
import io
import logging
import os
from pathlib import Path

import pytest
import spacy
from spacy.tokens import DocBin

from spacy_posinduce import InputError, Lexicon, count_text, propagate, read_lexicon, write_lexicon
from spacy_posinduce.cli.pipes import PIPE, with_pipes
from spacy_posinduce.corpus.cache import cached, caching
from spacy_posinduce.files.tables import read_rows
from spacy_posinduce.project.packaging import build_wheel
from spacy_posinduce.util import progress


def test_text_comes_from_a_pipe_and_a_table_goes_to_one(cli, tmp_path):
    (tmp_path / "seed.tsv").write_text("the\tDET\ndog\tNOUN\nran\tVERB\n")
    text = "the dog ran\nthe cat ran\n" * 20
    table = cli("propagate", "--seed", "seed.tsv", "--text", "-", "-o", "-", input=text)
    assert "\ncat\tPOS=NOUN\t" in table
    assert [path.name for path in tmp_path.iterdir()] == ["seed.tsv"]


def test_messages_name_the_pipes_and_not_their_copies(tmp_path, monkeypatch, capsys):
    def command(text, output):
        logging.getLogger("spacy_posinduce.any").warning("100%% of %s is in %s", text[0], output)
        raise InputError("no words", text[0], 3)

    handlers = [logging.StreamHandler()]
    monkeypatch.setattr(logging.getLogger("spacy_posinduce"), "handlers", handlers)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"text")))
    with pytest.raises(InputError, match=r"^standard input, line 3: no words$"):
        with_pipes(command)(text=[PIPE], output=PIPE)
    assert capsys.readouterr().err == "100% of standard input is in standard output\n"


def test_a_docbins_white_space_is_no_word(cli, tmp_path):
    DocBin(docs=[spacy.blank("xx")("ab\n\ncd\tef  ab\n" * 9)]).to_disk(tmp_path / "a.spacy")
    assert sorted(count_text(tmp_path / "a.spacy").words) == ["ab", "cd", "ef"]
    cli("suggest", "--text", "a.spacy", "-o", "a.tsv")
    assert sorted(row.cells[0] for row in read_rows(tmp_path / "a.tsv"))[:3] == ["ab", "cd", "ef"]


def test_a_word_with_a_tab_is_kept_or_refused(tmp_path):
    lexicon = Lexicon.from_dict({"a\tb": "NOUN"})
    with pytest.raises(InputError, match="tab"):
        write_lexicon(lexicon, tmp_path / "a.tsv")
    write_lexicon(lexicon, tmp_path / "a.lexicon")
    assert list(read_lexicon(tmp_path / "a.lexicon")) == ["a\tb"]


def test_a_large_seed_and_packaging_show_progress(corpus, seed, tmp_path, monkeypatch, caplog):
    caplog.set_level("INFO")
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_REPORTS", -1)
    monkeypatch.setattr("spacy_posinduce.propagation.learnt.FEWEST_FOR_NETWORK", 0)
    write_lexicon(propagate(corpus, seed, jobs=1), tmp_path / "a.tsv")
    build_wheel(tmp_path / "a.tsv", tmp_path, "toy", "1.0", "xx")
    for work in ("Training a network: 0%", "a.tsv: 50%", "Building the wheel"):
        assert work in caplog.text


def fail_with(number):
    def fail(*arguments, **options):
        raise OSError(number, os.strerror(number))

    return fail


def test_a_read_only_cache_is_read(tmp_path, monkeypatch):
    monkeypatch.setenv("POSINDUCE_CACHE", str(tmp_path))
    with caching():
        cached("work", list, lambda: {"a": ["first"]})
        monkeypatch.setattr(Path, "touch", fail_with(errno.EROFS))
        assert cached("work", list, lambda: {"a": ["second"]})["a"] == ["first"]


def test_a_workbook_on_a_full_disk_gets_one_line(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fsync", fail_with(errno.ENOSPC))
    with pytest.raises(InputError, match=r"a\.xlsx.*No space left"):
        write_lexicon(Lexicon.from_dict({"a": "NOUN"}), tmp_path / "a.xlsx")
    assert not list(tmp_path.iterdir())
