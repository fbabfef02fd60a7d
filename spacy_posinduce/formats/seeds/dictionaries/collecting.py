"""What the dictionary readers share: parsing analyses, and keeping each reading once."""

import logging
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from ....util.errors import MAX_WORD_LENGTH, InputError
from ....util.spelling import normalize
from ...hints import Hints
from ...labels import LabelReader, Place
from ...tags.names import APERTIUM, GIELLA, Names
from ...tags.tag_map import TagMap, list_counts, report_unmapped
from ...tags.tagsets import Column
from ..entries import Entry, Kind

log = logging.getLogger(__name__)

_BRACKETED_UNIT = re.compile(r"\+?((?:\\.|[^<\\])*)((?:<[^<>]+>)+)")
# Flag diacritics, and the raised numbers that tell homographs apart.
_NOT_SPELLING = re.compile(r"@[A-Z]\.[^@]*@|(?<=[^\W\d])[¹²³⁴-⁹]+(?=[<+])")
_ANALYSIS = re.compile(r"[^<]+<[\w-]+>.*|.[^+;]*\+[^\W\d][^\s;]*")


class Collector:
    """Gathers a dictionary's distinct entries, and counts what is skipped."""

    def __init__(self, path: Path, tags: TagMap) -> None:
        self.path, self.tags = path, tags
        self.skipped: Counter[str] = Counter()  # by cause
        self._unmapped: Counter[str] = Counter()
        self._entries: dict[Entry, None] = {}

    def translate(self, tags: Iterable[str], dialect: Names | None = None) -> str:
        """Convert one analysis's tags to a reading, counting those that are unknown."""
        return self.tags.translate(tags, self._unmapped, dialect)

    def add(self, word: str, reading: str, lemma: str) -> None:
        """Keep an entry, unless it is not one word or has no part of speech."""
        word = normalize(word.strip())
        if len(word.split()) != 1 or len(word) > MAX_WORD_LENGTH:
            self.skipped["not one word"] += 1
        elif not reading.startswith(("POS=", "TAG=")):
            self.skipped["no known part of speech"] += 1
        else:
            self._entries[Entry(word, reading, lemma=normalize(" ".join(lemma.split())))] = None

    def finish(self, kind: str) -> tuple[list[Entry], Kind]:
        """Log what was read as the format `kind`, and return the entries. Refuse to return none."""
        skipped = f"; skipped: {list_counts(self.skipped)}" if self.skipped else ""
        if not self._entries:
            report_unmapped(self._unmapped, self.path)
            raise InputError(f"the lexicon is empty, read as {kind}{skipped}", self.path)
        log.info("Read %s as %s: %s", self.path, kind, f"{len(self._entries):,} readings{skipped}")
        report_unmapped(self._unmapped, self.path)
        return list(self._entries), Kind.DICTIONARY


def categorised(
    listed: Iterable[tuple[list[str], list[str], int]], path: Path, hints: Hints, kind: str
) -> tuple[list[Entry], Kind]:
    """Make entries of a field dictionary's words. Each has its forms, categories and line."""
    found, labelled = Collector(path, hints.tags), []
    for words, categories, line in listed:
        if not words or not categories:
            found.skipped["no category" if words else "affixes, or no headword"] += 1
        labelled += [(word, label, words[0], line) for word in words for label in categories]
    reader = LabelReader(path, hints)
    uses = ((label, Place(path, line)) for word, label, _, line in labelled if " " not in word)
    readings = reader.read(uses, Column.CATEGORIES)
    reader.finish()
    for word, category, headword, _ in labelled:
        for reading in readings.get(category) or [""]:
            found.add(word, reading, headword)
    return found.finish(kind)


def is_analysis(text: str) -> bool:
    """Return whether text is a lemma with tags, as in `house<n>` or `house+N`."""
    return bool(_ANALYSIS.fullmatch(text))


def unescape(text: str) -> str:
    """Remove the backslash before each escaped character."""
    return re.sub(r"\\(.)", r"\1", text)


def add_analysis(word: str, analysis: str, found: Collector) -> None:
    """Parse one analysis into a reading and a lemma, and add them to `found` for the word."""
    if re.search(r"(<(cmp|cmp-split|compound-only-L)>|\+Cmp)[^+#]*$", analysis):
        found.skipped["only part of a compound"] += 1
        return
    analysis = _NOT_SPELLING.sub("", analysis)
    if units := _BRACKETED_UNIT.findall(analysis) if ">" in analysis[1:] else []:
        # A compound's head is its last part. Other joined units are clitics on the first.
        is_compound = len(units) > 1 and bool(re.search("<(cmp|compound)", units[0][1]))
        lemma, tags = units[-1 if is_compound else 0]
        reading = found.translate(tags[1:-1].split("><"), APERTIUM)
    else:
        head = re.split(r"(?<=.)#", analysis)[-1]
        is_compound, lemma, tags = head != analysis, *_split_at_pluses(head)
        reading = found.translate(tags, GIELLA)
    found.add(word, reading, "" if is_compound else unescape(lemma))


def _split_at_pluses(analysis: str) -> tuple[str, list[str]]:
    """Split `lemma+Tag+Tag` into lemma and tags.

    A derived word gets no lemma, and only the tags after its last derivation.
    """
    pieces = re.split(r"(?<=.)\+(?=.)", analysis)
    # Tags such as `PV/e` may stand before the lemma.
    start = next((i for i, piece in enumerate(pieces) if not re.match(r"[A-Z]\w*/", piece)), 0)
    lemma, *tags = pieces[start:]
    derived = [i for i, tag in enumerate(tags) if re.match(r"Der\b", tag)]
    return ("", tags[derived[-1] + 1 :]) if derived else (lemma, tags)
