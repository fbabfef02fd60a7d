"""Setting the temperatures that turn a tagger's and a parser's logits into honest chances."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize_scalar
from spacy.language import Language
from spacy.tokens import Doc

from ..formats import notation
from ..formats.annotated.conllu import Sentence
from ..ml.pieces import split_pieces
from ..pipeline.parser import GraphParser, head_confidences
from ..pipeline.tagger import ReadingTagger
from ..tokens.words import bare_doc

_MOST_WORDS = 10_000
_RANGE = (0.3, 6.0)
# For use with no dev split: the means of what dev gave on samples of other treebanks.
_TAGGER, _PARSER, _SUPPORTED_PARSER = 0.97, 2.8, 2.2


def assume_temperatures(nlp: Language, has_support: bool) -> None:
    for _, pipe in nlp.pipeline:
        if isinstance(pipe, ReadingTagger):
            pipe.cfg["temperature"] = _TAGGER
        elif isinstance(pipe, GraphParser):
            pipe.cfg["temperature"] = _SUPPORTED_PARSER if has_support else _PARSER


def fit_temperatures(nlp: Language, dev: list[Sentence]) -> None:
    dev = dev[:: 1 + sum(map(len, dev)) // _MOST_WORDS]
    for _, pipe in nlp.pipeline:
        if isinstance(pipe, ReadingTagger):
            pipe.cfg["temperature"] = _tag_temperature(nlp, pipe, dev)
        elif isinstance(pipe, GraphParser):
            pipe.cfg["temperature"] = _head_temperature(nlp, pipe, dev)


def _encoded(nlp: Language, dev: list[Sentence]) -> list[Doc]:
    """Docs that a shared encoder has read, as its listeners expect."""
    docs = [bare_doc(nlp.vocab, [word.form for word in words]) for words in dev]
    others = [name for name in nlp.pipe_names if nlp.get_pipe_meta(name).factory != "tok2vec"]
    return list(nlp.pipe(docs, disable=others))


def _tag_temperature(nlp: Language, tagger: ReadingTagger, dev: list[Sentence]) -> float:
    logits = np.concatenate(list(tagger.logits(_encoded(nlp, dev))))
    gold = np.array(
        [word.upos or notation.escape_tag(word.xpos) for words in dev for word in words]
    )
    found = np.array(list(map(notation.word_class, tagger.labels)))[logits.argmax(axis=1)]
    is_known = gold != ""
    return _least_error(
        lambda t: tagger.pos_confidences(logits, t)[is_known], (found == gold)[is_known]
    )


def _head_temperature(nlp: Language, parser: GraphParser, dev: list[Sentence]) -> float:
    docs, gold = _encoded(nlp, dev), list[int]()
    for words in dev:
        start = len(gold)
        gold += [
            -1 if w.head is None else start + (w.head - 1 if w.head else i)
            for i, w in enumerate(words)
        ]
    pieces = split_pieces(docs)
    batches, wanted = list(parser.decode(docs, pieces)), np.array(gold)[pieces.rows]
    inside = np.concatenate([heads for batch in batches for heads in batch.heads])
    found = pieces.rows[inside + np.repeat(pieces.starts, pieces.lengths)]

    def confidences(temperature: float) -> np.ndarray:
        return np.concatenate([head_confidences(b, temperature) for b in batches])[wanted >= 0]

    return _least_error(confidences, (found == wanted)[wanted >= 0])


def _least_error(confidences: Callable[[float], np.ndarray], is_right: np.ndarray) -> float:
    """By the Brier score."""
    best = minimize_scalar(
        lambda t: ((confidences(t) - is_right) ** 2).sum(), bounds=_RANGE, options={"xatol": 0.02}
    )
    return round(float(best.x), 2)
