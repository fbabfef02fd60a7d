"""The command `posinduce annotate`."""

import os
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..util.errors import InputError
from .options import Encoding, Jobs, Plain, Tokenized
from .pipes import PIPE, STANDARD_INPUT


def annotate(
    pipeline: Annotated[
        str, Argument(help="A pipeline's folder, an installed package's name, or a lexicon.")
    ],
    text: Annotated[
        list[Path],
        Option(help="Running text or CoNLL-U; a file, a folder, or - for a pipe. Repeats."),
    ],
    output: Annotated[
        str,
        Option(
            "--output",
            "-o",
            help="A .conllu or .xlsx file, a folder/ for a file an input, or - to print.",
        ),
    ] = "-",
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
    scheduler: Annotated[
        str | None, Option(help="Annotate on the Dask scheduler at this address.")
    ] = None,
) -> None:
    """Analyse text as CoNLL-U. CoNLL-U input keeps its words, and has its columns filled."""
    from ..annotation.analysis import AnalysisOptions
    from ..annotation.annotate import annotate_files
    from ..annotation.folder import annotate_into
    from ..annotation.inputs import InputOptions
    from ..annotation.writing import Pipeline
    from ..files.names import readable
    from ..files.outputs import claim
    from ..formats.reading import write_annotated

    analysis = AnalysisOptions(keep, confidence, sentence_per_line)
    source = Pipeline(pipeline, lang, tokenized, analysis)
    target = Path(output or PIPE)
    if target != PIPE and (target.is_dir() or output.endswith(("/", os.sep))):
        _check_folder(target, text, Path(pipeline))
        options = InputOptions(encoding, plain, tokenized, offsets)
        annotate_into(target, source, text, options, jobs, scheduler)
        return
    sentences = annotate_files(source, text, encoding, jobs, plain, offsets, scheduler)
    if target != PIPE:
        with claim(target, [*text, Path(pipeline)], job="keep" if keep else ""):
            write_annotated(target, sentences)
    else:
        # CoNLL-U is UTF-8 with bare line feeds, whatever the terminal's settings.
        sys.stdout.buffer.writelines(f"{readable(lines)}\n".encode() for lines in sentences)


def _check_folder(folder: Path, text: list[Path], pipeline: Path) -> None:
    """Refuse an output folder that lies in the pipeline, or that is asked for piped text."""
    if any(path.name == STANDARD_INPUT for path in text):
        raise InputError("standard input has no name to give its file; name a file for the output")
    if folder.resolve().is_relative_to(pipeline.resolve()):
        raise InputError("the output lies in the pipeline; choose another folder", folder)
