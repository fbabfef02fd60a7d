"""Writing annotated sentences in another format, with no pipeline."""

from pathlib import Path

from ..formats.annotated.conllu import format_record
from ..formats.hints import Hints
from ..formats.reading import interlinear_format
from ..formats.registry import output_format
from ..treebanks.splits import read_annotated
from .given import read_given
from .numbering import Numbering
from .outputs import Output


def convert_sentences(source: Path, target: Path, name: str, hints: Hints, lang: str) -> None:
    """Write a file's sentences in the format `name`, or else in the one that `target` ends in."""
    output = Output(output_format(target, name), [source], hints.encoding, True, lang)
    if interlinear_format(source, hints.encoding):
        records = list(read_given(source, hints, keep=True))
    else:
        records = read_annotated([source], hints)[source]
    numbering = Numbering({source: source.name}, names_files=False)
    numbered = (
        r._replace(comments=numbering.comments(r.comments, source, "", False)) for r in records
    )
    output.write(target, map(format_record, numbered))
