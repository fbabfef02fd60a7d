"""Support trees as training examples, with the kind of errors that an induced lexicon makes."""

from collections.abc import Sequence

import numpy as np
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..formats import notation
from ..tokens.delexicalised import delexicalise
from .trees import Support, Tree

# A word's scores are its own attributes mixed with those of a few rare words, by a share that is
# drawn from this Beta distribution.
_NOISE = (0.5, 0.9)
_CONFUSED_WITH = 3
# A small seed would have seen a word about once for this many uses in a support treebank.
_USES_A_SEED_USE = 40
# The user's lexicon may lack any feature, and a sheet may give none at all.
_FEATURE_DROPOUT = 0.2
_BARE_SHARE = 0.15
# An encoder knows the support's languages better than the user's, so the model must not lean on it.
_ZEROED_SHARE, _BLURRED_SHARE, _KEPT_IN_BLURRING = 0.15, 0.4, (0.3, 0.9)


class Delexicaliser:
    """Turns support trees into training examples for a lexicon whose attributes are `names`."""

    def __init__(
        self,
        support: Support,
        names: Sequence[str],
        vocab: Vocab,
        rng: np.random.Generator,
        vectors: np.ndarray | None = None,
    ) -> None:
        """Set it up. `vectors` is a pretrained encoder's, for the support's words end to end."""
        self._vectors = vectors
        self._support, self._vocab, self._rng = support, vocab, rng
        self._attributes = support.attributes @ same_attributes(support.names, names)
        features = list(map(notation.feature_of, names))
        self._feature_of = np.unique(features, return_inverse=True)[1]
        self._is_pos = np.array(features) == "POS"

    def __call__(self, tree: Tree) -> Example:
        """Make an Example of a tree, with simulated lexicon features in place of its words.

        The features' noise is drawn anew on each call.
        """
        nodes = tree.nodes
        forms = [node.form for node in nodes]
        predicted = Doc(self._vocab, words=forms)
        delexicalise(predicted, self._features(tree))
        if self._vectors is not None:
            predicted.tensor = self._degraded(self._vectors[[node.token for node in nodes]])
        reference = Doc(
            self._vocab,
            words=forms,
            pos=[node.pos for node in nodes],
            heads=[node.head for node in nodes],
            deps=["ROOT" if node.head == i else node.relation for i, node in enumerate(nodes)],
        )
        return Example(predicted, reference)

    def _features(self, tree: Tree) -> np.ndarray:
        """Simulate what a lexicon would say of each of the tree's words, one row a word.

        The columns are those of `EntryFeatures`: the seed's attributes, their weight, the
        propagated attributes, and their weight.
        """
        words, rng = np.array([node.word for node in tree.nodes]), self._rng
        own, kept = self._attributes[words], self._kept_attributes()
        others = rng.choice(self._support.rare_words[tree.treebank], (len(words), _CONFUSED_WITH))
        noise = rng.beta(*_NOISE, (len(words), 1))
        noise[[node.pos == "PUNCT" for node in tree.nodes]] = 0
        scores = (1 - noise) * own + noise * self._attributes[others].mean(axis=1)
        uses = rng.poisson(self._support.counts[words] / _USES_A_SEED_USE)[:, None]
        trust = uses / (uses + 1)
        blocks = [own * trust * kept, trust, scores * kept, np.ones_like(trust)]
        return np.hstack(blocks).astype(np.float32)

    def _degraded(self, vectors: np.ndarray) -> np.ndarray:
        """Return a sentence's vectors as they are, blurred by noise, or zeroed, at random."""
        draw, vectors = self._rng.random(), vectors.astype(np.float32)
        if draw < _ZEROED_SHARE:
            return np.zeros_like(vectors)
        if draw < _ZEROED_SHARE + _BLURRED_SHARE:
            kept = np.float32(self._rng.uniform(*_KEPT_IN_BLURRING))
            noise = self._rng.standard_normal(vectors.shape, np.float32)
            return kept * vectors + np.sqrt(1 - kept**2) * noise
        return vectors

    def _kept_attributes(self) -> np.ndarray:
        """Draw a mask over the attributes that hides random features, never a part of speech."""
        if self._rng.random() < _BARE_SHARE:
            return self._is_pos
        is_kept = self._rng.random(self._feature_of.max() + 1) >= _FEATURE_DROPOUT
        return self._is_pos | is_kept[self._feature_of]


def same_attributes(first: Sequence[str], second: Sequence[str]) -> np.ndarray:
    """Return a matrix, `first` by `second`, with 1 where the two name the same attribute."""
    ours, theirs = ([_current(name) for name in names] for names in (first, second))
    return np.equal.outer(np.array(ours, object), np.array(theirs, object)).astype(np.float32)


def _current(attribute: str) -> str:
    """Return the attribute with an old UD part of speech renamed, as CONJ is to CCONJ."""
    name, value = notation.feature_of(attribute), notation.value_of(attribute)
    return f"POS={notation.current_pos(value)}" if name == "POS" else attribute
