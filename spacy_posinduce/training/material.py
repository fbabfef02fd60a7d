"""What a network learns from, and what comes of its training."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from spacy.language import Language

from ..corpus.sample import SAMPLE_WORDS, first_words
from ..crosslingual.trees import Support
from ..encoders.encoded_text import EncodedText
from ..formats.annotated.conllu import Sentence
from ..lexicon.lexicon import Lexicon


@dataclass
class Material:
    """What there is to learn from. The config's paths lead to `train` and `dev` too."""

    train: list[Sentence]
    dev: list[Sentence] = field(default_factory=list)
    text: list[list[str]] = field(default_factory=list)  # some sentences of the plain text
    lexicon: Lexicon | None = None
    support: Support | None = None
    word_order: str = ""
    encoded: EncodedText | None = None  # for a teacher, which reads an encoder's vectors
    support_vectors: np.ndarray | None = None  # likewise

    @property
    def words(self) -> int:
        return sum(map(len, self.train))

    @property
    def some_text(self) -> list[list[str]]:
        return first_words(self.text, SAMPLE_WORDS)


class Trained(NamedTuple):
    """A pipeline, and how its training went."""

    nlp: Language
    notes: dict[str, Any]  # the steps, the dev scores, the word order and so on
    log: str = ""  # what the config's logger wrote
