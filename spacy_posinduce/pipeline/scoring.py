"""Scores under spaCy's own names, for `spacy train` and `spacy evaluate`."""

from collections.abc import Iterable
from typing import Any

from spacy.scorer import Scorer
from spacy.training import Example


def score_tags(examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
    """Compute the accuracies of POS, tag and morph."""
    examples = list(examples)
    return {
        **Scorer.score_token_attr(examples, "pos"),
        **Scorer.score_token_attr(examples, "tag"),
        **Scorer.score_token_attr(examples, "morph", getter=lambda token, _: token.morph.key),  # type: ignore[attr-defined]
    }


def score_trees(examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
    """Compute UAS and LAS. As for spaCy's parser, punctuation is left out."""
    return Scorer.score_deps(
        examples, "dep", getter=lambda token, _: token.dep_.lower(), ignore_labels=("p", "punct")
    )
