"""Reading a file of any format as passages and sentences for a pipeline to analyse."""

import logging
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from spacy.language import Language

from ..files.decoding import read_lines
from ..formats.reading import kind_of, read_rows_of_text, read_running_text
from ..formats.start import Start
from ..util.errors import MAX_WORD_LENGTH, InputError
from .analysis import AnalysisOptions, Item
from .given import hints_of, read_given
from .passages import split_passages

log = logging.getLogger(__name__)

_LONGEST_LINE = 100_000  # characters in a line that is taken for one sentence


class InputOptions(NamedTuple):
    """How the files are read."""

    encoding: str | None = None
    plain: bool = False
    tokenized: bool = False
    offsets: bool = False
    tag_map: Path | None = None  # for interlinear text


class Located(NamedTuple):
    """A passage or sentence to analyse, with the file and row that it came from."""

    path: Path
    row: str  # the ID that a table or the like gives it
    item: Item
    line: str = ""  # if each line is a sentence: `7`, and `7-2` for more of a line that was cut


def read_items(
    path: Path, options: InputOptions, manner: AnalysisOptions, nlp: Callable[[], Language]
) -> Iterator[Located]:
    """Yield the passages or sentences to annotate in a file of any format, each with its place.

    For a str of text or CoNLL-U, pass `files.memory.in_memory(text)` as `path` and leave the
    encoding None. That path serves `list_files`, `short_names` and `Aligner` too, in this process.
    `nlp()` gives the pipeline, to split a long paragraph by and to read interlinear tags as it did.
    """
    kind = kind_of(path, options.encoding, options.plain)
    if kind == "counts":
        raise InputError("is a file of counts or a lexicon, and holds no sentences", path)
    start = Start(path, options.encoding, as_text=True)
    rows = None if options.plain or kind == "words" else read_rows_of_text(start)
    if options.offsets and (kind == "words" or rows is not None):
        raise InputError("--offsets needs plain text; if this is that, give --plain too", path)
    if kind == "words":
        hints = hints_of(nlp(), options.encoding, options.tag_map)
        yield from (Located(path, "", record) for record in read_given(path, hints, manner.keep))
    elif rows is not None:
        for row, text in rows:
            yield from (Located(path, row, passage) for passage in split_passages([text], nlp))
    elif options.tokenized and _is_token_a_line(start.lines):
        for passage in split_passages(
            _joined(read_lines(path, options.encoding)), nlp, keeps_marks=not options.offsets
        ):
            yield Located(path, "", passage._replace(is_sentence=True))
    elif manner.sentence_per_line:
        yield from _line_sentences(path, options, nlp)
    else:
        blocks = read_running_text(path, options.encoding, options.plain)
        passages = split_passages(blocks, nlp, keeps_marks=not options.offsets)
        yield from (Located(path, "", passage) for passage in passages)


def _line_sentences(
    path: Path, options: InputOptions, nlp: Callable[[], Language]
) -> Iterator[Located]:
    """Yield each line that has words as one passage, unless it is too long for any sentence."""
    for number, line in enumerate(read_lines(path, options.encoding), 1):
        longest_word = max(map(len, line.split()), default=0)
        is_whole = len(line) < _LONGEST_LINE and longest_word <= MAX_WORD_LENGTH
        longest = _LONGEST_LINE if is_whole else None
        passages = list(split_passages([line], nlp, longest, not options.offsets))
        if len(passages) > 1:
            message = "%s, line %d: too long for one sentence, so it is cut into %d"
            log.warning(message, path, number, len(passages))
        for n, passage in enumerate(passages, 1):
            yield Located(path, "", passage, f"{number}-{n}" if n > 1 else str(number))


def _is_token_a_line(start: list[str]) -> bool:
    """Return whether there are several words, and no line has more than one."""
    sizes = [len(line.split()) for line in start]
    return max(sizes) == 1 and sum(sizes) > 1


def _joined(lines: Iterable[str]) -> Iterator[str]:
    """Turn lines of one token each into running text, with a line end for each blank gap."""
    for is_word, run in groupby(map(str.strip, lines), bool):
        yield from (f"{line} " for line in run) if is_word else ["\n"]
