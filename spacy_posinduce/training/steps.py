"""Training for a fixed number of steps, on a mixture of sources."""

from collections.abc import Iterable, Iterator, Sequence
from random import Random
from typing import Any, TypeVar

from spacy.language import Language
from spacy.schemas import ConfigSchemaTraining
from spacy.training import Example, loop
from spacy.util import registry
from thinc.api import Optimizer

from ..pipeline.layers import all_layers
from ..pipeline.trainable import skipping_unknown_labels
from ..util.progress import with_progress
from .telling import with_told_tags

T = TypeVar("T")

# An endless stream of examples, and how many words of each batch it gives.
Source = tuple[Iterator[Example], int]


def shuffled_forever(items: Sequence[T], rng: Random) -> Iterator[T]:
    while items:
        yield from rng.sample(items, len(items))


def train_for(
    nlp: Language, sources: Sequence[Source], steps: int, work: str, decay_from: float | None = None
) -> None:
    """Train for so many steps on batches mixed from the sources, and keep the averaged weights.

    The optimizer and dropout are the config's. With `decay_from`, the learning rate falls from that
    share of the config's to zero.
    """
    config = nlp.config.interpolate()["training"]
    if decay_from is not None:
        config["optimizer"] = _decaying(config["optimizer"], decay_from, steps)
    settings = registry.resolve(config, schema=ConfigSchemaTraining)
    batches = ((0, _batch(sources)) for _ in with_progress(range(steps), work))
    updates = loop.train_while_improving(
        nlp,
        settings["optimizer"],
        with_told_tags(batches, settings["seed"]),
        evaluate=lambda: (0.0, {}),
        eval_frequency=steps,
        patience=0,
        max_steps=0,
        dropout=settings["dropout"],
        accumulate_gradient=settings["accumulate_gradient"],
        exclude=settings["frozen_components"],
        annotating_components=settings["annotating_components"],
        before_update=settings["before_update"],
    )
    with skipping_unknown_labels(nlp):
        for _ in updates:
            pass
    _keep_averages(nlp, settings["optimizer"])


def _decaying(optimizer: dict[str, Any], share: float, steps: int) -> dict[str, Any]:
    """Make an optimizer's constant learning rate fall to zero. A schedule is left as it is."""
    rate = optimizer.get("learn_rate")
    if not isinstance(rate, int | float):
        return optimizer
    line = {"initial_rate": share * rate, "warmup_steps": 0, "total_steps": steps}
    return optimizer | {"learn_rate": {"@schedules": "warmup_linear.v1", **line}}


def _batch(sources: Iterable[Source]) -> list[Example]:
    """Take from each source enough examples to fill its number of words."""
    batch = []
    for examples, words in sources:
        while words > 0 and (example := next(examples, None)) is not None:
            batch.append(example)
            words -= len(example)
    return batch


def _keep_averages(nlp: Language, optimizer: Optimizer) -> None:
    """Replace the weights with the optimizer's running averages of them."""
    nodes = {layer.id: layer for layer in all_layers(nlp)}
    for (node_id, name), average in (optimizer.averages or {}).items():
        nodes[node_id].set_param(name, average)
