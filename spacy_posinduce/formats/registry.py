"""The table of formats: how each is recognised, read and written.

A new format is one module and one row of `FORMATS`; see docs/reference/formats.md. Our own native
files are no row, since `files.native.is_native` leaves no doubt about them.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from ..files.decoding import plain_suffix, unpacked_name
from ..util.errors import InputError
from .annotated import conllu, tagged, workbook
from .annotated.conllu import Record
from .hints import Hints
from .interlinear import cldf, elan, flex, toolbox
from .interlinear.documents import bare_records, described
from .interlinear.model import Document, Phrase
from .seeds import morpheme_sheets
from .seeds.dictionaries import apertium, hfst, kaikki, lift, mdf
from .seeds.dictionaries.headwords import Headword
from .seeds.entries import Entry, Kind
from .seeds.word_lists import read_table_file
from .start import Start
from .text import docbin, markup, rows, text_column


class Format(NamedTuple):
    """A row of the table. The readers that it has decide what a file of it can be given as."""

    name: str  # for messages and --format
    recognise: Callable[[Start], object] = lambda start: False
    endings: tuple[str, ...] = ()  # these settle the format, whatever the content
    # Annotated sentences. They serve as text, seed, treebank and gold.
    records: Callable[[Path, str | None], Iterator[Record]] | None = None
    has_own_tags: bool = False  # the records have tags as written in `xpos`, still to be mapped
    # Sentences of bare words, and (ID, running text) from the file's lines. Both serve as text.
    words: Callable[[Path, str | None], Iterator[Record]] | None = None
    text: Callable[[Iterable[str], Start], Iterator[tuple[str, str]]] | None = None
    describe: Callable[[Start], str] | None = None  # says more than `name` of how text was read
    # A lexicon. It serves as seed and gold.
    entries: Callable[[Path, Hints], tuple[list[Entry], Kind]] | None = None
    write: Callable[[Path, Iterable[Record]], None] | None = None
    written_endings: tuple[str, ...] = ()  # these choose `write` as `endings` do, but no reader
    # Interlinear text: a file that is read whole, and a new one from phrases and their language.
    document: Callable[[Path, str | None], Document] | None = None
    new_document: Callable[[Path, Sequence[Phrase], str], Document] | None = None
    headwords: Callable[[Path, Hints], list[Headword]] | None = None  # for a glosser


def _interlinear(
    name: str, recognise: Callable[[Start], object], kind: Any, **fields: Any
) -> Format:
    """Make the row of a kind of Document. Its `records` are bare, since labels need `Hints`."""

    def document(path: Path, encoding: str | None) -> Document:
        return described(kind.read(path, encoding))

    def records(path: Path, encoding: str | None) -> Iterator[Record]:
        return bare_records(document(path, encoding))

    new = getattr(kind, "new", None)
    return Format(name, recognise, records=records, document=document, new_document=new, **fields)


def _refusal(recognise: Callable[[Start], object], as_text: str, as_seed: str) -> Format:
    """Make a nameless row whose readers only raise InputError with these causes."""

    def refuse(cause: str, path: Path) -> NoReturn:
        raise InputError(cause, path)

    return Format(
        "",
        recognise,
        text=lambda _, start: refuse(as_text, start.path),
        entries=lambda path, _: refuse(as_seed, path),
    )


_XML_AS_TEXT = "is XML; save its text as plain text, or if it is that, give --plain"
_XML_AS_SEED = "is XML or HTML, and of those only LIFT, FLEx and ELAN are read"
_JSON = "is JSON of a kind that is not read; JSON Lines has a record a line"

CONLLU = Format("conllu", conllu.looks_like_conllu, (".conllu",), conllu.read_records)
# A workbook may also be a table, so only its content says that it has sentences.
WORKBOOK = Format(
    "workbook",
    workbook.holds_sentences,
    records=workbook.read_records,
    write=workbook.write_records,
    written_endings=(".xlsx",),
)
TAGGED = Format(
    "tagged", tagged.is_tagged, (), tagged.read_tagged, has_own_tags=True, words=tagged.read_words
)
TABLE = Format("table", entries=read_table_file)
# Of the rows with a reader for the job, the first that recognises a file wins.
FORMATS = [
    WORKBOOK,
    CONLLU,
    Format("DocBin", endings=(".spacy",), words=docbin.read_words),
    _interlinear("flextext", flex.is_flextext, flex.FlexText, endings=(".flextext",)),
    _interlinear("eaf", elan.is_eaf, elan.ElanText, endings=(".eaf",)),
    _interlinear("toolbox", toolbox.is_toolbox, toolbox.ToolboxText),
    _interlinear("cldf", cldf.is_cldf, cldf.CldfExamples),
    Format(
        "mdf",
        mdf.is_mdf,
        text=mdf.read_examples,
        entries=mdf.read_mdf,
        headwords=mdf.read_headwords,
    ),
    Format("kaikki", kaikki.is_kaikki, entries=kaikki.read_kaikki),
    Format("lift", lift.is_lift, entries=lift.read_lift, headwords=lift.read_headwords),
    Format("apertium", apertium.is_apertium, entries=apertium.read_apertium),
    Format("hfst", hfst.is_hfst, entries=hfst.read_hfst),
    Format("JSON Lines", rows.is_json_lines, text=rows.json_rows),
    Format("WikiExtractor's output", markup.is_wiki, text=markup.wiki_text),
    Format("HTML", markup.is_html, text=markup.html_text),
    Format("subtitles", markup.is_subtitles, text=markup.subtitle_text),
    _refusal(markup.is_xml, _XML_AS_TEXT, _XML_AS_SEED),
    _refusal(rows.is_json, _JSON, _JSON),
    Format("numbered lines", rows.is_numbered, text=rows.numbered_rows),
    Format("CSV", text_column.find_column, text=text_column.read, describe=text_column.describe),
    Format(
        "morphemes", morpheme_sheets.is_morpheme_sheet, headwords=morpheme_sheets.read_headwords
    ),
    TAGGED,
    TABLE,
    Format("unimorph", entries=read_table_file),
]

# The endings that each kind of output obeys. The first is the format for any other name.
# Sentences also take the endings of the rows that `write`.
_TABLES = (".tsv", ".csv", ".xlsx", ".txt")
OUTPUT_ENDINGS = {
    "sentences": (".conllu", ".conll", ".conllup", ".tsv", ".txt"),
    "a lexicon": (".lexicon", *_TABLES, ".zip"),
    "a lexicon or patterns": (".lexicon", *_TABLES, ".zip", ".json", ".jsonl"),
    "a sheet": _TABLES,
    "counts": (".counts", ".zip"),
    "a DocBin": (".spacy",),
    "toolbox": (".txt", ".sfm", ".db"),
    "flextext": (".flextext", ".xml"),
    "eaf": (".eaf", ".xml"),
    "scores": (".json", ".txt"),
    "a report": (".html", ".htm"),
}
_NEVER_PACKED = (".xlsx", ".lexicon", ".counts", ".spacy", ".zip", ".flextext", ".eaf")
# These name formats that we do not write. An ending that is in no list promises nothing.
_OTHER_ENDINGS = re.compile(
    r"\.(eaf|lift|flextext|fwdata|sfm|textgrid|cha|tei|xml|dix|lexc|hfst|vrt|srt|vtt|ndjson|ya?ml"
    r"|xls[mb]?|od[st]|numbers|docx?|rtf|pdf|md|tex|svg|png|parquet|arrow|sqlite|db|pkl|pickle|np[yz]"
    r"|tar|tgz|7z|rar|zst|lz4|lzma|br|gzip|gz|bz2|xz)"
)


def check_ending(path: Path, kind: str) -> None:
    """Raise InputError if a path's ending names a format that this kind of output cannot have.

    `kind` is a key of `OUTPUT_ENDINGS`.
    """
    ending, obeyed = plain_suffix(path), list(OUTPUT_ENDINGS[kind])
    if kind == "sentences":
        obeyed[1:1] = writers_endings()
    known = set().union(*OUTPUT_ENDINGS.values(), *(row.endings for row in FORMATS))
    if ending not in obeyed and (ending in known or _OTHER_ENDINGS.fullmatch(ending)):
        choices = " or ".join(obeyed[:4])
        raise InputError(f"we cannot write {kind} as {ending}; end the name in {choices}", path)
    written = ending if ending in obeyed else obeyed[0]
    if written in _NEVER_PACKED and unpacked_name(path) != path:
        raise InputError(f"only text is compressed; leave out {path.suffix}", path)


def writers_endings() -> list[str]:
    """List the endings of the formats, CoNLL-U aside, in which sentences can be written."""
    writers = [row for row in FORMATS if row.write or row.new_document]
    return [ending for row in writers for ending in row.endings + row.written_endings]


def output_format(path: Path | None, name: str = "") -> Format | None:
    """Return the interlinear format that --format or else the path's ending names, if any does."""
    known = {row.name: row for row in FORMATS if row.new_document}
    if name not in ("", CONLLU.name, *known):
        raise InputError(f"the format to write is one of conllu, {', '.join(known)}, not {name!r}")
    by_ending = path and format_by_ending(path, lambda row: row.new_document)
    if path and name == CONLLU.name and (by_ending or sentence_writer(path)):
        raise InputError("the name's ending is not that of --format conllu", path)
    if path and name in known:
        check_ending(path, name)
        if unpacked_name(path) != path:
            raise InputError(f"interlinear text is not compressed; leave out {path.suffix}", path)
    return known.get(name) or by_ending or None


def sentence_writer(path: Path) -> Callable[[Path, Iterable[Record]], None] | None:
    """Return the writer of annotated sentences that a path's ending names. CoNLL-U needs none."""
    named = (r for r in FORMATS if r.write and plain_suffix(path) in r.endings + r.written_endings)
    return next((row.write for row in named), None)


def find_format(start: Start, has_reader: Callable[[Format], object]) -> Format | None:
    """Return the format that a file's ending or else its content shows, or None.

    Only the rows for which `has_reader` is true are tried.
    """
    by_content = (row for row in FORMATS if has_reader(row) and row.recognise(start))
    return format_by_ending(start.path, has_reader) or next(by_content, None)


def format_by_ending(path: Path, has_job: Callable[[Format], object]) -> Format | None:
    """Return the format that claims the path's ending, among those for which `has_job` holds."""
    return next((r for r in FORMATS if has_job(r) and plain_suffix(path) in r.endings), None)


def treebank_format(path: Path, encoding: str | None = None) -> Format | None:
    """Return a file's format if it holds sentences with UD's annotation, as CoNLL-U does."""
    return find_format(Start(path, encoding), lambda row: row.records and not row.has_own_tags)


def seed_format(path: Path, hints: Hints) -> Format:
    """Return the format to read a seed in: a treebank's, the one in `hints`, or the likeliest."""
    if named := _named_format(hints):
        return treebank_format(path, hints.encoding) or named
    start = Start(path, hints.encoding)
    return find_format(start, lambda row: row.entries or row.records or row.headwords) or TABLE


def annotated_format(path: Path, hints: Hints) -> Format:
    """Return the format to read annotated sentences in. An unknown file counts as tagged text."""
    if (named := _named_format(hints)) and named.records:
        return seed_format(path, hints)
    return find_format(Start(path, hints.encoding), lambda row: row.records) or TAGGED


def _named_format(hints: Hints) -> Format | None:
    """Return the format that --format names, or a table if only --columns is given."""
    known = {row.name: row for row in FORMATS if row.name and (row.entries or row.records)}
    if hints.format not in (None, *known):
        raise InputError(f"the format is one of {', '.join(known)}, not {hints.format!r}")
    return known[hints.format or "table"] if hints.format or hints.columns else None
