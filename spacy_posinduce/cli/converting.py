"""`posinduce convert`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from .options import Encoding, Lang, Output, OutputFormat, TagMap
from .outputs import writes


@writes()
def convert(
    treebank: Annotated[Path, Argument(help="CoNLL-U, or tagged or glossed text.")],
    output: Output,
    file_format: OutputFormat = "",
    lang: Lang = "xx",
    encoding: Encoding = None,
    tag_map: TagMap = None,
) -> None:
    """Write annotated sentences as .spacy, .conllu, .xlsx, .flextext, .eaf or Toolbox's text.

    Unlike `spacy convert`, it keeps multiword tokens' words.
    """
    from ..annotation.converting import convert_sentences
    from ..files.decoding import plain_suffix
    from ..formats.annotated.slips import mend_slips
    from ..formats.hints import Hints
    from ..formats.registry import check_ending, writers_endings
    from ..training.corpora import write_docbin
    from ..treebanks.splits import read_annotated

    hints = Hints(encoding, tag_map)
    if file_format or plain_suffix(output) in (".conllu", *writers_endings()):
        convert_sentences(treebank, output, file_format, hints, lang)
        return
    check_ending(output, "a DocBin")
    (records,) = read_annotated([treebank], hints).values()
    mend_slips({treebank: records})
    write_docbin(output, [record.words for record in records])
