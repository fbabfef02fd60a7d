"""`posinduce annotate`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .options import Encoding, Jobs, Plain, Tokenized, guard_output
from .pipes import PIPE


def annotate(
    pipeline: Annotated[
        str, Argument(help="A pipeline's folder, an installed package's name, or a lexicon.")
    ],
    text: Annotated[
        list[Path],
        Option(help="Running text or CoNLL-U; a file, a folder, or - for a pipe. Repeats."),
    ],
    output: Annotated[
        Path | None, Option("--output", "-o", help="The CoNLL-U file to write. Default: print.")
    ] = None,
    keep: Annotated[
        bool, Option("--keep", help="In CoNLL-U, fill only the empty cells, and go by the others.")
    ] = False,
    confidence: Annotated[
        bool, Option("--confidence", help="Write the chances that UPOS and HEAD are right in MISC.")
    ] = False,
    sentence_per_line: Annotated[
        bool, Option("--sentence-per-line", help="Take each line for one sentence.")
    ] = False,
    offsets: Annotated[
        bool, Option("--offsets", help="Write TokenRange and the exact spacing in MISC.")
    ] = False,
    lang: Annotated[str, Option(help="For a lexicon: the pipeline's language.")] = "xx",
    tokenized: Tokenized = False,
    plain: Plain = False,
    encoding: Encoding = None,
    jobs: Jobs = 0,
) -> None:
    """Analyse text as CoNLL-U. CoNLL-U input keeps its words, and has its columns filled."""
    from ..annotation.analysis import Manner
    from ..annotation.annotate import Pipeline, annotate_files
    from ..files.atomic import write_lines

    output = None if output == PIPE else output
    if output:
        guard_output(output, *text, Path(pipeline))
    source = Pipeline(pipeline, lang, tokenized, Manner(keep, confidence, sentence_per_line))
    sentences = annotate_files(source, text, encoding, jobs, plain, offsets)
    if output:
        write_lines(output, sentences)
    else:
        # CoNLL-U is UTF-8 with bare line feeds, whatever the terminal's settings.
        sys.stdout.buffer.writelines(f"{lines}\n".encode() for lines in sentences)
