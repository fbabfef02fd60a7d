"""One self-contained HTML page of results."""

from collections import Counter
from importlib.resources import files
from typing import Any, NamedTuple

import matplotlib
from jinja2 import Environment

from ..formats.lexicon_tables import SOURCES
from ..lexicon.lexicon import Lexicon
from . import charts
from .measures import MEASURES, with_spread

_SAMPLE = 5000


class Results(NamedTuple):
    """Each part is None where that step has not been run."""

    name: str = ""
    comparison: dict[str, Any] | None = None
    lexicon_scores: dict[str, Any] | None = None
    clusters: dict[str, Any] | None = None
    seed_curve: dict[str, Any] | None = None
    lexicon: Lexicon | None = None


def render_report(results: Results) -> str:
    source = files(__package__).joinpath("report.html.jinja").read_text(encoding="utf-8")
    template = Environment(autoescape=True, trim_blocks=True).from_string(source)
    lexicon = results.lexicon
    with matplotlib.rc_context(charts.STYLE):
        return template.render(
            **results._asdict(),
            charts=charts,
            measures=MEASURES,
            with_spread=with_spread,
            sources=Counter(SOURCES[i] for i in lexicon.sources.tolist()) if lexicon else {},
            sample=_sample(lexicon) if lexicon else [],
        )


def _sample(lexicon: Lexicon) -> list[list[str]]:
    """The first words, which are the commonest, and an even spread of the rest."""
    first, rest = lexicon.words[: _SAMPLE // 2], lexicon.words[_SAMPLE // 2 :]
    return [
        [word, reading.attributes, f"{reading.confidence:.2f}", reading.source]
        for word in first + rest[:: 1 + len(rest) // (_SAMPLE // 2)]
        for reading in lexicon.readings(word)
    ]
