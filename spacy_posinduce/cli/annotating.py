"""The command `posinduce annotate`."""

import os
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..util.errors import InputError
from .options import Encoding, Jobs, OutputFormat, Plain, TagMap, Tokenized
from .pipes import PIPE, STANDARD_INPUT
from .starting import start_spacy_for


def annotate(
    pipeline: Annotated[
        str, Argument(help="A pipeline's folder, an installed package's name, or a lexicon.")
    ],
    text: Annotated[
        list[Path],
        Option(help="Text, CoNLL-U or glossed text; a file, a folder, or - for a pipe. Repeats."),
    ],
    output: Annotated[
        str,
        Option(
            "--output",
            "-o",
            help="A file (.conllu, .xlsx, .flextext, .eaf), a folder/ for one an input, or -.",
        ),
    ] = "-",
    file_format: OutputFormat = "",
    keep: Annotated[
        bool, Option("--keep", help="Fill only the empty cells, and go by the others.")
    ] = False,
    confidence: Annotated[
        bool,
        Option(
            "--confidence", help="Write the chances that UPOS, HEAD and glosses are right in MISC."
        ),
    ] = False,
    sentence_per_line: Annotated[
        bool, Option("--sentence-per-line", help="Take each line for one sentence.")
    ] = False,
    offsets: Annotated[
        bool, Option("--offsets", help="Write TokenRange and the exact spacing in MISC.")
    ] = False,
    lang: Annotated[str, Option(help="The language of a lexicon, or of a new .flextext.")] = "xx",
    tokenized: Tokenized = False,
    plain: Plain = False,
    encoding: Encoding = None,
    tag_map: TagMap = None,
    jobs: Jobs = 0,
    scheduler: Annotated[
        str | None, Option(help="Annotate on the Dask scheduler at this address.")
    ] = None,
) -> None:
    """Analyse text. CoNLL-U and glossed text keep their words, and have their cells filled."""
    start_spacy_for([pipeline])

    from ..annotation.analysis import AnalysisOptions
    from ..annotation.annotate import annotate_files
    from ..annotation.folder import annotate_into
    from ..annotation.inputs import InputOptions
    from ..annotation.outputs import Output
    from ..annotation.writing import Pipeline
    from ..files.names import readable
    from ..files.outputs import claim
    from ..formats.registry import output_format

    analysis = AnalysisOptions(keep, confidence, sentence_per_line)
    source = Pipeline(pipeline, lang, tokenized, analysis)
    target = Path(output or PIPE)
    if target != PIPE and (target.is_dir() or output.endswith(("/", os.sep))):
        _check_folder(target, text, Path(pipeline))
        options = InputOptions(encoding, plain, tokenized, offsets, tag_map)
        annotate_into(target, source, text, options, jobs, scheduler, file_format)
        return
    found = output_format(None if target == PIPE else target, file_format)
    written = Output(found, text, encoding, keep, lang)
    sentences = annotate_files(
        source, text, encoding, jobs, plain, offsets, scheduler, tag_map=tag_map
    )
    if target != PIPE:
        with claim(target, [*text, Path(pipeline)], job="keep" if keep else ""):
            written.write(target, sentences)
    elif found:
        sys.stdout.buffer.write(written.to_bytes(sentences))
    else:
        # CoNLL-U is UTF-8 with bare line feeds, whatever the terminal's settings.
        sys.stdout.buffer.writelines(f"{readable(lines)}\n".encode() for lines in sentences)


def _check_folder(folder: Path, text: list[Path], pipeline: Path) -> None:
    """Refuse an output folder that lies in the pipeline, or that is asked for piped text."""
    if any(path.name == STANDARD_INPUT for path in text):
        raise InputError("standard input has no name to give its file; name a file for the output")
    if folder.resolve().is_relative_to(pipeline.resolve()):
        raise InputError("the output lies in the pipeline; choose another folder", folder)
