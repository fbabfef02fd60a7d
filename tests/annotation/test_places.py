"""IDs and offsets lead back to the place in the file."""

import re
import unicodedata
from pathlib import Path

import pytest
import spacy
from hypothesis import example, given
from hypothesis import strategies as st
from reading import save

from spacy_posinduce import annotate
from spacy_posinduce.annotation import inputs, passages
from spacy_posinduce.formats.annotated.conllu import parse_records
from spacy_posinduce.formats.annotated.model_mark import is_uncorrected

pytestmark = pytest.mark.filterwarnings("ignore:.*W095")
PARTS = [
    "ta",
    "nun",
    "e\u0301",
    ".",
    " ",
    "  ",
    "\t",
    "\r\n",
    "\xa0",
    " \u200e ",
    "\n\xad\n",
    "z\u200f",
]


@pytest.fixture(scope="module")
def nlp():
    return spacy.load(Path(__file__).parents[1] / "released/v3-pipeline")


def ids(text):
    return re.findall("# sent_id = (.*)", text)


def test_a_sentences_id_is_its_line(nlp, tmp_path):
    files = [save(tmp_path, "\nta. un.\r\n \r\n\r\nzzz", "a.txt"), save(tmp_path, "un", "b.txt")]
    assert ids(annotate(nlp, files[0], sentence_per_line=True)) == ["2", "5"]
    assert ids(annotate(nlp, files, sentence_per_line=True)) == ["a.txt-2", "a.txt-5", "b.txt-1"]


def test_a_long_line_is_one_sentence_and_an_endless_one_is_cut(nlp, monkeypatch, caplog):
    monkeypatch.setattr(passages, "LONGEST_PASSAGE", 400)
    text = "ta\n" + "un zzz " * 100 + "\nta"
    assert ids(annotate(nlp, text, sentence_per_line=True)) == ["1", "2", "3"]
    assert not caplog.messages
    monkeypatch.setattr(inputs, "_LONGEST_LINE", 500)
    assert ids(annotate(nlp, text, sentence_per_line=True)) == ["1", "2", "2-2", "3"]
    assert "line 2: too long" in caplog.text


def unescaped(spaces):
    named = {"s": " ", "t": "\t", "r": "\r", "n": "\n"}
    return re.sub(r"\\(u....|.)", lambda m: named.get(m[1]) or chr(int(m[1][1:], 16)), spaces)


@given(st.lists(st.sampled_from(PARTS)), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
@example(["\u200e ", "e\u0301\u200e ", " \u200e"], "utf-8-sig")
def test_offsets_and_spaces_rebuild_the_file(nlp, tmp_path_factory, parts, encoding):
    text, rebuilt = "".join([*parts[:2], "un", *parts[2:]]), ""
    path = save(tmp_path_factory.mktemp("offsets"), text.encode(encoding), "a.txt")
    for record in parse_records(annotate(nlp, path, offsets=True, plain=True).split("\n"), path):
        assert is_uncorrected(record)
        for token in record.tokens():
            misc = dict(field.split("=") for field in token.misc.split("|"))
            rebuilt += unescaped(misc.get("SpacesBefore", ""))
            start, end = map(int, misc["TokenRange"].split(":"))
            assert start == len(rebuilt)
            assert unicodedata.normalize("NFC", text[start:end]) == token.form
            usual = "" if "SpaceAfter" in misc else " "
            rebuilt += text[start:end] + unescaped(misc.get("SpacesAfter", usual))
    assert rebuilt == text


def test_no_file_but_the_last_ends_without_a_space(nlp, tmp_path):
    files = [save(tmp_path, "ta", name) for name in "ab"]
    first, second = annotate(nlp, files, offsets=True).split("\n\n")[:2]
    assert "SpaceAfter=No" not in first and "SpaceAfter=No" in second
