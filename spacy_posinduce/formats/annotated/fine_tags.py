"""The XPOS column of a treebank: mapping it to UD, and noticing when it holds no tagset."""

import logging
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from ...util.errors import MAX_ATTRIBUTES, InputError
from .. import notation
from ..tags.tag_map import TagMap, list_counts
from .conllu import Record, Token

log = logging.getLogger(__name__)

# Even the richest tagsets repeat themselves within so many words.
_WORDS_TO_TELL, _DISTINCT_SHARE = 100, 0.9
# The features and parts of speech need some of the attributes that a lexicon can have.
_MOST_TAGS = MAX_ATTRIBUTES * 9 // 10


def apply_tag_map(records: list[Record], tags: TagMap, path: Path) -> None:
    """Give each word that lacks UD's part of speech what the user's map says of its tag, in place.

    The tag is the word's XPOS, or a UPOS outside UD. Features that the word has are kept.
    """
    unmapped: Counter[str] = Counter()
    for record in records if tags.given else ():
        for i, word in enumerate(record.words):
            if word.upos in notation.UD_TAGS or not (tag := word.upos or word.xpos):
                continue
            if (reading := tags.find_given(tag)) is None:
                unmapped.update(() if word.upos else [tag])
            else:
                record.words[i] = _mapped(word, tag, reading)
    if unmapped:
        message = "%s: the tag map lacks these tags, so their words have no part of speech: %s"
        log.warning(message, path, list_counts(unmapped))


def drop_unless_tagset(files: Mapping[Path, list[Record]]) -> None:
    """Empty the XPOS column, in place and with a warning, where it holds glosses, IDs or such.

    Raise InputError if such a file has no parts of speech either.
    """
    for path, records in files.items():
        tagged = [word for record in records for word in record.words if word.xpos]
        distinct = len({word.xpos for word in tagged})
        are_unique = len(tagged) >= _WORDS_TO_TELL and distinct > _DISTINCT_SHARE * len(tagged)
        if not are_unique and distinct <= _MOST_TAGS:
            continue
        cause = f"XPOS has {distinct:,} values on {len(tagged):,} words, so it is no tagset"
        if not any(word.upos for word in tagged):
            raise InputError(f"{cause}, and there is no UPOS", path, tagged[0].line)
        advice = "It is not learnt. Glosses and IDs belong in MISC"
        log.warning("%s, line %d: %s. %s", path, tagged[0].line, cause, advice)
        for record in records:
            record.words[:] = [word._replace(xpos="") for word in record.words]


def _mapped(word: Token, tag: str, reading: str) -> Token:
    """Return the word with the reading's part of speech, and its features that the word lacks."""
    pos = notation.values(reading, "POS")
    own = [part for part in word.feats.split("|") if part]
    taken = {"POS", "TAG", *map(notation.feature_of, own)}
    new = notation.render(a for a in notation.parse(reading) if notation.feature_of(a) not in taken)
    feats = "|".join(sorted([*own, *filter(None, new.split("|"))], key=str.lower))
    return word._replace(upos=pos[0] if len(pos) == 1 else "", xpos=word.xpos or tag, feats=feats)
