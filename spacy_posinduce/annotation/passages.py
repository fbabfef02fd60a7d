"""Splitting a stream of text into passages short enough to analyse in bounded memory."""

import logging
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np
from spacy.language import Language
from spacy.pipeline import Sentencizer
from spacy.tokens import Doc

from ..tokenizing.scripts import ZERO_WIDTH_SPACE
from ..tokens.words import sentence_starts
from ..util.errors import MAX_WORD_LENGTH
from ..util.spelling import INVISIBLE

log = logging.getLogger(__name__)

LONGEST_PASSAGE = MAX_WORD_LENGTH
_SPACES = re.compile(rf"[\s{ZERO_WIDTH_SPACE}]+")
# A layout mark between spaces is no word, so it joins the one beside it and is not lost.
_LONE_MARKS = re.compile(rf" (?={INVISIBLE.pattern}+ )")
_FIRST_MARKS = re.compile(rf"^({INVISIBLE.pattern}+) ")
_MARKS_AS_WORD = re.compile(rf"(?<![^ ]){INVISIBLE.pattern}+ ")


class Passage(NamedTuple):
    """A paragraph of text, or part of a long one, which is analysed as one Doc."""

    text: str  # with single spaces, and a last one unless it ends inside a run of letters
    opens_paragraph: bool
    is_sentence: bool = False


def split_passages(
    blocks: Iterable[str],
    nlp: Callable[[], Language],
    longest: int | None = None,
    keeps_marks: bool = True,
) -> Iterator[Passage]:
    """Yield each line of the text as a Passage with single spaces, cutting up any long line.

    `blocks` may break anywhere. `nlp()` is called only to find a sentence end to cut at.
    Without `keeps_marks`, invisible marks that stand alone are left out, like white space.
    """
    text, opens, longest = "", True, longest or LONGEST_PASSAGE
    for part, ends_line in _line_parts(blocks):
        text = _tidy(text + part + (" " if ends_line else ""), keeps_marks)
        start = 0
        while len(text) - start > longest:
            end = start + _find_cut(text[start : start + longest], nlp())
            if end - start == longest and " " not in text[start : end + 1]:
                log.warning(
                    "%r... runs for over %s characters with no space, and is cut there",
                    text[start : start + 20],
                    f"{longest:,}",
                )
            elif text[end] == " ":
                end += 1
            yield Passage(text[start:end], opens)
            start, opens = end, False
        text = text[start:]
        if ends_line:
            if INVISIBLE.sub("", text).strip():
                yield Passage(text, opens)
            text, opens = "", True


def finds_sentences(nlp: Language) -> bool:
    """Return whether the pipeline's tokenizer, sentencizer or senter marks sentence starts."""
    factories = {nlp.get_pipe_meta(name).factory for name in nlp.pipe_names}
    return bool({"sentencizer", "senter"} & factories or getattr(nlp.tokenizer, "sentences", False))


def with_sentences(nlp: Language, doc: Doc) -> Doc:
    """Mark the Doc's sentences by punctuation, unless the pipeline finds sentences itself.

    A parser that was trained on single sentences needs running text split for it.
    """
    return doc if finds_sentences(nlp) else Sentencizer()(doc)


def _line_parts(blocks: Iterable[str]) -> Iterator[tuple[str, bool]]:
    """Split blocks of text at line breaks, and yield each part with whether it ends a line."""
    for block in blocks:
        *ended, rest = block.split("\n")
        yield from ((line, True) for line in ended)
        yield rest, False
    yield "", True


def _tidy(text: str, keeps_marks: bool) -> str:
    """Reduce white space to single spaces, and join lone invisible marks to words or drop them."""
    text = _SPACES.sub(" ", text).lstrip(" ")
    if text.isascii():
        return text
    if keeps_marks:
        return _FIRST_MARKS.sub(r"\1", _LONE_MARKS.sub("", text))
    return _MARKS_AS_WORD.sub("", text)


def _find_cut(text: str, nlp: Language) -> int:
    """Return the offset at which to cut a text that is too long for one passage.

    That is the last sentence start well clear of the end, or else just after the last space.
    """
    doc = with_sentences(nlp, nlp.make_doc(text))
    if nlp.has_pipe("sentencizer"):
        doc = nlp.get_pipe("sentencizer")(doc)
    starts = np.flatnonzero(sentence_starts(doc)[:-5])
    if len(starts) and (cut := doc[int(starts[-1])].idx):
        return cut
    return text.rfind(" ") + 1 if " " in text else len(text)
