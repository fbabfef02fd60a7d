"""Letting a later sheet correct the training sentences, so that the tagger does not undo it."""

import logging

from ..formats import notation
from ..formats.annotated.conllu import Record, Token
from ..lexicon.lexicon import Lexicon
from ..util.messages import plural

log = logging.getLogger(__name__)


def apply_corrections(records: list[Record], seed: Lexicon) -> list[Record]:
    """`seed` is merged from these sentences and the sheets. A tag that it has lost is replaced."""
    corrected = [r._replace(words=[_corrected(word, seed) for word in r.words]) for r in records]
    pairs = zip(records, corrected, strict=True)
    if changed := sum(
        a != b for old, new in pairs for a, b in zip(old.words, new.words, strict=True)
    ):
        log.info("The sheets correct %s of the training sentences", plural(changed, "word"))
    return corrected


def _corrected(word: Token, seed: Lexicon) -> Token:
    own = set(notation.parse(f"{word.upos and 'POS=' + word.upos}|{word.feats}"))
    if not word.upos and word.xpos:
        own.add(f"TAG={notation.escape_tag(word.xpos)}")
    readings = [reading.attributes for reading in seed.readings(word.form)]
    if not own or not readings or any(own <= set(notation.parse(r)) for r in readings):
        return word
    pos, tag = (notation.values(readings[0], name)[:1] for name in ("POS", "TAG"))
    if not notation.UD_TAGS.issuperset(pos):
        return word
    features = (
        a for a in notation.parse(readings[0]) if notation.feature_of(a) not in ("POS", "TAG")
    )
    return word._replace(
        upos="".join(pos), xpos=notation.unescape_tag("".join(tag)), feats=notation.render(features)
    )
