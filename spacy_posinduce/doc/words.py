"""A Doc's words: their forms, which differ from the text in a multiword token, and sentences."""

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
_LEAST_SHOUTED_WORDS = 4


def form_keys(doc: Doc) -> np.ndarray:
    """The hash of each token's form: its text, or for a word of a multiword token its NORM."""
    keys = doc.to_array(ORTH)
    if MULTIWORD_TOKENS in doc.spans:
        inside = _in_multiword_token(doc)
        keys[inside] = doc.to_array(NORM)[inside]
    return keys


def unshouted_keys(doc: Doc) -> np.ndarray:
    """`form_keys`, but in lower case for a sentence in capitals, where they mark no name."""
    keys = form_keys(doc)
    upper, letters = doc.to_array([IS_UPPER, IS_ALPHA]).reshape(-1, 2).T > 0
    if (upper & letters).sum() < _LEAST_SHOUTED_WORDS:
        return keys
    sentence, strings = np.cumsum(sentence_starts(doc)), doc.vocab.strings
    capitals, others = (np.bincount(sentence, letters & case) for case in (upper, ~upper))
    is_shouted = (capitals >= _LEAST_SHOUTED_WORDS) & (others == 0)
    for i in np.flatnonzero(is_shouted[sentence] & upper).tolist():
        keys[i] = strings.add(lower(strings[int(keys[i])]))
    return keys


def is_word(doc: Doc) -> np.ndarray:
    """False for white space, unless it stands in for a word of a one-letter multiword token."""
    # spaCy's IS_SPACE misses the zero-width space.
    words, keys, strings = doc.to_array(IS_ALPHA) > 0, doc.to_array(ORTH), doc.vocab.strings
    others = ~words
    words[others] = [bool(plain(strings[key]).strip()) for key in keys[others].tolist()]
    if MULTIWORD_TOKENS in doc.spans:
        words[_in_multiword_token(doc)] = True
    return words


def sentence_starts(doc: Doc) -> np.ndarray:
    starts = doc.to_array(SENT_START) == 1
    is_attached = doc.to_array(DEP) != 0
    if is_attached.any() and not is_attached.all():
        # In a tree that is partly given, spaCy starts a sentence at each subtree.
        for i in np.flatnonzero(starts & is_attached).tolist():
            starts[i] = ends_sentence(doc[i - 1].text, "")
    starts[:1] = True
    return starts


def split_by_doc(rows: np.ndarray, docs: list[Doc]) -> list[np.ndarray]:
    ends = np.cumsum([len(doc) for doc in docs]).tolist()
    return [rows[end - len(doc) : end] for doc, end in zip(docs, ends, strict=True)]


def _in_multiword_token(doc: Doc) -> list[int]:
    return [i for span in doc.spans[MULTIWORD_TOKENS] for i in range(span.start, span.end)]


def as_one_sentence(doc: Doc) -> Doc:
    starts = np.where(np.arange(len(doc)) == 0, 1, -1).astype(np.uint64)
    return doc.from_array([SENT_START], starts)  # type: ignore[arg-type]


def bare_doc(vocab: Vocab, words: list[str]) -> Doc:
    """One sentence, with no annotation."""
    return Doc(vocab, words=words, sent_starts=[i == 0 for i in range(len(words))])
