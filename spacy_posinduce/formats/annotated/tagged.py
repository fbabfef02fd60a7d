"""Tagged text with no trees: a word and a tag a line, or `word/TAG`, `word|TAG` and `word_TAG`."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from ...files.decoding import read_lines
from ...files.tables import Row, read_rows
from ...util.errors import MAX_WORD_LENGTH, InputError
from ...util.messages import plural
from .. import notation
from ..hints import Hints
from ..labels import LabelReader, Place
from ..start import Start, warn_of_guess
from ..tags.tagsets import Column
from .conllu import Record, Sentence, Token
from .layouts import (
    COLUMNS,
    TaggedLayout,
    column_rows,
    find_tagged_layout,
    is_comment,
    repeats_like_text,
    split_pair,
)

log = logging.getLogger(__name__)

# No running text goes on for this many tokens with hardly a repeat.
_TOKENS_TO_TELL = 100
_LEAST_REPEATS = 0.05
_FEW_PARTS = 10
# A tagset is a few values that recur.
_LEAST_TAGS, _USES_A_TAG = 20, 4


def is_tagged(start: Start) -> bool:
    """Return whether a file is tagged text, and not prose or, given as a seed, a word list."""
    if (layout := find_tagged_layout(start)) is None:
        return False
    if start.as_text:
        return _is_unlike_prose(layout, start.lines)
    return layout.separator != COLUMNS or _is_unlike_word_list(layout)


def _is_unlike_prose(layout: TaggedLayout, start: list[str]) -> bool:
    """Return whether the tags are clearly tags: a poem or list of towns has two words a line."""
    parts = re.findall(r"[^\s/|_,;]+", "\n".join(start))
    if sum(part in notation.UD_TAGS for part in parts) >= max(2, len(parts) / _FEW_PARTS):
        return True
    if layout.separator != COLUMNS:
        # One word such as "and/or", however often it comes, makes no tagset.
        inline = set(re.findall(rf"{re.escape(layout.separator)}(\w+)", "\n".join(start)))
        return len(parts) >= _FEW_PARTS and len(inline) > 1
    tags = Counter(row.cells[1] for row in layout.rows if row and len(row.cells) > 1)
    is_closed_set = tags.total() >= max(_LEAST_TAGS, _USES_A_TAG * len(tags))
    are_codes = None in layout.rows and not any(tag.islower() and tag.isalpha() for tag in tags)
    has_tabs = any("\t" in line for line in start)
    return layout.has_header or layout.width > 2 or (is_closed_set and (has_tabs or are_codes))


def _is_unlike_word_list(layout: TaggedLayout) -> bool:
    """Return whether two columns hold sentences: rows repeat, or gaps part runs of mixed tags."""
    if layout.width > 2:
        return False  # the reader of tables makes use of the other columns
    sentences = list(_group(layout.rows))
    tokens = list(chain.from_iterable(sentences))
    if repeats_like_text(len(tokens), _count_distinct(tokens)):
        return True
    are_mixed = sum(len({t.xpos for t in s}) > 1 for s in sentences) > max(1, len(sentences) / 2)
    are_plain = not any(re.search(r"\w[,/=]\w| or ", token.xpos) for token in tokens)
    return are_mixed and are_plain and not layout.has_header and not is_word_list(sentences)


def is_word_list(sentences: list[Sentence]) -> bool:
    """Return whether tagged text is long and hardly repeats a token, as a list of words is."""
    tokens = list(chain.from_iterable(sentences))
    repeats = len(tokens) - _count_distinct(tokens)
    return len(tokens) >= _TOKENS_TO_TELL and repeats < _LEAST_REPEATS * len(tokens)


def map_tags(files: Sequence[tuple[Path, list[Record]]], hints: Hints) -> None:
    """Interpret the tags that the files' words have as written in `xpos`, changing them in place.

    Either all become `upos` and `feats`, or all stay in `xpos` as a tagset of their own.
    """
    reader = LabelReader(", ".join(str(path) for path, _ in files), hints)
    uses = (
        (word.xpos, Place(path, word.line))
        for path, records in files
        for record in records
        for word in record.words
    )
    annotations = {tag: _annotation(found) for tag, found in reader.read(uses, Column.TEXT).items()}
    reader.finish()
    for path, records in files:
        for record in records:
            record.words[:] = [word._replace(**annotations[word.xpos]) for word in record.words]
        _report(path, [record.words for record in records])


def read_words(path: Path, encoding: str | None = None) -> Iterator[Record]:
    """Stream the words of each sentence, and then warn that the tags were left out."""
    tags = 0
    for record in read_tagged(path, encoding):
        tags += len(record.words)
        yield Record(list(map(Token, record.forms())))
    warn_of_guess(path, f"tagged text, and left out {plural(tags, 'tag')}")


def read_tagged(path: Path, encoding: str | None = None) -> Iterator[Record]:
    """Stream the sentences of tagged text, with each tag in `xpos` just as it is written."""
    layout = find_tagged_layout(Start(path, encoding))
    if layout and layout.separator != COLUMNS:
        rows = _inline_rows(path, encoding, layout.separator, layout.is_token_a_line)
    else:
        rows = _checked_rows(read_rows(path, encoding), layout.width if layout else 2, path)
    for sentence in _group(rows):
        for token in sentence:
            if not 0 < len(token.form) <= MAX_WORD_LENGTH:
                cause = f"the word is empty, or over {MAX_WORD_LENGTH:,} characters long"
                raise InputError(cause, path, token.line)
        yield Record(sentence)


def _checked_rows(rows: list[Row], width: int, path: Path) -> Iterator[Row | None]:
    """Yield the rows of tokens, with None at each gap. Refuse a row that is no word and tag."""
    for row in column_rows(rows, path)[0]:
        if row and row.faults:
            cause = f"{min(row.faults.values())}; format it as text and type it again"
            raise InputError(cause, path, row.line)
        if row and not 2 <= len(row.cells) <= width:
            cause = f"{' '.join(row.cells)[:60]!r} is not a word and a tag (write _ for no tag)"
            raise InputError(cause, path, row.line)
        yield row


def _inline_rows(
    path: Path, encoding: str | None, separator: str, is_token_a_line: bool
) -> Iterator[Row | None]:
    """Yield a row of word and tag for each `word/TAG` token, and None at each sentence's end."""
    is_top = True
    for number, line in enumerate(read_lines(path, encoding), 1):
        pairs = [] if is_comment(line) else [split_pair(x, separator) for x in line.split()]
        if is_top and pairs and not any(pairs):
            log.warning("%s, line %d: %r has no tags; skipped", path, number, line[:60])
            continue
        is_top = is_top and not pairs
        if not all(pairs):
            bare = line.split()[pairs.index([])]
            raise InputError(f"{bare[:60]!r} is not word{separator}TAG", path, number)
        yield from (Row(number, pair) for pair in pairs)
        if not (is_token_a_line and pairs):
            yield None


def _group(rows: Iterable[Row | None]) -> Iterator[Sentence]:
    """Gather rows of word and tag into sentences, ending one at each None."""
    sentence: Sentence = []
    for row in chain(rows, [None]):
        if row:
            sentence.append(Token(row.cells[0], xpos="".join(row.cells[1:2]), line=row.line))
        elif sentence:
            yield sentence
            sentence = []


def _count_distinct(tokens: list[Token]) -> int:
    return len({(t.form, t.upos, t.xpos, t.feats) for t in tokens})


def _annotation(readings: list[str]) -> dict:
    """Return the `upos`, `xpos` and `feats` that a tag with these readings gives a token.

    All are empty if the tag leaves a choice, as `NOUN/VERB` does.
    """
    reading = readings[0] if len(readings) == 1 else ""
    pos, tags = notation.values(reading, "POS"), notation.values(reading, "TAG")
    if len(pos) > 1 or len(tags) > 1:
        return _annotation([])
    others = (a for a in notation.parse(reading) if notation.feature_of(a) not in ("POS", "TAG"))
    xpos = notation.unescape_tag("".join(tags))
    return {"upos": "".join(pos), "xpos": xpos, "feats": notation.render(others)}


def _report(path: Path, sentences: list[Sentence]) -> None:
    """Log the size of a file of tagged text and any untagged tokens. Refuse an empty file."""
    if not sentences:
        raise InputError("holds no tagged word", path)
    tokens = list(chain.from_iterable(sentences))
    size = "a word list" if is_word_list(sentences) else f"{len(sentences):,} sentences"
    log.info("Read %s as tagged text: %s tokens in %s", path, f"{len(tokens):,}", size)
    if bare := [token.line for token in tokens if not (token.upos or token.xpos)]:
        log.warning("%s: %d tokens have no tag, the first on line %d", path, len(bare), bare[0])
