"""The downstream measures, and how they are shown."""

from typing import Any

MEASURES = {
    "pos": "POS",
    "morph": "Morph",
    "macro_f1": "Macro F1",
    "micro_f1": "Micro F1",
    "uas": "UAS",
    "las": "LAS",
}


def with_spread(score: dict[str, Any]) -> str:
    return f"{score['mean']:.1f}" + ("" if score["sd"] is None else f" ± {score['sd']:.1f}")
