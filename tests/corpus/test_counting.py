"""Each shortcut of counting, beside the plain way."""

import random
import re
from collections import Counter
from importlib import import_module
from itertools import chain
from pkgutil import iter_modules

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.util import compile_infix_regex, compile_suffix_regex

from spacy_posinduce import count_text
from spacy_posinduce.corpus import chunks, interning
from spacy_posinduce.tokenizing.rules import _at_edges


@given(st.text("ab😀é \t\n\u00a0\u3000\x1c", max_size=200), st.sampled_from([2, 3, 17]))
def test_interned_tokens_are_those_of_split(text, bits):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(interning, "_TABLE_BITS", bits)
        strings, places = interning.intern_tokens(text)
    assert [strings[i] for i in places] == text.split()
    assert bits < 17 or strings == list(dict.fromkeys(text.split()))


def test_batches_give_the_tokenizers_counts(tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "_CHUNKS_A_BATCH", 7)
    text = " ".join(f"(word{i}), can't {i}km \ufdd0" for i in range(100))
    (tmp_path / "a.txt").write_text(text, encoding="utf-8")
    corpus = count_text(tmp_path / "a.txt", lang="en")
    expected = Counter(token.text for token in spacy.blank("en")(text))
    assert dict(zip(corpus.words, corpus.counts, strict=True)) == expected


def test_no_language_of_spacys_has_a_suffix_or_infix_within_letters():
    """Our tokenizer does not search such runs. Korean's rules are not its default tokenizer."""
    rng, checked = random.Random(0), 0
    for lang in (m.name for m in iter_modules(spacy.lang.__path__) if m.ispkg and m.name != "ko"):
        try:
            rules = import_module(f"spacy.lang.{lang}.punctuation")
        except ImportError:
            continue
        patterns = [getattr(rules, f"TOKENIZER_{kind}", []) for kind in ("SUFFIXES", "INFIXES")]
        for pattern in set(chain(*patterns)) - {""}:
            runs = re.findall(r"[^\W\d_]{1,8}", pattern)[:40]
            words = filter(str.isalpha, ("".join(rng.sample([*runs, "ab", "Ab"], 2)) for _ in runs))
            assert not any(map(re.compile(pattern).search, words)), (lang, pattern)
            checked += 1
    assert checked > 1000


@pytest.mark.parametrize("lang", ["xx", "en", "de", "el", "fr"])
def test_searching_only_at_the_edges_of_letters_finds_the_same(lang):
    rng, defaults = random.Random(0), spacy.util.get_lang_class(lang).Defaults
    pieces = ["ab", "Ab", "US", "km", "s", "e", "αβ", "é", "5", *".,-'’$/°)…"]
    texts = ["".join(rng.choices(pieces, k=rng.randint(2, 5))) for _ in range(1000)]
    for whole, quick in (
        (compile_suffix_regex(defaults.suffixes), _at_edges(defaults.suffixes, "$")),
        (compile_infix_regex(defaults.infixes), _at_edges(defaults.infixes)),
    ):
        assert [t for t in texts if spans(quick, t) != spans(whole, t)] == []


def spans(pattern, text):
    return [match.span() for match in pattern.finditer(text)]
