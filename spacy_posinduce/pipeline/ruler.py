"""The component `posinduce_ruler`."""

import warnings
from collections.abc import Callable, Iterable
from operator import attrgetter
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from spacy.attrs import MORPH, POS, TAG
from spacy.language import Language
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.pipeline import Pipe
from spacy.scorer import Scorer
from spacy.tokens import Doc, MorphAnalysis, Token
from spacy.vocab import Vocab

from ..formats import notation
from ..formats.atomic import write_bytes
from ..lexicon.lexicon import Lexicon
from ..lexicon.packing import lexicon_from_native, lexicon_to_bytes
from ..lexicon.ranking import Ranked
from ..lexicon.storage import as_lexicon
from ..ml.word_cache import WordCache
from ..tokenizing.cutter import plain
from ..util.errors import InputError
from .decisions import Annotation, annotation_of, conflicts, decide
from .extensions import remember
from .scoring import score_tags

_FILE = "lexicon"
_ENTRY = attrgetter("entry")


class Analysis(NamedTuple):
    """What the ruler has to say of a token, with the decision ready to write."""

    pos: int
    tag: int
    morph: MorphAnalysis | None
    entry: tuple[str, str]  # the word, and all its attributes
    readings: Ranked
    candidates: Ranked  # to choose from in context
    lemma: str = ""


class LexiconRuler(Pipe):
    """Sets POS, tag, morph and lemma from a lexicon, and `token._.lexicon_attributes`.

    overwrite: replace existing annotation; otherwise only gaps are filled.
    threshold: the confidence that a reading needs.
    guess: guess words that the lexicon lacks, if it is one that can.
    in_context: choose among a word's readings by its neighbours.
    """

    def __init__(
        self,
        vocab: Vocab,
        name: str = "posinduce_ruler",
        *,
        overwrite: bool = False,
        threshold: float = 0.5,
        guess: bool = True,
        in_context: bool = False,
    ) -> None:
        if threshold < 0:
            raise InputError(f"the threshold must not be negative, and is {threshold}")
        self.vocab, self.name = vocab, name
        self.overwrite, self.threshold = overwrite, threshold
        self.guess, self.in_context = guess, in_context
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

    def __call__(self, doc: Doc) -> Doc:
        if not self.lexicon:
            warnings.warn(f"'{self.name}' has no lexicon; initialize it first", stacklevel=2)
        self.set_annotations(doc, self.predict(doc))
        return doc

    def predict(self, doc: Doc) -> list[Analysis]:
        # A component taken with `source=` meets Docs of another vocabulary.
        if self._cached_for != (doc.vocab, self.threshold, self.guess):
            self._forget(doc.vocab)
        analyses = self._cache.look_up(doc, self._analyse_word)
        return self._choose_in_context(analyses) if self.in_context else analyses

    def set_annotations(self, doc: Doc, analyses: list[Analysis]) -> None:
        remember(doc, map(_ENTRY, analyses))
        annotated: Any = doc.to_array([POS, TAG, MORPH]).any(axis=1).tolist()
        for token, known, analysis in zip(doc, annotated, analyses, strict=True):
            if not known:
                token.pos, token.tag, morph = analysis[:3]
                if morph is not None:
                    token.morph = morph
                if analysis.lemma and (self.overwrite or not token.lemma):
                    token.lemma_ = analysis.lemma
            elif analysis.readings:
                self._merge(token, analysis)

    def score(self, examples: Iterable[Any], **settings: Any) -> dict[str, Any]:
        examples = list(examples)
        lemmas = Scorer.score_token_attr(examples, "lemma") if self.lexicon.lemmas else {}
        return score_tags(examples) | lemmas

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return lexicon_to_bytes(self.lexicon, with_evidence=False)

    def from_bytes(self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> "LexiconRuler":
        self._use(lexicon_from_native(bytes_data))
        return self

    def to_disk(self, path: str | PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        write_bytes(Path(path, _FILE), self.to_bytes())

    def from_disk(
        self, path: str | PathLike[str], *, exclude: Iterable[str] = ()
    ) -> "LexiconRuler":
        self._use(lexicon_from_native(Path(path, _FILE)))
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        state = {**vars(self), "_cached_for": None, "_decisions": {}}
        return type(self), (self.vocab,), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)

    def _use(self, lexicon: Lexicon) -> None:
        if self.in_context and lexicon and lexicon.transitions is None:
            raise InputError(
                "in_context needs a native lexicon from `posinduce propagate` or `bootstrap`: "
                "a table does not hold what was learnt of word order"
            )
        self._lexicon = lexicon
        self._forget(self.vocab)

    def _forget(self, vocab: Vocab) -> None:
        self._cache: WordCache[Analysis] = WordCache()
        self._decisions: dict[Annotation, tuple[int, int, MorphAnalysis | None]] = {}
        self._cached_for = vocab, self.threshold, self.guess
        # A tag first met inside `nlp.memory_zone()` would be freed while its hash is cached here.
        for reading in filter(lambda reading: "TAG=" in reading, self._lexicon.inventory):
            vocab.strings.add(annotation_of(reading).tag)

    def _analyse_word(self, word: str) -> Analysis:
        if not plain(word).strip():
            return Analysis(int(POS_IDS["SPACE"]), 0, None, (word, ""), (), ())
        match = self.lexicon.match(word, self.guess)
        if match is None:
            return Analysis(0, 0, None, (word, ""), (), ())
        union = "|".join([self.lexicon.inventory[i] for i, _ in match.readings])
        # The garbage collector would go on scanning cached lists, but forgets tuples of numbers.
        readings, candidates = tuple(match.readings), tuple(match.candidates)
        lemma = self._lemma(word, readings)
        return Analysis(*self._decide(readings), (word, union), readings, candidates, lemma)

    def _lemma(self, word: str, readings: Ranked, existing: Annotation | None = None) -> str:
        """That of the best reading which agrees with what is set, if anything is."""
        if self.lexicon.lemmas is None:
            return ""
        settled = existing or self._annotation(readings)
        ranked = (self.lexicon.inventory[i] for i, _ in sorted(readings, key=lambda r: -r[1]))
        agreeing = [text for text in ranked if not conflicts(annotation_of(text), settled)]
        lemmas = [
            self.lexicon.lemma(word, text) for text in agreeing[: 1 if any(settled) else None]
        ]
        return lemmas[0] if len(set(lemmas)) == 1 else ""

    def _choose_in_context(self, analyses: list[Analysis]) -> list[Analysis]:
        if self.lexicon.transitions is None:
            return analyses
        # White space must not stand between a word and its neighbour.
        is_blank = [not plain(analysis.entry[0]).strip() for analysis in analyses]
        words = [a.candidates for a, blank in zip(analyses, is_blank, strict=True) if not blank]
        reranked = iter(self.lexicon.transitions.rerank(words))
        chosen = [() if blank else next(reranked) for blank in is_blank]
        return [
            Analysis(
                *self._decide(readings),
                analysis.entry,
                readings,
                readings,
                self._lemma(analysis.entry[0], readings),
            )
            if len(readings) > 1
            else analysis
            for analysis, readings in zip(analyses, chosen, strict=True)
        ]

    def _decide(self, readings: Ranked) -> tuple[int, int, MorphAnalysis | None]:
        annotation = self._annotation(readings)
        if annotation not in self._decisions:
            pos, tag, morph = annotation
            vocab = self._cached_for[0]
            analysis = MorphAnalysis(vocab, morph) if morph else None
            self._decisions[annotation] = int(POS_IDS[pos]), vocab.strings.add(tag), analysis
        return self._decisions[annotation]

    def _annotation(self, readings: Ranked, existing: Annotation | None = None) -> Annotation:
        inventory = self.lexicon.inventory
        if len(readings) == 1 and not existing and readings[0][1] >= self.threshold:
            return annotation_of(inventory[readings[0][0]])
        return decide([(inventory[i], p) for i, p in readings], self.threshold, existing)

    def _merge(self, token: Token, analysis: Analysis) -> None:
        """Annotate a token that has annotation, without leaving it half of two readings."""
        old = Annotation(token.pos_, token.tag_, notation.standard(str(token.morph)))
        new = self._annotation(analysis.readings, None if self.overwrite else old)
        # A tag comes from another scheme, but features belong to the part of speech they came with.
        stale = conflicts(Annotation(new.pos), old)
        token.pos_, token.tag_ = new.pos or old.pos, new.tag or old.tag
        morph = new.morph if self.overwrite else notation.standard(f"{old.morph}|{new.morph}")
        if (new.morph and (self.overwrite or morph != old.morph)) or stale:
            token.set_morph(morph or None)  # type: ignore[attr-defined]
        if self.overwrite or not token.lemma:
            settled = Annotation(token.pos_, token.tag_, notation.standard(str(token.morph)))
            token.lemma_ = (
                self._lemma(analysis.entry[0], analysis.readings, settled) or token.lemma_
            )
