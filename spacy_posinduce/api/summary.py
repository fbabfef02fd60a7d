"""What `posinduce train` says at the end."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from shlex import quote
from typing import NamedTuple

import numpy as np

from ..corpus.counts import Corpus
from ..evaluation.lexicons import out_of_fold_accuracy
from ..evaluation.measures import UD_MEASURES, caveat
from ..lexicon.lexicon import SEED, Lexicon
from ..lexicon.seeds.merging import Part
from ..training.cross_validation import FOLDS
from ..training.material import Trained
from ..training.preparation import Data
from ..treebanks.splits import describe
from ..util.messages import plural
from ..util.spelling import is_alphabetic

_WORDS_TO_LABEL = 10
# With fewer trees than this, support treebanks are worth more than a day of annotating.
_FEW_TREES = 500
_LITTLE_TEXT = 50_000
_SCORED_ON = {
    "test": "On the test split, which nothing was learnt from",
    "dev": "On the dev split",
    "folds": "By cross-validation",
}


class Outcome(NamedTuple):
    """What `train` made, and from what."""

    trained: Trained
    data: Data
    seeds: list[Part]
    lexicon: Lexicon


def summarise(outcome: Outcome, folder: Path | None) -> str:
    """Say what the pipeline learnt from, how good it is, and what to label next."""
    sections = {
        "It learnt from": _sources(outcome),
        "How good it is": _quality(outcome),
        "What to label next": _advice(outcome, folder),
    }
    made = f"Wrote {folder}" if folder else "Trained a pipeline"
    lines = [f"{made}, with {', '.join(outcome.trained.nlp.pipe_names)}."]
    for title, items in sections.items():
        lines += ["", title, *(f"- {item}" for item in items)]
    return "\n".join(lines)


def _sources(outcome: Outcome) -> Iterator[str]:
    if outcome.data.splits["train"]:
        yield describe(outcome.data.splits["train"])
    for part in outcome.seeds:
        yield f"{plural(len(part.lexicon), 'word')} of {part.name}"
    tokens = plural(int(outcome.data.corpus.counts.sum()), "token")
    yield f"{tokens} of text, which gave a lexicon of {plural(len(outcome.lexicon), 'word')}"
    if outcome.data.encoded:
        yield f"the encoder: {outcome.data.encoded.finding}"
    if members := outcome.trained.notes.get("ensemble"):
        yield f"an ensemble of {members} trainings, distilled into one"
    if support := outcome.trained.nlp.meta.get("sources"):
        yield "support: " + ", ".join(f"{each['name']} ({each['license']})" for each in support)
        yield f"word order: {outcome.trained.notes['word_order']}"


def _quality(outcome: Outcome) -> Iterator[str]:
    for source, scores in outcome.trained.notes["scores"].items():
        table = "raw_text" if "raw_text" in scores else "gold_words"
        figures = (
            f"{n} {scores[table][m]:.1f}" for m, n in UD_MEASURES.items() if m in scores[table]
        )
        words = "from raw text" if table == "raw_text" else "on the annotated words"
        yield f"{_SCORED_ON[source]}, {words}: {', '.join(figures)}. {caveat(scores)}".strip()
        if source == "dev" and "dev_curve" in outcome.trained.notes:
            yield "Dev also chose when to stop, so those figures are a little high."
    if not outcome.trained.notes["scores"]:
        yield "No sentence was held out, so there is no score for running text."
        if outcome.data.splits["train"]:
            yield f"`--folds {FOLDS}` measures it by cross-validation, with {FOLDS} more trainings."
    if outcome.data.encoded and not outcome.seeds and not outcome.data.splits["train"]:
        knows = outcome.data.encoded.knowledge.weight
        yield "No word was labelled, so every tag is the encoder's guess." + (
            "" if knows else " It does not know this language, so most of them will be wrong."
        )
    if "parser" in outcome.trained.nlp.pipe_names and not _count_trees(outcome):
        yield (
            "The parser has seen no tree of this language, so expect to correct most of its trees."
        )
    if (accuracy := out_of_fold_accuracy(outcome.lexicon)) is not None:
        yield (
            f"With its own label hidden, a labelled word got the right tag {accuracy:.0f}% "
            "of the time. That is a guide for the words that you have not labelled."
        )


def _advice(outcome: Outcome, folder: Path | None) -> Iterator[str]:
    if words := _doubted_words(outcome.data.corpus, outcome.lexicon):
        yield (
            f"These common words are in doubt: {' '.join(words)}. "
            "`posinduce suggest` makes a sheet."
        )
    if _count_trees(outcome) < _FEW_TREES:
        yield (
            f"`posinduce suggest --pipeline {quote(str(folder or 'PIPELINE'))} --text TEXT "
            "--sentences 20 -o next.conllu` picks sentences to correct. Add them with --treebank."
        )
        if not outcome.trained.nlp.meta.get("sources"):
            yield "Treebanks of any other languages, given with --support, teach the parser much."
    if outcome.data.corpus.counts.sum() < _LITTLE_TEXT:
        yield "More plain text, given with --text, makes a better lexicon with no labelling."


def _count_trees(outcome: Outcome) -> int:
    return sum(record.has_tree() for record in outcome.data.splits["train"])


def _doubted_words(corpus: Corpus, lexicon: Lexicon) -> list[str]:
    """List the unlabelled words that are expected to have the most wrong tokens."""
    confidence = lexicon.listed.weights[lexicon.listed.offsets[:-1]]
    rows = np.array([corpus.index.get(word, -1) for word in lexicon])
    errors = np.where(
        (lexicon.sources != SEED) & (rows >= 0), corpus.counts[rows] * (1 - confidence), 0
    )
    ranked = (lexicon.words[i] for i in np.argsort(-errors, kind="stable") if errors[i] > 0)
    return list(islice(filter(is_alphabetic, ranked), _WORDS_TO_LABEL))
