"""`posinduce annotate`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .options import Encoding, Jobs, Tokenized, guard_output


def annotate(
    pipeline: Annotated[
        str, Argument(help="A pipeline's folder, an installed package's name, or a lexicon.")
    ],
    text: Annotated[
        list[Path],
        Option(help="Running text or CoNLL-U; a file or folder. Repeats."),
    ],
    output: Annotated[
        Path | None, Option("--output", "-o", help="The CoNLL-U file to write. Default: print.")
    ] = None,
    lang: Annotated[str, Option(help="For a lexicon: the pipeline's language.")] = "xx",
    tokenized: Tokenized = False,
    plain: Annotated[
        bool,
        Option("--plain", help="Read a paragraph a line, whatever format the text looks like."),
    ] = False,
    encoding: Encoding = None,
    jobs: Jobs = 0,
) -> None:
    """Analyse text as CoNLL-U. CoNLL-U input keeps its words, and has its columns filled."""
    from ..annotation.annotate import Pipeline, annotate_files
    from ..files.atomic import write_lines

    if output:
        guard_output(output, *text, Path(pipeline))
    sentences = annotate_files(Pipeline(pipeline, lang, tokenized), text, encoding, jobs, plain)
    if output:
        write_lines(output, sentences)
    else:
        # CoNLL-U is UTF-8 with bare line feeds, whatever the terminal's settings.
        sys.stdout.buffer.writelines(f"{lines}\n".encode() for lines in sentences)
