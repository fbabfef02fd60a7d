"""Merging seed files with annotated sentences, whichever the user made first.

A sheet need not list all of a word's tags, so it never overrules what a person saw in a sentence.
"""

import logging
from collections import defaultdict

from ...formats.notation import word_class
from ...formats.seeds.entries import Entry, Kind
from ...util.messages import plural, some
from ..lexicon import Lexicon, from_entries, to_entries
from .merging import Part, merge

log = logging.getLogger(__name__)


def with_sentences(seeds: list[Part], sentences: Lexicon) -> Lexicon:
    """Merge seeds with the lexicon of annotated sentences, keeping the readings of both.

    Where a sheet and the sentences give different lemmas, the sheet's wins.
    """
    if not seeds:
        return sentences
    sheets = [part for part in seeds if part.kind is Kind.TABLE]
    listed = [entry for part in sheets for entry in to_entries(part.lexicon)]
    _report_disagreements(listed, sentences)
    lemmas = {(e.word, word_class(e.attributes)): e.lemma for e in listed if e.lemma}
    merged = merge([*seeds, Part("The treebank", Kind.TEXT, sentences)])
    return from_entries(
        entry._replace(lemma=lemmas.get((entry.word, word_class(entry.attributes)), entry.lemma))
        for entry in to_entries(merged)
    )


def _report_disagreements(listed: list[Entry], sentences: Lexicon) -> None:
    """Warn of words to which the sheets and the sentences give no part of speech in common."""
    in_sheets = defaultdict(set)
    for entry in listed:
        in_sheets[entry.word].add(word_class(entry.attributes))
    words = [
        word
        for word in sentences
        if word in in_sheets
        and in_sheets[word].isdisjoint(word_class(r.attributes) for r in sentences.readings(word))
    ]
    if words:
        log.warning(
            "The sheets and the sentences tag %s differently: %s. Both tags are kept. "
            "If one is wrong, correct it where it stands",
            plural(len(words), "word"),
            some(words),
        )
