"""Reading a file of any format as passages and sentences for a pipeline to analyse."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from spacy.language import Language

from ..files.decoding import read_lines
from ..formats.annotated.checks import check_completable
from ..formats.annotated.conllu import Record
from ..formats.reading import kind_of, read_rows_of_text, read_running_text, read_tokenized
from ..formats.start import Start
from ..util.errors import InputError
from .analysis import AnalysisOptions, Item
from .passages import split_passages
from .records import text_comment


class InputOptions(NamedTuple):
    """How the files are read."""

    encoding: str | None = None
    plain: bool = False
    tokenized: bool = False
    offsets: bool = False


class Located(NamedTuple):
    """A passage or sentence to analyse, with the file and row that it came from."""

    path: Path
    row: str  # the ID that a table or the like gives it
    item: Item


def read_items(
    path: Path, options: InputOptions, manner: AnalysisOptions, nlp: Callable[[], Language]
) -> Iterator[Located]:
    """Yield the passages or sentences to annotate in a file of any format, each with its place.

    For a str of text or CoNLL-U, pass `files.memory.in_memory(text)` as `path` and leave the
    encoding None. That path serves `list_files`, `short_names` and `Aligner` too, in this process.
    `nlp()` is called only to find where to split a long paragraph.
    """
    kind = kind_of(path, options.encoding, options.plain)
    if kind == "counts":
        raise InputError("is a file of counts or a lexicon, and holds no sentences", path)
    start = Start(path, options.encoding, as_text=True)
    rows = None if options.plain or kind == "words" else read_rows_of_text(start)
    if options.offsets and (kind == "words" or rows is not None):
        raise InputError("--offsets needs plain text; if this is that, give --plain too", path)
    if kind == "words":
        yield from (Located(path, "", record) for record in _records(path, options, manner))
    elif rows is not None:
        for row, text in rows:
            yield from (Located(path, row, passage) for passage in split_passages([text], nlp))
    elif options.tokenized and _is_token_a_line(start.lines):
        for passage in split_passages(_joined(read_lines(path, options.encoding)), nlp):
            yield Located(path, "", passage._replace(is_sentence=True))
    else:
        join_lines = not manner.sentence_per_line
        blocks = read_running_text(path, options.encoding, options.plain, join_lines)
        yield from (Located(path, "", passage) for passage in split_passages(blocks, nlp))


def _records(path: Path, options: InputOptions, manner: AnalysisOptions) -> Iterator[Record]:
    """Stream a tokenised file's sentences, each with a `# text` comment. Check any to be kept."""
    for record in read_tokenized(path, options.encoding):
        if not record.words:
            continue
        if manner.keep:
            check_completable(record.words, path)
        if not record.comment("text"):
            record = record._replace(comments=[*record.comments, text_comment(record)])
        yield record


def _is_token_a_line(start: list[str]) -> bool:
    """Return whether there are several words, and no line has more than one."""
    sizes = [len(line.split()) for line in start]
    return max(sizes) == 1 and sum(sizes) > 1


def _joined(lines: Iterable[str]) -> Iterator[str]:
    """Turn lines of one token each into running text, with a line end for each blank gap."""
    for is_word, run in groupby(map(str.strip, lines), bool):
        yield from (f"{line} " for line in run) if is_word else ["\n"]
