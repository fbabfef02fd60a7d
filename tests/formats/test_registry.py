"""One row of the table teaches a format to everything that reads or writes."""

import re

import pytest
from reading import readings, save
from typer.testing import CliRunner

from spacy_posinduce import InputError, count_text, read_lexicon
from spacy_posinduce.cli import app
from spacy_posinduce.corpus.sources import Text
from spacy_posinduce.evaluation.protocol import read_gold, read_tokens
from spacy_posinduce.files.atomic import write_lines
from spacy_posinduce.files.decoding import read_lines
from spacy_posinduce.formats import registry
from spacy_posinduce.formats.annotated.conllu import Record, Token
from spacy_posinduce.formats.hints import Hints
from spacy_posinduce.lexicon.seeds.seeded_text import following_seed
from spacy_posinduce.pipeline.tokenizations import tokenization_of
from spacy_posinduce.treebanks.splits import read_splits

# With no row of its own, this is refused as XML.
SAMPLE = "<?xml arrows?>\nthe→DET dog→NOUN\nthe→DET cat→NOUN\n"


def recognise(start):
    return start.lines[:1] == ["<?xml arrows?>"]


def reader(column):
    def read(path, encoding):
        for line, text in enumerate(read_lines(path, encoding), 1):
            if pairs := re.findall(r"(\S+)→(\S*)", text):
                yield Record([Token(form, line=line, **{column: tag}) for form, tag in pairs])

    return read


def write(path, records):
    write_lines(path, (" ".join(f"{w.form}→{w.upos}" for w in r.words) for r in records))


@pytest.fixture(params=["upos", "xpos"])
def arrows(request, monkeypatch, tmp_path):
    """A file in the new format, whose tags are UD's or are left to be mapped."""
    path = save(tmp_path, SAMPLE, "train.txt")
    with pytest.raises(InputError, match="is XML"):
        count_text(path)
    read, is_own = reader(request.param), request.param == "xpos"
    row = registry.Format("arrows", recognise, (".arrows",), read, is_own, write=write)
    monkeypatch.setattr(registry, "FORMATS", [row, *registry.FORMATS])
    return path


def test_it_serves_as_text(arrows):
    assert count_text(arrows).words == ["the", "cat", "dog"]


def test_it_serves_as_seed_and_gold(arrows):
    expected = {"the": "DET", "dog": "NOUN", "cat": "NOUN"}
    assert readings(read_lexicon(arrows)) == readings(read_gold([arrows])) == expected
    assert [token.upos for token in read_tokens([arrows])] == ["DET", "NOUN"] * 2


def test_it_serves_as_treebank_alone_or_in_a_folder(arrows):
    save(arrows.parent, "a→DET\n", "held.dev.arrows")
    save(arrows.parent, "Only some notes.", "notes.txt")
    splits = read_splits([arrows.parent], Hints())
    assert [record.forms() for record in splits["train"]] == [["the", "dog"], ["the", "cat"]]
    assert splits["dev"] == [Record([Token("a", "DET", line=1)])]
    assert read_splits([arrows], Hints())["train"] == splits["train"]


@pytest.mark.parametrize("arrows", ["upos"], indirect=True)
def test_as_a_treebank_it_sets_the_tokenization(arrows):
    text = following_seed(Text([]), read_lexicon(arrows), [arrows])
    assert len(text.treebank) == 2
    assert tokenization_of(arrows) == tokenization_of(arrows.rename(arrows.with_suffix(".arrows")))


def test_it_can_be_named(arrows, tmp_path):
    bare = save(tmp_path, "the→DET dog→NOUN\n")
    assert readings(read_lexicon(bare, format="arrows")) == {"the": "DET", "dog": "NOUN"}
    with pytest.raises(InputError, match=r"the format is one of arrows, .*not 'arows'"):
        read_lexicon(bare, format="arows")


def test_annotate_reads_and_writes_it(arrows, tmp_path):
    text, output = save(tmp_path, "cat→ the→\ndog→\n", "in.arrows"), tmp_path / "out.arrows"
    command = ["annotate", arrows, "--text", text, "-o", output, "--jobs", 1]
    CliRunner().invoke(app, list(map(str, command)), catch_exceptions=False)
    assert output.read_text("utf-8") == "cat→NOUN the→DET\ndog→NOUN\n"
