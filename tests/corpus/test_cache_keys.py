"""An entry is reused for the same inputs, and for no others."""

import os
from dataclasses import replace

import numpy as np
import pytest
from reading import save
from tokens import record

from spacy_posinduce.corpus import cache
from spacy_posinduce.corpus.sources import Text, count
from spacy_posinduce.files.digests import digest, fingerprint
from spacy_posinduce.project.workspace import once


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(cache.FOLDER_VARIABLE, str(tmp_path / "cache"))
    with cache.caching():
        yield tmp_path / "cache"


def remembered(work, key, value):
    return cache.cached(work, lambda: [key], lambda: {"value": [value]})["value"][0]


def test_an_entry_belongs_to_its_work_and_its_inputs(folder):
    asked = [("a", 1, "first"), ("a", 1, "again"), ("b", 1, "other"), ("a", 2, "another")]
    assert [remembered(*each) for each in asked] == ["first", "first", "other", "another"]


def test_a_digest_goes_by_content_and_keeps_values_apart(tmp_path):
    long = b"x" * 2**20
    a, b, c = (
        save(tmp_path, long + end, name)
        for end, name in zip([b"1", b"1", b"2"], "abc", strict=True)
    )
    assert digest([a]) == digest([b]) != digest([c])
    assert fingerprint([a]) == fingerprint([b]) != fingerprint([c]) != fingerprint([c], 1)
    # The repr of a long array leaves out its middle.
    zeros, other = np.zeros(5000), np.eye(1, 5000, 2500)[0]
    values = [[zeros], [other], ["ab", "c"], ["a", "bc"], ["c", "ab"], [1], ["1"]]
    assert len(set(map(digest, values))) == len(values)


def test_a_folders_fingerprint_follows_the_files_below_it(tmp_path):
    (tmp_path / "a/b").mkdir(parents=True)
    before = fingerprint([save(tmp_path / "a/b", "one").parents[1]])
    assert fingerprint([save(tmp_path / "a/b", "two").parents[1]]) != before


def test_a_saved_result_is_computed_again_for_other_inputs(tmp_path):
    def result(inputs, value):
        return once(tmp_path / "a.json", inputs, lambda: {"value": value})

    assert [result("a", 1), result("a", 2), result("b", 3)] == [{"value": n} for n in (1, 1, 3)]


JOINED, SPLIT = ([record(f"{word} ab+.")] * 9 for word in ("x-y", "x+-+y"))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"treebank": JOINED}, {"treebank": SPLIT}),
        ({"treebank": JOINED}, {"treebank": JOINED, "seed_tags": {"ja'": "X"}}),
        ({}, {"seed_tags": {"ja'": "X"}}),
        ({}, {"seed_tags": {"ab cd": "X"}}),
        ({}, {"lang": "en"}),
        ({}, {"tokenized": True}),
        ({}, {"plain": True}),
        ({}, {"encoding": "mac-roman"}),
    ],
)
def test_counts_are_never_those_of_other_settings(first, second, tmp_path, monkeypatch):
    lines = "".join(f"{n}\tx-y ja' ab cd, don't é.\n" for n in range(1, 9))
    text = Text([save(tmp_path, lines.encode("latin-1"), "a.txt")], encoding="latin-1")
    afresh = [count(replace(text, **settings)).words for settings in (first, second)]
    monkeypatch.setenv(cache.FOLDER_VARIABLE, str(tmp_path / "cache"))
    with cache.caching():
        found = [count(replace(text, **settings)).words for settings in (first, second)]
    assert found == afresh and found[0] != found[1]


def test_the_entries_used_longest_ago_go_first(folder, monkeypatch):
    for age, key in enumerate("ab"):
        before = set(folder.glob("*"))
        remembered("work", key, "old")
        (entry,) = set(folder.glob("*")) - before
        os.utime(entry, (age, age))
    monkeypatch.setattr(cache, "_MOST_BYTES", 2 * entry.stat().st_size)
    found = [remembered("work", key, "new") for key in "acab"]
    assert found == ["old", "new", "old", "new"]


@pytest.mark.parametrize("variable", ["XDG_CACHE_HOME", "LOCALAPPDATA", "HOME"])
def test_the_folder_is_in_the_users_cache(variable, tmp_path, monkeypatch):
    for name in (cache.FOLDER_VARIABLE, "XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv(variable, str(tmp_path))
    with cache.caching():
        within = ".cache/spacy_posinduce" if variable == "HOME" else "spacy_posinduce"
        assert cache.cache_folder() == tmp_path / within


def test_a_cache_that_cannot_be_written_costs_only_time(folder, caplog):
    folder.write_text("a file")
    assert [remembered("the work", 1, value) for value in "ab"] == ["a", "b"]
    assert "Could not keep the work for next time" in caplog.text
    assert caplog.messages[0].endswith(f"see {cache.FOLDER_VARIABLE}")
