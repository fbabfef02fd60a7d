"""Tagging a language that has no labels, by what the support's tags look like to an encoder."""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from ..corpus.cache import cached
from ..crosslingual.trees import Support
from ..files.native import Parts
from ..util.matrices import one_hot
from .encoder import Encoder
from .probes import Probe, fit_classifier
from .vectors import support_vectors

# The classifier is far too sure of itself, and more so in a language that it was not fitted on.
_TEMPERATURE = 4


class SupportTagger(NamedTuple):
    """A linear tagger of UD's parts of speech, fitted on the support treebanks."""

    tags: list[str]
    probe: Probe

    @classmethod
    def fit(cls, encoder: Encoder, support: Support) -> "SupportTagger":
        """Fit it to the support's parts of speech, or fetch it from the cache."""
        gold = [node.pos for tree in support.trees for node in tree.nodes]
        tags, places = np.unique(gold, return_inverse=True)

        def compute() -> Parts:
            vectors = support_vectors(encoder, support)
            return fit_classifier(vectors, one_hot(places, len(tags)))._asdict()

        inputs = [*encoder.key, support.sentences, support.trees]
        parts = cached("the support's tagger", lambda: inputs, compute)
        return cls(tags.tolist(), Probe(**parts))

    def chances(self, vectors: np.ndarray) -> np.ndarray:
        """Return the chance of each tag, as words by tags."""
        return softmax(self.probe(vectors) / np.float32(_TEMPERATURE), axis=1)
