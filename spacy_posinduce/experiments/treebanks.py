"""Faruqui et al.'s tables 2 and 4: graph statistics, and F1 on test words outside the seed."""

from typing import Any

import numpy as np

from ..lexicon.storage import as_lexicon
from ..project.conditions import propagate_run
from ..propagation.graph import Seed, build_graph
from ..propagation.induce import propagate
from ..propagation.ising.edge_features import edge_features
from ..training.settings import default_config
from ..util.parallel import using_jobs
from .setting import Setting


def propagated(setting: Setting) -> dict[str, Any]:
    """Make the Propagation condition's lexicon, with the default settings, and score it."""

    def compute() -> dict[str, Any]:
        run = setting.run("propagation", 0)
        propagate_run(setting.training(run, default_config()))
        return setting.score(as_lexicon(run.lexicon))

    return setting.prepare().once("lexicon", compute)


def lexicon_row(setting: Setting) -> dict[str, Any]:
    neural = propagated(setting)
    return {
        **setting.once("graph", lambda: _graph_statistics(setting)),
        "test words": neural["words"],
        "ising": setting.once("ising", lambda: _ising(setting))["f1"],
        "neural": neural["f1"],
        "best reading": neural["best_reading_accuracy"],
        "calibration": neural["calibration_error"],
    }


def _ising(setting: Setting) -> dict[str, Any]:
    return setting.score(propagate(setting.corpus(), setting.seed(), method="ising", jobs=1))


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
