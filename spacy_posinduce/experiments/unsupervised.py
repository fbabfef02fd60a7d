"""Word classes, Abend et al.'s ablations, and bootstrapping, scored on all of a treebank."""

from collections import Counter
from typing import Any

import numpy as np

from ..bootstrap.induce import run_stages, sheet_rows
from ..bootstrap.suffix_classes import induce_morphology
from ..clustering.induce import find_classes
from ..clustering.prototypes.abend import Switches
from ..corpus.counts import Corpus
from ..corpus.sources import count_text
from ..evaluation.clusters import score_clusters
from ..evaluation.protocol import read_tokens
from ..evaluation.tags import PENN_OPEN, gold_tags, score_type_tags
from ..lexicon.lexicon import Lexicon
from ..util.parallel import using_jobs
from .setting import Setting

_ABLATIONS = {
    "distribution alone": Switches(morphology=False, capitalisation=False),
    "with capitals": Switches(morphology=False),
    "with morphology": Switches(capitalisation=False),
    "full, one round": Switches(rounds=1),
    "full": Switches(),
}
_FIVE_ENDINGS = {"ing": "VBG", "ed": "VBD", "ly": "RB", "s": "NNS", "": "NN"}
_MEASURES = ("many_to_1", "one_to_1", "v", "nvi")


def cluster_row(k: int, column: str, setting: Setting) -> dict[str, Any]:
    """The default method, on the treebank's words alone."""

    def run() -> dict[str, Any]:
        return _cluster(count_text(setting.splits), setting, k, column, "refined", Switches())

    return setting.prepare().once(f"clusters-{k}-{column}", run)


def ablation_rows(k: int, column: str, setting: Setting) -> dict[str, dict[str, Any]]:
    def run() -> dict[str, Any]:
        corpus = _with_whole_text(setting)
        return {
            n: _cluster(corpus, setting, k, column, "prototypes", s) for n, s in _ABLATIONS.items()
        }

    return setting.prepare().once(f"prototypes-{k}-{column}", run)


def bootstrap_rows(setting: Setting) -> dict[str, dict[str, Any]]:
    """For a treebank with Penn tags. A row's label is the commonest gold tag of its examples."""
    return setting.prepare().once("bootstrap", lambda: _bootstrap(setting))


def _bootstrap(setting: Setting) -> dict[str, Any]:
    corpus, tokens = _with_whole_text(setting), read_tokens(setting.splits)
    # The stand-in for a person may not look at the test split.
    known = gold_tags(read_tokens(setting.splits[:2]), "xpos", PENN_OPEN, None)
    morphology, labels = induce_morphology(corpus), {}
    for row in sheet_rows(morphology):
        votes = Counter(tag for word in row.examples for tag in sorted(known.get(word, ())))
        labels[row.name, row.suffix] = "".join(f"TAG={tag}" for tag, _ in votes.most_common(1))
    with using_jobs(1):
        stages = run_stages(corpus, morphology, labels, np.random.default_rng(0))
    gold = gold_tags(tokens, "xpos", PENN_OPEN, corpus)
    by_ending = {
        w: next(f"TAG={t}" for x, t in _FIVE_ENDINGS.items() if w.endswith(x)) for w in gold
    }
    stages["five endings"] = Lexicon.from_dict(by_ending)
    scores = {stage: score_type_tags(lexicon, gold, "xpos") for stage, lexicon in stages.items()}
    return {
        stage: {name: s[name] for name in ("precision", "recall", "f1")}
        | {"f1 of labelled": s["labelled"]["f1"]}
        for stage, s in scores.items()
    }


def _cluster(
    corpus: Corpus, setting: Setting, k: int, column: str, method: str, switches: Switches
) -> dict[str, float]:
    found = find_classes(corpus, k, method, switches, random_seed=0, jobs=1)
    classes = dict(zip(corpus.words, map(str, found.tolist()), strict=True))
    scores = score_clusters(classes, read_tokens(setting.splits), column)["without_punctuation"]
    return {measure: scores[measure] for measure in _MEASURES}


def _with_whole_text(setting: Setting) -> Corpus:
    return count_text([*setting.splits, *filter(None, [setting.text])], lang=setting.lang, jobs=1)
