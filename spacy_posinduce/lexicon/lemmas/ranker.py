"""A log-linear model over the edits that could give a word's lemma."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product

from ...files.native import Parts
from ...formats.notation import word_class
from ...tokenizing.linear import score, weights_from_parts, weights_to_parts
from ...util.caches import Memo
from ...util.spelling import lower, shape
from . import features
from .features import Edit, Template, apply_edits

_LONGEST_AFFIX = 12
# A word that ends in a known lemma of this length is likely to be its compound.
_HEAD_LETTERS = (8, 7, 6, 5, 4, 3)

_NO_EDIT = Edit()

# By part of speech and the letters taken off: what may be put on in their place.
Edits = dict[tuple[str, str], list[str]]
# One part of speech's edits, by their old letters from the word's edge inwards. Every start of a
# key is a key too, so a search can end at the first miss.
EditIndex = dict[str, list[Edit]]
IsKnown = Callable[[str], bool]


@dataclass
class Ranker:
    """The edits allowed at the start and the end of a word, and the weights that rank them."""

    starts: Edits
    ends: Edits
    weights: dict[str, float] = field(default_factory=dict)

    @classmethod
    def from_parts(cls, parts: Parts) -> "Ranker":
        weights = weights_from_parts("lemmas", parts)
        return cls(_read_edits(parts["lemmas.starts"]), _read_edits(parts["lemmas.ends"]), weights)

    def to_parts(self) -> Parts:
        edits = {"lemmas.starts": _list_edits(self.starts), "lemmas.ends": _list_edits(self.ends)}
        return edits | weights_to_parts("lemmas", self.weights)

    def best(self, word: str, reading: str, is_known: IsKnown) -> str:
        """Return the highest-scoring lemma for a word under a reading.

        `is_known` says whether a string is a given lemma of the reading's part of speech.
        """
        found, weight_of = self.candidates(word, reading, is_known), self._scores.__getitem__
        return max(found, key=lambda pair: sum(map(weight_of, pair[1])), default=(word, []))[0]

    def candidates(
        self, word: str, reading: str, is_known: IsKnown
    ) -> Iterator[tuple[str, list[Template]]]:
        """Yield each lemma that the edits can make of the word, with its feature templates."""
        pos, kind, letters = word_class(reading), shape(word), lower(word)
        for lowered, start, end in self._rules(word, pos):
            lemma = apply_edits(letters if lowered else word, start, end)
            stem, length = letters[len(start.old) : len(word) - len(end.old)], min(len(lemma), 8)
            known, head = is_known(lemma), _head_letters(lemma, is_known)
            templates: list[Template] = [
                (features.rule_features, reading, start, end),
                (features.lemma_features, pos, known, head, length, kind, lowered),
                (features.stem_end_features, pos, end, stem[-4:]),
                (features.lemma_end_features, pos, lemma[-4:]),
            ]
            if start != _NO_EDIT:
                templates.append((features.start_features, pos, start, stem[:2], lemma[:2]))
            yield lemma, templates

    def _rules(self, word: str, pos: str) -> Iterator[tuple[bool, Edit, Edit]]:
        """Yield each way to edit the word: whether to lower-case it, and an edit for each end."""
        starts, ends = self._indexes[0].get(pos, {}), self._indexes[1].get(pos, {})
        for lowered in (True, False) if word != lower(word) else (True,):
            form = lower(word) if lowered else word
            for start, end in product(_fitting(starts, form), _fitting(ends, form[::-1])):
                if len(start.old) + len(end.old) < len(form):
                    yield lowered, start, end

    @cached_property
    def _indexes(self) -> tuple[dict[str, EditIndex], dict[str, EditIndex]]:
        return _by_class(self.starts, step=1), _by_class(self.ends, step=-1)

    @cached_property
    def _scores(self) -> Memo[Template, float]:
        return Memo(self._total_weight)

    def _total_weight(self, template: Template) -> float:
        """Sum the weights of a template's features."""
        return score(self.weights, features.features_of(template))


def _head_letters(lemma: str, is_known: IsKnown) -> int:
    """Return the length of the longest known lemma, of 3 to 8 letters, that ends this one, or 0."""
    for n in _HEAD_LETTERS:
        if n < len(lemma) and is_known(lemma[-n:]):
            return n
    return 0


def _by_class(edits: Edits, step: int) -> dict[str, EditIndex]:
    """Index the edits by part of speech and old letters, which are reversed if `step` is -1."""
    indexes: defaultdict[str, EditIndex] = defaultdict(dict)
    for (pos, old), news in edits.items():
        key = old[::step]
        indexes[pos] |= {key[:n]: [] for n in range(len(key)) if key[:n] not in indexes[pos]}
        indexes[pos][key] = [Edit(old, new) for new in news]
    return dict(indexes)


def _fitting(index: EditIndex, letters: str) -> list[Edit]:
    """Return the empty edit and every indexed edit whose old letters are a prefix of `letters`."""
    found = [_NO_EDIT]
    for n in range(min(len(letters), _LONGEST_AFFIX + 1)):
        if (edits := index.get(letters[:n])) is None:
            break
        found += edits
    return found


def _list_edits(edits: Edits) -> list[str]:
    """Flatten the edits into a list of strings, three for each: part of speech, old and new."""
    return [part for (pos, old), news in edits.items() for new in news for part in (pos, old, new)]


def _read_edits(parts: list[str]) -> Edits:
    """Rebuild the edits from the list that `_list_edits` made."""
    edits = defaultdict(list)
    for pos, old, new in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        edits[pos, old].append(new)
    return dict(edits)
