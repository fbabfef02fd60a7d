"""Annotated sentences as interlinear text: in the file that they came from, or in a new one."""

import logging
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..files.atomic import write_output
from ..files.decoding import list_files, read_as_saved
from ..files.memory import in_memory
from ..formats.interlinear.records import filled_phrases
from ..formats.reading import interlinear_format, new_document, parsed, write_annotated
from ..formats.registry import Format
from ..util.messages import plural, some

log = logging.getLogger(__name__)


class Output(NamedTuple):
    """How the sentences that were annotated from some files are to be written."""

    format: Format | None  # an interlinear one; None for CoNLL-U, or whatever a file's name says
    sources: Sequence[Path]
    encoding: str | None = None
    keep: bool = False
    lang: str = "xx"

    def write(self, path: Path, sentences: Iterable[str]) -> None:
        """Write sentences, each given as CoNLL-U."""
        if self.format:
            write_output(path, self.to_bytes(sentences, path))
        else:
            write_annotated(path, sentences)

    def to_text(self, sentences: Iterable[str]) -> str:
        """Return what `write` would save, as a string."""
        if not self.format:
            return "".join(f"{lines}\n" for lines in sentences)
        return "".join(read_as_saved(in_memory(self.to_bytes(sentences)), self.encoding))

    def to_bytes(self, sentences: Iterable[str], path: Path = Path("Text")) -> bytes:
        """Return the interlinear file. With `keep`, a lone source of its kind comes back whole."""
        assert self.format and self.format.document
        records, files = list(parsed(sentences, path)), list_files(self.sources)
        formats = {file: interlinear_format(file, self.encoding) for file in files}
        if self.keep and list(formats.values()) == [self.format]:
            document = self.format.document(files[0], self.encoding)
            document.fill(filled_phrases(document, records))
            log.info("Filled %s in %s", plural(document.filled, "gap"), files[0])
            return document.to_bytes()
        if interlinear := [str(file) for file, found in formats.items() if found]:
            log.warning(
                "This is a new file, without the times, IDs and other tiers of %s. To have a file "
                "back whole, give it alone, with --keep, and write it in its own format",
                some(interlinear),
            )
        return new_document(self.format, path, records, self.lang).to_bytes()
