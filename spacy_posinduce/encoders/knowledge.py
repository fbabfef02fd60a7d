"""Finding out how well an encoder knows a language, with no list of languages."""

from random import Random
from typing import NamedTuple

import numpy as np

from ..formats import notation
from ..lexicon.lexicon import Lexicon
from .encoder import Encoder
from .support_tagger import SupportTagger
from .vectors import Vectors

# For each test, the results at which the encoder starts to count, and counts in full.
_WORD_ORDER, _AGREEMENT = (0.09, 0.14), (0.25, 0.4)
_LEAST_LABELLED_WORDS = 20


class Knowledge(NamedTuple):
    """The results of two tests of an encoder on a language."""

    word_order: float  # how far shuffling a sentence moves its vectors, in deviations
    agreement: float | None  # Cohen's kappa of the support's tagger with the user's labels

    @property
    def weight(self) -> float:
        """How much the encoder is to count, from 0 to 1. Either test may vouch for it."""
        by_labels = np.interp(self.agreement or 0, _AGREEMENT, (0, 1))
        return round(float(max(np.interp(self.word_order, _WORD_ORDER, (0, 1)), by_labels)), 2)

    def describe(self) -> str:
        """Say what the tests found, as a sentence that follows the encoder's name."""
        verdicts = {0.0: "does not know this language", 1.0: "knows this language"}
        verdict = verdicts.get(self.weight, "knows this language in part")
        results = f"its sense of word order is {self.word_order:.3f}"
        if self.agreement is not None:
            results += f", and its agreement with your labels {self.agreement:.2f}"
        return f"{verdict}, so its weight is {self.weight:.0%} ({results})"


def measure_knowledge(
    encoder: Encoder, sentences: list[list[str]], seed: Lexicon, tagger: SupportTagger | None
) -> Knowledge:
    """Test the encoder on some sentences: by their word order, and by the seed's words in them."""
    vectors = Vectors.fit(encoder, sentences, "Testing the encoder")
    agreement = _agreement(vectors, sentences, seed, tagger) if tagger else None
    return Knowledge(_sense_of_order(vectors, sentences), agreement)


def _sense_of_order(vectors: Vectors, sentences: list[list[str]]) -> float:
    """Measure how far the vectors move, all one way, when each sentence's words are shuffled.

    An encoder that knows the language sees nonsense then, and one that does not sees no difference.
    """
    shuffled = [_shuffled(words) for words in sentences]
    vectors.remember(shuffled, "Testing the encoder")
    pairs = zip(sentences, shuffled, strict=True)
    moves = np.array([_total(vectors, a) - _total(vectors, b) for a, b in pairs])
    # Leaving out each sentence's product with itself keeps a short text from scoring by chance.
    sizes = np.array([sum(map(_has_letters, words)) for words in sentences])
    products = (moves.sum(axis=0) ** 2 - (moves**2).sum(axis=0)).mean()
    pairs_of_words = sizes.sum() ** 2 - (sizes**2).sum()
    return float(np.sqrt(max(products, 0) / max(pairs_of_words, 1)))


def _total(vectors: Vectors, words: list[str]) -> np.ndarray:
    """Sum the vectors of a sentence's words, leaving out punctuation and numbers."""
    return vectors.of([words])[list(map(_has_letters, words))].sum(axis=0, dtype=np.float64)


def _shuffled(words: list[str]) -> list[str]:
    """Shuffle a sentence, but for its first word and its punctuation, which anyone could place."""
    places = [i for i, word in enumerate(words) if i and _has_letters(word)]
    moved = dict(zip(places, Random(" ".join(words)).sample(places, len(places)), strict=True))
    return [words[moved.get(i, i)] for i in range(len(words))]


def _agreement(
    vectors: Vectors, sentences: list[list[str]], seed: Lexicon, tagger: SupportTagger
) -> float | None:
    """Return Cohen's kappa between the tagger and the seed, or None if few words are in both."""
    words = [word for sentence in sentences for word in sentence]
    labels = {word: _commonest_pos(seed, word) for word in filter(_has_letters, set(words))}
    labelled = {word for word, pos in labels.items() if pos in tagger.tags}
    if len(labelled) < _LEAST_LABELLED_WORDS:
        return None
    rows = [i for i, word in enumerate(words) if word in labelled]
    given = np.array([tagger.tags.index(labels[words[i]]) for i in rows])
    found = tagger.chances(vectors.of(sentences)[rows]).argmax(axis=1)
    shares = (np.bincount(tags, minlength=len(tagger.tags)) / len(rows) for tags in (given, found))
    by_chance = np.dot(*shares)
    return float(((given == found).mean() - by_chance) / (1 - by_chance)) if by_chance < 1 else None


def _commonest_pos(seed: Lexicon, word: str) -> str:
    best = "".join(reading.attributes for reading in seed.readings(word)[:1])
    return notation.current_pos("".join(notation.values(best, "POS")))


def _has_letters(word: str) -> bool:
    return any(map(str.isalpha, word))
