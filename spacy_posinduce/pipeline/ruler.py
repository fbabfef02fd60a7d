"""The component `posinduce_ruler`."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from spacy.attrs import MORPH, POS, TAG
from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.scorer import Scorer
from spacy.tokens import Doc, Token
from spacy.vocab import Vocab

from ..formats import notation
from ..lexicon.lexicon import Lexicon
from ..lexicon.packing import lexicon_from_native, lexicon_to_bytes
from ..lexicon.ranking import Ranked, Ranking
from ..lexicon.storage import as_lexicon
from ..tokens.words import columns
from ..util.errors import InputError
from .component import Component, NativeSaving
from .decisions import (
    MANY_WORDS,
    SPACE,
    Annotation,
    Decider,
    Readings,
    annotation_of,
    conflicts,
    decide,
)
from .extensions import POS_CONFIDENCE, remember, set_confidences
from .scoring import score_tags
from .word_table import WordTable, unpack_candidates


class Analyses(NamedTuple):
    """The ruler's prediction for some Docs, with a value for each token."""

    entries: Sequence[tuple[str, str]] = ()  # the word, and all its attributes
    annotations: Sequence[int] = ()  # places among the decider's
    best: Sequence[int] = ()  # the reading that gives the lemma, or -1
    in_context: Callable[[int], Ranked] | None = None  # a token's readings, where it had a choice


class LexiconRuler(NativeSaving, Component, Pipe):
    """Sets POS, tag, morph and lemma from a lexicon, and `token._.lexicon_attributes`.

    overwrite: replace existing annotation; otherwise only gaps are filled.
    threshold: the confidence that a reading needs.
    guess: guess words that the lexicon lacks, if it is one that can.
    in_context: choose among a word's readings by its neighbours.
    lemmas: set lemmas, if the lexicon has them.
    confidence: set `token._.pos_confidence`.
    """

    _file_name = "lexicon"

    def __init__(
        self,
        vocab: Vocab,
        name: str = "posinduce_ruler",
        *,
        overwrite: bool = False,
        threshold: float = 0.5,
        guess: bool = True,
        in_context: bool = False,
        lemmas: bool = True,
        confidence: bool = False,
    ) -> None:
        if threshold < 0:
            raise InputError(f"the threshold must not be negative, and is {threshold}")
        self.vocab, self.name = vocab, name
        self.overwrite, self.threshold = overwrite, threshold
        self.guess, self.in_context, self.lemmas = guess, in_context, lemmas
        self.confidence = confidence
        self.clear()

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Any]] | None = None,
        *,
        nlp: Language | None = None,
        lexicon: Any = None,
    ) -> None:
        """Take a Lexicon or the path of one. Given none, the ruler keeps what it has."""
        if lexicon is not None:
            self._use(as_lexicon(lexicon))

    def clear(self) -> None:
        """Replace the lexicon with an empty one."""
        self._use(Lexicon.from_dict({}))

    @property
    def lexicon(self) -> Lexicon:
        return self._lexicon

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.lexicon.attribute_names)

    def __len__(self) -> int:
        return len(self.lexicon)

    def __contains__(self, word: str) -> bool:
        return word in self.lexicon

    def predict(self, docs: Doc | list[Doc]) -> Analyses:
        """Choose an annotation for each token of a Doc, or of several that share a vocabulary."""
        docs = [docs] if isinstance(docs, Doc) else docs
        if not self.lexicon:
            warnings.warn(f"'{self.name}' has no lexicon; initialize it first", stacklevel=4)
        if not (known := self._table_for(docs[0].vocab).look_up(docs)):
            return Analyses()
        entries, annotations, best = (list(map(itemgetter(i), known)) for i in range(3))
        analyses = Analyses(entries, annotations, best)
        if not self.in_context:
            return analyses
        return self._choose_in_context(docs, analyses, list(map(itemgetter(3), known)))

    def set_annotations(self, docs: Doc | list[Doc], analyses: Analyses) -> None:
        """Write the result of `predict` to the Docs, merging it with what their tokens have."""
        docs = [docs] if isinstance(docs, Doc) else docs
        is_annotated: Any = columns(docs, [POS, TAG, MORPH]).any(axis=0)
        chosen = np.where(is_annotated, 0, analyses.annotations).tolist()
        values = map(self._table_for(docs[0].vocab).token_values.__getitem__, chosen)
        for token, value in zip(chain.from_iterable(docs), values, strict=True):
            if value:
                token.pos, token.tag, morph = value
                if morph is not None:
                    token.morph = morph
        for doc, end in zip(docs, accumulate(map(len, docs)), strict=True):
            remember(doc, analyses.entries[end - len(doc) : end])
        if is_annotated.any() or (self.lemmas and self.lexicon.lemmas):
            self._finish(chain.from_iterable(docs), analyses, is_annotated.tolist())
        if self.confidence:
            set_confidences(docs, POS_CONFIDENCE, self._confidences(docs, analyses, is_annotated))

    def _confidences(self, docs: list[Doc], analyses: Analyses, annotated: Any) -> Iterator[float]:
        """Yield for each token the chance of all readings with its POS, or else with its tag."""
        for i, token in enumerate(chain.from_iterable(docs)):
            match = self.lexicon.match(analyses.entries[i][0], self.guess)
            alone = match.candidates if match else ()
            ranked = analyses.in_context(i) if analyses.in_context else alone
            tag = token.pos_ or notation.escape_tag(token.tag_)
            own = (p for r, p in ranked if notation.word_class(self.lexicon.inventory[r]) == tag)
            yield 1.0 if annotated[i] and not self.overwrite else min(sum(own), 1.0)

    def score(self, examples: Iterable[Any], **settings: Any) -> dict[str, Any]:
        examples = list(examples)
        lemmas = Scorer.score_token_attr(examples, "lemma") if self.lexicon.lemmas else {}
        return score_tags(examples) | lemmas

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return lexicon_to_bytes(self.lexicon, with_evidence=False)

    def _load(self, source: Path | bytes) -> None:
        self._use(lexicon_from_native(source))

    def _use(self, lexicon: Lexicon) -> None:
        """Take this lexicon in place of the last, and start new caches for it."""
        if self.in_context and lexicon and lexicon.transitions is None:
            raise InputError(
                "in_context needs a native lexicon from `posinduce propagate` or `bootstrap`: "
                "a table does not hold what was learnt of word order"
            )
        self._lexicon, self._decider = lexicon, Decider(lexicon.inventory)
        if self.in_context and lexicon.transitions:
            # Its loops are compiled or loaded now, and not on the first Doc.
            lexicon.transitions.rerank(Ranking.from_rows([]))
        self._table = WordTable(lexicon, self._decider, self.vocab, self.threshold, self.guess)

    def _table_for(self, vocab: Vocab) -> WordTable:
        """Return the cache of words, emptied if the vocabulary or a setting has changed."""
        # A component taken with `source=` meets Docs of another vocabulary.
        table, settings = self._table, (vocab, self.threshold, self.guess)
        if table.settings != settings:
            table = self._table = WordTable(self._lexicon, self._decider, *settings)
        return table

    def _choose_in_context(
        self, docs: list[Doc], analyses: Analyses, candidates: list[bytes]
    ) -> Analyses:
        """Choose again for each ambiguous token, with its readings reweighed by its neighbours."""
        if self.lexicon.transitions is None:
            return analyses
        annotations, best = np.array(analyses.annotations), np.array(analyses.best)
        words, is_word = unpack_candidates(candidates), annotations != self._decider.places[SPACE]
        weights = self.lexicon.transitions.rerank(_lattice(words, is_word, docs)).weights
        chances = Ranking(words.offsets, words.ids, weights)
        doubtful = np.flatnonzero(np.diff(words.offsets) > 1)
        if len(doubtful) < MANY_WORDS:
            for i in doubtful.tolist():
                ranked = sorted(chances[i], key=itemgetter(1), reverse=True)
                annotations[i], best[i] = self._decider.one(ranked, self.threshold)
        else:
            choices = chances.take(doubtful)
            annotations[doubtful] = self._decider.many(choices, self.threshold)
            if self.lemmas and self.lexicon.lemmas:
                best[doubtful] = self._decider.best_agreeing(choices, annotations[doubtful])
        return Analyses(analyses.entries, annotations.tolist(), best.tolist(), chances.__getitem__)

    def _finish(self, tokens: Iterable[Token], analyses: Analyses, annotated: list[bool]) -> None:
        """Merge the lexicon's readings into the tokens that were `annotated`, and set lemmas."""
        inventory, with_lemmas = self.lexicon.inventory, self.lemmas and self.lexicon.lemmas
        for i, (token, best) in enumerate(zip(tokens, analyses.best, strict=True)):
            word, reading = analyses.entries[i][0], inventory[best] if best >= 0 else ""
            if annotated[i]:
                ranked = analyses.in_context(i) if analyses.in_context else ()
                if len(ranked) < 2 and (match := self.lexicon.match(word, self.guess)):
                    ranked = match.readings
                reading = self._merge(token, [(inventory[r], p) for r, p in ranked])
            if with_lemmas and reading and (self.overwrite or not token.lemma):
                token.lemma_ = self.lexicon.lemma(word, reading) or token.lemma_

    def _merge(self, token: Token, readings: Readings) -> str:
        """Annotate a token that has annotation, without leaving it half of two readings.

        Returns the likeliest reading that agrees with the result, if one does.
        """
        old = Annotation(token.pos_, token.tag_, notation.standard(str(token.morph)))
        new = decide(readings, self.threshold, None if self.overwrite else old)
        # A tag comes from another scheme, but features belong to the part of speech they came with.
        stale = conflicts(Annotation(new.pos), old)
        token.pos_, token.tag_ = new.pos or old.pos, new.tag or old.tag
        morph = new.morph if self.overwrite else notation.standard(f"{old.morph}|{new.morph}")
        if (new.morph and morph != old.morph) or stale:
            token.set_morph(morph or None)  # type: ignore[attr-defined]
        result = Annotation(token.pos_, token.tag_, notation.standard(str(token.morph)))
        agreeing = [pair for pair in readings if not conflicts(annotation_of(pair[0]), result)]
        return max(agreeing, key=lambda pair: pair[1], default=("", 0))[0]


def _lattice(tokens: Ranking, is_word: np.ndarray, docs: list[Doc]) -> Ranking:
    """Regroup the tokens' readings for the HMM: no row for white space, an empty one per Doc."""
    ends = tokens.offsets[[*accumulate(map(len, docs)), -1]]
    offsets = np.sort(np.concatenate([tokens.offsets[:-1][is_word], ends]))
    return Ranking(offsets, tokens.ids, tokens.weights)
