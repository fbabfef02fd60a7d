"""Splitting a new token into pieces, for a treebank that makes a word of nearly every morph."""

from collections import Counter
from collections.abc import Iterable, Iterator
from heapq import nlargest
from itertools import accumulate, pairwise
from math import exp, log

from .linear import Decision, Weights, score

Words = tuple[str, ...]

# The search takes time by a token's length, and no real token is longer.
_LONGEST_TOKEN = 80
_LONGEST_LATER_PIECE = 12
_BEAM = 4
# Each letter is taken to have been seen so many more times, in an alphabet of so many.
_PRIOR_USES, _ALPHABET = 0.5, 30
# Before any is seen, a piece is taken to end after each letter with this chance.
_END = 0.2
# The letters before and after a cut that are features of it.
_WINDOWS = [(m, n) for m in range(4) for n in range(5) if 0 < m + n <= 5]


class Inventory:
    """The pieces that stand in one place, first or later, and the chance of any piece there."""

    def __init__(self, pieces: Iterable[tuple[str, bool]]) -> None:
        """Count pieces, each given with whether it ends its token."""
        self._with_ends = Counter(pieces)
        self._uses = Counter(piece for piece, _ in self._with_ends.elements())
        self._total = self._uses.total()
        n_last = sum(n for (_, is_last), n in self._with_ends.items() if is_last)
        self._last_share = (n_last + 1) / (self._total + 2)
        self._lengths = Counter(map(len, self._uses))
        letters = Counter(letter for piece in self._uses for letter in piece)
        size = letters.total() + _PRIOR_USES * _ALPHABET
        self._letters = {letter: log((n + _PRIOR_USES) / size) for letter, n in letters.items()}
        self._new_letter = log(_PRIOR_USES / size)

    def chance(self, piece: str) -> float:
        """Return the chance of a piece, which is likelier to be new the more kinds there were."""
        spelling = exp(sum(self._letters.get(letter, self._new_letter) for letter in piece))
        kinds, n = len(self._uses) or 1, len(piece)
        # Stems are long and affixes short. Lengths that are near count too, and none is ruled out.
        alike = (self._lengths[n - 1] + 2 * self._lengths[n] + self._lengths[n + 1]) / 4
        length = (alike + (1 - _END) ** (n - 1) * _END) / (kinds + 1)
        return (self._uses[piece] + kinds * length * spelling) / (self._total + kinds)

    def chance_of_ending(self, piece: str, is_last: bool) -> float:
        """Return the chance that the token ends after this piece, or that it goes on."""
        usual = self._last_share if is_last else 1 - self._last_share
        return (self._with_ends[piece, is_last] + usual) / (self._uses[piece] + 1)


class Morphs:
    """A bigram model of the pieces of tokens, with Witten and Bell's smoothing.

    A classifier of cuts adds its say, since the letters around a cut show where new pieces end.
    """

    def __init__(self, tokens: list[Words], weights: Weights) -> None:
        """Learn from distinct tokens, each as its pieces. `weights` are fitted to `cut_cases`."""
        self._weights = weights
        self._first = Inventory((words[0], len(words) == 1) for words in tokens)
        self._later = Inventory(
            (words[i], i == len(words) - 1) for words in tokens for i in range(1, len(words))
        )
        self._pairs = Counter(pair for words in tokens for pair in pairwise(words))
        self._uses_before = Counter(first for first, _ in self._pairs.elements())
        self._kinds_after = Counter(first for first, _ in self._pairs)

    def split(self, token: str) -> Words:
        """Return the likeliest pieces of a lower-case token."""
        if len(token) > _LONGEST_TOKEN:
            return (token,)
        best: list[list[tuple[float, Words]]] = [[]]
        for end in range(1, len(token) + 1):
            is_last, start = end == len(token), token[:end]
            whole = self._first.chance(start) * self._first.chance_of_ending(start, is_last)
            paths: list[tuple[float, Words]] = [(log(whole), (start,))]
            for cut in range(max(end - _LONGEST_LATER_PIECE, 1), end):
                paths += self._extended(best[cut], token[cut:end], is_last)
            odds = 0 if is_last else score(self._weights, _cut_features(token, end))
            best.append([(total + odds, words) for total, words in nlargest(_BEAM, paths)])
        return best[-1][0][1]

    def _extended(
        self, paths: list[tuple[float, Words]], piece: str, is_last: bool
    ) -> Iterable[tuple[float, Words]]:
        """Yield each scored path with one more piece."""
        alone, ending = self._later.chance(piece), self._later.chance_of_ending(piece, is_last)
        for total, words in paths:
            kinds, uses = self._kinds_after[words[-1]] or 1, self._uses_before[words[-1]]
            chance = (self._pairs[words[-1], piece] + kinds * alone) / (uses + kinds)
            yield total + log(chance * ending), (*words, piece)


def cut_cases(tokens: Iterable[Words]) -> Iterator[Decision]:
    """Yield a training case for each place between two letters: does a piece end there?"""
    for words in tokens:
        token, cuts = "".join(words), set(accumulate(map(len, words)))
        for i in range(1, len(token)):
            yield _cut_features(token, i), i in cuts, 1.0


def _cut_features(token: str, i: int) -> list[str]:
    """Describe a cut at `i` by the letters around it, and by how far the token's ends are."""
    before, after = f"^{token[:i]}"[::-1], f"{token[i:]} "
    letters = [f"letters {before[:m]}|{after[:n]}" for m, n in _WINDOWS]
    return [*letters, f"from start {min(i, 5)}", f"to end {min(len(token) - i, 6)}"]
