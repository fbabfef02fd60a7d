"""A glosser as the parts of a native file."""

import json
from collections import Counter
from collections.abc import Iterable

import numpy as np

from ..files.native import Parts, require
from ..formats.annotated.glossed import Analysis
from .model import Glosser, Knowledge
from .morphs import Unit
from .translations import Links


def to_parts(glosser: Glosser) -> Parts:
    known, links = glosser.knowledge, glosser.knowledge.links
    parts: Parts = {
        "words": _rows([word, *analysis, n] for (word, analysis), n in known.words.items()),
        "links.glosses": _rows(links.glosses.items()),
        "links.words": _rows(links.words.items()),
        "links.pairs": _rows([*pair, n] for pair, n in links.pairs.items()),
        "listed": _rows(known.listed),
        "text": sorted(known.text),
        "classes": _rows(known.classes.items()),
        "marks": np.array(known.glosses_marks),
        "reach": glosser.reach,
    }
    for name, ranker in {"words": glosser.ranker, "stems": glosser.stem_ranker}.items():
        slots = np.flatnonzero(ranker.key_weights).astype(np.int32)
        parts[f"{name}.weights"], parts[f"{name}.slots"] = ranker.weights, slots
        parts[f"{name}.key_weights"] = ranker.key_weights[slots]
    return parts


def from_parts(parts: Parts) -> Glosser:
    def rows(name: str) -> list:
        return json.loads(f"[{','.join(parts[name])}]")

    words = {
        (w, Analysis(tuple(morphemes), tuple(glosses))): n
        for w, morphemes, glosses, n in rows("words")
    }
    pairs = Counter({(gloss, word): n for gloss, word, n in rows("links.pairs")})
    links = Links(Counter(dict(rows("links.glosses"))), Counter(dict(rows("links.words"))), pairs)
    listed = [(Unit(*unit), tuple(forms)) for unit, forms in rows("listed")]
    text, classes = frozenset(parts["text"]), dict(rows("classes"))
    glosser = Glosser(Knowledge(Counter(words), links, listed, text, classes, bool(parts["marks"])))
    glosser.reach = parts["reach"]
    for name, ranker in {"words": glosser.ranker, "stems": glosser.stem_ranker}.items():
        require(parts[f"{name}.weights"].shape == ranker.weights.shape, "weights")
        ranker.weights = parts[f"{name}.weights"]
        ranker.key_weights[parts[f"{name}.slots"]] = parts[f"{name}.key_weights"]
    return glosser


def _rows(rows: Iterable[object]) -> list[str]:
    return [json.dumps(row, ensure_ascii=False, separators=(",", ":")) for row in rows]
