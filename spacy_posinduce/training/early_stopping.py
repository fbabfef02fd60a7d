"""Training one pipeline with spaCy's own loop, stopped once its dev score has levelled off."""

import logging
import sys
from collections.abc import Iterator
from typing import Any

from spacy.language import Language
from spacy.schemas import ConfigSchemaTraining
from spacy.training import loop
from spacy.util import registry, resolve_dot_names
from thinc.api import fix_random_seed

from .teacher import ENCODER
from .telling import with_told_tags

log = logging.getLogger(__name__)

# Dev has levelled off when its score gains less than this in so many evaluations and epochs, or
# within the config's patience if that is shorter.
LEAST_GAIN = 0.002
_EVALUATIONS, _EPOCHS = 2, 5
_UNTRAINED = ["vocab", ENCODER]

Curve = list[tuple[int, float]]  # steps, and their dev scores


def has_levelled_off(curve: Curve, patience: int) -> bool:
    """Return whether the best dev score has barely risen in the last `patience` steps."""
    earlier = [score for step, score in curve if step <= curve[-1][0] - patience]
    gain = max(score for _, score in curve) - max(earlier, default=0)
    return bool(patience and earlier) and gain < LEAST_GAIN


class Trainer:
    """spaCy's training loop, stopped when the dev score levels off.

    `spacy train` cannot be told to stop, but the generator of steps inside it can be left.
    """

    def __init__(self, nlp: Language, label: str) -> None:
        self.nlp, self.label = nlp, label
        self.curve: Curve = []
        config = nlp.config.interpolate()
        if config["training"]["seed"] is not None:
            fix_random_seed(config["training"]["seed"])
        self.settings = registry.resolve(config["training"], schema=ConfigSchemaTraining)
        names = [self.settings["train_corpus"], self.settings["dev_corpus"]]
        self._corpus, dev = resolve_dot_names(config, names)
        self._evaluate = loop.create_evaluation_callback(nlp, dev, self.settings["score_weights"])
        self._best = (-1.0, b"")

    def run(self, stream: Any) -> Language:
        """Train, log to the stream, and return the pipeline with its best weights on dev."""
        with self.nlp.select_pipes(disable=self.settings["frozen_components"]):
            log_step, finish_log = self.settings["logger"](self.nlp, stream, sys.stderr)
        for _, info, is_best in self._steps():
            is_evaluated = is_best is not None
            log_step(info if is_evaluated else None)
            if is_evaluated:
                self._note(info)
                if has_levelled_off(self.curve, self._patience(info)):
                    break
        finish_log()
        # spaCy leaves the steps after its last evaluation unjudged, and on little data that is all.
        if info["step"] > self.curve[-1][0]:
            with self.nlp.use_params(self.settings["optimizer"].averages):
                info["score"], info["other_scores"] = self._evaluate()
            self._note(info)
        self.nlp.from_bytes(self._best[1], exclude=_UNTRAINED)
        return loop.create_before_to_disk_callback(self.settings["before_to_disk"])(self.nlp)

    def _steps(self) -> Iterator[tuple[Any, dict[str, Any], bool | None]]:
        settings = self.settings
        batches = loop.create_train_batches(
            self.nlp, self._corpus, settings["batcher"], settings["max_epochs"]
        )
        return loop.train_while_improving(
            self.nlp,
            settings["optimizer"],
            with_told_tags(batches, settings["seed"]),
            self._evaluate,
            dropout=settings["dropout"],
            accumulate_gradient=settings["accumulate_gradient"],
            patience=settings["patience"],
            max_steps=settings["max_steps"],
            eval_frequency=settings["eval_frequency"],
            exclude=settings["frozen_components"],
            annotating_components=settings["annotating_components"],
            before_update=settings["before_update"],
        )

    def _note(self, info: dict[str, Any]) -> None:
        """Add the dev score to the curve, and keep the weights if they are the best so far."""
        scores = info["other_scores"]
        weights = {m: w for m, w in self.settings["score_weights"].items() if w and scores.get(m)}
        score = sum(scores[m] * w for m, w in weights.items()) / (sum(weights.values()) or 1)
        self.curve.append((info["step"], float(score)))
        log.info("%s: step %d, dev score %.1f", self.label, info["step"], 100 * score)
        # After the first step the weights are all but random, whatever a small dev split says.
        if score >= self._best[0] or len(self.curve) == 2:
            loop.update_meta(self.settings, self.nlp, info)
            with self.nlp.use_params(self.settings["optimizer"].averages):
                self._best = score, self.nlp.to_bytes(exclude=_UNTRAINED)

    def _patience(self, info: dict[str, Any]) -> int:
        """Return how many steps without a gain end the training."""
        steps_an_epoch = info["step"] // max(info["epoch"], 1)
        steps = max(_EVALUATIONS * self.settings["eval_frequency"], _EPOCHS * steps_an_epoch)
        return min(steps, self.settings["patience"])
