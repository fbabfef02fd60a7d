"""A language's text as an encoder reads it, with all that is needed to learn from that."""

import logging
from dataclasses import dataclass
from typing import Any

from ..corpus.sample import first_words
from ..crosslingual.trees import Support
from ..lexicon.lexicon import Lexicon
from ..util.errors import InputError
from ..util.parallel import using_jobs
from .encoder import Encoder
from .knowledge import Knowledge, measure_knowledge
from .support_tagger import SupportTagger
from .vectors import Vectors

log = logging.getLogger(__name__)

# So much of the text is encoded for a small seed. A treebank calls for more.
TEXT_WORDS = 50_000
TEST_WORDS = 3000


@dataclass
class EncodedText:
    """Sentences of plain text with their vectors, and how far the encoder is to be trusted."""

    sentences: list[list[str]]
    vectors: Vectors | None  # None if the encoder is of no use here
    knowledge: Knowledge
    credit: dict[str, str]
    support_tagger: SupportTagger | None = None

    @property
    def finding(self) -> str:
        """A sentence that says how well the encoder knows the language."""
        return f"{self.credit['name']} {self.knowledge.describe()}"

    @property
    def record(self) -> dict[str, Any]:
        """The encoder's name, revision, licence and weight, for a pipeline's meta."""
        return self.credit | {"weight": self.knowledge.weight}


def encode_text(
    encoder: Encoder,
    text: list[list[str]],
    annotated: list[list[str]],
    seed: Lexicon,
    support: Support | None,
    jobs: int,
) -> EncodedText:
    """Test the encoder on the language and, if it is of use, encode the text.

    `annotated` is the words of the training sentences. With an empty seed there is nothing else to
    go by, so the text is encoded whatever the test finds.
    """
    tested = first_words(annotated, TEST_WORDS) + first_words(text, TEST_WORDS)
    if not tested:
        raise InputError("an encoder reads sentences, so give some running text with --text")
    if not seed and not (support and text):
        raise InputError("with no labels, an encoder needs both --support and running --text")
    with using_jobs(jobs):
        tagger = SupportTagger.fit(encoder, support) if support else None
        knowledge = measure_knowledge(encoder, tested, seed, tagger)
        encoded = EncodedText(text, None, knowledge, encoder.credit, tagger)
        if knowledge.weight:
            log.info("%s", encoded.finding)
        else:
            outcome = "It is not used" if seed else "Most of its guesses will be wrong"
            log.warning("%s. %s", encoded.finding, outcome)
        if knowledge.weight or not seed:
            encoded.vectors = Vectors.fit(encoder, annotated + text, "Encoding the text")
    return encoded
