"""From a phrase's lines of text, morphemes, glosses and tags to its words."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...util.spelling import is_wordlike
from ..annotated.glossed import Analysis, as_typed, is_gap
from .alignment import Groups, Line, by_columns, by_count, by_likeness, group_by_marks
from .model import ANALYSIS, GLOSSES, MORPHEMES, TAGS, Document, Phrase, Word, stem_tag


@dataclass
class Column:
    """A word of the text, and the tokens under it on each line. "" is a blank under a morpheme."""

    form: str  # empty if the text lacks the word
    places: list[int]  # of its tokens in the leading line, which is the morphemes' if there is one
    cells: dict[str, list[str]] = field(default_factory=dict)

    def word(self, line: int) -> Word:
        """Read the column as a word."""
        morphemes, glosses, tags = (self.cells.get(r, []) for r in ANALYSIS)
        analysis = analysis_from(morphemes, glosses)
        if len(tags) == 1 and len(analysis.morphemes) > 1:
            tags = list(Analysis.parse(tags[0], "").morphemes)
        form = self.form or "".join(piece.strip("=") for piece in analysis.morphemes)
        return Word(form or "_", analysis, stem_tag(tags, morphemes, analysis), line=line)

    def lacks_a_gloss(self) -> bool:
        """Return whether the line of glosses is blank under one of the morphemes."""
        if GLOSSES not in self.cells:
            return False
        morphemes, glosses = self.cells[MORPHEMES], self.cells[GLOSSES]
        return "" in glosses or (not glosses and any(map(is_wordlike, morphemes)))


def analysis_from(morphemes: list[str], glosses: list[str]) -> Analysis:
    """Read a word's tokens: one for the word, as in `ev-ler`, or one for each morpheme."""
    morphemes, glosses = ([] if all(map(is_gap, line)) else line for line in (morphemes, glosses))
    if len(morphemes) > 1 and len(morphemes) == len(glosses):
        return Analysis.from_pieces(morphemes, glosses)
    return Analysis.parse(*(_as_one(line) for line in (morphemes, glosses)))


def read_lines(
    document: Document, phrase: Phrase, text: Line, lines: Mapping[str, Line]
) -> list[Column]:
    """Add the words of aligned lines to a phrase, note their faults, and return their columns.

    `lines` are by role. Any with another name are placed too, if they fit.
    """
    lines = {name: line for name, line in lines.items() if line.tokens}
    morphemes = lines.get(MORPHEMES)
    columns = _analysed_columns(text, morphemes) if morphemes else None
    lead = morphemes if morphemes and columns else text
    columns = columns or [Column(token, [i]) for i, token in enumerate(text.tokens)]
    for name, line in lines.items():
        is_placed = (name != MORPHEMES or line is lead) and _place(name, line, lead, columns)
        if not is_placed and name in ANALYSIS:
            earlier = phrase.unplaced.get(name, "")
            phrase.unplaced[name] = " ".join([earlier, *line.tokens]).strip()
            counts = f"{len(line.tokens)} and {len(lead.tokens)}"
            above = MORPHEMES if lead is morphemes else "words"
            cause = f"the {name} and {above} differ in number ({counts}), so the {name} are unused"
            document.faults.append((line.number, cause))
    words = [column.word(text.number) for column in columns]
    if glosses := lines.get(GLOSSES):
        document.check_counts(words, glosses.number)
        for column in (c for c in columns if lead is morphemes and c.lacks_a_gloss()):
            document.faults.append((glosses.number, f"a morpheme of {column.form!r} has no gloss"))
    phrase.words += words
    return columns


def written_line(role: str, words: list[Word]) -> list[str]:
    """Write one token for each word, as in `ev-ler`, for the line of morphemes, glosses or tags."""
    cells = (w.tag if role == TAGS else w.analysis.lines()[role == GLOSSES] for w in words)
    return [one_token(as_typed(cell)) for cell in cells]


def one_token(cell: str) -> str:
    """Replace a cell's spaces by `_`, since on a line they part the tokens."""
    return "_".join(cell.split())


def _as_one(tokens: list[str]) -> str:
    """Join a word's tokens, as `ev -ler` or `ev - ler`, into `ev-ler`."""
    return "".join(tokens) if len(tokens) < 2 else Analysis.from_pieces(tokens, ()).lines()[0]


def _analysed_columns(text: Line, morphemes: Line) -> list[Column] | None:
    """Match the morphemes with the text's words: by their marks, their columns or their letters."""
    marked = group_by_marks(morphemes.tokens)
    is_padded = "  " in text.spaced + morphemes.spaced
    # Lines may fit the columns by chance, but then they leave a word out.
    if is_padded and (groups := by_columns(text, morphemes)) and all(groups):
        return list(map(Column, text.tokens, groups))
    groups = (
        by_count(text.tokens, marked)
        or by_count(text.tokens, group_by_marks(morphemes.tokens, lone_marks_join=True))
        or by_count(text.tokens, [[i] for i in range(len(morphemes.tokens))])
        or (by_columns(text, morphemes) if len(text.tokens) > 1 else None)
    )
    if groups:
        return list(map(Column, text.tokens, groups))
    analysed = ["".join(morphemes.tokens[i] for i in group) for group in marked]
    if (pairs := by_likeness(text.tokens, analysed)) is None:
        return None
    return [
        Column(" ".join(text.tokens[i] for i in above), [i for j in below for i in marked[j]])
        for above, below in pairs
    ]


def _place(name: str, line: Line, lead: Line, columns: list[Column]) -> bool:
    """Put a line's tokens into the columns, and return whether they could be matched."""
    under = by_count(lead.tokens, [[i] for i in range(len(line.tokens))])
    if not under and (found := by_columns(lead, line)) and max(map(len, found)) == 1:
        under = found
    if under:
        for column in columns:
            cells = ["".join(line.tokens[i] for i in under[place]) for place in column.places]
            column.cells[name] = cells if any(cells) else []
        return _drop_lone_marks(name, columns)
    analysed = [column for column in columns if column.places]
    forms = ["".join(lead.tokens[i] for i in column.places) for column in analysed]
    groups: Groups | None = by_count(forms, group_by_marks(line.tokens))
    for column, group in zip(analysed, groups or (), strict=False):
        column.cells[name] = [line.tokens[i] for i in group]
    return bool(groups)


def _drop_lone_marks(name: str, columns: list[Column]) -> bool:
    """Join a mark that stands alone inside a word, as in `ev - ler`, to the token after it."""
    for column in columns:
        cells = column.cells[name]
        for i in reversed(range(1, len(cells) - 1)):
            if cells[i] in ("-", "="):
                cells[i : i + 2] = [cells[i] + cells[i + 1]]
    return True
