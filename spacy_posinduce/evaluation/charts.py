"""The report's charts and trees, each returned as an SVG data URL. Charts need `STYLE`."""

import base64
import io
from typing import Any

import numpy as np
from markupsafe import escape
from matplotlib.figure import Figure

from ..annotation.records import HEAD_CONF
from ..formats.annotated.conllu import misc_value
from .measures import shown_measures

_SVG_URL = "data:image/svg+xml;base64,"
_COLOURS = ["#9aa5b1", "#e69f00", "#0072b2", "#009e73", "#cc79a7", "#d55e00"]
# Labels come from users' data, so `$` must not start mathematics. The salt fixes the SVG's ids.
STYLE: dict[Any, Any] = {
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": f"cycler(color={_COLOURS})",
    "figure.constrained_layout.use": True,
    "legend.frameon": False,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "posinduce",
}
_DOUBTFUL = 0.7
_LETTER, _LEVEL, _LINE = 7.5, 26, 17
_LEAST_COLUMN = 72


def comparison_chart(comparison: dict[str, Any]) -> str:
    """Draw the main table's scores as bars, grouped by measure, with a bar for each condition."""
    axes, width = Figure((10, 3.2)).subplots(), 0.84 / len(comparison)
    table, shown = next(iter(shown_measures(comparison).items()))
    for i, (condition, scores) in enumerate(comparison.items()):
        means, spreads = ([scores[table][m][key] or 0 for m in shown] for key in ("mean", "sd"))
        places = np.arange(len(shown)) + (i - (len(comparison) - 1) / 2) * width
        errors = spreads if any(spreads) else None
        bars = axes.bar(places, means, width, yerr=errors, label=condition.title())
        axes.bar_label(bars, fmt="%.1f", fontsize=8)
    axes.set_xticks(range(len(shown)), shown.values())
    axes.set(ylim=(0, 105), ylabel="%")
    axes.figure.legend(loc="outside upper center", ncols=len(comparison))
    return _as_image(axes)


def feature_chart(by_feature: dict[str, Any]) -> str:
    """Draw the F1 of the first 16 features as horizontal bars."""
    shown = dict(list(by_feature.items())[:16])
    axes = Figure((5, 3.8)).subplots()
    names = [f"{name} ({scores['support']:,})" for name, scores in shown.items()]
    bars = axes.barh(names, [scores["f1"] for scores in shown.values()], color=_COLOURS[2])
    axes.bar_label(bars, fmt="%.0f", fontsize=8, padding=2)
    axes.invert_yaxis()
    axes.set(xlim=(0, 108), xlabel="F1 (gold attributes in brackets)")
    return _as_image(axes)


def calibration_chart(bins: list[dict[str, float]]) -> str:
    """Plot each confidence bin's accuracy against its mean confidence."""
    axes = Figure((5, 3.8)).subplots()
    axes.plot([0, 1], [0, 1], linestyle=":")
    confidence, accuracy = ([b[key] for b in bins] for key in ("confidence", "accuracy"))
    words = np.array([b["words"] for b in bins])
    axes.scatter(confidence, accuracy, s=15 + 600 * words / max(words.sum(), 1), color=_COLOURS[2])
    axes.set(xlabel="Confidence of the best reading (area: words)", ylabel="Share that is right")
    return _as_image(axes)


def seed_curve_chart(rows: dict[str, dict[str, float]]) -> str:
    """Plot F1 against the seed's size, with a line for each treebank and method.

    `rows` has the F1s by treebank, and then by a column name of the form `method, size`.
    """
    axes = Figure((10, 3.2)).subplots()
    for i, (name, row) in enumerate((n, r) for n, r in rows.items() if n != "mean"):
        colour = _COLOURS[(i + 1) % len(_COLOURS)]
        for method, line in (("neural", "o-"), ("ising", "o--")):
            keys = [key for key in row if key.startswith(method)]
            sizes, scores = [int(key.split(", ")[1]) for key in keys], [row[key] for key in keys]
            axes.plot(sizes, scores, line, color=colour, label=f"{name}, {method}")
    axes.set(xlabel="Seed words", ylabel="F1")
    axes.figure.legend(loc="outside right center")
    return _as_image(axes)


def cluster_map_chart(table: dict[str, Any]) -> str:
    """Draw a heat map of the share that each gold tag has of each induced class's tokens."""
    tokens = np.array(table["tokens"])
    shares = tokens / tokens.sum(axis=0)
    order = np.argsort(shares.argmax(axis=0), kind="stable")
    axes = Figure((10, 1.2 + 0.2 * len(shares))).subplots()
    cells = shares[:, order]
    image = axes.imshow(cells, cmap="Blues", aspect="auto", vmin=0, vmax=1, interpolation="none")
    axes.set_yticks(range(len(shares)), table["tags"], fontsize=8)
    axes.set_xticks(range(len(order)), [table["classes"][i] for i in order], fontsize=7)
    axes.set(xlabel="Induced class")
    axes.figure.colorbar(image, label="Share of the class's tokens")
    return _as_image(axes)


def _as_image(axes: Any) -> str:
    """Return the figure that holds these axes as the data URL of an SVG image."""
    buffer = io.BytesIO()
    axes.figure.savefig(buffer, format="svg", metadata={"Date": None})
    return _SVG_URL + base64.b64encode(buffer.getvalue()).decode()


def tree_image(words: list[dict[str, Any]]) -> str:
    """Draw a sentence's arcs, words, lemmas and tags, and return the data URL of the SVG image."""
    cells = [(w["form"], w["lemma"], w["upos"] or w["xpos"]) for w in words]
    widths = [max(_LEAST_COLUMN, _LETTER * (2 + max(map(len, column)))) for column in cells]
    middles = [sum(widths[:i]) + width / 2 for i, width in enumerate(widths)]
    levels = _levels([(i, w["head"] - 1) for i, w in enumerate(words) if w["head"]])
    base = _LEVEL * (max(levels.values(), default=-1) + 1) + 8
    parts = [
        _arc(middles[head], middles[i], base, level, words[i])
        for (i, head), level in levels.items()
    ]
    for x, column in zip(middles, cells, strict=True):
        styles = 'font-size="14"', 'font-style="italic" fill="#52606d"', 'fill="#0072b2"'
        for line, (text, style) in enumerate(zip(column, styles, strict=True), 1):
            parts.append(f'<text x="{x}" y="{base + _LINE * line}" {style}>{escape(text)}</text>')
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" '
        f'width="{sum(widths)}" height="{base + 4 * _LINE}" '
        f'font-family="sans-serif" font-size="11" text-anchor="middle">{"".join(parts)}</svg>'
    )
    return _SVG_URL + base64.b64encode(svg.encode()).decode()


def _levels(arcs: list[tuple[int, int]]) -> dict[tuple[int, int], int]:
    """Give each arc a height, from 1, that is above the shorter arcs which it overlaps."""
    levels: dict[tuple[int, int], int] = {}
    for arc in sorted(arcs, key=lambda arc: abs(arc[0] - arc[1])):
        below = [
            n for other, n in levels.items() if min(other) < max(arc) and min(arc) < max(other)
        ]
        levels[arc] = 1 + max(below, default=0)
    return levels


def _arc(head: float, dependent: float, base: int, level: int, word: dict[str, Any]) -> str:
    """Return the SVG of one labelled arc between two x positions.

    An arc whose confidence is low is dashed, and its label shows that confidence.
    """
    label, stroke = word["deprel"], 'stroke="#7b8794"'
    if (chance := float(misc_value(word.get("misc", ""), HEAD_CONF) or 1)) < _DOUBTFUL:
        label, stroke = f"{label} {chance:.0%}", 'stroke="#d55e00" stroke-dasharray="4 3"'
    top, start = base - _LEVEL * level, head + (6 if dependent > head else -6)
    return (
        f'<path d="M{start},{base}V{top}H{dependent}V{base}m-3,-6l3,6l3,-6" '
        f'fill="none" {stroke}/>'
        f'<text x="{(start + dependent) / 2}" y="{top - 4}">{escape(label)}</text>'
    )
