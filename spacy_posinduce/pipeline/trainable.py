"""What the tagger and the parser share: their encoder's input, and labels that they lack."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from spacy.language import Language
from spacy.pipeline.tok2vec import Tok2VecListener
from spacy.tokens import Doc
from thinc.api import Model

from ..ml.dense import dense, param
from ..util.errors import InputError
from .component import Component


class Trainable(Component):
    """A mixin for a `TrainablePipe` whose model is an encoder and then scorers."""

    name: str
    model: Model
    skips_unknown_labels = False  # in `update`; otherwise they are an error

    def encode(self, docs: list[Doc]) -> np.ndarray:
        """Return the encoder's vector for each token of the Docs.

        Raises an InputError if it listens to a component that has not run, where spaCy gives zeros.
        """
        encoder = self.model.layers[0]
        is_bare = any(len(doc) and not doc.tensor.size for doc in docs)
        if is_bare and any(isinstance(layer, Tok2VecListener) for layer in encoder.walk()):
            raise InputError(
                f"'{self.name}' needs the vectors of a tok2vec component, and none has run before "
                "it. Do not exclude or disable that, and in training make it annotate too"
            )
        return np.concatenate(encoder.predict(docs))

    def _refuse_unknown(self, labels: set[str]) -> None:
        """Raise an InputError if there are any of these gold labels, which the component lacks."""
        if labels:
            raise InputError(
                f"'{self.name}' has no label {min(labels)!r}, so it cannot learn it. "
                f"Call nlp.get_pipe({self.name!r}).add_label({min(labels)!r}) first"
            )

    def _is_initialized(self) -> bool:
        return bool(self.model.layers[-1].layers[-1].has_param("W"))

    def _map_outputs(self, old_to_new: np.ndarray) -> None:
        """Give the last scorer new outputs, each a weighted sum of the old ones.

        The layer is replaced, since an optimizer may hold moments of the old one's shape.
        """
        scorer = self.model.layers[-1]
        old, new = scorer.layers[-1], dense(old_to_new.shape[1])
        for name in ("W", "b"):
            new.set_param(name, param(old, name) @ old_to_new.astype(np.float32))
        scorer.replace_node(old, new)


@contextmanager
def skipping_unknown_labels(nlp: Language) -> Iterator[None]:
    """Let `nlp.update` pass over labels that our components lack, until the block ends.

    This is for data that no user can mend, such as another pipeline's analyses.
    """
    pipes = [pipe for _, pipe in nlp.pipeline if isinstance(pipe, Trainable)]
    for pipe in pipes:
        pipe.skips_unknown_labels = True
    try:
        yield
    finally:
        for pipe in pipes:
            pipe.skips_unknown_labels = False
