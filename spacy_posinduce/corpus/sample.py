"""Some sentences of a text, for a model to analyse and learn from."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from random import Random

from ..formats.reading import read_word_lists
from ..tokenizing.scripts import plain
from ..tokenizing.segmenter import Segmenter
from ..tokenizing.tokenization import Tokenization
from .sources import Text

# One pipeline learns from its own analysis of so many, and from an ensemble's of many more.
SAMPLE_WORDS, ENSEMBLE_WORDS = 20_000, 200_000
_LENGTHS = range(4, 45)
# So much of the start of the text is drawn from, shared among its files.
_MOST_CHARACTERS = 4_000_000
_CHARACTERS_A_WORD = 6
_LONGEST_LINE = 10_000
_MOST_FILES = 200


def sample_sentences(text: Text, tokenization: Tokenization, most_words: int) -> list[list[str]]:
    """Draw distinct sentences from the start of the text, until they have `most_words` words.

    Each file gives one in turn, so that a short file of the right kind is not drowned.
    """
    files = [(path, kind) for path, kind in text.kinds if kind != "counts"]
    files, segmenter = files[:: 1 + len(files) // _MOST_FILES], Segmenter(tokenization)
    streams = [
        _word_lists(path, text.encoding, _MOST_CHARACTERS // len(files))
        if kind == "words"
        else _sentences(text.running_text(path), _MOST_CHARACTERS // len(files), segmenter)
        for path, kind in files
    ]
    sample: dict[tuple[str, ...], None] = {}
    size = 0
    while streams and size < most_words:
        stream = streams.pop(0)
        if (words := next(stream, None)) is None:
            continue
        streams.append(stream)
        if len(words) in _LENGTHS and all(map(str.strip, words)) and tuple(words) not in sample:
            sample[tuple(words)] = None
            size += len(words)
    return list(map(list, sample))


def first_words(sentences: Iterable[list[str]], words: int) -> list[list[str]]:
    """Take the first sentences, until they have so many words."""
    taken = []
    for sentence in sentences:
        if words <= 0:
            break
        taken.append(sentence)
        words -= len(sentence)
    return taken


def _word_lists(path: Path, encoding: str | None, characters: int) -> Iterator[list[str]]:
    """Shuffle the sentences in about the first `characters` of a file that is split into words."""
    sentences = []
    for words in read_word_lists(path, encoding):
        sentences.append(words)
        if (characters := characters - _CHARACTERS_A_WORD * len(words)) <= 0:
            break
    yield from Random(0).sample(sentences, len(sentences))


def _sentences(blocks: Iterator[str], characters: int, segmenter: Segmenter) -> Iterator[list[str]]:
    """Shuffle the lines in the first `characters` of running text, and split them into words."""
    lines: list[str] = []
    for block in blocks:
        lines += plain(block[:characters]).split("\n")
        if (characters := characters - len(block)) <= 0:
            break
    for line in Random(0).sample(lines, len(lines)):
        paragraph = segmenter.paragraph(line[:_LONGEST_LINE])
        words = segmenter.words(paragraph.tokens)
        starts = [i for i, opens in enumerate(segmenter.sentence_starts(paragraph)) if opens]
        for start, end in pairwise([*starts, len(words)]):
            yield [word for token in words[start:end] for word in token]
