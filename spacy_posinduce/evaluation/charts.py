"""The report's charts. Each is drawn under `STYLE`, and returned as an SVG data URL."""

import base64
import io
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .measures import shown_measures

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
    return "data:image/svg+xml;base64," + base64.b64encode(buffer.getvalue()).decode()
