"""Checking how much of a seed is in a text. A small share suggests that one was misread."""

import logging
from collections.abc import Container

from ...util.spelling import case_variants
from ..lexicon import Lexicon

log = logging.getLogger(__name__)

_SMALL_SHARE = 0.3
# Most of a full-form dictionary is missing from any text, so enough words make up for the share.
_ENOUGH_WORDS = 1000
_EXAMPLES = 5


def report_coverage(seed: Lexicon, words: Container[str]) -> float:
    """Log and return the share of the seed's words that are in `words`, in any letter case."""
    missing = [w for w in seed if w not in words and not any(v in words for v in case_variants(w))]
    found = len(seed) - len(missing)
    share = found / max(len(seed), 1)
    said = f"{found:,} of the seed's {len(seed):,} words ({share:.0%}) are in the text"
    if share < _SMALL_SHARE and found < _ENOUGH_WORDS:
        examples = ", ".join(map(repr, missing[:_EXAMPLES]))
        advice = "Check that these are words, spelt and split as in the text"
        log.warning("Only %s. Missing: %s. %s", said, examples, advice)
    else:
        log.info("%s", said)
    return share
