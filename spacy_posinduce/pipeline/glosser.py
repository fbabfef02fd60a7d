"""The component `posinduce_glosser`."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.training import Example

from ..files import native
from ..formats.annotated.glossed import Analysis
from ..glossing.model import Glosser, Knowledge
from ..glossing.sentences import Sentence
from ..glossing.storage import from_parts, to_parts
from ..tokens.glosses import GLOSS_CONFIDENCE, TRANSLATION, analyses_of, set_analysis
from ..tokens.words import form_keys, is_word, sentence_starts, texts_of
from ..util.parallel import slices
from ..util.spelling import normalize, visible
from .component import Component, NativeSaving

FACTORY = "posinduce_glosser"
# A longer sentence is glossed in parts, so that the time grows with the text and no faster.
_LONGEST_SENTENCE = 200


class MorphemeGlosser(NativeSaving, Component, Pipe):
    """Sets `token._.morphemes` and `token._.glosses`, with the help of any `doc._.translation`.

    It learns in `initialize`, not by gradient.

    overwrite: replace the morphemes and glosses that a token has; otherwise they are completed.
    confidence: set `token._.gloss_confidence`.
    """

    _file_name = "glosser"

    def __init__(
        self, name: str = FACTORY, *, overwrite: bool = False, confidence: bool = False
    ) -> None:
        self.name, self.overwrite, self.confidence = name, overwrite, confidence
        self.glosser = Glosser(Knowledge())

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Language | None = None,
    ) -> None:
        """Learn from the morphemes, glosses and translations of the examples' reference Docs."""
        from ..glossing.fit import fit_glosser

        docs = (example.reference for example in get_examples()) if get_examples else ()
        sentences = [sentence for doc in docs for _, sentence in _sentences(doc, keep=True)]
        self.glosser = fit_glosser(sentences, Knowledge())

    def _annotate(self, docs: list[Doc]) -> None:
        for doc in docs:
            for places, sentence in list(_sentences(doc, keep=not self.overwrite)):
                for i, (analysis, chance) in zip(places, self.glosser.gloss(sentence), strict=True):
                    set_analysis(doc[i], analysis)
                    if self.confidence:
                        doc[i]._.set(GLOSS_CONFIDENCE, chance if analysis.glosses else None)

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        """Return the share of the reference's glossed words that got just their glosses."""
        right = []
        for example in examples:
            found = analyses_of(example.predicted) or [Analysis()] * len(example.predicted)
            for gold, places in zip(
                analyses_of(example.reference) or (), example.alignment.y2x, strict=False
            ):
                if gold.is_glossed:
                    right.append(len(places) == 1 and found[places[0]].glosses == gold.glosses)
        return {"gloss_acc": sum(right) / len(right) if right else None}

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return native.pack("glosser", to_parts(self.glosser))

    def _load(self, source: Path | bytes) -> None:
        with native.unpack("glosser", source) as parts:
            self.glosser = from_parts(parts)


def glosser_of(nlp: Language) -> MorphemeGlosser | None:
    """Return the pipeline's glosser, if it has one."""
    return next((pipe for _, pipe in nlp.pipeline if isinstance(pipe, MorphemeGlosser)), None)


def _sentences(doc: Doc, keep: bool) -> Iterator[tuple[list[int], Sentence]]:
    """Yield each sentence of a Doc without its white space, and the places of its words."""
    forms = [normalize(visible(form)) for form in texts_of(form_keys(doc).tolist(), [doc])]
    given = (analyses_of(doc) if keep else None) or [Analysis()] * len(doc)
    words, translation = is_word(doc), doc._.get(TRANSLATION) or ""
    for start, end in pairwise([*np.flatnonzero(sentence_starts(doc)).tolist(), len(doc)]):
        places = (start + np.flatnonzero(words[start:end])).tolist()
        for own in map(places.__getitem__, slices(len(places), _LONGEST_SENTENCE)):
            yield own, Sentence([forms[i] for i in own], [given[i] for i in own], translation)
