"""Each shortcut of counting, beside the plain way."""

from collections import Counter

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_posinduce import count_text
from spacy_posinduce.corpus import chunks, interning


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
