"""CLDF's table of examples."""

import csv
import re
from collections import Counter
from pathlib import Path

from ...files.decoding import read_lines as read_text_lines
from ...files.tables import Row, read_rows, rows_below
from ...files.workbooks import is_xlsx
from ...util.errors import InputError
from ...util.messages import warn_of_file
from ...util.spelling import tidy
from ..start import Start
from ..tags.tag_map import list_counts
from .alignment import Line
from .choices import chosen_tiers
from .lines import read_lines
from .model import ANALYSIS, GLOSSES, MORPHEMES, TAGS, TEXT, TRANSLATION, WORDS, Document, Phrase
from .roles import language_of

_COLUMNS = {
    TEXT: ("primary_text",),
    MORPHEMES: ("analyzed_word", "analysed_word"),
    GLOSSES: ("gloss",),
    TAGS: ("part_of_speech", "pos"),
    TRANSLATION: ("translated_text",),
}
# The standard parts a cell's words by tabs. Some tables have a backslash and a t.
_TAB = re.compile(r"\t|\\t")
_TITLE_LINES = 10


def is_cldf(start: Start) -> bool:
    """Return whether a table has the columns of CLDF's examples. A title may stand above them."""
    return any(_is_header(re.split("[\t,;]", line[:2000])) for line in start.lines[:_TITLE_LINES])


def _is_header(cells: list[str]) -> bool:
    names = set(map(_standard, cells))
    own = names & {"primary_text", "analyzed_word"}
    return bool(own) and len(own | names & {"gloss", "translated_text"}) > 1


def _standard(heading: str) -> str:
    return heading.strip('" ').lower().replace(" ", "_")


class CldfExamples(Document):
    """The rows of one table. It is read, and never written."""

    kind = "CLDF"

    def __init__(self, path: Path, header: list[str], rows: list[Row]) -> None:
        super().__init__(path)
        chosen = chosen_tiers(dict.fromkeys(header, ()), path)
        chosen = {TEXT if role == WORDS else role: names for role, names in chosen.items()}
        usual = {role: [h for h in header if _standard(h) in own] for role, own in _COLUMNS.items()}
        self.tiers = {role: names[:1] for role, names in (usual | chosen).items() if names}
        self._header = list(map(_standard, header))
        cells = [self._cell(row, r) for row in rows for r in (MORPHEMES, GLOSSES)]
        self._separator = _TAB if any(map(_TAB.search, cells)) else re.compile(" +")
        self._language = language_of([self._cell(row, TRANSLATION) for row in rows])
        self.phrases = [phrase for row in rows if (phrase := self._phrase(row)).words]
        if len(languages := Counter(self._cell(row, "language_id") for row in rows)) > 1:
            advice = "All are read as one, so keep only your language's rows"
            warn_of_file(path, f"{path} has several languages: {list_counts(languages)}. {advice}")

    @classmethod
    def read(cls, path: Path, encoding: str | None) -> "CldfExamples":
        rows = _read_table(path, encoding)
        place = next((i for i, row in enumerate(rows) if _is_header(row.cells)), 0)
        header, rows = rows[place], rows_below(rows, place)
        for row in rows:
            if len(row.cells) > len(header.cells):
                cause = f"has {len(row.cells)} cells, and the header {len(header.cells)}"
                raise InputError(cause, path, row.line)
        return cls(path, header.cells, rows)

    def _cell(self, row: Row, role: str) -> str:
        """Return a row's cell for a role, or else in the column of that name."""
        name = _standard(self.tiers.get(role, ["" if role in _COLUMNS else role])[0])
        place = self._header.index(name) if name and name in self._header else len(row.cells)
        return "".join(row.cells[place : place + 1])

    def _phrase(self, row: Row) -> Phrase:
        phrase = Phrase([], tidy(self._cell(row, TEXT)), id=self._cell(row, "id"))
        if translation := tidy(self._cell(row, TRANSLATION)):
            phrase.translations[self._language] = translation
        cells = {role: self._cell(row, role) for role in ANALYSIS}
        tokens = {r: list(map(tidy, self._separator.split(x))) for r, x in cells.items() if x}
        lines = {role: Line(own, row.line) for role, own in _without_marks(tokens).items()}
        read_lines(self, phrase, Line(phrase.text.split(), row.line), lines)
        return phrase


def _read_table(path: Path, encoding: str | None) -> list[Row]:
    """Read the rows, parted as the header is. The cells of a CSV hold tabs and line breaks."""
    lines = [] if is_xlsx(path) else list(read_text_lines(path, encoding))
    header = next((line for line in lines if _is_header(re.split("[\t,;]", line))), "\t")
    separator = max("\t,;", key=header.count)
    if separator == "\t":
        return read_rows(path, encoding)
    start = lines.index(header)
    reader = csv.reader((f"{x}\n" for x in lines[start:]), delimiter=separator, strict=True)
    rows, line = [], start + 1
    try:
        for cells in reader:
            rows.append(Row(line, [cell.strip() for cell in cells]))
            line = start + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"cannot be read as CSV ({error})", path, line) from None
    return [row for row in rows if any(row.cells)]


def _without_marks(tokens: dict[str, list[str]]) -> dict[str, list[str]]:
    """Leave out the punctuation that stands among the morphemes with no gloss.

    The text has it too. A table's reader trims the tabs of the empty glosses at a cell's ends.
    """
    morphemes = tokens.get(MORPHEMES, [])
    is_word = [any(c.isalnum() or c in "*Ø∅" for c in token) for token in morphemes]
    start = is_word.index(True) if any(is_word) else 0
    found = {}
    for role, own in tokens.items():
        own = [""] * start + own if own[0] and len(own) + start <= len(morphemes) else own
        if len(own) <= len(morphemes) and not any(is_word[len(own) :]):
            own = [token for token, keep in zip(own, is_word, strict=False) if keep]
        found[role] = own
    return found
