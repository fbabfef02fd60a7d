"""Adding a glosser to a pipeline, with all that the training data can tell it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from spacy.language import Language

from ..corpus.counts import Corpus
from ..formats.annotated.conllu import Record, reading_of
from ..formats.annotated.glossed import analysis_of, has_glosses
from ..formats.seeds.dictionaries.headwords import Headword
from ..glossing.dictionaries import listed_units
from ..glossing.fit import fit_glosser, with_counts
from ..glossing.model import Knowledge
from ..glossing.sentences import Sentence
from ..lexicon.lexicon import Lexicon
from ..lexicon.naming import best_tags
from ..pipeline.gloss_prior import fit_weights
from ..pipeline.glosser import FACTORY, glosser_of
from ..pipeline.tagger import ReadingTagger
from ..treebanks.copies import copy_key
from ..util.spelling import lower

GLOSSER = "glosser"
_MOST_TEXT_WORDS = 100_000


class GlossedSeeds(NamedTuple):
    """What the seeds have for a glosser."""

    sentences: Sequence[Record] = ()
    dictionaries: Sequence[Sequence[Headword]] = ()

    def without(self, held_out: Sequence[Record]) -> "GlossedSeeds":
        """Return these seeds less any copies of the held-out sentences."""
        keys = set(map(copy_key, held_out))
        return self._replace(sentences=[r for r in self.sentences if copy_key(r) not in keys])


def add_glosser(
    nlp: Language,
    train: Sequence[Record],
    seeds: GlossedSeeds,
    corpus: Corpus | None,
    lexicon: Lexicon | None,
    random_seed: int = 0,
) -> None:
    """Put a glosser first in the pipeline if there are any glosses, and let the tagger go by it."""
    sentences = _glossed([*train, *seeds.sentences])
    used = {
        gloss.strip("=") for s in sentences for analysis in s.analyses for gloss in analysis.glosses
    }
    listed = [unit for headwords in seeds.dictionaries for unit in listed_units(headwords, used)]
    if not sentences and not listed:
        return
    text = frozenset(map(lower, corpus.words[:_MOST_TEXT_WORDS])) if corpus else frozenset()
    tags = best_tags(lexicon) if lexicon else {}
    classes = {word: tag for word, tag in tags.items() if word in text}
    known = Knowledge(listed=listed, text=text, classes=classes)
    pipe: Any = glosser_of(nlp) or nlp.add_pipe(FACTORY, GLOSSER, first=True)
    pipe.glosser = fit_glosser(sentences, known, random_seed)
    _inform_tagger(nlp, train)


def count_more(nlp: Language, records: Sequence[Record]) -> None:
    """Give the pipeline's glosser the counts of all these sentences, and keep its weights."""
    if pipe := glosser_of(nlp):
        pipe.glosser = pipe.glosser.knowing(with_counts(pipe.glosser.knowledge, _glossed(records)))


def _glossed(records: Sequence[Record]) -> list[Sentence]:
    return list(map(Sentence.from_record, records)) if has_glosses(records) else []


def _inform_tagger(nlp: Language, train: Sequence[Record]) -> None:
    """Teach the tagger what the glosses of the training words say of their readings."""
    words = (word for record in train for word in record.words if word.upos or word.xpos)
    pairs = ((analysis_of(word), reading_of(word, Path(), with_tag=True)) for word in words)
    glossed = [(analysis, reading) for analysis, reading in pairs if analysis.is_glossed]
    for _, pipe in nlp.pipeline:
        if isinstance(pipe, ReadingTagger) and glossed and has_glosses(train):
            pipe.use_glosses(fit_weights(glossed))
