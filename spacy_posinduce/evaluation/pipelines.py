"""Scoring a tagger and parser on gold words."""

from collections.abc import Container
from statistics import mean
from typing import Any

from spacy.language import Language
from spacy.tokens import Token
from spacy.training import Example

from ..formats import notation
from .lexicons import Matches, percent


def score_pipeline(nlp: Language, examples: list[Example], seen: Container[str]) -> dict[str, Any]:
    """Scores for all words, and apart for those not `seen` in training."""
    docs = nlp.pipe(example.predicted for example in examples)
    pairs = [
        pair
        for doc, example in zip(docs, examples, strict=True)
        for pair in zip(doc, example.reference, strict=True)
    ]
    unseen = [(found, gold) for found, gold in pairs if gold.text not in seen]
    return {"all": score_tokens(pairs), "unseen": score_tokens(unseen)}


def score_tokens(pairs: list[tuple[Token, Token]]) -> dict[str, float]:
    """Feature F1 is over attributes, POS among them. UAS and LAS leave out punctuation."""
    matches = Matches(key=str)
    for found, gold in pairs:
        matches.add(_attributes(found), _attributes(gold))
    by_attribute = [scores["f1"] for scores in matches.by_key().values() if scores["support"]]
    parsed = [(found, gold) for found, gold in pairs if gold.dep_ not in ("", "punct")]
    attached = [(found, gold) for found, gold in parsed if found.head.i == gold.head.i]
    return {
        "words": len(pairs),
        "pos": percent(sum(found.pos == gold.pos for found, gold in pairs), len(pairs)),
        "morph": percent(sum(str(f.morph) == str(g.morph) for f, g in pairs), len(pairs)),
        "macro_f1": round(mean(by_attribute or [0]), 2),
        "micro_f1": matches.micro()["f1"],
        "uas": percent(len(attached), len(parsed)),
        "las": percent(sum(found.dep == gold.dep for found, gold in attached), len(parsed)),
    }


def _attributes(token: Token) -> tuple[str, ...]:
    return notation.parse(f"{token.pos_}|{token.morph}")
