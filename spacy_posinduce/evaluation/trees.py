"""An analysed sentence as an SVG image."""

import base64
from typing import Any

from markupsafe import escape

from ..annotation.records import HEAD_CONF
from ..formats.annotated.conllu import misc_value

_DOUBTFUL = 0.7
_LETTER, _LEVEL, _LINE = 7.5, 26, 17
_LEAST_COLUMN = 72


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
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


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
