"""spaCy's tokenisation at the cost of the vocabulary, not of the text.

spaCy's rule-based tokenizer works on one space-separated chunk at a time. So chunks and their
bigrams are counted first, each distinct chunk is tokenised once, and the counts are rewritten.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from itertools import chain
from typing import Any

import numpy as np
from scipy import sparse

from ..errors import InputError
from ..parallel import count_jobs, process_map, slices
from .counts import count_pairs, regroup
from .tally import BOUNDARY

# Stands for the space in a rule such as Spanish "EE. UU.", to keep the chunk in one piece.
_GLUE = "\ufdd0"
_OPENERS = "\"'([‘“„«»_"
_LEAST_CHUNKS_A_JOB = 80_000
_MOST_CHUNKS_A_TASK = 250_000
_LONGEST_CALL = 10_000


class Splitter:
    """Cuts text into the units that are counted: words, or chunks for `split_chunks`."""

    def __init__(self, tokenizer: Any = None) -> None:
        """With no tokenizer, words are split at spaces."""
        self.tokenizer = tokenizer
        self.by_chunks = tokenizer is not None and _is_rule_based(tokenizer)
        rules = tokenizer.rules if self.by_chunks else ()
        self._spaced_rules = sorted(
            rule for rule in rules if len(rule.split(" ")) > 1 and rule.strip()
        )

    def units(self, text: str) -> list[str]:
        if self.tokenizer is not None and not self.by_chunks:
            lines = ([*self.words(line), BOUNDARY] for line in text.split("\n"))
            return list(chain.from_iterable(lines))[:-1]
        for rule in self._spaced_rules:
            text = text.replace(rule, rule.replace(" ", _GLUE))
        return text.replace("\n", f" {BOUNDARY} ").split()

    def words(self, line: str) -> list[str]:
        if self.tokenizer is None:
            return line.split()
        # Some tokenizers, such as the Japanese one, refuse long input.
        docs = (self.tokenizer(line[part]) for part in slices(len(line), _LONGEST_CALL))
        return [token.text for doc in docs for token in doc if token.text.strip()]


@cache
def load_tokenizer(lang: str) -> Any:
    import spacy

    try:
        return spacy.blank(lang).tokenizer
    except ImportError as error:
        cause = f"spaCy cannot tokenise {lang!r} here; use --lang xx or --tokenized"
        raise InputError(f"{cause} ({str(error).splitlines()[0]})") from None


def split_chunks(
    chunks: list[str], bigrams: sparse.coo_array, tokenizer: Any, jobs: int
) -> tuple[list[str], sparse.csr_array]:
    """Turn counts of chunks into counts of their words."""
    # Sorted, `word`, `"word` and `word,` fall in one batch and share its remembered searches.
    order = sorted(range(len(chunks)), key=[chunk.lstrip(_OPENERS) for chunk in chunks].__getitem__)
    bigrams = regroup(bigrams, np.argsort([*order, len(chunks)]), len(chunks) + 1).tocoo()
    # A process takes a second to start, which a small vocabulary does not repay.
    jobs = min(count_jobs(jobs), 1 + len(chunks) // _LEAST_CHUNKS_A_JOB)
    size = min(-(-len(chunks) // jobs), _MOST_CHUNKS_A_TASK)
    batches = [[chunks[i] for i in order[part]] for part in slices(len(chunks), size)]
    done = process_map(partial(_tokenize_chunks, _without_lexemes(tokenizer)), batches, jobs)
    tokens = list(chain.from_iterable(words for words, _ in done))
    lengths = np.fromiter(chain.from_iterable(sizes for _, sizes in done), np.int64, len(chunks))
    index = {word: i for i, word in enumerate(dict.fromkeys(tokens))}
    ids = np.array([*map(index.__getitem__, tokens), len(index)], dtype=np.int32)
    return list(index), _expand(bigrams, ids, np.append(lengths, 1), len(index) + 1)


def _expand(
    bigrams: sparse.coo_array, ids: np.ndarray, lengths: np.ndarray, size: int
) -> sparse.csr_array:
    """`ids` holds every chunk's words end to end, and `lengths` how many each chunk has."""
    last = np.cumsum(lengths) - 1
    inner = np.delete(np.arange(len(ids)), last)
    inner_counts = np.repeat(np.asarray(bigrams.sum(axis=1)), lengths - 1)
    return count_pairs(
        np.concatenate([ids[last][bigrams.row], ids[inner]]),
        np.concatenate([ids[last - lengths + 1][bigrams.col], ids[inner + 1]]),
        np.concatenate([bigrams.data, inner_counts]),
        size,
    )


def _is_rule_based(tokenizer: Any) -> bool:
    from spacy.tokenizer import Tokenizer

    return type(tokenizer) is Tokenizer


def _without_lexemes(tokenizer: Any) -> Callable[[], Any]:
    """A maker of the same tokenizer on a bare vocabulary: lexeme attributes cost the most."""
    names = "rules prefix_search suffix_search infix_finditer token_match url_match"
    settings = {name: getattr(tokenizer, name) for name in [*names.split(), "faster_heuristics"]}
    return partial(_bare_tokenizer, settings)


def _bare_tokenizer(settings: dict[str, Any]) -> Any:
    from spacy.tokenizer import Tokenizer
    from spacy.vocab import Vocab

    searches = ("prefix_search", "suffix_search", "token_match", "url_match")
    remembered = {name: cache(settings[name]) for name in searches if settings[name]}
    if find_infixes := settings["infix_finditer"]:
        remembered["infix_finditer"] = cache(lambda text: list(find_infixes(text)))
    return Tokenizer(Vocab(), **settings | remembered)


@contextmanager
def _without_collection() -> Iterator[None]:
    """The remembered searches are many small objects and no garbage; scanning them is wasted."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collection()
def _tokenize_chunks(make: Callable[[], Any], chunks: list[str]) -> tuple[list[str], list[int]]:
    tokenizer = make()
    # A line break is a token of its own, so no rule can reach from one chunk into the next.
    doc = tokenizer("\n".join(chunks).replace(_GLUE, " "))
    keys, places = np.unique(doc.to_array("ORTH"), return_inverse=True)
    tokens = np.array([tokenizer.vocab.strings[key] for key in keys.tolist()], object)[places]
    breaks = np.flatnonzero(tokens == "\n")
    lengths = np.diff([-1, *breaks, len(tokens)]) - 1
    return np.delete(tokens, breaks).tolist(), lengths.tolist()
