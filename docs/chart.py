"""Draw the README's chart from the table under "LAS by the number of sentences" in results.md.

python docs/chart.py
"""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from spacy_posinduce.evaluation.charts import STYLE

DOCS = Path(__file__).parent
LINES = {
    "Propagation with support": {"color": "#009e73"},
    "Propagation": {"color": "#0072b2"},
    "Seed": {"color": "#e69f00"},
    "None": {"color": "#cc79a7"},
    "UDPipe 1": {"color": "#7b8794", "linestyle": "--"},
}


def learning_curves() -> tuple[list[int], dict[str, list[float]]]:
    """Read the table's numbers of sentences, and each row's LAS at those."""
    page = (DOCS / "results.md").read_text(encoding="utf-8")
    section = page.split("### LAS by the number of sentences")[1]
    table = next(part for part in section.split("\n\n") if part.startswith("|"))
    header, _, *rows = ([c.strip() for c in line.split("|")[1:-1]] for line in table.split("\n"))
    return list(map(int, header[1:])), {name: list(map(float, cells)) for name, *cells in rows}


def draw(sizes: list[int], scores: dict[str, list[float]]) -> Figure:
    figure = Figure((8, 3.2), layout="constrained")
    axes = figure.subplots()
    for name, style in LINES.items():
        axes.plot(sizes, scores[name], marker="o", label=name, **style)
    for size, score in zip(sizes, scores["Propagation with support"], strict=True):
        axes.annotate(
            f"{score:.1f}", (size, score), (0, 7), textcoords="offset points", ha="center"
        )
    axes.set(xscale="log", xlabel="Annotated sentences", ylabel="LAS, mean of four languages")
    axes.set_xticks(sizes, map(str, sizes))
    axes.minorticks_off()
    axes.margins(y=0.12)
    figure.legend(loc="outside right center")
    return figure


if __name__ == "__main__":
    with matplotlib.rc_context(STYLE):
        draw(*learning_curves()).savefig(DOCS / "chart.svg", metadata={"Date": None})
