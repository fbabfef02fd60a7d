"""Why the inducer said what it said, kept so that `posinduce explain` needs no second run."""

from dataclasses import dataclass

import numpy as np

from ..files.native import Parts, require
from .ranking import Ranking


@dataclass(frozen=True)
class Evidence:
    names: list[str]  # the features, such as "ending -ing"
    by_word: Ranking  # the features that weighed most for each word's best reading
    related: Ranking  # each word's related words, as rows of the lexicon
    clusters: np.ndarray
    attributes: list[str]  # ising only
    by_attribute: Ranking  # ising only: the strongest edge features, of either sign

    @classmethod
    def from_parts(cls, parts: Parts, n_words: int) -> "Evidence":
        names, attributes = parts["clues"], parts["weighted_attributes"]
        require(parts["clusters"].shape == (n_words,), "clusters")
        return cls(
            names,
            Ranking.from_parts(parts, "word_clues", n_words, len(names)),
            Ranking.from_parts(parts, "related", n_words, n_words),
            parts["clusters"],
            attributes,
            Ranking.from_parts(parts, "attribute_clues", len(attributes), len(names)),
        )

    def to_parts(self) -> Parts:
        return {
            "clues": self.names,
            "clusters": self.clusters,
            "weighted_attributes": self.attributes,
            **self.by_word.to_parts("word_clues"),
            **self.related.to_parts("related"),
            **self.by_attribute.to_parts("attribute_clues"),
        }
