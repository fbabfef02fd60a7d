"""One self-contained HTML page of results."""

from collections import Counter
from importlib.resources import files
from typing import Any, NamedTuple

import matplotlib
from jinja2 import Environment

from ..formats.seeds.entries import SOURCES
from ..lexicon.lexicon import Lexicon
from ..util.spelling import is_alphabetic
from . import charts
from .measures import comparison_tables
from .trees import tree_image

_SAMPLE = 5000


class Results(NamedTuple):
    """What a report shows. Each part is None if its step has not been run."""

    name: str = ""
    comparison: dict[str, Any] | None = None
    lexicon_scores: dict[str, Any] | None = None
    clusters: dict[str, Any] | None = None
    seed_curve: dict[str, Any] | None = None
    lexicon: Lexicon | None = None
    sentences: list[list[dict[str, Any]]] | None = None


def render_report(results: Results) -> str:
    """Return the results as one HTML page, with its charts embedded."""
    source = files(__package__).joinpath("report.html.jinja").read_text(encoding="utf-8")
    template = Environment(autoescape=True, trim_blocks=True).from_string(source)
    lexicon = results.lexicon
    with matplotlib.rc_context(charts.STYLE):
        return template.render(
            **results._asdict(),
            charts=charts,
            comparison_tables=comparison_tables,
            tree_image=tree_image,
            sources=Counter(SOURCES[i] for i in lexicon.sources.tolist()) if lexicon else {},
            sample=_sample(lexicon) if lexicon else [],
        )


def _sample(lexicon: Lexicon) -> list[list[str]]:
    """Return table rows for the commonest words and an even spread of the rest, seed words last.

    A row is a word, a reading, its confidence, its source and its lemma.
    """
    first, rest = lexicon.words[: _SAMPLE // 2], lexicon.words[_SAMPLE // 2 :]
    rows = [
        [word, attributes, f"{confidence:.2f}", source, lexicon.lemma(word, attributes)]
        for word in first + rest[:: 1 + len(rest) // (_SAMPLE // 2)]
        for attributes, confidence, source in lexicon.readings(word)
    ]
    return sorted(rows, key=lambda row: (row[3] == "seed", not is_alphabetic(row[0])))
