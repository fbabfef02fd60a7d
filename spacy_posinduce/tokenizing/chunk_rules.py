"""Where spaCy's rules cut the chunks between spaces, and where no cut is allowed."""

import re
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

import regex

from ..util.caches import MOST_ENTRIES
from ..util.look_alikes import typewriter

Cuts = list[int]  # the offsets at which a chunk is cut, in order

_ADDRESS = re.compile(
    r"(?:\b[a-z]{3,6}://|\bwww\.)[^\s<>\"]*[\w/]|\b\w[\w.+-]*@[\w-]+(?:\.[\w-]+)+"
)
_INNER_HYPHEN = regex.compile(r"(?<=\w)-(?=\w)")
_GRAPHEME = regex.compile(r"\X")
_LETTER_APOSTROPHE = "ʼ"
_BESIDE_A_LETTER = re.compile(r"(?<=[^\W\d])'|'(?=[^\W\d])")
# spaCy takes a dash off the edge of a word, and leaves a hyphen there.
_EDGE_DASH = re.compile(r"(?<!\w)[‒–]|[‒–](?!\w)")


class ChunkRules:
    """A rule-based spaCy tokenizer, asked about many chunks at once."""

    def __init__(self, make_tokenizer: Callable[[], Any]) -> None:
        self._make, self.tokenizer = make_tokenizer, make_tokenizer()
        self._most_lexemes = len(self.tokenizer.vocab) + MOST_ENTRIES
        self._special = set(self.tokenizer.rules)

    def cuts(self, chunks: Sequence[str]) -> list[Cuts]:
        """Return the offsets at which the rules cut each chunk."""
        asked = [chunk for chunk in chunks if not chunk.isalpha() or chunk in self._special]
        found = dict(zip(asked, self._ask(asked), strict=False)) if asked else {}
        return [found.get(chunk, []) for chunk in chunks]

    def _ask(self, chunks: list[str]) -> list[Cuts]:
        """Run the tokenizer once over all the chunks, and return each chunk's cuts."""
        # The tokenizer's vocabulary keeps every string that it meets, even inside a memory zone.
        if len(self.tokenizer.vocab) > self._most_lexemes:
            self.tokenizer = self._make()
        # A line break is a token of its own, so no rule can reach from one chunk into the next.
        doc = self.tokenizer("\n".join(chunks) + "\n")
        line_break, found, lengths = doc.vocab.strings["\n"], [], list[int]()
        for orth, length in doc.to_array(["ORTH", "LENGTH"]).tolist():
            if orth == line_break:
                found.append(list(accumulate(lengths[:-1])))
                lengths = []
            else:
                lengths.append(length)
        return found


def for_rules(chunk: str, apostrophe_is_letter: bool) -> str:
    """Respell a chunk's quotes and dashes as spaCy's rules expect them, keeping its length.

    With `apostrophe_is_letter`, an apostrophe beside a letter becomes ʼ, which the rules never cut
    off.
    """
    if chunk.isalpha():
        return chunk
    if not chunk.isascii():
        parts = _EDGE_DASH.sub("—", chunk).split(_LETTER_APOSTROPHE)
        chunk = _LETTER_APOSTROPHE.join(map(typewriter, parts))
    return _BESIDE_A_LETTER.sub(_LETTER_APOSTROPHE, chunk) if apostrophe_is_letter else chunk


def inside_addresses(chunk: str) -> set[int]:
    """Return the offsets in the chunk that lie inside a URL or an e-mail address."""
    if "@" not in chunk and "://" not in chunk and "www." not in chunk:
        return set()
    return {i for found in _ADDRESS.finditer(chunk) for i in range(found.start() + 1, found.end())}


def outside_hyphenated_words(chunk: str, cuts: Cuts) -> Cuts:
    """Return the cuts, without those beside a hyphen inside a word."""
    inside = {i for hyphen in _INNER_HYPHEN.finditer(chunk) for i in hyphen.span()} if cuts else ()
    return [i for i in cuts if i not in inside]


def between_graphemes(chunk: str, cuts: Cuts) -> Cuts:
    """Return the cuts, without those inside what is seen as one character, such as a flag."""
    if not cuts or chunk.isascii():
        return cuts
    edges = set(accumulate(map(len, _GRAPHEME.findall(chunk))))
    return [i for i in cuts if i in edges]
