"""Word and bigram counts: all that the inducers know of a text."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from os import PathLike
from pathlib import Path

import numpy as np
from scipy import sparse

from ..files import native
from ..files.atomic import write_output
from ..files.digests import digest
from ..formats.registry import check_ending
from ..tokenizing.tokenization import Tokenization
from ..util.look_alikes import fold_marks, with_look_alikes
from .tally import Tally


@dataclass(frozen=True, repr=False, eq=False)
class Corpus:
    """The words of a text and their bigram counts.

    `words` are ordered by falling count, then by spelling. `bigrams[i, j]` counts word j directly
    after word i. It has one more row and column than there are words, for the boundary: the start
    or end of a line, or a word that was pruned.
    """

    words: list[str]
    bigrams: sparse.csr_array
    tokenization: Tokenization | None = None  # of the text, where that is known

    @classmethod
    def from_sentences(cls, sentences: Iterable[Iterable[str]]) -> "Corpus":
        """Count sentences that are already split into words."""
        return ordered_corpus(*Tally().add_sentences(sentences).to_counts())

    @classmethod
    def from_disk(cls, path: str | PathLike[str]) -> "Corpus":
        """Load counts that `to_disk` or `posinduce count` saved."""
        with native.unpack("counts", Path(path)) as parts:
            return cls.from_parts(parts)

    @classmethod
    def from_parts(cls, parts: native.Parts) -> "Corpus":
        """Build a Corpus from the arrays of `to_parts`, checking that they are consistent."""
        size = len(parts["words"]) + 1
        arrays = parts["counts"], parts["following"], parts["offsets"]
        native.require(all(array.dtype.kind == "i" for array in arrays), "counts")
        bigrams = sparse.csr_array(arrays, shape=(size, size))
        bigrams.check_format(full_check=True)
        native.require((bigrams.data > 0).all(), "counts")
        tokenization = Tokenization.from_parts(parts) if "cutting" in parts else None
        return cls(parts["words"], bigrams, tokenization)

    def to_disk(self, path: str | PathLike[str]) -> None:
        """Save the counts and their tokenization as a native file."""
        check_ending(Path(path), "counts")
        write_output(Path(path), native.pack("counts", self.to_parts()))

    def to_parts(self) -> native.Parts:
        """Return the named arrays and string lists that a native file stores."""
        return {
            "words": self.words,
            "offsets": self.bigrams.indptr.astype(np.int64),
            "following": self.bigrams.indices.astype(np.int32),
            "counts": self.bigrams.data.astype(np.int64),
            **(self.tokenization.to_parts() if self.tokenization else {}),
        }

    @cached_property
    def counts(self) -> np.ndarray:
        """How often each word occurs, in the order of `words`."""
        return np.asarray(self.bigrams.sum(axis=1), dtype=np.int64)[:-1]

    @cached_property
    def index(self) -> dict[str, int]:
        return {word: i for i, word in enumerate(self.words)}

    @cached_property
    def preceding(self) -> sparse.csr_array:
        """`bigrams` transposed: row i counts the words before word i."""
        return self.bigrams.T.tocsr()

    @cached_property
    def digest(self) -> str:
        """A hash of the words and their bigram counts."""
        arrays = self.bigrams.indptr, self.bigrams.indices, self.bigrams.data
        return digest([self.words, *(array.astype(np.int64) for array in arrays)])

    def __len__(self) -> int:
        return len(self.words)

    def __eq__(self, other: object) -> bool:
        same_words = isinstance(other, Corpus) and self.words == other.words
        return same_words and not (self.bigrams != other.bigrams).nnz  # type: ignore[attr-defined]

    def __repr__(self) -> str:
        return f"<Corpus of {self.counts.sum():,} tokens and {len(self):,} words>"


def ordered_corpus(words: list[str], bigrams: sparse.sparray) -> Corpus:
    """Build a Corpus from words in any order and their bigrams, dropping words with no count.

    The last row and column of `bigrams` are the boundary's.
    """
    counts = np.asarray(bigrams.sum(axis=1))[:-1]
    alphabetical = np.array(sorted(range(len(words)), key=words.__getitem__), dtype=np.int64)
    by_count = alphabetical[np.argsort(-counts[alphabetical], kind="stable")]
    order = by_count[: np.count_nonzero(counts)]
    place = np.full(len(words) + 1, len(order))
    place[order] = np.arange(len(order))
    return Corpus([words[i] for i in order.tolist()], regroup(bigrams, place, len(order) + 1))


def regroup(bigrams: sparse.sparray, place: np.ndarray, size: int) -> sparse.csr_array:
    """Return the bigram counts with word i renumbered as `place[i]`, summing those that merge."""
    pairs, place = bigrams.tocoo(), place.astype(np.int32)
    return count_pairs(place[pairs.row], place[pairs.col], pairs.data, size)


def count_pairs(
    firsts: np.ndarray, seconds: np.ndarray, counts: np.ndarray, size: int
) -> sparse.csr_array:
    """Sum the counts of (first, second) pairs into a square matrix, except two boundaries."""
    real = (firsts != size - 1) | (seconds != size - 1)
    pairs = firsts[real].astype(np.int32), seconds[real].astype(np.int32)
    return sparse.csr_array((counts[real].astype(np.int64), pairs), shape=(size, size))


def prune(corpus: Corpus, min_count: int = 1, max_words: int = 0) -> Corpus:
    """Keep the words with `min_count` uses or more, and at most `max_words` of them unless 0.

    The other words become boundaries, so the kept words keep their counts.
    """
    size = min(int((corpus.counts >= min_count).sum()), max_words or len(corpus))
    if size == len(corpus):
        return corpus
    place = np.minimum(np.arange(len(corpus) + 1), size)
    bigrams = regroup(corpus.bigrams, place, size + 1)
    return Corpus(corpus.words[:size], bigrams, corpus.tokenization)


def merge_look_alikes(corpus: Corpus, preferred: Iterable[str] = ()) -> Corpus:
    """Merge the counts of words that differ only in look-alike marks, such as ' and ’.

    The spelling that is kept is the first in `preferred`, or else the commonest.
    """
    marked = with_look_alikes(corpus.words)
    spellings: dict[str, str] = {}
    for word in [*with_look_alikes(preferred), *marked]:
        spellings.setdefault(fold_marks(word), word)
    renamed = {word: usual for word in marked if (usual := spellings[fold_marks(word)]) != word}
    if not renamed:
        return corpus
    index = {word: i for i, word in enumerate(dict.fromkeys([*corpus.words, *renamed.values()]))}
    place = np.array([*(index[renamed.get(word, word)] for word in corpus.words), len(index)])
    merged = ordered_corpus(list(index), regroup(corpus.bigrams, place, len(index) + 1))
    return replace(merged, tokenization=corpus.tokenization)


def with_words(corpus: Corpus, words: Iterable[str]) -> Corpus:
    """Return the Corpus with those of `words` that it lacks appended, with counts of zero."""
    missing = [word for word in dict.fromkeys(words) if word not in corpus.index]
    if not missing:
        return corpus
    size = len(corpus) + len(missing) + 1
    place = np.append(np.arange(len(corpus)), size - 1)
    return Corpus(corpus.words + missing, regroup(corpus.bigrams, place, size), corpus.tokenization)
