"""Setting a tagger's and a parser's temperatures, so that confidence matches accuracy."""

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc

from ..formats import notation
from ..formats.annotated.conllu import Sentence
from ..ml.pieces import split_pieces
from ..pipeline.parser import GraphParser, head_confidences
from ..pipeline.tagger import ReadingTagger
from ..tokens.words import bare_doc
from ..util.temperature import fit_temperature

_MOST_WORDS = 10_000
_SEARCH = (0.3, 6.0), 0.02  # a temperature's bounds, and its tolerance
# For use with no dev split: the mean temperatures fitted on samples of other treebanks.
_TAGGER, _PARSER, _SUPPORTED_PARSER = 0.97, 2.8, 2.2


def assume_temperatures(nlp: Language, has_support: bool) -> None:
    """Give the tagger and the parser default temperatures, for when there is no dev split."""
    for _, pipe in nlp.pipeline:
        if isinstance(pipe, ReadingTagger):
            pipe.cfg["temperature"] = _TAGGER
        elif isinstance(pipe, GraphParser):
            pipe.cfg["temperature"] = _SUPPORTED_PARSER if has_support else _PARSER


def fit_temperatures(nlp: Language, dev: list[Sentence]) -> None:
    """Fit the tagger's and the parser's temperatures on up to about 10,000 words of `dev`."""
    dev = dev[:: 1 + sum(map(len, dev)) // _MOST_WORDS]
    for _, pipe in nlp.pipeline:
        if isinstance(pipe, ReadingTagger):
            pipe.cfg["temperature"] = round(_tag_temperature(nlp, pipe, dev), 2)
        elif isinstance(pipe, GraphParser):
            pipe.cfg["temperature"] = round(_head_temperature(nlp, pipe, dev), 2)


def _encoded(nlp: Language, dev: list[Sentence]) -> list[Doc]:
    """Make a Doc of each sentence, and run only the shared encoder on it, for its listeners."""
    docs = [bare_doc(nlp.vocab, [word.form for word in words]) for words in dev]
    others = [
        name for name in nlp.pipe_names if "doc.tensor" not in nlp.get_pipe_meta(name).assigns
    ]
    return list(nlp.pipe(docs, disable=others))


def _tag_temperature(nlp: Language, tagger: ReadingTagger, dev: list[Sentence]) -> float:
    """Return the temperature that best calibrates the tagger's parts of speech on `dev`."""
    logits = np.concatenate(list(tagger.logits(_encoded(nlp, dev))))
    gold = np.array([w.upos or notation.escape_tag(w.xpos) for words in dev for w in words])
    found = np.array(list(map(notation.word_class, tagger.labels)))[logits.argmax(axis=1)]
    known = gold != ""
    is_right = (found == gold)[known]
    return fit_temperature(lambda t: tagger.pos_confidences(logits, t)[known], is_right, *_SEARCH)


def _head_temperature(nlp: Language, parser: GraphParser, dev: list[Sentence]) -> float:
    """Return the temperature that best calibrates the parser's heads on `dev`."""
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

    return fit_temperature(confidences, (found == wanted)[wanted >= 0], *_SEARCH)
