"""UD's `TokenRange`, `SpacesBefore` and `SpacesAfter`, by which a text can be rebuilt exactly."""

import re
from pathlib import Path

from ..files.decoding import read_as_saved
from ..formats.annotated.conllu import Record, has_space_after, with_misc
from ..util.errors import InputError
from ..util.spelling import INVISIBLE_MARKS, normalize

_ESCAPES = str.maketrans(
    {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n", "|": r"\p", "\\": "\\\\"}
)
_UNSEEN = re.compile(f"[\\s\u200b{INVISIBLE_MARKS}]+")
_SPACE = "[\\s\u200b\ufeff]"
# An invisible mark between spaces belongs to no word.
_SPACES = re.compile(f"(?:{_SPACE}|(?<={_SPACE})[{INVISIBLE_MARKS}]+(?={_SPACE}|$))*")
# So much of the file is kept at hand, and a word is far shorter.
_AHEAD = 2**16


class Aligner:
    """Finds each token in a file as it was saved, in order. Offsets count characters, from 0.

    A byte-order mark at the start is not counted, so the encoding makes no difference.
    """

    def __init__(self, path: Path, encoding: str | None, is_last: bool = True) -> None:
        """Open the file. It `is_last` if no other follows it in the output."""
        self._path, self._blocks = path, filter(None, read_as_saved(path, encoding))
        self._text, self._at, self._dropped = next(self._blocks, "").removeprefix("\ufeff"), 0, 0
        self._is_last = is_last

    def align(self, record: Record) -> Record:
        """Add `TokenRange` and any unusual spacing to the MISC of the file's next sentence."""
        words, multiwords = list(record.words), []
        for token in record.tokens():
            misc = with_misc(token.misc, self._next(token.form, has_space_after(token.misc)))
            if token in record.multiwords:
                multiwords.append(token._replace(misc=misc))
            else:
                words[token.start] = words[token.start]._replace(misc=misc)
        return record._replace(words=words, multiwords=multiwords)

    def _next(self, form: str, has_space: bool) -> dict[str, str]:
        """Move past the next token and the spaces around it, and return its MISC fields."""
        before = self._take(_SPACES if _UNSEEN.match(form) else _UNSEEN)
        start = self._dropped + self._at
        self._pass(form)
        place = f"{start}:{self._dropped + self._at}"
        after = self._take(_SPACES)
        # UD allows no SpaceAfter=No before the next file's `# newdoc`.
        is_bare_end = has_space and not after and self._at == len(self._text)
        return {
            **({"SpaceAfter": "No"} if is_bare_end and self._is_last else {}),
            "SpacesBefore": _escaped(before),
            "SpacesAfter": "" if after == " " else _escaped(after),
            "TokenRange": place,
        }

    def _take(self, pattern: re.Pattern[str]) -> str:
        """Move past whatever the pattern matches here, even across blocks, and return that text."""
        taken = ""
        while True:
            self._read_ahead()
            if not (found := pattern.match(self._text, self._at)) or not found[0]:
                return taken
            taken, self._at = taken + found[0], found.end()

    def _pass(self, form: str) -> None:
        """Move past the token `form`, or raise an InputError if it does not stand here.

        The file may have decomposed letters, and other spaces inside a word.
        """
        if self._text.startswith(form, self._at):
            self._at += len(form)
            return
        wanted = _UNSEEN.sub("", form)
        for end in range(self._at + 1, min(len(self._text), self._at + _AHEAD) + 1):
            if normalize(_UNSEEN.sub("", self._text[self._at : end])) == wanted:
                marks = form[len(form.rstrip(INVISIBLE_MARKS)) :]
                self._at = end + len(marks) if self._text.startswith(marks, end) else end
                return
        raise InputError(f"the token {form!r} cannot be found where it should be", self._path)

    def _read_ahead(self) -> None:
        """Read more of the file if little is left at hand, and drop the text already passed."""
        while len(self._text) - self._at < _AHEAD and (more := next(self._blocks, "")):
            self._dropped += self._at
            self._text, self._at = self._text[self._at :] + more, 0


def _escaped(spaces: str) -> str:
    """Write white space as UD's `SpacesAfter` does, with an escape for each character."""
    return "".join(c if c.isprintable() else f"\\u{ord(c):04X}" for c in spaces.translate(_ESCAPES))


def unescaped(spaces: str) -> str:
    """Read white space as UD's `SpacesAfter` writes it."""
    plain = {escape: chr(code) for code, escape in _ESCAPES.items()}
    escapes = re.compile(r"\\u([0-9A-Fa-f]{4})|\\[strnp\\]")
    return escapes.sub(
        lambda found: chr(int(found[1], 16)) if found[1] else plain[found[0]], spaces
    )
