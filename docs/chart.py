"""Draw the README's chart from the first table of results.md.

python docs/chart.py
"""

from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from spacy_posinduce.evaluation.charts import STYLE

DOCS = Path(__file__).parent
SERIES = {
    "UDPipe 1's LAS": ("UDPipe 1 (published, UD 2.5)", "#9aa5b1"),
    "LAS": ("spacy_posinduce (UD 2.15)", "#0072b2"),
    "Stanza's LAS": ("Stanza, pretrained (published, UD 2.12)", "#e69f00"),
}


def raw_text_table() -> list[dict[str, str]]:
    """The rows that have a figure for every series."""
    lines = (DOCS / "results.md").read_text(encoding="utf-8").split("## From raw text")[1]
    table = next(part for part in lines.split("\n\n") if part.startswith("|"))
    header, _, *rows = (
        [c.strip(" *") for c in line.split("|")[1:-1]] for line in table.split("\n")
    )
    named = (dict(zip(header, row, strict=True)) for row in rows)
    return [row for row in named if all(map(row.get, SERIES))]


def draw(rows: list[dict[str, str]]) -> Figure:
    figure = Figure((9, 2.6), layout="constrained")
    axes, places = figure.subplots(), np.arange(len(rows))
    for shift, (column, (label, colour)) in enumerate(SERIES.items(), -1):
        scores = [float(row[column]) for row in rows]
        bars = axes.bar(places + 0.28 * shift, scores, 0.28, label=label, color=colour)
        axes.bar_label(bars, fmt="%.1f", fontsize=8)
    axes.set_xticks(places, [row["Treebank"] for row in rows])
    axes.set(ylim=(0, 100), ylabel="LAS from raw text")
    figure.legend(loc="outside upper center", ncols=len(SERIES))
    return figure


if __name__ == "__main__":
    with matplotlib.rc_context(STYLE):
        draw(raw_text_table()).savefig(DOCS / "chart.svg", metadata={"Date": None})
