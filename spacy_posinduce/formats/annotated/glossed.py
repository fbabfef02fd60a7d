"""A word's morphemes and glosses: in Leipzig's notation, and as UD's `MSeg` and `MGloss`."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from .conllu import Record, Token, misc_value, with_misc

MSEG, MGLOSS, GLOSS = "MSeg", "MGloss", "Gloss"
# What FLEx and Toolbox show for a cell that nobody has filled.
UNKNOWN = "***"
# An infix, `<um>`, and reduplication, `ta~tak`, are no boundaries: they stay inside their piece.
_BOUNDARY = re.compile(r"(?<=[^-=])([-=])(?=[^-=])")
# These stand for the marks inside one piece, such as the gloss `mother-in-law`.
_LITERAL = {"-": "\u2011", "=": "\uff1d"}
_UNESCAPED = str.maketrans({literal: mark for mark, literal in _LITERAL.items()})
_BAR = "%7C"
# Some write abbreviations in lower case, which only a person and number before them show.
_PERSONAL = re.compile(r"=?[123](sg|pl|du)\b")
_TRANSLATION = re.compile(r"# *(?:text_([a-z]{2,3}(?:-\S+)?)|text\[(\w+)\]|translation) *= *(.+)")


class Analysis(NamedTuple):
    """A word's morphemes and their glosses. A clitic keeps its `=`, and an affix has no hyphen.

    Either may be missing, and a person may have given more of one than of the other.
    """

    morphemes: tuple[str, ...] = ()
    glosses: tuple[str, ...] = ()

    @classmethod
    def parse(cls, morphemes: str, glosses: str) -> "Analysis":
        """Read a word's two lines, such as `ev-ler=de` and `house-PL=also`."""
        lines = [_BOUNDARY.split(line) if line else [] for line in (morphemes, glosses)]
        has_clitic = "=" in morphemes or "=" in glosses
        stem = cls(*(tuple(parts[::2]) for parts in lines)).stem if has_clitic else 0
        return cls(*(_with_clitic_marks(parts, stem) for parts in lines))

    @classmethod
    def from_pieces(cls, morphemes: Sequence[str], glosses: Sequence[str]) -> "Analysis":
        """Join morphemes that stand apart, such as `ev` and `-ler`, each with a gloss or ""."""
        marks = ["", *(_mark_between(left, right) for left, right in pairwise(morphemes))]

        def line(pieces: Sequence[str]) -> str:
            bare = (_escaped(p.strip("-=~ ") if marks[1:] else p) or UNKNOWN for p in pieces)
            return "".join(map(str.__add__, marks, bare)) if any(pieces) else ""

        return cls.parse(line(morphemes), line(glosses))

    @property
    def is_aligned(self) -> bool:
        """Whether each morpheme has one gloss."""
        return len(self.morphemes) == len(self.glosses)

    @property
    def is_glossed(self) -> bool:
        """Whether any gloss is known."""
        return not all(map(is_gap, self.glosses))

    @property
    def has_gaps(self) -> bool:
        """Whether any gloss is still to be found."""
        return not self.glosses or any(map(is_gap, self.glosses))

    @property
    def stem(self) -> int:
        """The place of the likeliest stem: the longest morpheme among those glossed with a word."""
        pieces = self.morphemes or self.glosses
        glosses = self.glosses if len(self.glosses) == len(pieces) else [""] * len(pieces)
        ranks = [(is_lexical(g), len(p.strip("="))) for p, g in zip(pieces, glosses, strict=True)]
        return ranks.index(max(ranks)) if ranks else 0

    def lines(self) -> tuple[str, str]:
        """Write the morphemes and the glosses, each as one string that `parse` reads back."""
        return _joined(self.morphemes), _joined(self.glosses)

    def bare_glosses(self) -> list[str]:
        """Return the glosses without the `=` between them, which their morphemes show."""
        return [gloss.strip("=") if self.glosses[1:] else gloss for gloss in self.glosses]

    def marked(self, pieces: Sequence[str]) -> list[str]:
        """Return the morphemes or the glosses with a hyphen on each affix: `ev`, `-ler`."""
        found, stem = list(pieces), min(self.stem, len(pieces) - 1)
        for i in range(1, len(found)):
            if not pieces[i].startswith("=") and not pieces[i - 1].endswith("="):
                if i > stem:
                    found[i] = f"-{found[i]}"
                else:
                    found[i - 1] = f"{found[i - 1]}-"
        return found


def is_gap(piece: str) -> bool:
    """Return whether a morpheme, gloss or tag is empty or `***`, whatever marks it has."""
    return not piece or piece.strip("-= ") == UNKNOWN


@lru_cache(maxsize=2**14)
def is_lexical(gloss: str) -> bool:
    """Return whether a gloss has a word in it, or is unknown, and is not abbreviations alone."""
    if _PERSONAL.match(gloss):
        return False
    names = re.findall(r"[^\W\d_]+", gloss)
    return UNKNOWN in gloss or any(not name.isupper() for name in names)


def as_typed(line: str) -> str:
    """Return one of `Analysis.lines` with ordinary marks throughout, for a person's own tool."""
    return line.translate(_UNESCAPED)


def analysis_of(word: Token) -> Analysis:
    """Read a word's `MSeg` and `MGloss`. With neither, a `Gloss` is that of its only morpheme."""
    morphemes, glosses = (misc_text(word.misc, name) for name in (MSEG, MGLOSS))
    if not glosses and not _BOUNDARY.search(morphemes) and (gloss := misc_text(word.misc, GLOSS)):
        return Analysis((morphemes or word.form,), (gloss,))
    return Analysis.parse(morphemes, glosses)


def with_analysis(word: Token, analysis: Analysis, gloss: str = "") -> Token:
    """Return the word with the analysis in its MISC. `Gloss` is `gloss`, or else the stem's."""
    values = gloss or stem_gloss(analysis), *analysis.lines()
    cells = (" ".join(value.split()).replace("|", _BAR) for value in values)
    fields = dict(zip((GLOSS, MSEG, MGLOSS), cells, strict=True))
    return word._replace(misc=with_misc(word.misc, fields))


def stem_gloss(analysis: Analysis) -> str:
    """Return the gloss of the word's stem, or "" if that is not known."""
    is_placed = analysis.glosses and (analysis.is_aligned or not analysis.morphemes)
    gloss = analysis.glosses[analysis.stem] if is_placed else ""
    return "" if is_gap(gloss) else gloss


def misc_text(misc: str, name: str) -> str:
    """Return a field of MISC, with any `|` that `with_analysis` had to escape."""
    return misc_value(misc, name).replace(_BAR, "|")


def has_glosses(records: Iterable[Record]) -> bool:
    """Return whether any word has an `MGloss`. Many treebanks have a `Gloss` and no morphemes."""
    return any(misc_value(word.misc, MGLOSS) for record in records for word in record.words)


def translations_of(record: Record) -> dict[str, str]:
    """Return a sentence's translations by their languages, in order. An unnamed one has ""."""
    found = filter(None, map(_TRANSLATION.match, record.comments))
    return {match[1] or match[2] or "": match[3] for match in found}


def translation_of(record: Record) -> str:
    """Return a sentence's first translation, or "" if it has none."""
    return next(iter(translations_of(record).values()), "")


def translation_comment(language: str, text: str) -> str:
    """Write a translation as `# text_en = ...`, or with no language as `# translation = ...`."""
    named = f"# text_{language} = {text}"
    return named if _TRANSLATION.match(named) else f"# translation = {text}"


def _with_clitic_marks(parts: list[str], stem: int) -> tuple[str, ...]:
    """Turn pieces with boundaries between them into pieces, each `=` on the side of the clitic."""
    pieces = [as_typed(piece) for piece in parts[::2]]
    for i, mark in enumerate(parts[1::2], 1):
        if mark == "=" and i > stem:
            pieces[i] = f"={pieces[i]}"
        elif mark == "=":
            pieces[i - 1] = f"{pieces[i - 1]}="
    return tuple(pieces)


def _mark_between(left: str, right: str) -> str:
    return next((mark for mark in "=~" if mark in (left[-1:], right[:1])), "-")


def _escaped(piece: str) -> str:
    return _BOUNDARY.sub(lambda mark: _LITERAL[mark[0]], piece)


def _joined(pieces: Sequence[str]) -> str:
    line = ""
    for piece in pieces:
        needs_hyphen = line and not line.endswith("=") and not piece.startswith("=")
        line += ("-" if needs_hyphen else "") + _escaped(piece)
    return line
