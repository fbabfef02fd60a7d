"""Training one pipeline until its dev score levels off."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.schemas import ConfigSchemaTraining
from spacy.training import loop
from spacy.training.initialize import init_nlp
from spacy.util import load_config, registry, resolve_dot_names
from thinc.api import NumpyOps, get_current_ops, set_current_ops
from threadpoolctl import threadpool_limits

log = logging.getLogger(__name__)

# Dev has levelled off when the patience has passed with less than this gain in its score.
LEAST_GAIN = 0.002


@contextmanager
def use_numpy_blas() -> Iterator[None]:
    """One thread of numpy's BLAS, which can be three times as fast as thinc's default."""
    before = get_current_ops()
    set_current_ops(NumpyOps(use_blis=False))
    try:
        with threadpool_limits(1):
            yield
    finally:
        set_current_ops(before)


def train_pipeline(
    config_path: Path, overrides: dict[str, Any], output: Path, label: str
) -> list[tuple[int, float]]:
    """Save the best pipeline at `output`, and return the dev curve as (step, score)."""
    nlp = init_nlp(load_config(config_path, overrides=overrides, interpolate=False))
    config = nlp.config.interpolate()
    settings = registry.resolve(config["training"], schema=ConfigSchemaTraining)
    corpora = resolve_dot_names(config, [settings["train_corpus"], settings["dev_corpus"]])
    train, dev = (list(corpus(nlp)) for corpus in corpora)
    # On a large treebank the config's intervals would be a fraction of an epoch.
    epoch = sum(1 for _ in settings["batcher"](train))
    frequency = max(settings["eval_frequency"], epoch // 2)
    patience = max(settings["patience"], 2 * epoch)
    curve: list[tuple[int, float]] = []
    for info, is_best in _evaluations(nlp, settings, train, dev, frequency):
        curve.append((info["step"], float(info["score"])))
        log.info("%s: epoch %d, dev score %.1f", label, info["epoch"], 100 * info["score"])
        if is_best:
            loop.update_meta(settings, nlp, info)
            with nlp.use_params(settings["optimizer"].averages):
                nlp.to_disk(output)
        if has_levelled_off(curve, patience):
            break
    return curve


def has_levelled_off(curve: list[tuple[int, float]], patience: int) -> bool:
    earlier = [score for step, score in curve if step <= curve[-1][0] - patience]
    return bool(earlier) and max(score for _, score in curve) - max(earlier) < LEAST_GAIN


def _evaluations(
    nlp: Language, settings: dict[str, Any], train: list[Any], dev: list[Any], frequency: int
) -> Iterator[tuple[dict[str, Any], bool]]:
    max_steps = settings["max_steps"]
    steps = loop.train_while_improving(
        nlp,
        settings["optimizer"],
        loop.create_train_batches(
            nlp, lambda _: train, settings["batcher"], settings["max_epochs"]
        ),
        loop.create_evaluation_callback(nlp, lambda _: dev, settings["score_weights"]),
        dropout=settings["dropout"],
        accumulate_gradient=settings["accumulate_gradient"],
        patience=0,
        max_steps=max_steps,
        eval_frequency=min(frequency, max_steps or frequency),
        exclude=settings["frozen_components"],
        annotating_components=settings["annotating_components"],
        before_update=settings["before_update"],
    )
    return ((info, is_best) for _, info, is_best in steps if is_best is not None)
