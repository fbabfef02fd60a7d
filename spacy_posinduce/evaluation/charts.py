"""The report's charts, as SVG images."""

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
    "legend.frameon": False,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "posinduce",
}


def comparison_chart(comparison: dict[str, Any]) -> str:
    figure = Figure((10, 3.2), layout="constrained")
    axes, width = figure.subplots(), 0.84 / len(comparison)
    table, shown = next(iter(shown_measures(comparison).items()))
    for i, (condition, scores) in enumerate(comparison.items()):
        means, spreads = ([scores[table][m][key] or 0 for m in shown] for key in ("mean", "sd"))
        places = np.arange(len(shown)) + (i - (len(comparison) - 1) / 2) * width
        bars = axes.bar(
            places, means, width, yerr=spreads if any(spreads) else None, label=condition.title()
        )
        axes.bar_label(bars, fmt="%.1f", fontsize=8)
    axes.set_xticks(range(len(shown)), shown.values())
    axes.set(ylim=(0, 105), ylabel="%")
    figure.legend(loc="outside upper center", ncols=len(comparison))
    return _as_image(figure)


def feature_chart(by_feature: dict[str, Any]) -> str:
    shown = dict(list(by_feature.items())[:16])
    figure = Figure((5, 3.8), layout="constrained")
    axes = figure.subplots()
    names = [f"{name} ({scores['support']:,})" for name, scores in shown.items()]
    bars = axes.barh(names, [scores["f1"] for scores in shown.values()], color=_COLOURS[2])
    axes.bar_label(bars, fmt="%.0f", fontsize=8, padding=2)
    axes.invert_yaxis()
    axes.set(xlim=(0, 108), xlabel="F1 (gold attributes in brackets)")
    return _as_image(figure)


def calibration_chart(bins: list[dict[str, float]]) -> str:
    figure = Figure((5, 3.8), layout="constrained")
    axes = figure.subplots()
    axes.plot([0, 1], [0, 1], linestyle=":")
    confidence, accuracy, words = (
        np.array([b[k] for b in bins]) for k in ("confidence", "accuracy", "words")
    )
    axes.scatter(confidence, accuracy, s=15 + 600 * words / max(words.sum(), 1), color=_COLOURS[2])
    axes.set(xlabel="Confidence of the best reading (area: words)", ylabel="Share that is right")
    return _as_image(figure)


def seed_curve_chart(rows: dict[str, dict[str, float]]) -> str:
    """Columns are named `method, size`."""
    figure = Figure((10, 3.2), layout="constrained")
    axes = figure.subplots()
    for i, (name, row) in enumerate((n, r) for n, r in rows.items() if n != "mean"):
        for method, line in (("neural", "-"), ("ising", "--")):
            points = {
                int(key.split(", ")[1]): f1 for key, f1 in row.items() if key.startswith(method)
            }
            colour = _COLOURS[(i + 1) % len(_COLOURS)]
            axes.plot(
                list(points),
                list(points.values()),
                f"o{line}",
                color=colour,
                label=f"{name}, {method}",
            )
    axes.set(xlabel="Seed words", ylabel="F1")
    figure.legend(loc="outside right center")
    return _as_image(figure)


def cluster_map_chart(table: dict[str, Any]) -> str:
    tokens = np.array(table["tokens"])
    shares = tokens / tokens.sum(axis=0)
    order = np.argsort(shares.argmax(axis=0), kind="stable")
    figure = Figure((10, 1.2 + 0.2 * len(shares)), layout="constrained")
    axes = figure.subplots()
    image = axes.imshow(
        shares[:, order], cmap="Blues", aspect="auto", vmin=0, vmax=1, interpolation="none"
    )
    axes.set_yticks(range(len(shares)), table["tags"], fontsize=8)
    axes.set_xticks(range(len(order)), [table["classes"][i] for i in order], fontsize=7)
    axes.set(xlabel="Induced class")
    figure.colorbar(image, label="Share of the class's tokens")
    return _as_image(figure)


def _as_image(figure: Figure) -> str:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(buffer.getvalue()).decode()
