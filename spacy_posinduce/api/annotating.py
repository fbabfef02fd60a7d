"""`annotate`: what `posinduce annotate` prints, as a string."""

import os
from pathlib import Path

from spacy.language import Language

from ..annotation.analysis import AnalysisOptions
from ..annotation.annotate import annotate_files
from ..annotation.folder import annotate_into
from ..annotation.inputs import InputOptions
from ..annotation.numbering import Numbering
from ..annotation.writing import Pipeline
from ..files.memory import in_memory
from ..files.outputs import check_output, claim
from ..formats.reading import write_annotated
from ..util.errors import InputError
from ..util.parallel import count_jobs
from .arguments import AnyPath, Paths, as_path, as_paths, check_types


def annotate(
    nlp: Language | AnyPath,
    text: Paths,
    *,
    output: AnyPath | None = None,
    keep: bool = False,
    confidence: bool = False,
    sentence_per_line: bool = False,
    offsets: bool = False,
    lang: str = "xx",
    tokenized: bool = False,
    plain: bool = False,
    encoding: str | None = None,
    jobs: int = 0,
    scheduler: str | None = None,
) -> str:
    """Analyse running text or CoNLL-U, and return the CoNLL-U that `posinduce annotate` prints.

    The options hold for this call alone, so several threads may share one pipeline.

    nlp: a pipeline; or a pipeline's folder, an installed package's name or a lexicon's path.
    text: a str is the text itself. A Path, or a list of paths, names files or folders.
    output: a .conllu or .xlsx file to write, or a folder/ for a file an input. The result is then
        the empty string.
    keep: in CoNLL-U, fill only the empty cells, in agreement with the others.
    confidence: write the chances that UPOS and HEAD are right in MISC.
    sentence_per_line: take each line for one sentence.
    offsets: write TokenRange and the exact spacing in MISC.
    lang: the language of the pipeline that is made of a lexicon.
    tokenized: split plain text at spaces only.
    plain: read a paragraph a line, whatever format the text looks like.
    encoding: that of files that are not Unicode.
    jobs: the cores for a long text, or 0 for all. A pipeline that is already loaded uses one.
    scheduler: the address of a Dask scheduler to annotate on. `nlp` must then be a path.

    Raises an InputError if the pipeline or the text cannot be read, or the text has no words.
    """
    check_types(bool, keep=keep, confidence=confidence, sentence_per_line=sentence_per_line)
    check_types(bool, offsets=offsets, tokenized=tokenized, plain=plain)
    optional = {"encoding": encoding, "scheduler": scheduler}
    check_types(str, lang=lang, **{k: v for k, v in optional.items() if v is not None})
    check_types(int, jobs=jobs)
    jobs = count_jobs(jobs)
    if not isinstance(nlp, Language | str | os.PathLike):
        raise TypeError(f"nlp must be a spaCy pipeline or a path, not {type(nlp).__name__}")
    if isinstance(nlp, Language) and scheduler:
        raise InputError("a scheduler needs the pipeline's files; give its path, not the object")
    if not isinstance(text, str | os.PathLike | list | tuple):
        raise TypeError(f"text must be a str, a Path or a list of paths, not {type(text).__name__}")
    numbering = None
    if isinstance(text, str):
        paths, encoding = [in_memory(text)], None
        numbering = Numbering({paths[0]: ""}, names_files=False, lines=text.splitlines())
    elif not (paths := as_paths("text", text)):
        raise InputError("text is an empty list, which names no file")
    source, jobs = (nlp, 1) if isinstance(nlp, Language) else (os.fspath(nlp), jobs)
    options = AnalysisOptions(keep, confidence, sentence_per_line)
    pipeline = Pipeline(source, lang, tokenized, options)
    sentences = annotate_files(
        pipeline, paths, encoding, jobs, plain, offsets, scheduler, numbering
    )
    if output is None:
        return "".join(f"{lines}\n" for lines in sentences)
    target, files = (
        as_path("output", output, must_exist=False),
        [] if isinstance(text, str) else paths,
    )
    if target.is_dir() or os.fspath(output).endswith(("/", os.sep)):
        _check_folder(target, source, files)
        reading = InputOptions(encoding, plain, tokenized, offsets)
        annotate_into(target, pipeline, files, reading, jobs, scheduler)
    else:
        inputs = [*files, Path(source)] if isinstance(source, str) else files
        with claim(target, inputs, job="keep" if keep else ""):
            write_annotated(target, sentences)
    return ""


def _check_folder(folder: Path, source: Language | str, files: list[Path]) -> None:
    """Refuse an output folder unless the pipeline and the text are files, which it must record."""
    if not files or not isinstance(source, str):
        raise InputError("a folder of outputs needs the pipeline and the text as paths", folder)
    check_output(folder, [Path(source)], is_folder=True)
