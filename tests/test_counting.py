"""Each shortcut of counting, beside the plain way."""

import re
import subprocess
import sys
from collections import Counter

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_posinduce import count_text
from spacy_posinduce.corpus import interning
from spacy_posinduce.corpus.letters_only import may_match_in_letters, skip_letters
from spacy_posinduce.util import processes

PIECES = ["a", "Z", "é", "ж", "5", ".", "-", r"\d", r"\w", r"\s", "[a-c]", "[0-9,]", "[^a]", r"\."]
PATTERNS = st.recursive(
    st.sampled_from([*PIECES, "^", "$", r"\b", "(?<=a)", "(?<=5)", "(?<!5)"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(["{}{}", "(?:{}|{})", "({})?{}", "(?:{})+{}", "(?={}){}", "(?!{}){}"]),
        inner,
        inner,
    ),
    max_leaves=5,
)


@given(st.text("ab😀é \t\n\u00a0\u3000\x1c", max_size=200), st.sampled_from([2, 3, 17]))
def test_interned_tokens_are_those_of_split(text, bits):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(interning, "_TABLE_BITS", bits)
        strings, places = interning.intern_tokens(text)
    assert [strings[i] for i in places] == text.split()
    assert bits < 17 or strings == list(dict.fromkeys(text.split()))


@given(PATTERNS, st.lists(st.text("aZéжb5.-", min_size=1, max_size=4), min_size=20))
def test_skipping_letters_changes_no_search(source, texts):
    pattern = re.compile(source)
    quick = skip_letters(pattern.search)
    assert [bool(quick(text)) for text in texts] == [bool(pattern.search(text)) for text in texts]


@pytest.mark.parametrize(
    ("source", "expected"),
    [(r"(?<=[0-9])km$|'s$", False), (r"km$|'s$", True), (r"-?", True), (r"[^-]", True)],
)
def test_which_patterns_can_match_in_letters(source, expected):
    assert may_match_in_letters(re.compile(source)) == expected


@pytest.mark.parametrize("jobs", [1, 3])
def test_batches_and_helpers_give_the_tokenizers_counts(tmp_path, monkeypatch, jobs):
    monkeypatch.setattr(processes, "_ITEMS_A_BATCH", 7)
    text = " ".join(f"(word{i}), can't {i}km \ufdd0" for i in range(100))
    (tmp_path / "a.txt").write_text(text, encoding="utf-8")
    corpus = count_text(tmp_path / "a.txt", lang="en", jobs=jobs)
    expected = Counter(token.text for token in spacy.blank("en")(text))
    assert dict(zip(corpus.words, corpus.counts, strict=True)) == expected


UNGUARDED_SCRIPT = """
import os
from spacy_posinduce.util.processes import Backlog

print("started")
with Backlog(lambda batch: (os.getpid(), sum(batch)), jobs=2) as backlog:
    backlog.add(list(range(40_000)))
    backlog._sent[0].wait(60)
    workers, sums = zip(*backlog.results())
print(workers[0] != os.getpid(), sum(sums), list(sums) == sorted(sums))
"""


def test_helpers_work_for_a_script_with_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED_SCRIPT)
    output = subprocess.check_output([sys.executable, tmp_path / "script.py"], text=True)
    assert output.splitlines() == ["started", f"True {sum(range(40_000))} True"]
