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
GLOSS_MEASURES = {"word": "Words", "morpheme": "Morphemes", "segmentation": "Segmentation"}
FROM_WORDS, FROM_MORPHEMES = "glosses", "glosses_from_morphemes"
GLOSS_TABLES = {FROM_WORDS: "from words", FROM_MORPHEMES: "from given morphemes"}
_FEW_SENTENCES = 100

# Each table's title and measures, by its key in a comparison. The main table is the first present.
TABLES = {
    "raw_text": ("From raw text, by UD's measures", UD_MEASURES),
    "gold_words": ("On gold words, by UD's measures", UD_MEASURES),
    "all": ("All words, by the paper's measures", MEASURES),
    "unseen": ("Words unseen in training, by the paper's measures", MEASURES),
}


def shown_measures(comparison: dict[str, Any]) -> dict[str, dict[str, str]]:
    """Return the keys and names of the measures that a comparison has, by table, the main first."""
    first = next(iter(comparison.values()))
    shown = {
        table: {key: name for key, name in measures.items() if key in first.get(table, ())}
        for table, (_, measures) in TABLES.items()
    }
    return {table: measures for table, measures in shown.items() if measures}


def comparison_tables(
    comparison: dict[str, Any],
) -> Iterator[tuple[str, list[str], list[list[str]]]]:
    """Yield the title, header and rows of each table that compares the conditions."""
    first = next(iter(comparison.values()))
    for table, measures in shown_measures(comparison).items():
        title = TABLES[table][0] + (", in cross-validation" if "folds" in first else ", on test")
        rows = [
            [condition.title(), *(with_spread(scores[table][key]) for key in measures)]
            for condition, scores in comparison.items()
        ]
        yield f"{title}. {caveat(first)}".strip(". "), ["Lexicon", *measures.values()], rows


def caveat(scores: dict[str, Any]) -> str:
    """Return a warning if the scores rest on few, partly blank or learnt sentences, or ""."""
    scored = scores.get("scored", {})
    notes = []
    if copies := scored.get("copies"):
        notes.append(
            f"It learnt from copies of {copies:,} of these {scored['sentences']:,} sentences, "
            "which makes the figures too high."
        )
    if blank := scored.get("blank"):
        notes.append(
            f"Only the {scored['words']:,} annotated words count, and {blank:,} are blank."
        )
    if few := [name for name in ("sentences", "trees") if 0 < scored.get(name, 0) < _FEW_SENTENCES]:
        amount = f"{scored[few[0]]} gold {few[0]}"
        notes.append(f"This rests on only {amount}, so it may be several points out.")
    return " ".join(notes)


def figures(table: dict[str, float], names: dict[str, str]) -> str:
    """Write those of the named measures that a table has, as in `UPOS 90.1, LAS 70.2`."""
    return ", ".join(f"{name} {table[key]:.1f}" for key, name in names.items() if key in table)


def with_spread(score: dict[str, Any]) -> str:
    """Format a score as its mean, followed by ± and its standard deviation if it has one."""
    return f"{score['mean']:.1f}" + ("" if score["sd"] is None else f" ± {score['sd']:.1f}")
