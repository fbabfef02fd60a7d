"""What `posinduce train` says at the end."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from shlex import quote
from typing import NamedTuple

import numpy as np

from ..corpus.counts import Corpus
from ..crosslingual.trees import Support
from ..evaluation.lexicons import out_of_fold_accuracy
from ..evaluation.measures import GLOSS_MEASURES, GLOSS_TABLES, UD_MEASURES, caveat, figures
from ..lexicon.lexicon import SEED, Lexicon
from ..lexicon.seeds.merging import Part
from ..pipeline.glosser import glosser_of
from ..training.cross_validation import FOLDS
from ..training.material import Trained
from ..training.preparation import Data
from ..treebanks.copies import copy_key
from ..treebanks.splits import describe
from ..treebanks.support import held_back
from ..util.messages import plural
from ..util.spelling import is_alphabetic
from .inputs import Inputs

_WORDS_TO_LABEL = 10
# With fewer trees than this, support treebanks are worth more than a day of annotating.
_FEW_TREES = 500
_LITTLE_TEXT = 50_000
_TABLES = {"raw_text": "from raw text", "gold_words": "on the annotated words"}
_SCORED_ON = {
    "test": "On the test split",
    "dev": "On the dev split",
    "folds": "By cross-validation",
}


class Outcome(NamedTuple):
    """What `train` made, and from what."""

    trained: Trained
    data: Data
    seeds: list[Part]
    lexicon: Lexicon | None
    given: Inputs
    support: Support | None


def summarise(outcome: Outcome, folder: Path | None) -> str:
    """Say how good the pipeline is, what it learnt from, and what to label next."""
    sections = {
        "How good it is": _quality(outcome),
        "It learnt from": _sources(outcome),
        "What to label next": _advice(outcome, folder),
    }
    made = f"Wrote {folder}" if folder else "Trained a pipeline"
    lines = [f"{made}, with {', '.join(outcome.trained.nlp.pipe_names)}."]
    for title, items in sections.items():
        lines += ["", title, *(f"- {item}" for item in items)]
    return "\n".join(lines)


def _sources(outcome: Outcome) -> Iterator[str]:
    yield from _treebanks(outcome)
    for part in outcome.seeds:
        yield f"{plural(len(part.lexicon), 'word')} of {part.name}"
    for path, words in outcome.given.texts.items():
        yield f"{plural(words, 'word')} of text in {path}"
    tokens = plural(int(outcome.data.corpus.counts.sum()), "token")
    lexicon = (
        outcome.lexicon and f", which gave a lexicon of {plural(len(outcome.lexicon), 'word')}"
    )
    yield f"{tokens} of text in all{lexicon or ''}"
    if pipe := glosser_of(outcome.trained.nlp):
        known = pipe.glosser.knowledge
        listed = (
            f", and {plural(len(known.listed), 'sense')} of dictionaries" if known.listed else ""
        )
        yield f"for the glosser: {plural(known.words.total(), 'analysed word')}{listed}"
    if outcome.data.encoded:
        yield f"the encoder: {outcome.data.encoded.finding}"
    if members := outcome.trained.notes.get("ensemble"):
        yield f"an ensemble of {members} trainings, distilled into one"
    if outcome.support:
        yield from _supports(outcome, outcome.support)
        yield f"word order: {outcome.trained.notes['word_order']}"


def _treebanks(outcome: Outcome) -> Iterator[str]:
    """Say what each file of annotated sentences gave, and which of them were only scored on."""
    train = outcome.data.splits["train"]
    learnt = set(map(id, train))
    for file in outcome.given.treebanks:
        own = [record for record in file.records if id(record) in learnt]
        notes = [f"{describe(own)}, in {file.path}" if own else f"nothing in {file.path}"]
        if rest := len(file.records) - len(own):
            split = "dev" if file.split == "train" else file.split
            notes.append(f"{plural(rest, 'sentence')} held out as {split}")
        if file.slips:
            notes.append(f"{plural(file.slips, 'likely slip')}, named above")
        yield "; ".join(notes)
    if sum(file.split == "train" for file in outcome.given.treebanks) > 1:
        yield f"{describe(train)}, in all"
    if copies := len(train) - len(set(map(copy_key, train))):
        yield f"among those, {plural(copies, 'duplicate')} of other sentences"


def _supports(outcome: Outcome, support: Support) -> Iterator[str]:
    """Say how many trees of each support treebank were used, and what became of the others."""
    used = Counter(tree.treebank for tree in support.trees)
    credits = outcome.trained.nlp.meta["sources"]
    for i, (source, credit) in enumerate(zip(outcome.given.supports, credits, strict=True)):
        rest = {path: trees for path, trees in held_back(source).items() if trees}
        trees = plural(support.offered[i] + sum(rest.values()), "tree")
        said = f"support: {used[i]:,} of the {trees} of {credit['name']} ({credit['license']})"
        if used[i] < support.offered[i]:
            said += ". It takes an even sample of the whole trees of 3 to 60 words"
        if rest:
            flags = " ".join(f"--support {quote(str(path))}" for path in rest)
            said += f". Dev and test have {sum(rest.values()):,}; to use them, add `{flags}`"
        yield said


def _scores(outcome: Outcome) -> Iterator[str]:
    """Give the scores from raw text, as a user's text will fare, and then those on gold words."""
    for table, words in _TABLES.items():
        for source, scores in outcome.trained.notes["scores"].items():
            if not (found := figures(scores.get(table, {}), UD_MEASURES)):
                continue
            is_first = table == "raw_text" or "raw_text" not in scores
            notes = [f"{_SCORED_ON[source]}, {words}: {found}.", caveat(scores) * is_first]
            if "raw_text" not in scores:
                notes.append("They do not show their raw text, on which it may do worse.")
            yield " ".join(filter(None, notes))
    for source, scores in outcome.trained.notes["scores"].items():
        for table, way in GLOSS_TABLES.items():
            if table in scores:
                found = figures(scores[table], GLOSS_MEASURES)
                yield f"{_SCORED_ON[source]}, the accuracy of glossing {way}: {found}."


def _quality(outcome: Outcome) -> Iterator[str]:
    yield from _scores(outcome)
    if "dev" in outcome.trained.notes["scores"] and "dev_curve" in outcome.trained.notes:
        yield "Dev also chose when to stop, so its figures are a little high."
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
    if outcome.lexicon is None:
        yield "No word has a part of speech, so it sets no tags."
    elif (accuracy := out_of_fold_accuracy(outcome.lexicon)) is not None:
        yield (
            f"With its own label hidden, a labelled word got the right tag {accuracy:.0f}% "
            "of the time. That is a guide for the words that you have not labelled."
        )


def _advice(outcome: Outcome, folder: Path | None) -> Iterator[str]:
    name = quote(str(folder or "PIPELINE"))
    if glosser_of(outcome.trained.nlp):
        yield (
            f"`posinduce suggest --pipeline {name} --text TEXT --morphemes 100 -o morphemes.xlsx` "
            "lists the commonest morphemes that have no gloss. Add the sheet with --seed."
        )
    if words := outcome.lexicon and _doubted_words(outcome.data.corpus, outcome.lexicon):
        yield (
            f"These common words are in doubt: {' '.join(words)}. "
            "`posinduce suggest` makes a sheet."
        )
    if _count_trees(outcome) < _FEW_TREES:
        yield (
            f"`posinduce suggest --pipeline {name} --text TEXT "
            "--sentences 20 -o next.conllu` picks sentences to correct. Add them with --treebank."
        )
        if outcome.lexicon and not outcome.trained.nlp.meta.get("sources"):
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
