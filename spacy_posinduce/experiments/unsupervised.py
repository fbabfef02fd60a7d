"""Word classes, Abend et al.'s ablations, and bootstrapping, scored on all of a treebank."""

from collections import Counter
from functools import partial
from statistics import fmean, stdev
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
    """Cluster a treebank's own words by `refined`, and score the k classes against `column`."""
    score = partial(_cluster, setting.prepare(), k, column, "refined", Switches())
    return setting.once(f"clusters-{k}-{column}", lambda: score(count_text(setting.splits)))


def ablation_rows(k: int, column: str, setting: Setting) -> dict[str, dict[str, Any]]:
    """Score each ablation of `prototypes` against `column`, on the treebank and its plain text."""

    def run() -> dict[str, Any]:
        corpus = _with_whole_text(setting)
        score = partial(_cluster, setting, k, column, "prototypes")
        return {name: score(switches, corpus) for name, switches in _ABLATIONS.items()}

    return setting.prepare().once(f"prototypes-{k}-{column}", run)


def bootstrap_rows(setting: Setting, random_seeds: int = 1) -> dict[str, dict[str, Any]]:
    """Score each stage of bootstrapping on a treebank with Penn tags, as a mean over random seeds.

    With several random seeds, each row also has the standard deviation of its F1.
    """
    runs = [
        setting.prepare().once(f"bootstrap-{n}", partial(_bootstrap, setting, n))
        for n in range(random_seeds)
    ]
    rows = {}
    for stage, scores in runs[0].items():
        rows[stage] = {name: fmean(run[stage][name] for run in runs) for name in scores}
        if random_seeds > 1:
            rows[stage]["f1 sd"] = stdev(run[stage]["f1"] for run in runs)
    return rows


def _bootstrap(setting: Setting, random_seed: int) -> dict[str, Any]:
    """Bootstrap once and score each stage. A sheet row gets its examples' commonest gold tag."""
    corpus, tokens = _with_whole_text(setting), read_tokens(setting.splits)
    # The simulated labeller must not see the test split.
    known = gold_tags(read_tokens(setting.splits[:2]), "xpos", PENN_OPEN, None)
    morphology, labels = induce_morphology(corpus, random_seed), {}
    for row in sheet_rows(morphology):
        votes = Counter(tag for word in row.examples for tag in sorted(known.get(word, ())))
        labels[row.name, row.suffix] = "".join(f"TAG={tag}" for tag, _ in votes.most_common(1))
    with using_jobs(1):
        stages = run_stages(corpus, morphology, labels, np.random.default_rng(random_seed))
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
    setting: Setting, k: int, column: str, method: str, switches: Switches, corpus: Corpus
) -> dict[str, float]:
    """Cluster the corpus, and score the classes on the treebank's tokens without punctuation."""
    found = find_classes(corpus, k, method, switches, random_seed=0, jobs=1)
    classes = dict(zip(corpus.words, map(str, found.tolist()), strict=True))
    scores = score_clusters(classes, read_tokens(setting.splits), column)["without_punctuation"]
    return {measure: scores[measure] for measure in _MEASURES}


def _with_whole_text(setting: Setting) -> Corpus:
    """Count the words of all the treebank's splits and of its whole plain text."""
    return count_text([*setting.splits, *filter(None, [setting.text])], lang=setting.lang, jobs=1)
