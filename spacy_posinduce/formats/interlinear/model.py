"""One model of an interlinear text, whatever file it came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ...files.decoding import open_bytes
from ..annotated.glossed import Analysis, is_gap

TEXT, WORDS, MORPHEMES, GLOSSES, TAGS, TRANSLATION = ROLES = (
    *("text", "words", "morphemes"),
    *("glosses", "tags", "translation"),
)
ANALYSIS = (MORPHEMES, GLOSSES, TAGS)


@dataclass
class Word:
    """A word or a mark of punctuation, with whatever the file says of it."""

    form: str
    analysis: Analysis = field(default_factory=Analysis)
    tag: str = ""
    gloss: str = ""  # of the whole word
    lemma: str = ""
    guessed: frozenset[str] = frozenset()  # the roles whose cells are a program's guesses
    line: int = 0


@dataclass
class Phrase:
    """A sentence or utterance."""

    words: list[Word]
    text: str = ""  # as written, if the file has it apart from the words
    translations: dict[str, str] = field(default_factory=dict)  # by language; the chosen one first
    id: str = ""
    speaker: str = ""
    opens_paragraph: bool = False
    # By role, the lines that could not be matched with the words.
    unplaced: dict[str, str] = field(default_factory=dict)


class Document:
    """A file of interlinear text. It keeps all that it read, so as to write it back whole."""

    kind = ""  # the format's name, for messages

    def __init__(self, path: Path) -> None:
        self.path = path
        self.phrases: list[Phrase] = []
        self.tiers: dict[str, list[str]] = {}  # the names of those that were read, by role
        self.unread: list[str] = []
        self.guessed_tiers: list[str] = []  # we made them, and a person may have corrected them
        self.faults: list[tuple[int, str]] = []  # lines that do not match, each with the cause
        self.filled = 0  # how many cells `fill` has written
        self.is_new = False  # it was made here, and `path` is where it will go

    def fill(self, phrases: Sequence[Phrase]) -> None:
        """Write what these phrases have into the file's gaps. They have the words of `phrases`."""
        raise NotImplementedError

    def to_bytes(self) -> bytes:
        """Return the file, which is byte for byte as it was read if nothing has been filled in."""
        if self.filled or self.is_new:
            return self.serialise()
        with open_bytes(self.path) as file:
            return file.read()

    def serialise(self) -> bytes:
        """Write the file anew from what is held of it."""
        raise NotImplementedError

    def check_counts(self, words: Iterable[Word], line: int = 0) -> None:
        """Note a fault for each word whose morphemes and glosses differ in number."""
        for word in words:
            morphemes, glosses = word.analysis
            if morphemes and word.analysis.is_glossed and not word.analysis.is_aligned:
                counts = f"{len(morphemes)} and {len(glosses)}"
                cause = f"the morphemes and glosses of {word.form!r} differ in number ({counts})"
                self.faults.append((line or word.line, cause))


def stem_tag(tags: Sequence[str], morphemes: Sequence[str], analysis: Analysis) -> str:
    """Choose a word's tag among those of its morphemes, which are given with their own marks."""
    if len(tags) > 1 and len(tags) == len(morphemes):
        free = [i for i, piece in enumerate(morphemes) if piece == piece.strip("-=~")]
        tags = [tags[free[0]]] if len(free) == 1 else tags
    if len(tags) > 1:
        # An affix's tag often repeats its gloss.
        glosses = {gloss.strip("=") for gloss in analysis.glosses}
        own = [tag for tag in tags if tag.strip("-=") not in glosses and not is_gap(tag)]
        tags = own if len(own) == 1 else [tags[min(analysis.stem, len(tags) - 1)]]
    return "" if not tags or is_gap(tags[0]) else tags[0].strip("-=") or tags[0]
