"""Making a lexicon with an encoder's help."""

import logging
from typing import Any

from ..corpus.counts import Corpus
from ..corpus.sample import sample_sentences
from ..corpus.sources import Text
from ..crosslingual.trees import Support
from ..lexicon.lexicon import Lexicon
from ..propagation.guided import propagate_guesses
from ..propagation.induce import propagate
from ..tokenizing.tokenization import Tokenization
from ..util.parallel import using_jobs
from .encoded_text import TEXT_WORDS, EncodedText, encode_text
from .encoder import Encoder
from .guessing import guess_readings, guess_without_labels

log = logging.getLogger(__name__)


def make_lexicon(
    corpus: Corpus,
    seed: Lexicon,
    text: EncodedText | None,
    random_seed: int = 0,
    jobs: int = 0,
    **options: Any,
) -> Lexicon:
    """Propagate the seed and then, given encoded text, propagate again with the encoder's guesses.

    With an empty seed the guesses come from the support's tagger alone. `options` go to the first
    propagation.
    """
    lexicon = (
        propagate(corpus, seed, random_seed=random_seed, jobs=jobs, **options) if seed else None
    )
    if lexicon and not (text and text.vectors and text.sentences):
        return lexicon
    assert text
    log.info("Propagating the encoder's guesses")
    with using_jobs(jobs):
        guesses = guess_readings(text, lexicon) if lexicon else guess_without_labels(text)
        return propagate_guesses(corpus, seed, guesses, random_seed)


def encode_files(
    encoder: Encoder, text: Text, corpus: Corpus, seed: Lexicon, support: Support | None, jobs: int
) -> EncodedText:
    """Sample the text's sentences, split into words as in its counts, and encode them."""
    sample = sample_sentences(text, corpus.tokenization or Tokenization(), TEXT_WORDS)
    return encode_text(encoder, sample, [], seed, support, jobs)
