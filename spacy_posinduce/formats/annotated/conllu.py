"""CoNLL-U. The enhanced graph, with its empty nodes, is carried along and not read."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, starmap
from pathlib import Path
from typing import NamedTuple

from ...files.atomic import write_lines
from ...files.decoding import plain_suffix, read_lines
from ...files.tables import split_at_tabs
from ...util.errors import MAX_WORD_LENGTH, InputError
from ...util.messages import some, warn_of_file
from .. import notation
from ..start import Start
from . import plus

_EMPTY_NODE = re.compile(r"\d+\.\d+")
_COMMENT = re.compile('"?#')
# What a person types who does not know.
_NO_ANSWER = ("_", "?")
_RANGE = re.compile(r"(\d+)-(\d+)")
_WORD_LINE = re.compile(r"\d+([-.]\d+)?(\t[^\t]*){9}")
_FIRST_ID = re.compile(r"(1|1-\d+|0\.1)\s")
_ID = re.compile(r"\d+([-.]\d+)?\s")
# A line with fewer is no word line that has lost a column or its tabs.
_LEAST_CELLS = 7


class Token(NamedTuple):
    """A word line. A missing value (`_`) is the empty string, or None for the head."""

    form: str
    upos: str = ""
    xpos: str = ""
    feats: str = ""
    head: int | None = None
    deprel: str = ""
    line: int = 0
    lemma: str = ""
    misc: str = ""
    deps: str = ""


Sentence = list[Token]


class Multiword(NamedTuple):
    """A range line: the token as written, for the words `start` up to `end`, counted from 0."""

    start: int
    end: int
    form: str
    misc: str = ""
    feats: str = ""  # UD allows Typo=Yes here
    others: Sequence[str] = ()  # LEMMA, UPOS, XPOS, HEAD, DEPREL and DEPS, if any is filled


class Comment(str):
    """A comment that was read from a file, and knows its line there."""

    line = 0


class Record(NamedTuple):
    """A sentence with the lines that are not words."""

    words: Sentence
    multiwords: Sequence[Multiword] = ()
    comments: Sequence[str] = ()
    empty_nodes: Sequence[str] = ()  # their lines

    def comment(self, name: str) -> str:
        """Return the value of the comment `# name = value`, or "" if there is none."""
        found = (re.match(rf"# *{name} *= *(.*)", line) for line in self.comments)
        return next((match[1] for match in found if match), "")

    def tokens(self) -> Iterator[Multiword]:
        """Yield the tokens as written: multiword tokens, and other words as ranges of one."""
        ranges, i = {token.start: token for token in self.multiwords}, 0
        while i < len(self.words):
            token = ranges.get(i) or Multiword(i, i + 1, self.words[i].form, self.words[i].misc)
            yield token
            i = token.end

    def has_tree(self) -> bool:
        """Return whether any word has a dependency relation."""
        return any(word.deprel for word in self.words)

    def forms(self) -> list[str]:
        return [word.form for word in self.words]

    def text(self) -> str:
        """Rebuild the sentence's text, with a space after each token that lacks SpaceAfter=No."""
        return "".join(
            f"{token.form} " if has_space_after(token.misc) else token.form
            for token in self.tokens()
        )

    def opens_paragraph(self) -> bool:
        """Return whether the sentence has a `# newpar` or `# newdoc` comment."""
        return any(re.match(r"# *new(par|doc)\b", comment) for comment in self.comments)


NO_SPACE_AFTER = "SpaceAfter=No"


def has_space_after(misc: str) -> bool:
    return NO_SPACE_AFTER not in misc.split("|")


def misc_value(misc: str, name: str) -> str:
    """Return the value of the field `name` in a MISC cell, or "" if it is not there."""
    return next((f[len(name) + 1 :] for f in misc.split("|") if f.startswith(f"{name}=")), "")


def with_misc(misc: str, fields: Mapping[str, str]) -> str:
    """Return a MISC cell with `fields` at its end, in place of any of the same names.

    A field whose new value is empty is removed.
    """
    kept = [field for field in misc.split("|") if field and field.partition("=")[0] not in fields]
    return "|".join(kept + [f"{name}={value}" for name, value in fields.items() if value])


def is_conllu(path: Path, encoding: str | None = None) -> bool:
    """Return whether a file is CoNLL-U, by its ending or its first lines."""
    return plain_suffix(path) == ".conllu" or looks_like_conllu(Start(path, encoding))


def looks_like_conllu(start: Start) -> bool:
    """Return whether a file names its columns, or starts with word lines, even damaged ones.

    Damaged ones count so that the reader names the fault, and they are not taken for prose.
    """
    if start.lines and plus.declared_columns(start.lines[0]):
        return True
    first = list(islice((x for x in start.lines if x.strip() and not _COMMENT.match(x)), 2))
    if not first or all(map(_WORD_LINE.fullmatch, first)):
        return bool(first)
    are_numbered = _FIRST_ID.match(first[0]) and all(map(_ID.match, first))
    is_one_whole = any(map(_WORD_LINE.fullmatch, first))
    return bool(are_numbered) and (is_one_whole or all(map(_has_conllu_cells, first)))


def _has_conllu_cells(line: str) -> bool:
    """Return whether a line has many cells, of which one is `_` and another `_` or a UPOS."""
    cells = line.split()
    telling = sum(cell == "_" or cell in notation.UD_TAGS for cell in cells)
    return len(cells) >= _LEAST_CELLS and "_" in cells and telling >= 2


def conllu_files(folder: Path) -> list[Path]:
    """Return the .conllu files directly in a folder, sorted. Raise InputError if there are none."""
    files = sorted(p for p in folder.iterdir() if plain_suffix(p) == ".conllu" and p.name[0] != ".")
    if not files:
        raise InputError("the folder holds no .conllu file", folder)
    return files


def read_conllu(path: Path, encoding: str | None = None) -> Iterator[Sentence]:
    """Stream the words of each sentence of a CoNLL-U file."""
    return (record.words for record in read_records(path, encoding))


def read_records(path: Path, encoding: str | None = None) -> Iterator[Record]:
    """Stream a CoNLL-U file's sentences, with their comments, range lines and empty nodes."""
    lines = read_lines(path, encoding)
    first = next(lines, "")
    if others := [name for name in plus.declared_columns(first) if name not in plus.COLUMNS]:
        warn_of_file(path, f"Read {path} as CoNLL-U Plus, with {some(others)} as fields of MISC")
    yield from parse_records(chain([first], lines), path)


def parse_records(
    conllu: Iterable[str], path: Path, columns: Sequence[str] = plus.COLUMNS
) -> Iterator[Record]:
    """Stream the sentences in lines of CoNLL-U or CoNLL-U Plus. `path` is for messages.

    Comments that stand apart go with the next sentence, or at the end with the last one.
    """
    lines: list[tuple[int, str]] = []
    last: Record | None = None
    for number, line in enumerate(chain(plus.as_plain(conllu, path, columns), [""]), 1):
        if line := line.strip():
            lines.append((number, line))
        elif not all(_COMMENT.match(text) for _, text in lines):
            if last:
                yield last
            last, lines = _parse_record(lines, path), []
    if last:
        yield last._replace(comments=[*last.comments, *starmap(_comment, lines)])


def reading_of(token: Token, path: Path, with_tag: bool = False) -> str:
    """Return a token's UPOS and features in lexicon notation, or "" if it has none.

    `with_tag` adds its XPOS as `TAG`. `path` is for errors.
    """
    parts = [token.upos and f"POS={token.upos}", token.feats]
    if with_tag and token.xpos:
        parts.append(f"TAG={notation.escape_tag(token.xpos)}")
    try:
        return notation.standard("|".join(parts))
    except ValueError as error:
        raise InputError(str(error), path, token.line) from None


def write_conllu(path: Path, sentences: Iterable[Sentence]) -> None:
    write_records(path, map(Record, sentences))


def write_records(path: Path, records: Iterable[Record]) -> None:
    write_lines(path, map(format_record, records))


def format_record(record: Record) -> str:
    """Return a sentence as CoNLL-U text, without the blank line that must follow it."""
    lines, ranges = list(record.comments), {token.start: token for token in record.multiwords}
    lines += _empty_nodes_after(0, record)
    for i, word in enumerate(record.words):
        if token := ranges.get(i):
            lemma, upos, xpos, head, deprel, deps = token.others or [""] * 6
            labels = lemma, upos, xpos, token.feats, head, deprel, deps
            lines.append(_line(f"{i + 1}-{token.end}", token.form, *labels, token.misc))
        head = "" if word.head is None else str(word.head)
        labels = word.lemma, word.upos, word.xpos, word.feats, head, word.deprel, word.deps
        lines.append(_line(str(i + 1), word.form, *labels, word.misc))
        if record.empty_nodes:
            lines += _empty_nodes_after(i + 1, record)
    return "\n".join(lines) + "\n"


def _line(*cells: str) -> str:
    """Join cells with tabs, writing `_` for an empty one."""
    return "\t".join([cell or "_" for cell in cells])


def _empty_nodes_after(number: int, record: Record) -> list[str]:
    """Return the lines of the empty nodes that follow word `number`, counted from 1."""
    return [line for line in record.empty_nodes if line.startswith(f"{number}.")]


def _comment(number: int, text: str) -> Comment:
    comment = Comment(text)
    comment.line = number
    return comment


def _parse_record(lines: list[tuple[int, str]], path: Path) -> Record:
    """Parse one sentence from its numbered lines, undoing any quoting by a spreadsheet."""
    words: Sentence = []
    multiwords: list[Multiword] = []
    comments, empty_nodes, range_line = [], {}, 0
    for (number, _), row in zip(lines, split_at_tabs([line for _, line in lines]), strict=True):
        if row[0].startswith("#"):
            comments.append(_comment(number, "\t".join(row)))
            continue
        cells = [cell.strip() for cell in row]
        if len(cells) != 10:
            cause = f"CoNLL-U needs 10 tab-separated columns, and this has {len(cells)}"
            raise InputError(cause, path, number)
        try:
            if _RANGE.fullmatch(cells[0]):
                multiwords.append(_parse_range(cells, len(words), multiwords))
                range_line = number
            elif _EMPTY_NODE.fullmatch(cells[0]):
                empty_nodes[number] = "\t".join(row).strip()
            else:
                words.append(_parse_word(cells, len(words) + 1, number))
        except ValueError as error:
            raise InputError(str(error), path, number) from None
    if multiwords and multiwords[-1].end > len(words):
        raise InputError("this range runs past the sentence's last word", path, range_line)
    if not words:
        raise InputError("this sentence has no word", path, lines[0][0])
    if astray := [n for n, node in empty_nodes.items() if int(node.split(".")[0]) > len(words)]:
        raise InputError("this empty node follows a word that is not there", path, astray[0])
    return Record(words, multiwords, comments, list(empty_nodes.values()) or ())


def _parse_range(cells: list[str], n_words: int, earlier: list[Multiword]) -> Multiword:
    """Parse a multiword token's line, which comes after `n_words` words and `earlier` ranges."""
    first, last = map(int, cells[0].split("-"))
    if first != n_words + 1 or last < first or (earlier and earlier[-1].end > n_words):
        raise ValueError(f"the range {cells[0]} must stand before its words, and overlap no other")
    misc, feats = ("" if cell == "_" else cell for cell in (cells[9], cells[5]))
    others = (*cells[2:5], *cells[6:9])
    return Multiword(
        first - 1, last, cells[1], misc, feats, others if {*others} - {"_", ""} else ()
    )


def _parse_word(cells: list[str], expected_id: int, number: int) -> Token:
    """Parse the ten cells of the word on line `number`, or raise ValueError."""
    if cells[0] != str(expected_id):
        hint = " (is the blank line between sentences missing?)" if cells[0] == "1" else ""
        raise ValueError(f"word ID {cells[0]!r} stands where {expected_id} should{hint}")
    if not 0 < len(cells[1]) <= MAX_WORD_LENGTH:
        raise ValueError(f"the word is empty, or over {MAX_WORD_LENGTH:,} characters long")
    lemma, xpos, deps, misc = ("" if cells[i] == "_" else cells[i] for i in (2, 4, 8, 9))
    upos, feats, head, deprel = ("" if cells[i] in _NO_ANSWER else cells[i] for i in (3, 5, 6, 7))
    if head and not head.isdecimal():
        raise ValueError(f"the head {head!r} is not a word number")
    return Token(
        cells[1], upos, xpos, feats, int(head) if head else None, deprel, number, lemma, misc, deps
    )
