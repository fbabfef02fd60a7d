"""Training one pipeline with spaCy's own loop, stopped once its dev score has levelled off."""

import logging
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language
from spacy.training import loop
from spacy.training.initialize import init_nlp
from spacy.util import registry, resolve_dot_names
from thinc.api import Config

log = logging.getLogger(__name__)

# Dev has levelled off when its score gains less than this in so many evaluations and epochs, or
# within the config's patience if that is shorter.
LEAST_GAIN = 0.002
_EVALUATIONS, _EPOCHS = 2, 5
_WATCHER = "spacy-posinduce.watch_dev_score"

Curve = list[tuple[int, float]]


class LevelledOff(BaseException):
    """Not an error, so spaCy's loop saves its last model and reports no failure."""


def has_levelled_off(curve: Curve, patience: int) -> bool:
    earlier = [score for step, score in curve if step <= curve[-1][0] - patience]
    gain = max(score for _, score in curve) - max(earlier, default=0)
    return bool(patience and earlier) and gain < LEAST_GAIN


class Watcher:
    """A `before_update` callback that follows the dev scores which spaCy notes in `nlp.meta`."""

    def __init__(self, settings: dict[str, Any], label: str) -> None:
        self.curve: Curve = []
        self.last_step = 0
        self._settings, self._label = settings, label
        self._own_callback: Callable[..., None] | None = None

    def wrapping(self, own: Any = None) -> "Watcher":
        self._own_callback = own
        return self

    def __call__(self, nlp: Language, info: dict[str, Any]) -> None:
        done = info["step"] - 1
        if done >= 0 and done % self._settings["eval_frequency"] == 0:
            self.note(done, nlp.meta["performance"])
            epoch = done // max(info["epoch"], 1)
            steps = max(_EVALUATIONS * self._settings["eval_frequency"], _EPOCHS * epoch)
            if has_levelled_off(self.curve, min(steps, self._settings["patience"])):
                raise LevelledOff
        self.last_step = info["step"]
        if self._own_callback:
            self._own_callback(nlp, info)

    def note(self, step: int, scores: dict[str, Any]) -> None:
        """The mean is over the scores that the data allows."""
        weights = {m: w for m, w in self._settings["score_weights"].items() if w and scores.get(m)}
        score = sum(scores[m] * w for m, w in weights.items()) / (sum(weights.values()) or 1)
        self.curve.append((step, float(score)))
        log.info("%s: step %d, dev score %.1f", self._label, step, 100 * score)


def train_pipeline(config: Config, record: Path, label: str) -> tuple[Language, Curve]:
    """The best pipeline, and the dev curve as (step, score). `record` gets the logger's output."""
    nlp = init_nlp(config)
    own_callback = nlp.config["training"]["before_update"]
    watcher = Watcher(nlp.config.interpolate()["training"], label)
    registry.callbacks.register(_WATCHER, func=watcher.wrapping)
    nlp.config["training"]["before_update"] = {"@callbacks": _WATCHER, "own": own_callback}
    with tempfile.TemporaryDirectory() as scratch, record.open("w", encoding="utf-8") as stream:
        with suppress(LevelledOff):
            loop.train(nlp, Path(scratch), stdout=stream)
        del nlp
        best = _best_pipeline(Path(scratch), watcher)
    best.config["training"]["before_update"] = own_callback
    return best, watcher.curve


def _best_pipeline(folder: Path, watcher: Watcher) -> Language:
    """spaCy leaves the steps after its last evaluation unjudged, and on little data that is all."""
    if not watcher.curve or watcher.last_step > watcher.curve[-1][0]:
        last = spacy.load(folder / loop.DIR_MODEL_LAST)
        config = last.config.interpolate()
        (dev,) = resolve_dot_names(config, [config["training"]["dev_corpus"]])
        scores = last.evaluate(list(dev(last)))
        last.meta["performance"] |= {m: scores.get(m) for m in config["training"]["score_weights"]}
        watcher.note(watcher.last_step, scores)
        if watcher.curve[-1][1] >= max(score for _, score in watcher.curve):
            return last
    return spacy.load(folder / loop.DIR_MODEL_BEST)
