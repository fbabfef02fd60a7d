"""One self-contained HTML page of results."""

from collections import Counter
from importlib.resources import files
from typing import Any, NamedTuple

import matplotlib
from jinja2 import Environment

from ..formats.annotated.conllu import Record, Token
from ..formats.annotated.glossed import analysis_of, as_typed, has_glosses
from ..formats.seeds.entries import SOURCES
from ..lexicon.lexicon import Lexicon
from ..util.spelling import is_alphabetic
from . import charts
from .measures import GLOSS_MEASURES, GLOSS_TABLES, TABLES, comparison_tables, figures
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
    scores: dict[str, Any] | None = None  # of one pipeline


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
            glossed=_glossed,
            score_rows=_score_rows(results.scores or {}),
            sources=Counter(SOURCES[i] for i in lexicon.sources.tolist()) if lexicon else {},
            sample=_sample(lexicon) if lexicon else [],
        )


def _glossed(words: list[dict[str, Any]]) -> list[tuple[str, str, str]]:
    """Return each word's form, morphemes and glosses, or nothing if the sentence has no glosses."""
    tokens = [Token(word["form"], misc=word.get("misc", "")) for word in words]
    lines = (map(as_typed, analysis_of(token).lines()) for token in tokens)
    rows = [
        (token.form, morphemes, glosses)
        for token, (morphemes, glosses) in zip(tokens, lines, strict=True)
    ]
    return rows if has_glosses([Record(tokens)]) else []


def _score_rows(scores: dict[str, Any]) -> list[tuple[str, str]]:
    """List one pipeline's tables of scores, each as its title and its figures."""
    tables = {key: TABLES[key] for key in ("raw_text", "gold_words")}
    tables |= {key: (f"Glossing, {way}", GLOSS_MEASURES) for key, way in GLOSS_TABLES.items()}
    rows = ((title, figures(scores.get(key, {}), names)) for key, (title, names) in tables.items())
    return [row for row in rows if row[1]]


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
