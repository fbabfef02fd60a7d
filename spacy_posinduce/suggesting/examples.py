"""Example contexts for a few words, found in a second pass that keeps no text."""

import numpy as np
from scipy import sparse

from ..corpus.counts import Corpus
from ..corpus.sources import Text, read_sentences

_EXAMPLES = 3
_WINDOW = 4


def find_examples(words: list[str], text: Text, corpus: Corpus) -> dict[str, list[str]]:
    """Find up to three short contexts in the text for each word, with the word in brackets.

    Where there is only a counts file, the word's commonest neighbours stand in.
    """
    found: dict[str, list[str]] = {word: [] for word in words}
    wanted = {word: min(_EXAMPLES, corpus.counts[corpus.index[word]]) for word in words}
    for sentence in read_sentences(text, corpus.tokenization, wanted):
        for word in wanted.keys() & sentence:
            at = sentence.index(word)
            before, after = sentence[max(0, at - _WINDOW) : at], sentence[at + 1 : at + 1 + _WINDOW]
            found[word].append(" ".join([*before, f"[{word}]", *after]))
            if len(found[word]) == wanted[word]:
                del wanted[word]
        if not wanted:
            break
    return {word: examples or [_from_counts(word, corpus)] for word, examples in found.items()}


def _from_counts(word: str, corpus: Corpus) -> str:
    """Make up a context for the word from its commonest neighbours, as `a/the [dog] ran/is`."""

    def commonest(side: sparse.csr_array) -> str:
        row = side[[corpus.index[word]]][:, :-1]
        top = row.indices[np.argsort(-row.data, kind="stable")[:_EXAMPLES]]
        return "/".join(corpus.words[i] for i in top)

    return f"{commonest(corpus.preceding)} [{word}] {commonest(corpus.bigrams)}".strip()
