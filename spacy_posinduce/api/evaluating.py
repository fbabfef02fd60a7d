"""`evaluate`: scoring a pipeline on annotated sentences."""

import os
from itertools import compress
from typing import Any

from spacy.language import Language

from ..annotation.given import hints_of
from ..annotation.loading import load_pipeline
from ..evaluation.pipelines import score_pipeline
from ..formats.annotated.conllu import Record
from ..formats.annotated.glossed import has_glosses
from ..formats.hints import Hints
from ..formats.interlinear.choices import Tiers, choosing_tiers
from ..formats.reading import interlinear_format
from ..lexicon.lexicon import SEED
from ..ml.blas import use_numpy_blas
from ..pipeline.glosser import glosser_of
from ..pipeline.layers import embedded_lexicon
from ..treebanks.files import split_of, treebank_files
from ..treebanks.splits import read_annotated
from ..util.errors import InputError
from .arguments import AnyPath, Paths, as_path, as_paths, check_types


def evaluate(
    nlp: Language | AnyPath,
    gold: Paths,
    *,
    encoding: str | None = None,
    tag_map: AnyPath | None = None,
    tagset: str | None = None,
    tier: Tiers = None,
) -> dict[str, Any]:
    """Score a pipeline on annotated sentences, both on their gold words and from their raw text.

    nlp: a pipeline, or the folder, package or lexicon to load one from.
    gold: CoNLL-U, or tagged or glossed text. Of a folder with a test split, only that is scored.
    encoding: the encoding of files that are not Unicode.
    tag_map: a table of two columns: each tag, and its attributes.
    tagset: `ud` if the tags are parts of speech, or `own` to keep them as they are.
    tier: the roles of interlinear tiers, where they are not to be guessed: `["glosses=ge"]`.

    Returns tables of percentages, as `train` records them: `scores["gold_words"]["las"]`, for one.
    There is a table `raw_text` if the gold shows how the text was spaced. A glosser has the tables
    `glosses` and `glosses_from_morphemes`, each with `word` and `morpheme`.
    """
    check_types(str | None, encoding=encoding, tagset=tagset)
    files = []
    for source in as_paths("gold", gold):
        own = treebank_files(source)
        files += [path for path in own if split_of(path, source) == "test"] or own
    if not files:
        raise InputError("give annotated sentences to score on, as `gold`")
    hints = Hints(encoding, as_path("tag_map", tag_map) if tag_map else None, tagset=tagset)
    if not isinstance(nlp, Language):
        with use_numpy_blas():
            nlp = load_pipeline(os.fspath(as_path("nlp", nlp, must_exist=False)))
    if not (tag_map or tagset) and any(interlinear_format(path, encoding) for path in files):
        hints = hints_of(nlp, encoding)
    with choosing_tiers(tier):
        records = [record for own in read_annotated(files, hints).values() for record in own]
    has_labels = any(word.upos or word.xpos or word.deprel for r in records for word in r.words)
    if not has_labels and not (glosser_of(nlp) and has_glosses(records)):
        raise InputError("has no tags or trees to score against", ", ".join(map(str, files)))
    return score(nlp, records)


def score(nlp: Language, gold: list[Record]) -> dict[str, Any]:
    """Score a pipeline on sentences. A word is unseen if nobody labelled it for the lexicon."""
    lexicons = (getattr(pipe, "lexicon", None) for _, pipe in nlp.pipeline)
    lexicon = embedded_lexicon(nlp) or next(filter(None, lexicons), None)
    seen = set(compress(lexicon, lexicon.sources == SEED)) if lexicon else set()
    with use_numpy_blas():
        scores = score_pipeline(nlp, gold, seen)
    if not lexicon:
        del scores["unseen"]
    return scores
