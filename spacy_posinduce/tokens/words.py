"""Reading the forms and sentences of Docs as arrays.

Given several Docs, each function returns one array for all their tokens, in order.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from spacy.attrs import DEP, IS_ALPHA, IS_UPPER, NORM, ORTH, SENT_START
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..tokenizing.scripts import ends_sentence, plain
from ..util.spelling import lower

# The span group of tokens that were split into several words. Each word's form is its NORM.
MULTIWORD_TOKENS = "multiword_tokens"
# Stands for a word that has no letter of its token left. The readers take it out of all text.
FILLER = "\ufeff"
_LEAST_CAPITALISED_WORDS = 4


def form_keys(*docs: Doc) -> np.ndarray:
    """Return the hash of each token's form: its text, or in a multiword token its NORM."""
    keys = column(docs, ORTH)
    if inside := _in_multiword_token(docs):
        keys[inside] = column(docs, NORM)[inside]
    return keys


def truecased_keys(*docs: Doc) -> np.ndarray:
    """Return `form_keys`, but of the lower-case forms in any sentence that is all in capitals."""
    keys, (upper, letters) = form_keys(*docs), columns(docs, [IS_UPPER, IS_ALPHA]) > 0
    # Most text has no run of capitalised words, which a search of the bytes shows quickly.
    if b"\1" * _LEAST_CAPITALISED_WORDS not in upper[letters].tobytes():
        return keys
    sentence = np.cumsum(sentence_starts(*docs))
    capitals, others = (np.bincount(sentence, letters & case) for case in (upper, ~upper))
    is_all_caps = (capitals >= _LEAST_CAPITALISED_WORDS) & (others == 0)
    places = np.flatnonzero(is_all_caps[sentence] & upper)
    words = texts_of(keys[places].tolist(), docs)
    keys[places] = [docs[0].vocab.strings.add(lower(word)) for word in words]
    return keys


def is_word(*docs: Doc) -> np.ndarray:
    """Return whether each token is a word: not white space, or else part of a multiword token."""
    # spaCy's IS_SPACE misses the zero-width space.
    keys, letters = columns(docs, [ORTH, IS_ALPHA])
    doubtful = list(set(keys[letters == 0].tolist()))
    texts = zip(doubtful, texts_of(doubtful, docs), strict=True)
    blank = [key for key, text in texts if not plain(text).strip()]
    words = ~np.isin(keys, np.array(blank, np.uint64)) if blank else np.ones(len(keys), bool)
    words[_in_multiword_token(docs)] = True
    return words


def sentence_starts(*docs: Doc) -> np.ndarray:
    """Return whether each token starts a sentence. The first of each Doc always does."""
    marks, relations = columns(docs, [SENT_START, DEP])
    starts, is_attached = marks == 1, relations != 0
    if is_attached.any() and not is_attached.all():
        parts = zip(docs, split_by_doc(starts, docs), split_by_doc(is_attached, docs), strict=True)
        for doc, own, attached in parts:
            # In a tree that is partly given, spaCy starts a sentence at each subtree.
            for i in () if attached.all() else np.flatnonzero(own & attached).tolist():
                own[i] = ends_sentence(doc[i - 1].text, "")
    starts[[first for first in _firsts(docs) if first < len(starts)]] = True
    return starts


def column(docs: Sequence[Doc], attribute: int) -> np.ndarray:
    """Return one attribute of all the Docs' tokens, as one array."""
    return np.concatenate([np.zeros(0, np.uint64), *(doc.to_array(attribute) for doc in docs)])


def columns(docs: Sequence[Doc], attributes: list[int | str]) -> np.ndarray:
    """Return two or more attributes of all the Docs' tokens, with a row for each attribute."""
    none = np.zeros((0, len(attributes)), np.uint64)
    return np.concatenate([none, *(doc.to_array(attributes) for doc in docs)]).T


def texts_of(keys: list[int], docs: Sequence[Doc]) -> list[str]:
    """Look up the strings of hashes in the Docs' vocabularies, which may differ."""
    stores: list[Any] = list({id(doc.vocab): doc.vocab.strings for doc in docs}.values())
    if len(stores) == 1:
        return [stores[0][key] for key in keys]
    return [next(store for store in stores if key in store)[key] for key in keys]


def split_by_doc(rows: np.ndarray, docs: Sequence[Doc]) -> list[np.ndarray]:
    """Split an array with a row for each token of the Docs into an array for each Doc."""
    return [rows[start:end] for start, end in pairwise(_firsts(docs))]


def _firsts(docs: Sequence[Doc]) -> list[int]:
    """List the place of each Doc's first token among all the tokens, and then their total."""
    return list(accumulate(map(len, docs), initial=0))


def _in_multiword_token(docs: Sequence[Doc]) -> list[int]:
    """List the places, among all the Docs' tokens, of the words of multiword tokens."""
    return [
        first + i
        for doc, first in zip(docs, _firsts(docs), strict=False)
        if MULTIWORD_TOKENS in doc.spans
        for span in doc.spans[MULTIWORD_TOKENS]
        for i in range(span.start, span.end)
    ]


def as_one_sentence(doc: Doc) -> Doc:
    """Mark the whole Doc as one sentence, in place, and return it."""
    starts = np.where(np.arange(len(doc)) == 0, 1, -1).astype(np.uint64)
    return doc.from_array([SENT_START], starts)  # type: ignore[arg-type]


def bare_doc(vocab: Vocab, words: list[str]) -> Doc:
    """Make a Doc of one sentence from its words, with no annotation."""
    return Doc(vocab, words=words, sent_starts=[i == 0 for i in range(len(words))])
