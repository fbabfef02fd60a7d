"""Giving each sentence an ID that is unique, and that leads back to its file and row."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from ..formats.annotated.plus import declared_columns
from .records import NEW_PARAGRAPH

_SENT_ID = re.compile(r"# *sent_id *= *(.*)")
_NEW_DOC = re.compile(r"# *newdoc\b")
# UD allows an ID no space, and keeps the slash for parallel treebanks.
_NOT_IN_ID = re.compile(r"[\s/]+")


class Numbering:
    """Gives IDs to the sentences of one output, in the order that they are written."""

    def __init__(
        self, names: Mapping[Path, str], names_files: bool, lines: Iterable[str] = ()
    ) -> None:
        """Take each input file's name. With `names_files`, IDs and `# newdoc` lines include it.

        An input with no name to set our IDs apart gives its `lines`, whose IDs are then avoided.
        """
        self._reserved = {found[1].strip() for found in map(_SENT_ID.match, lines) if found}
        self._names, self._names_files = names, names_files
        self._path: Path | None = None
        self._counts: Counter[str] = Counter()  # the sentences so far, by what their IDs start with
        self._given: set[str] = set()
        self.renamed = 0  # sentences whose own ID an earlier one had

    def comments(
        self, comments: Sequence[str], path: Path, row: str, is_conllu: bool, line: str = ""
    ) -> list[str]:
        """Return a sentence's comments with a unique `sent_id`, and `# newdoc` if it opens a file.

        The sentence's own ID stays unless an earlier one had it. `row` is its table row's ID, and
        `line` its line's number if each is a sentence.
        """
        # This line must be the output's first, and the reader has made all such lines alike.
        columns = [c for c in comments if declared_columns(c)] if self._path is None else []
        comments, name = [c for c in comments if not declared_columns(c)], self._names[path]
        # A CoNLL-U file's own IDs may be bare numbers, which ours must not meet.
        prefix = _joined(name if self._names_files or is_conllu else "", row, line)
        given = next((i for i, comment in enumerate(comments) if _SENT_ID.match(comment)), None)
        if given is None:
            place = sum(c.startswith(NEW_PARAGRAPH) or bool(_NEW_DOC.match(c)) for c in comments)
            comments.insert(place, f"# sent_id = {self._next_id(prefix, is_whole=bool(line))}")
        elif not (own := _SENT_ID.sub(r"\1", comments[given])):
            comments[given] = f"# sent_id = {self._next_id(prefix)}"
        elif own in self._given:
            comments[given] = f"# sent_id = {self._next_id(_joined(name, own))}"
            self.renamed += 1
        else:
            self._given.add(own)
        if self._names_files and path != self._path and not any(map(_NEW_DOC.match, comments)):
            comments.insert(0, f"# newdoc id = {name}")
        self._path = path
        return columns[:1] + comments

    def _next_id(self, prefix: str, is_whole: bool = False) -> str:
        """Return the prefix with its next number, passing over IDs that the input has used.

        A prefix that `is_whole` gets a number only if it has been used.
        """
        found = prefix = _NOT_IN_ID.sub("_", prefix)
        while not is_whole or found in self._given or found in self._reserved:
            self._counts[prefix] += 1
            found, is_whole = _joined(prefix, str(self._counts[prefix])), True
        return found


def _joined(*parts: str) -> str:
    return "-".join(filter(None, parts))


def short_names(files: Sequence[Path]) -> dict[Path, str]:
    """Map each file to its path from the deepest folder that holds them all."""
    places = {path: path.absolute() for path in files}
    with suppress(ValueError):  # They may lie on different drives.
        top = os.path.commonpath([place.parent for place in places.values()])
        places = {path: place.relative_to(top) for path, place in places.items()}
    return {path: place.as_posix() for path, place in places.items()}
