"""Toolbox's interlinear text, and the layout of the SIGMORPHON glossing task."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from ...util.spelling import is_wordlike
from ..annotated.glossed import Analysis
from ..start import Start
from ..text.standard_format import Field, encode_as, markers_in, read_fields
from .alignment import MEASURES, Line, Measure, by_columns
from .lines import Column, one_token, read_lines
from .model import (
    ANALYSIS,
    GLOSSES,
    MORPHEMES,
    TAGS,
    TEXT,
    TRANSLATION,
    WORDS,
    Document,
    Phrase,
    Word,
)
from .punctuation import glued
from .roles import language_of
from .toolbox_layout import fill_column, in_columns, inline
from .toolbox_markers import find_markers, record_marker

# The markers of new lines, in Toolbox's own style and in the task's.
_MARKERS = {WORDS: "tx", MORPHEMES: "mb", GLOSSES: "ge", TAGS: "ps", TRANSLATION: "ft"}
_SHORT_MARKERS = {MORPHEMES: "m", GLOSSES: "g", TAGS: "p"}
_BUNDLES_TO_TELL = 500
_HEADER = "\\_sh v3.0  400  Text\n"


def is_toolbox(start: Start) -> bool:
    """Return whether a file is in Standard Format, and is no dictionary."""
    markers = markers_in(start.lines)
    return bool(markers) and "lx" not in markers


@dataclass
class Bundle:
    """A line of words and the lines below it. A long phrase is wrapped into several."""

    words: Field
    below: dict[str, Field] = field(default_factory=dict)  # by role, or else by `\marker`
    columns: list[Column] = field(default_factory=list)


class ToolboxText(Document):
    """The records of one file."""

    kind = "Toolbox"

    def __init__(self, path: Path, fields: list[Field], roles: dict[str, str]) -> None:
        """Read the fields. `roles` has each role's marker, and `words` is the top of a bundle."""
        super().__init__(path)
        self._fields, self._roles = fields, roles
        self._encode: Callable[[str], bytes] = str.encode
        self._added: dict[Field, list[Field]] = {}  # by the field that they follow
        self._bundles: list[list[Bundle]] = []
        self._ref = record_marker(fields, roles)
        self.tiers = {role: [marker] for role, marker in roles.items()}
        if TEXT not in roles:
            self.tiers = {TEXT: self.tiers.pop(WORDS), **self.tiers}
        used = ("", "_sh", self._ref, *roles.values())
        self.unread = list(dict.fromkeys(f.marker for f in fields if f.marker not in used))
        translations = [f.text for f in fields if f.marker == roles.get(TRANSLATION)]
        self._language = language_of(translations)
        for record in self._records():
            self._read_phrase(record)

    @classmethod
    def read(cls, path: Path, encoding: str | None) -> "ToolboxText":
        fields = read_fields(path, encoding)
        document = cls(path, fields, find_markers(fields, path))
        document._encode = partial(encode_as, path=path, encoding=encoding)
        return document

    @classmethod
    def new(cls, path: Path, phrases: Sequence[Phrase], lang: str) -> "ToolboxText":
        """Make a file of the phrases, with a record for each."""
        fields, phrases = (
            [Field("_sh", "", _HEADER, gap="\n")],
            [_with_morphemes(glued(p)) for p in phrases],
        )
        for number, phrase in enumerate(phrases, 1):
            words = " ".join(one_token(word.form) for word in phrase.words)
            rows = [("ref", phrase.id or str(number)), ("sp", phrase.speaker), ("tx", words)]
            for n, (language, text) in enumerate(phrase.translations.items()):
                rows.append((f"ft_{language}" if n else "ft", text))
            rows += [("nt", f"{role}: {text}") for role, text in phrase.unplaced.items()]
            fields += [Field(marker, x, f"\\{marker} {x}\n") for marker, x in rows if x]
            fields[-1].gap = "\n"
        document = cls(path, fields, {role: _MARKERS[role] for role in (WORDS, TRANSLATION)})
        document.is_new = True
        document.fill(phrases)
        return document

    def serialise(self) -> bytes:
        fields = (f for own in self._fields for f in (own, *self._added.get(own, ())))
        return self._encode("".join(f.saved + f.gap for f in fields))

    def fill(self, phrases: Sequence[Phrase]) -> None:
        self._line_end = next(iter(re.findall("\r\n|\r|\n", self._fields[1].saved)), "\n")
        self._is_in_columns, self._measure = self._layout()
        for bundles, old, new in zip(self._bundles, self.phrases, phrases, strict=True):
            pairs = list(zip(old.words, new.words, strict=True))
            for bundle in bundles if not old.unplaced else ():
                self._fill_bundle(bundle, pairs[: len(bundle.columns)])
                del pairs[: len(bundle.columns)]

    def _records(self) -> list[list[Field]]:
        """Gather each phrase's fields. It ends at the next record, or after its translation."""
        records: list[list[Field]] = [[]]
        has_words = is_translated = False
        for own in self._fields:
            is_words = own.marker == self._roles[WORDS]
            if own.marker == self._ref or (
                is_words and has_words and (is_translated or not self._ref)
            ):
                records.append([])
                has_words = is_translated = False
            records[-1].append(own)
            has_words |= is_words
            is_translated |= has_words and own.marker == self._roles.get(TRANSLATION)
        return records

    def _read_phrase(self, record: list[Field]) -> None:
        def text_of(marker: str | None) -> str:
            return " ".join(own.text for own in record if own.marker == marker).strip()

        bundles, translation = self._bundles_of(record), text_of(self._roles.get(TRANSLATION))
        text = text_of(self._roles.get(TEXT)) or text_of(self._roles[WORDS])
        phrase = Phrase([], text, {self._language: translation} if translation else {})
        phrase.id, phrase.speaker = (
            text_of(self._ref or None),
            text_of("ELANParticipant") or text_of("sp"),
        )
        for bundle in bundles:
            lines = {name: _line(own) for name, own in bundle.below.items()}
            bundle.columns = read_lines(self, phrase, _line(bundle.words), lines)
        if phrase.words:
            self.phrases.append(phrase)
            self._bundles.append(bundles)

    def _bundles_of(self, record: list[Field]) -> list[Bundle]:
        """Gather a phrase's lines of analysis, each under its line of words."""
        role_of = {marker: role for role, marker in self._roles.items()}
        bundles: list[Bundle] = []
        is_adjacent = False
        for own in record:
            role = role_of.get(own.marker, f"\\{own.marker}")
            if role == WORDS:
                bundles.append(Bundle(own))
            elif role in ANALYSIS and (not bundles or role in bundles[-1].below):
                if own.text:
                    self.faults.append((own.line, f"these {role} have no line of words above them"))
            elif role in ANALYSIS or (is_adjacent and role.startswith("\\")):
                bundles[-1].below.setdefault(role, own)
            is_adjacent = (role == WORDS or is_adjacent) and not own.gap and role != TRANSLATION
        return bundles

    def _layout(self) -> tuple[bool, Measure]:
        """Return whether the file is set in columns, and how it counts them."""
        bundles = [bundle for own in self._bundles for bundle in own]
        pairs = [(b.words, b.below[MORPHEMES]) for b in bundles if MORPHEMES in b.below]
        pairs = [(above, below) for above, below in pairs if below.text]
        if not pairs:
            return self._roles[WORDS] != "t", MEASURES[0]
        padded = sum("  " in a.value.strip() or "  " in b.value.strip() for a, b in pairs)
        lines = [(_line(above), _line(below)) for above, below in pairs[:_BUNDLES_TO_TELL]]
        fits = [sum(bool(by_columns(a, b, [measure])) for a, b in lines) for measure in MEASURES]
        apart = any(len(c.places) > 1 for bundle in bundles[:1] for c in bundle.columns)
        return 4 * padded > len(pairs) or apart, MEASURES[fits.index(max(fits))]

    def _fill_bundle(self, bundle: Bundle, pairs: list[tuple[Word, Word]]) -> None:
        columns, changed = bundle.columns, set()
        last = max(
            (i for i, column in enumerate(columns) if column.cells.get(MORPHEMES)), default=0
        )
        for i, (column, (old, new)) in enumerate(zip(columns, pairs, strict=True)):
            # With no columns, a token for a word that the morphemes pass over would shift the rest.
            is_passed_over = i < last and not column.places and not self._is_in_columns
            if (not is_wordlike(new.form) and not any(new.analysis)) or is_passed_over:
                continue
            roles = fill_column(column, old, new, self._is_in_columns)
            changed |= roles
            self.filled += len(roles)
        if not changed:
            return
        for role in (role for role in ANALYSIS if role in changed and role not in bundle.below):
            self._add_line(bundle, role)
        if self._is_in_columns:
            names = [name for name in bundle.below if any(c.cells.get(name) for c in columns)]
            fields = [bundle.words, *map(bundle.below.__getitem__, names)]
            values = in_columns(columns, names, self._measure)
        else:
            is_longer = any(not c.places and any(c.cells.values()) for c in columns)
            names = [r for r in ANALYSIS if r in changed or (is_longer and r in bundle.below)]
            fields = [bundle.below[role] for role in names]
            values = [inline(columns, role) for role in names]
        for own, value in zip(fields, values, strict=True):
            self._rewrite(own, value)

    def _add_line(self, bundle: Bundle, role: str) -> None:
        """Put an empty line for a role below the bundle's earlier lines."""
        taken = {"", *self.unread, *(m for other, m in self._roles.items() if other != role)}
        marker = (_SHORT_MARKERS if self._roles[WORDS] == "t" else _MARKERS)[role]
        while marker in taken:
            marker += "x"
        earlier = [r for r in ANALYSIS[: ANALYSIS.index(role)] if r in bundle.below]
        above = max([bundle.words, *(bundle.below[r] for r in earlier)], key=lambda f: f.line)
        last = (self._added.get(above) or [above])[-1]
        new = Field(self._roles.setdefault(role, marker), "", "", above.line, last.gap)
        if not last.saved.endswith(("\r", "\n")):
            last.saved += self._line_end
        self._added.setdefault(above, []).append(new)
        bundle.below[role], last.gap = new, ""

    def _rewrite(self, own: Field, value: str) -> None:
        mark = "\ufeff" if own.saved.startswith("\ufeff") else ""
        own.saved = f"{mark}\\{own.marker} {value}{self._line_end}"


def _with_morphemes(phrase: Phrase) -> Phrase:
    """Make a word that has only glosses its own morpheme, for them to stand under."""
    if not any(word.analysis.morphemes for word in phrase.words):
        return phrase
    words = [
        replace(word, analysis=Analysis((word.form,), word.analysis.glosses))
        if word.analysis.glosses and not word.analysis.morphemes
        else word
        for word in phrase.words
    ]
    return replace(phrase, words=words)


def _line(own: Field) -> Line:
    return Line(own.text.split(), own.line, own.value)
