"""Faruqui et al.'s experiments on curated lexicons: table 5, figure 3 and table 11."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ..evaluation.lexicons import score_lexicon
from ..files.digests import sha256
from ..lexicon.lexicon import Lexicon, select
from ..lexicon.storage import read_lexicon
from ..propagation.graph import WordGraph, build_graph
from ..propagation.ising.induce import propagate_ising
from ..propagation.ising.selection import Choice
from ..propagation.learnt import propagate_learnt
from ..propagation.neural.propagator import ROUNDS
from ..util.parallel import using_jobs
from ..util.spelling import is_alphabetic
from .setting import Setting

SEED_SIZES = (1000, 5000, 10_000)
_KINDS = {"S": "suffix", "C": "cluster", "MT": "transformation", "P": "prefix"}
_ABLATIONS = ("S+C+MT", "S+C", "S+MT", "C+MT", "S+C+MT+P")


@dataclass
class Curated:
    """Experiments that take both the seed and the gold from one curated lexicon.

    Seeds of every size are nested, and all are scored on the words that the largest leaves.
    """

    setting: Setting
    path: Path

    def curve(self) -> dict[str, Any]:
        return {
            f"{method}, {size}": self._once(method, size)
            for method in ("ising", "neural")
            for size in SEED_SIZES
        }

    def largest(self) -> dict[str, Any]:
        words = {"seed": len(self._split[0]), "test words": len(self._split[1])}
        return words | {
            method: self._once(method, SEED_SIZES[-1]) for method in ("ising", "neural")
        }

    def ablation(self) -> dict[str, Any]:
        variants = [*_ABLATIONS, "S+C+MT unchecked", "neural", "neural one round"]
        return {variant: self._once(variant, SEED_SIZES[-1]) for variant in variants}

    @cached_property
    def _gold(self) -> Lexicon:
        return read_lexicon(self.path)

    @cached_property
    def _split(self) -> tuple[list[str], list[str]]:
        words = sorted(filter(is_alphabetic, self._gold))
        words = [words[i] for i in np.random.default_rng(0).permutation(len(words))]
        cut = min(SEED_SIZES[-1], len(words) // 2)
        return words[:cut], words[cut:]

    @cached_property
    def _graph(self) -> WordGraph:
        return self._build_graph(checked=True)

    def _build_graph(self, checked: bool) -> WordGraph:
        return build_graph(
            self.setting.corpus(), sorted(filter(is_alphabetic, self._gold)), checked=checked
        )

    def _once(self, variant: str, size: int) -> float:
        def run() -> dict[str, Any]:
            with using_jobs(1):
                lexicon = self._propagate(variant, select(self._gold, self._split[0][:size]))
            return score_lexicon(lexicon, self._gold, self._split[1])

        name = f"curated/{variant.replace(' ', '-')}-{size}"
        return self.setting.prepare().once(name, run, sha256(self.path))["f1"]

    def _propagate(self, variant: str, seed: Lexicon) -> Lexicon:
        method, _, change = variant.partition(" ")
        graph = self._build_graph(checked=False) if change == "unchecked" else self._graph
        if method == "neural":
            return propagate_learnt(graph, seed, rounds=1 if change else ROUNDS)
        kinds = () if method == "ising" else tuple(_KINDS[kind] for kind in method.split("+"))
        return propagate_ising(graph, seed, choice=Choice(kinds) if kinds else None)


TABLES = {"largest": Curated.largest, "curve": Curated.curve, "ablation": Curated.ablation}


def curated_row(table: str, files: dict[str, Path], setting: Setting) -> dict[str, Any]:
    return TABLES[table](Curated(setting, files[setting.name]))
