"""Faruqui et al.'s experiments on treebanks.

Tables 2 and 4 give graph statistics, and F1 on test words outside the seed. Tables 7 and 8 give
tagging and parsing with no lexicon, the seed, or ours.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import spacy
from spacy.tokens import Doc

from ..corpus.sources import Text, read_sentences
from ..evaluation.lexicons import percent
from ..files.atomic import write_json
from ..formats import notation
from ..lexicon.lexicon import Lexicon
from ..lexicon.storage import write_lexicon
from ..ml.blas import use_numpy_blas
from ..project.comparison import compare
from ..project.conditions import Run, Training, train_all
from ..project.preparing import unlabelled_files
from ..project.workspace import NO_LEXICON
from ..propagation.graph import Seed, build_graph
from ..propagation.induce import propagate
from ..propagation.ising.edge_features import edge_features
from ..util.parallel import using_jobs
from ..util.processes import process_map
from .bench import Rows
from .setting import Setting

# The paper starts at 2, on far more text than a rare word has here.
_THRESHOLDS = (1, 2, 3, 5, 10, 20)
_TABLES = {
    "downstream": ("all", ("pos", "tag", "morph", "micro_f1", "las")),
    "downstream-gold-words": ("gold_words", ("upos", "ufeats", "las")),
    "downstream-raw-text": ("raw_text", ("words", "sentences", "upos", "lemmas", "las")),
}


def propagated(setting: Setting) -> dict[str, Any]:
    """Make the Propagation condition's lexicon, with the default settings, and score it."""

    def run() -> dict[str, Any]:
        lexicon = propagate(setting.corpus(), setting.seed(), jobs=1)
        write_lexicon(lexicon, setting.workspace.lexicon("propagation"))
        return setting.score(lexicon)

    return setting.prepare().once("lexicon", run)


def lexicon_row(setting: Setting) -> dict[str, Any]:
    neural = propagated(setting)
    ising = partial(propagate, setting.corpus(), setting.seed(), method="ising", jobs=1)
    return {
        **setting.once("graph", lambda: _graph_statistics(setting)),
        "test words": neural["words"],
        "ising": setting.once("ising", lambda: setting.score(ising()))["f1"],
        "neural": neural["f1"],
        "best reading": neural["best_reading_accuracy"],
        "calibration": neural["calibration_error"],
    }


def _graph_statistics(setting: Setting) -> dict[str, Any]:
    lexicon = setting.seed()
    with using_jobs(1):
        graph = build_graph(setting.corpus(), lexicon.words)
    seed = Seed.from_lexicon(lexicon, graph)
    return {
        "tokens": int(graph.corpus.counts.sum()),
        "words": len(graph),
        "seed": len(seed),
        "edges (M)": round(edge_features(graph, seed.rows).count_edges() / 1e6),
        "attributes": len(lexicon.attribute_names),
        "paradigms": len(np.unique(seed.paradigms, axis=0)),
    }


def corpus_baseline_row(config: Path, setting: Setting) -> dict[str, Any]:
    """Score the paper's Corpus baseline: tag the text, and keep what a word gets k times."""
    training = Training(Run(setting.prepare().workspace, NO_LEXICON), config, setting.lang)
    train_all([training], jobs=1)
    score = partial(_score_corpus_baseline, setting, training.run)
    return setting.once("corpus-baseline", score, training.inputs)


def count_attributes(docs: Iterable[Doc]) -> Counter[tuple[str, str]]:
    return Counter(
        (token.text, attribute)
        for doc in docs
        for token in doc
        for attribute in notation.parse(f"{token.pos_}|{token.morph}")
    )


def frequent_attributes(seen: Counter[tuple[str, str]], k: int) -> Lexicon:
    kept = defaultdict(list)
    for (word, attribute), count in seen.items():
        if count >= k:
            kept[word].append(attribute)
    return Lexicon.from_dict({word: notation.render(found) for word, found in kept.items()})


def _score_corpus_baseline(setting: Setting, run: Run) -> dict[str, Any]:
    with use_numpy_blas():
        nlp = spacy.load(run.pipeline, exclude=["parser", "lemmatizer"])
        text = Text([*setting.splits, *unlabelled_files(setting.workspace)])
        sentences = read_sentences(text, setting.corpus().tokenization)
        seen = count_attributes(nlp.pipe(Doc(nlp.vocab, words=words) for words in sentences))
    k = max(_THRESHOLDS, key=lambda k: setting.score(frequent_attributes(seen, k), "dev")["f1"])
    return {"k": k, "corpus": setting.score(frequent_attributes(seen, k))["f1"]}


def downstream_tables(
    settings: list[Setting],
    conditions: list[str],
    random_seeds: int,
    config: Path,
    jobs: int,
    ensemble: int = 1,
) -> dict[str, Rows]:
    """Train and score each condition on each treebank, and return the tables by name."""
    process_map(propagated if "propagation" in conditions else Setting.prepare, settings, jobs)
    runs = [
        [Run(s.workspace, c, n) for c in conditions for n in range(random_seeds)] for s in settings
    ]
    pairs = zip(settings, runs, strict=True)
    trainings = [Training(r, config, s.lang, ensemble=ensemble) for s, own in pairs for r in own]
    train_all(trainings, jobs)
    comparisons = process_map(partial(compare, split=settings[0].split), runs, jobs)
    tables: dict[str, Rows] = {}
    for setting, comparison in zip(settings, comparisons, strict=True):
        write_json(setting.workspace.metrics("comparison"), comparison)
        for name, (table, measures) in _TABLES.items():
            if row := _row(comparison, table, measures):
                tables.setdefault(name, {})[setting.name] = row
    return tables


def _row(comparison: dict[str, Any], table: str, measures: tuple[str, ...]) -> dict[str, Any]:
    row = {}
    for measure, condition in product(measures, comparison):
        if measure in (scores := comparison[condition].get(table, {})):
            row[f"{measure}, {condition}"] = scores[measure]["mean"]
            if scores[measure]["sd"] is not None:
                row[f"{measure} sd, {condition}"] = scores[measure]["sd"]
    for measure in ("morph", "micro_f1", "las"):
        before, after = (row.get(f"{measure}, {c}") for c in (NO_LEXICON, "propagation"))
        if before is None or after is None:
            continue
        if measure == "las":
            row["las gain"] = after - before
        else:
            row[f"{measure} error cut"] = percent(after - before, 100 - before)
    return row
