"""`posinduce train`: the project's steps for one pipeline, in a workspace that is thrown away."""

import logging
import shutil
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from spacy.language import Language

from ..annotation.loading import lexicon_pipeline
from ..corpus.cache import cache_folder, caching
from ..corpus.counts import Corpus
from ..corpus.sources import Text
from ..crosslingual.word_order import parse_basic_order
from ..evaluation.pipelines import score_pipeline
from ..files.atomic import atomic_path, write_bytes, write_json
from ..files.native import is_native
from ..formats.annotated.conllu import Token, write_conllu
from ..formats.hints import Hints
from ..formats.seeds.entries import Kind
from ..lexicon.lexicon import Lexicon
from ..lexicon.packing import lexicon_to_bytes
from ..lexicon.seeds.corrections import with_sentences
from ..lexicon.seeds.coverage import report_coverage
from ..lexicon.seeds.merging import Part, merge
from ..lexicon.seeds.seeded_text import following_seed
from ..lexicon.storage import read_seed_parts
from ..ml.blas import use_numpy_blas
from ..pipeline.layers import find_layers
from ..pipeline.tokenizations import saved_tokenization
from ..propagation.induce import propagate
from ..training.adaptation import can_use_support
from ..training.docbins import write_docbin
from ..treebanks.fetch import UD_RELEASE, UD_URL, fetch_treebank
from ..treebanks.files import SPLITS, language_of
from ..treebanks.splits import (
    Splits,
    check_annotation,
    check_size,
    hold_out,
    read_splits,
    report_splits,
)
from ..treebanks.support import read_support
from ..util.errors import InputError
from .conditions import LOG, RECORD, Run, Training, build_pipeline, sample_words, training_config
from .converting import write_splits
from .cross_validation import cross_validate
from .packaging import project_template
from .pipeline_folder import LEXICON, check_pipeline_folder
from .preparation import count_and_sample, training_seed
from .summary import Outcome
from .workspace import Workspace

log = logging.getLogger(__name__)

_CONDITION = "propagation"


@dataclass(frozen=True)
class Request:
    """The options of `posinduce train`."""

    output: Path
    treebanks: list[Path]
    dev: list[Path]
    seeds: list[Path]
    text: Text
    support: list[str]
    hints: dict[str, Any]  # for `read_lexicon`
    word_order: str = ""
    config: Path | None = None
    folds: int = 0
    max_steps: int = 0
    random_seed: int = 0
    jobs: int = 0
    release: str = UD_RELEASE
    url: str = UD_URL
    ensemble: int = 1


def train_one(request: Request) -> Outcome:
    """Everything is read and checked before any long work, and the output is replaced last."""
    _check(request)
    with TemporaryDirectory() as scratch, caching():
        workspace = Workspace(Path(scratch))
        training = _training(request, workspace)
        splits = _splits(request)
        report_splits(splits)
        write_splits(splits, workspace)
        parts = read_seed_parts(request.seeds, request.text.encoding, 1, **request.hints)
        seed = (
            with_sentences(parts, training_seed(workspace, 1)) if splits["train"] else merge(parts)
        )
        corpus, lexicon = _induce(request, training, splits, seed, parts)
        with atomic_path(request.output) as draft:
            draft.mkdir()
            nlp, notes = _pipeline(training, splits, lexicon, draft, request.jobs)
            _keep_special_cases(request.output, nlp)
            scores = _scores(request, training, splits, nlp)
            _save(nlp, lexicon, draft)
            write_json(draft / RECORD, notes | {"scores": scores})
        shutil.rmtree(training.run.members, ignore_errors=True)
    return Outcome(request.output, nlp, splits, parts, corpus, lexicon, notes, scores)


def _check(request: Request) -> None:
    if not request.treebanks and not request.seeds:
        raise InputError("give annotated sentences with --treebank, or labelled words with --seed")
    if not request.treebanks and (request.dev or request.folds):
        raise InputError("--dev and --folds need a --treebank")
    if request.folds == 1:
        raise InputError("cross-validation needs 2 folds or more")
    if (
        request.ensemble > 1
        and not request.treebanks
        and not (request.support and request.text.paths)
    ):
        raise InputError("--ensemble needs a --treebank, or else both --support and --text")
    parse_basic_order(request.word_order)
    if request.word_order and not request.support:
        raise InputError("--word-order reorders the support treebanks, so it needs --support")
    inputs = [*request.treebanks, *request.dev, *request.seeds, *request.text.paths]
    if missing := [path for path in inputs if not path.exists()]:
        raise InputError("no such file or folder", missing[0])
    check_pipeline_folder(request.output, [*inputs, *map(Path, request.support)])


def _training(request: Request, workspace: Workspace) -> Training:
    downloads = cache_folder() / "treebanks"
    support = [
        fetch_treebank(name, downloads, request.release, request.url) for name in request.support
    ]
    if support:
        read_support(support)
    lang = request.text.lang or (language_of(request.treebanks[0]) if request.treebanks else "xx")
    training = Training(
        Run(workspace, _CONDITION, request.random_seed, folder=request.output.resolve()),
        request.config or project_template() / "configs" / "graph_parser.cfg",
        lang,
        request.max_steps,
        tuple(support),
        request.word_order,
        request.ensemble,
    )
    training_config(training)
    return training


def _splits(request: Request) -> Splits:
    if not request.treebanks:
        return {split: [] for split in SPLITS}
    hints = Hints(request.text.encoding, request.hints["tag_map"], tagset=request.hints["tagset"])
    splits = read_splits(request.treebanks, hints, request.dev)
    names = ", ".join(map(str, request.treebanks))
    check_size(splits["train"], names)
    check_annotation(splits["train"], names)
    return hold_out(splits, ["dev"])


def _induce(
    request: Request, training: Training, splits: Splits, seed: Lexicon, parts: list[Part]
) -> tuple[Corpus, Lexicon]:
    """Dev and test stay out of the text, as new text will."""
    workspace, given = training.run.workspace, request.text
    write_bytes(workspace.lexicon("seed"), lexicon_to_bytes(seed))
    annotated = [
        path
        for path in request.seeds
        for part in parts
        if (part.name, part.kind) == (str(path), Kind.TEXT)
    ]
    own_words = [workspace.conllu("train")] if splits["train"] else []
    if not given.paths:
        log.warning("With no --text, other words can only be guessed from their spelling")
        write_conllu(workspace.spare_text, ([Token(word)] for word in seed))
        own_words += annotated if own_words or annotated else [workspace.spare_text]
    text = Text(
        [*own_words, *given.paths],
        training.lang,
        given.tokenized,
        given.encoding,
        plain=given.plain,
    )
    text.treebank = splits["train"]
    text = following_seed(text, seed, request.seeds)
    corpus = count_and_sample(workspace, text, given.paths, sample_words(training))
    report_coverage(seed, corpus.index)
    lexicon = propagate(corpus, seed, random_seed=request.random_seed, jobs=request.jobs)
    write_bytes(workspace.lexicon(_CONDITION), lexicon_to_bytes(lexicon))
    return corpus, lexicon


def _pipeline(
    training: Training, splits: Splits, lexicon: Lexicon, folder: Path, jobs: int
) -> tuple[Language, dict[str, Any]]:
    if not splits["train"]:
        if not (training.support and can_use_support(lexicon)):
            if training.support:
                log.warning("The support is not used, since the seed lacks UD's parts of speech")
            return lexicon_pipeline(lexicon, training.lang), {}
        # spaCy sizes a model by a sample of its training data, so there must be some.
        write_docbin(training.run.workspace.docbin("train"), [[Token(lexicon.words[0])]])
    return build_pipeline(training, folder / LOG, "The pipeline", jobs)


def _keep_special_cases(earlier: Path, nlp: Language) -> None:
    """A person's corrections to the tokenizer that is being replaced."""
    if (earlier / "tokenizer").is_file() and is_native(earlier / "tokenizer"):
        for token, pieces in saved_tokenization(earlier).special_cases.items():
            nlp.tokenizer.add_special_case(token, pieces)  # type: ignore[union-attr]


def _scores(request: Request, training: Training, splits: Splits, nlp: Language) -> dict[str, Any]:
    """By where they come from: `test`, `dev` or `folds`."""
    scores, seen = {}, {form for record in splits["train"] for form in record.forms()}
    if split := next((split for split in ("test", "dev") if splits[split]), None):
        log.info("Scoring on %s", split)
        with use_numpy_blas():
            scores[split] = score_pipeline(nlp, splits[split], seen)
    if request.folds:
        scores["folds"] = cross_validate(training, request.folds, request.jobs)
    return scores


def _save(nlp: Language, lexicon: Lexicon, folder: Path) -> None:
    """With no path into the workspace, and with the whole lexicon, for `explain`."""
    nlp.config["paths"] = dict.fromkeys(nlp.config["paths"])
    for layer in find_layers(nlp, "lexicon_embed"):
        layer.attrs["path"] = ""
    nlp.to_disk(folder)
    write_bytes(folder / LEXICON, lexicon_to_bytes(lexicon))
