"""Training one network on the seed."""

import numpy as np
from scipy.special import expit, softmax
from thinc.api import Model

from ...lexicon.listing import in_two_uses
from ...util.compiled import compiled
from ...util.matrices import dropout_mask
from ...util.progress import counted_progress
from ..decoding import Logits
from ..graph import Seed
from .inputs import Batch
from .network import HIDDEN_WIDTH, build_network, inherit_weights

_BATCH = 128
_LEARN_RATE = 0.006
_EMBEDDING_BOOST = 3
_WARM_UP_STEPS = 20
_WEIGHT_DECAY = 0.3
_ATTRIBUTE_LOSS_WEIGHT = 0.25
_DROPOUT = {"feature": 0.55, "group": 0.2, "dense": 0.1, "hidden": 0.4}


def entry_targets(seed: Seed) -> np.ndarray:
    """Return the targets for the attribute output, as seed words by attributes.

    A target is the chance that two uses of the word show the attribute, because a treebank's common
    words gather attributes that a rare word's entry would never show. Entries without counts are
    taken as complete.
    """
    is_counted = seed.counts[:, None] > 0
    return np.where(is_counted, in_two_uses(seed.marginals), seed.paradigms).astype(np.float32)


def fit_network(
    seed: Seed,
    inputs: Batch,
    used: np.ndarray,
    effort: float,
    rng: np.random.Generator,
    earlier: Model | None = None,
) -> Model:
    """Train a network on the seed words marked in `used`, starting from `earlier` if given.

    The number of steps grows with `effort`, and with the square root of the seed's size.
    """
    targets = entry_targets(seed)
    model = build_network(inputs, seed.readings, rng)
    if earlier is not None:
        inherit_weights(model, earlier)
    moments = {n: np.zeros((2, model.get_param(n).size), np.float32) for n in model.param_names}
    steps = int(effort * max(7 * np.sqrt(len(seed)), 100))
    chance = seed.weights * used / (seed.weights * used).sum()
    batches = rng.choice(len(seed), (steps, _BATCH), p=chance)
    for step, rows in enumerate(counted_progress(batches, steps, "Training a network")):
        logits, backprop = model.begin_update(_noisy_batch(inputs, rows, model, rng))
        d_readings = softmax(logits.readings, axis=1) - seed.shares[rows].toarray()
        d_attributes = (expit(logits.attributes) - targets[rows]) * _ATTRIBUTE_LOSS_WEIGHT
        backprop(Logits(d_readings / _BATCH, d_attributes / _BATCH))
        rate = _LEARN_RATE * min((step + 1) / _WARM_UP_STEPS, 1 - step / steps)
        for name, (mean, square) in moments.items():
            own_rate = np.float32(rate * (_EMBEDDING_BOOST if name == "embed" else 1))
            weights, gradient = np.asarray(model.get_param(name)), np.asarray(model.get_grad(name))
            _adam_step(weights.ravel(), gradient.ravel(), mean, square, own_rate)
    return model


def _noisy_batch(whole: Batch, rows: np.ndarray, model: Model, rng: np.random.Generator) -> Batch:
    """Take the given rows of `whole` and apply dropout to their features and dense inputs."""

    def mask(kind: str, *shape: int) -> np.ndarray:
        return dropout_mask(shape, _DROPOUT[kind], rng)

    centre = model.attrs["centre"]
    features, dense = whole.features[rows], whole.dense[rows]
    features.data = features.data * mask("feature", features.nnz)
    kept_groups = mask("group", len(rows), len(whole.groups)) > 0
    kept = np.repeat(kept_groups, list(whole.groups.values()), axis=1)
    dense -= centre
    dense *= kept * mask("dense", *dense.shape)
    dense += centre
    return Batch(features, dense, whole.groups, mask("hidden", len(rows), HIDDEN_WIDTH))


@compiled
def _adam_step(
    weights: np.ndarray, gradient: np.ndarray, mean: np.ndarray, square: np.ndarray, rate: float
) -> None:
    """Take one AdamW step on flat arrays, updating the weights and both moments in place.

    thinc's Adam takes longer than the rest of a training step. `ml.optimizer.FusedAdam` rounds
    differently, so using it here would change every lexicon.
    """
    single = np.float32
    for i in range(len(weights)):
        # The tiny terms keep unused weights' moments from decaying into slow subnormal numbers.
        mean[i] = single(0.9) * mean[i] + single(0.1) * gradient[i] + single(1e-20)
        square[i] = single(0.99) * square[i] + single(0.01) * gradient[i] ** 2 + single(1e-20)
        step = mean[i] / (np.sqrt(square[i]) + single(1e-5))
        weights[i] -= rate * (step + single(_WEIGHT_DECAY) * weights[i])
