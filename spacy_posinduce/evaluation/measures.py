"""The downstream measures, and how they are shown."""

from collections.abc import Iterator
from typing import Any

MEASURES = {
    "pos": "POS",
    "tag": "Tag",
    "morph": "Morph",
    "macro_f1": "Macro F1",
    "micro_f1": "Micro F1",
    "uas": "UAS",
    "las": "LAS",
}
UD_MEASURES = {
    "sentences": "Sentences",
    "words": "Words",
    "upos": "UPOS",
    "xpos": "XPOS",
    "ufeats": "UFeats",
    "lemmas": "Lemmas",
    "uas": "UAS",
    "las": "LAS",
}
_FEW_SENTENCES = 100

# By key in a comparison: the table's title and its measures.
TABLES = {
    "all": ("All test words", MEASURES),
    "unseen": ("Test words unseen in training", MEASURES),
    "gold_words": ("Gold words, by UD's measures", UD_MEASURES),
    "raw_text": ("From raw text, by UD's measures", UD_MEASURES),
}


def comparison_tables(
    comparison: dict[str, Any],
) -> Iterator[tuple[str, list[str], list[list[str]]]]:
    """The title, header and rows of each, with the measures that the data allows."""
    first = next(iter(comparison.values()))
    for key, (title, measures) in TABLES.items():
        if shown := [measure for measure in measures if measure in first.get(key, ())]:
            rows = [
                [condition.title(), *(with_spread(scores[key][measure]) for measure in shown)]
                for condition, scores in comparison.items()
            ]
            if "folds" in first:
                title = f"{title.replace('test ', '').replace('Test w', 'W')}, by cross-validation"
            yield (
                f"{title}. {caveat(first)}".strip(". "),
                ["Lexicon", *map(measures.__getitem__, shown)],
                rows,
            )


def caveat(scores: dict[str, Any]) -> str:
    """What a reader should know of the gold behind some scores."""
    scored = scores.get("scored", {})
    notes = []
    if scored.get("blank"):
        notes.append(
            f"Only the {scored['words']:,} annotated words count, "
            f"and {scored['blank']:,} are blank."
        )
    if few := [name for name in ("sentences", "trees") if 0 < scored.get(name, 0) < _FEW_SENTENCES]:
        notes.append(
            f"This rests on only {scored[few[0]]} gold {few[0]}, so it may be several points out."
        )
    return " ".join(notes)


def with_spread(score: dict[str, Any]) -> str:
    return f"{score['mean']:.1f}" + ("" if score["sd"] is None else f" ± {score['sd']:.1f}")
