"""`annotate`: what `posinduce annotate` prints, as a string."""

import os
from pathlib import Path

from spacy.language import Language

from ..annotation.analysis import AnalysisOptions
from ..annotation.annotate import annotate_files
from ..annotation.folder import annotate_into
from ..annotation.inputs import InputOptions
from ..annotation.numbering import Numbering
from ..annotation.outputs import Output
from ..annotation.writing import Pipeline
from ..files.memory import in_memory
from ..files.outputs import check_output, claim
from ..formats.interlinear.choices import Tiers, choosing_tiers
from ..formats.registry import output_format
from ..util.errors import InputError
from ..util.parallel import count_jobs
from .arguments import AnyPath, Paths, as_path, as_paths, check_types


def annotate(
    nlp: Language | AnyPath,
    text: Paths,
    *,
    output: AnyPath | None = None,
    format: str = "",
    keep: bool = False,
    confidence: bool = False,
    sentence_per_line: bool = False,
    offsets: bool = False,
    lang: str = "xx",
    tokenized: bool = False,
    plain: bool = False,
    encoding: str | None = None,
    tag_map: AnyPath | None = None,
    tier: Tiers = None,
    jobs: int = 0,
    scheduler: str | None = None,
) -> str:
    """Analyse running text, CoNLL-U or glossed text, and return what `posinduce annotate` prints.

    The options hold for this call alone, so several threads may share one pipeline.

    nlp: a pipeline; or a pipeline's folder, an installed package's name or a lexicon's path.
    text: a str is the text itself. A Path, or a list of paths, names files or folders.
    output: a .conllu, .xlsx, .flextext or .eaf file to write, or a folder/ for a file an input. The
        result is then the empty string.
    format: conllu, flextext, eaf or toolbox, if the output's name does not say.
    keep: fill only the empty cells, in agreement with the others.
    confidence: write the chances that UPOS, HEAD and glosses are right in MISC.
    sentence_per_line: take each line for one sentence.
    offsets: write TokenRange and the exact spacing in MISC.
    lang: the language of the pipeline that is made of a lexicon, or of a new .flextext.
    tokenized: split plain text at spaces only.
    plain: read a paragraph a line, whatever format the text looks like.
    encoding: that of files that are not Unicode.
    tag_map: for glossed text, a table of tags and their attributes, in place of the pipeline's.
    tier: the roles of interlinear tiers, where they are not to be guessed: `["glosses=ge"]`.
    jobs: the cores for a long text, or 0 for all. A pipeline that is already loaded uses one.
    scheduler: the address of a Dask scheduler to annotate on. `nlp` must then be a path.

    Raises an InputError if the pipeline or the text cannot be read, or the text has no words.
    """
    check_types(bool, keep=keep, confidence=confidence, sentence_per_line=sentence_per_line)
    check_types(bool, offsets=offsets, tokenized=tokenized, plain=plain)
    optional = {"encoding": encoding, "scheduler": scheduler}
    check_types(
        str, lang=lang, format=format, **{k: v for k, v in optional.items() if v is not None}
    )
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
    tags = None if tag_map is None else as_path("tag_map", tag_map)
    target = None if output is None else as_path("output", output, must_exist=False)
    files = [] if isinstance(text, str) else paths
    with choosing_tiers(tier):
        if target and (target.is_dir() or os.fspath(output or "").endswith(("/", os.sep))):
            _check_folder(target, source, files)
            reading = InputOptions(encoding, plain, tokenized, offsets, tags)
            annotate_into(target, pipeline, files, reading, jobs, scheduler, format)
            return ""
        written = Output(output_format(target, format), paths, encoding, keep, lang)
        sentences = annotate_files(
            pipeline, paths, encoding, jobs, plain, offsets, scheduler, numbering, tags
        )
        if target is None:
            return written.to_text(sentences)
        inputs = [*files, Path(source)] if isinstance(source, str) else files
        with claim(target, inputs, job="keep" if keep else ""):
            written.write(target, sentences)
    return ""


def _check_folder(folder: Path, source: Language | str, files: list[Path]) -> None:
    """Refuse an output folder unless the pipeline and the text are files, which it must record."""
    if not files or not isinstance(source, str):
        raise InputError("a folder of outputs needs the pipeline and the text as paths", folder)
    check_output(folder, [Path(source)], is_folder=True)
