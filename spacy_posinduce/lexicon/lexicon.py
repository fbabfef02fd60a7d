"""The Lexicon: what every inducer returns and every component reads."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..formats import notation
from ..formats.seeds.entries import SOURCES, Entry
from ..tokenizing.tokenization import Tokenization
from ..util.caches import BoundedCache
from ..util.errors import MAX_ATTRIBUTES, InputError
from ..util.look_alikes import fold_marks, has_look_alikes, with_look_alikes
from ..util.spelling import case_variants, normalize, visible
from .evidence import Evidence
from .guesser.model import Guesser, find_relatives, weigh_by_relatives
from .hmm.model import Transitions
from .lemmas.model import Lemmas
from .listing import worth_listing
from .ranking import Ranked, Ranking

SEED, PROPAGATED, GUESSED = range(3)


class Reading(NamedTuple):
    """One analysis of a word, such as `POS=NOUN|Number=Plur` for "games"."""

    attributes: str
    confidence: float
    source: str


class Match(NamedTuple):
    """A word's readings and scores as (place in the inventory, confidence) pairs."""

    readings: Ranked
    scores: Ranked
    source: int

    @property
    def candidates(self) -> Ranked:
        """The readings that context may choose from: a seed word's own, or else all the scored."""
        return self.readings if self.source == SEED else self.scores


@dataclass(eq=False, repr=False)
class Lexicon:
    """Words with their ranked readings.

    Get one from `read_lexicon`, `from_dict` or an inducer. `len`, `in`, iteration, `readings`,
    `attributes` and `lemma` are public; the fields are not.
    """

    words: list[str]
    inventory: list[str]  # every distinct reading
    listed: Ranking  # for each word, the readings that its entry lists
    counts: np.ndarray  # times that each listed reading was seen in annotated text
    sources: np.ndarray  # for each word, SEED, PROPAGATED or GUESSED
    scores: Ranking | None = None  # for each word, the inducer's readings with the runners-up
    guesser: Guesser | None = None
    transitions: Transitions | None = None
    evidence: Evidence | None = None
    lemmas: Lemmas | None = None
    tokenization: Tokenization | None = None  # how the text was split into these words
    folds_marks: bool = True  # whether look-ups fold look-alike marks; false in older files
    index: dict[str, int] = field(init=False)
    _guesses: BoundedCache[str, Ranked] = field(init=False, default_factory=BoundedCache)

    def __post_init__(self) -> None:
        self.index = dict(zip(self.words, range(len(self.words)), strict=True))

    @classmethod
    def from_dict(cls, readings: Mapping[str, str | Iterable[str]]) -> "Lexicon":
        """Make a seed lexicon from a dict of words and their readings.

        readings (Mapping[str, str | Iterable[str]]): Each word's reading or readings, as in
            `{"games": ["POS=NOUN|Number=Plur", "POS=VERB|Number=Sing"], "the": "DET"}`.
        RETURNS (Lexicon): The lexicon. A word's readings share its confidence equally.
        """
        entries = []
        for word, texts in readings.items():
            try:
                parsed = list(map(notation.standard, [texts] if isinstance(texts, str) else texts))
            except ValueError as error:
                raise InputError(f"the entry for {word!r}: {error}") from None
            entries += [Entry(normalize(word), text) for text in parsed if text]
        return from_entries(entries)

    def readings(self, word: str, guess: bool = False) -> list[Reading]:
        """Look up a word's readings.

        word (str): The word to look up.
        guess (bool): Whether to guess at an unlisted word. Only an induced lexicon can, and not
            once it has been saved as a table.
        RETURNS (list[Reading]): The readings, best first. Empty if the word is unknown.
        """
        found = self.match(word, guess)
        if found is None:
            return []
        return [Reading(self.inventory[i], p, SOURCES[found.source]) for i, p in found.readings]

    def attributes(self, word: str, guess: bool = False) -> frozenset[str]:
        """Collect the attributes of all of a word's readings.

        word (str): The word to look up.
        guess (bool): Whether to guess at an unlisted word, as in `readings`.
        RETURNS (frozenset[str]): The attributes, as `Feature=Value` strings.
        """
        readings = self.readings(word, guess)
        return frozenset(a for reading in readings for a in notation.parse(reading.attributes))

    def lemma(self, word: str, attributes: str | None = None) -> str:
        """Look up or guess a word's lemma.

        word (str): The word, which need not be listed.
        attributes (str | None): The reading whose lemma is wanted, such as `POS=NOUN|Number=Plur`.
            By default it is the word's best reading.
        RETURNS (str): The lemma, or an empty string if it is unknown.
        """
        if attributes is None:
            attributes = next((r.attributes for r in self.readings(word, guess=True)), "")
        if self.lemmas is None or not attributes:
            return ""
        word = word if word in self.index else normalize(visible(word))
        return self.lemmas.find(word, notation.standard(attributes))

    def match(self, word: str, guess: bool = True) -> Match | None:
        """Return a word's readings and scores by inventory index, or None if it is unknown."""
        if (row := self.row_of(word)) is not None:
            return self._match_at(row)
        scores = self.guess(word) if guess else []
        if not scores or self.guesser is None:
            return None
        if self.guesser.order is None:  # An earlier release's lexicon lists what it always did.
            return Match([pair for pair in scores if pair[1] >= scores[0][1] / 2], scores, GUESSED)
        return Match(worth_listing(scores, self.inventory), scores, GUESSED)

    def guess(self, word: str) -> Ranked:
        """Rank an unlisted word's readings by its affixes, its other cases and its relatives."""
        if self.guesser is None or not word.strip():
            return []
        if (scores := self._guesses.get(word)) is None:
            scores = self._guesses.remember(word, self._work_out(word))
        return scores

    def _work_out(self, word: str) -> Ranked:
        """Compute what `guess` returns, without its cache."""
        assert self.guesser
        word = normalize(visible(self.usual_spelling(word)))
        row = self.find_case_variant(word)
        scores = self.guesser.guess(word, [] if row is None else self.listed[row])
        relatives = [self._match_at(row).candidates for row in self.relatives(word)]
        return weigh_by_relatives(scores, relatives, self.inventory)

    def relatives(self, word: str) -> list[int]:
        """Return the rows of some listed words that share this word's stem."""
        if self.guesser is None or self.guesser.order is None:
            return []
        return find_relatives(word, self.words, self.guesser.order)

    def _match_at(self, row: int) -> Match:
        listed = self.listed[row]
        scores = self.scores[row] if self.scores else listed
        return Match(listed, scores or listed, int(self.sources[row]))

    def candidates_at(self, rows: np.ndarray) -> Ranking:
        """Return `Match.candidates` for the words at these rows, as one Ranking."""
        listed = self.listed.take(rows)
        if not self.scores:
            return listed
        scores = self.scores.take(rows)
        is_scored = (self.sources[rows] != SEED) & (np.diff(scores.offsets) > 0)
        return listed.followed_by(scores).take(np.arange(len(rows)) + len(rows) * is_scored)

    def rows_of(self, words: list[str]) -> np.ndarray:
        """Return the row of each word's usual spelling, or -1 if it is not listed."""
        rows = (self.row_of(self.usual_spelling(word)) for word in words)
        return np.array([-1 if row is None else row for row in rows], int)

    def row_of(self, word: str) -> int | None:
        """Return the word's row, or None. Invisible marks, NFC and look-alikes are allowed for."""
        row = self.index.get(word if word.isprintable() else normalize(visible(word)))
        if row is None:
            row = self.index.get(normalize(word))
        return self.index.get(self.usual_spelling(word)) if row is None else row

    def usual_spelling(self, word: str) -> str:
        """Return the word with the kinds of quote and dash that the lexicon prefers for it.

        If no listed word differs from it in those marks alone, they are spelt in ASCII.
        """
        if not self.folds_marks or not has_look_alikes(word):
            return word
        folded = fold_marks(normalize(visible(word)))
        return self._usual_spellings.get(folded, folded)

    @cached_property
    def uses(self) -> np.ndarray:
        """How often each word was seen in annotated text."""
        return np.bincount(self.listed.rows, self.counts, minlength=len(self))

    @cached_property
    def _usual_spellings(self) -> dict[str, str]:
        """The preferred listed spelling of each folded word: a seed's first, then the commonest.

        A word that is listed only in its folded spelling has no entry.
        """
        changed = [word for word in with_look_alikes(self.words) if fold_marks(word) != word]
        rivals = {*changed, *map(fold_marks, changed)}
        rows = [self.index[word] for word in rivals if word in self.index]
        rows.sort(key=lambda row: (self.sources[row], -self.uses[row], row))
        return {fold_marks(self.words[row]): self.words[row] for row in reversed(rows)}

    def find_case_variant(self, word: str) -> int | None:
        """Return the first row of a word that differs from this one in case alone, or None."""
        # Induced lexicons list words by frequency, so the lowest row is the commonest spelling.
        forms = map(self.usual_spelling, case_variants(word))
        rows = (self.index[form] for form in forms if form in self.index)
        return min(rows, default=None)

    @cached_property
    def attribute_names(self) -> list[str]:
        """Every attribute that some reading has, sorted."""
        return sorted({name for reading in self.inventory for name in notation.parse(reading)})

    def __len__(self) -> int:
        return len(self.words)

    def __iter__(self) -> Iterator[str]:
        return iter(self.words)

    def __contains__(self, word: object) -> bool:
        return isinstance(word, str) and self.row_of(word) is not None

    def __repr__(self) -> str:
        return f"<Lexicon of {len(self):,} words and {len(self.inventory):,} readings>"


def from_entries(entries: Iterable[Entry]) -> Lexicon:
    """Make a Lexicon by grouping entries by word. Repeated readings add their counts."""
    by_word: defaultdict[str, dict[str, Entry]] = defaultdict(dict)
    lemmas: Counter[tuple[str, str, str]] = Counter()
    for entry in chain.from_iterable(map(_split_parts_of_speech, entries)):
        if entry.lemma:
            lemmas[entry.word, entry.attributes, entry.lemma] += entry.count_ or 1
        if earlier := by_word[entry.word].get(entry.attributes):
            entry = earlier._replace(count_=earlier.count_ + entry.count_)
        by_word[entry.word][entry.attributes] = entry
    groups = [_rank(list(group.values())) for group in by_word.values()]
    flat = [pair for group in groups for pair in group]
    inventory = sorted({entry.attributes for entry, _ in flat})
    place = {reading: i for i, reading in enumerate(inventory)}
    listed = Ranking(
        np.cumsum([0, *map(len, groups)], dtype=np.int64),
        np.array([place[entry.attributes] for entry, _ in flat], dtype=np.int32),
        np.array([confidence for _, confidence in flat], dtype=np.float32),
    )
    counts = np.array([entry.count_ for entry, _ in flat], dtype=np.int64)
    sources = np.array([SOURCES.index(group[0][0].source) for group in groups], dtype=np.uint8)
    given = Lemmas(commonest_lemmas(lemmas)) if lemmas else None
    return Lexicon(list(by_word), inventory, listed, counts, sources, lemmas=given)


def commonest_lemmas(seen: Counter[tuple[str, str, str]]) -> dict[tuple[str, str], str]:
    """Map each (word, reading) to its commonest lemma, from counts of (word, reading, lemma)."""
    lemmas: dict[tuple[str, str], str] = {}
    for (word, reading, lemma), _ in seen.most_common():
        lemmas.setdefault((word, reading), lemma)
    return lemmas


def to_entries(lexicon: Lexicon) -> Iterator[Entry]:
    """Yield an Entry for each listed reading of each word, with its lemma."""
    listed, rows = lexicon.listed, lexicon.listed.rows
    columns = rows, listed.ids, lexicon.counts, listed.weights, lexicon.sources[rows]
    for row, i, count, confidence, source in zip(*(c.tolist() for c in columns), strict=True):
        word, reading = lexicon.words[row], lexicon.inventory[i]
        lemma = lexicon.lemmas.find(word, reading) if lexicon.lemmas else ""
        yield Entry(word, reading, count, confidence, SOURCES[source], lemma)


def select(lexicon: Lexicon, words: Iterable[str]) -> Lexicon:
    """Make a Lexicon of these words' entries alone, without the scores or the fitted models."""
    wanted = set(words)
    return from_entries(entry for entry in to_entries(lexicon) if entry.word in wanted)


def attribute_matrix(inventory: list[str], attributes: list[str]) -> np.ndarray:
    """Return a matrix of readings by attributes, with 1 where the reading has the attribute."""
    if len(attributes) > MAX_ATTRIBUTES:
        cause = f"the lexicon has {len(attributes):,} distinct attributes"
        raise InputError(f"{cause}, and the limit is {MAX_ATTRIBUTES:,}")
    column = {name: i for i, name in enumerate(attributes)}
    matrix = np.zeros((len(inventory), len(attributes)), dtype=np.float32)
    for row, reading in enumerate(inventory):
        matrix[row, [column[name] for name in notation.parse(reading)]] = 1
    return matrix


def _split_parts_of_speech(entry: Entry) -> list[Entry]:
    """Split an entry such as `POS=NOUN,VERB`, with no other feature, into one for each value."""
    if "," not in entry.attributes or "|" in entry.attributes or entry.attributes[:4] != "POS=":
        return [entry]
    readings = notation.parse(entry.attributes)
    share = None if entry.confidence is None else entry.confidence / len(readings)
    return [entry._replace(attributes=reading, confidence=share) for reading in readings]


def _rank(entries: list[Entry]) -> list[tuple[Entry, float]]:
    """Pair each of a word's entries with its confidence, and sort them best first.

    A confidence that is not given is the entry's share of the word's count, or else an equal share.
    """
    counted = all(entry.count_ for entry in entries)
    total = sum(entry.count_ for entry in entries)
    pairs = []
    for entry in entries:
        share = entry.count_ / total if counted else 1 / len(entries)
        pairs.append((entry, share if entry.confidence is None else entry.confidence))
    return sorted(pairs, key=lambda pair: -pair[1])
