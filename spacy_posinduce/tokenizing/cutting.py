"""How a text is cut. Counts, lexicons and pipelines each keep this, so that all cut alike."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from ..formats.conllu import Record, has_space_after
from ..formats.native import Parts
from .boundaries import Boundaries, learn_boundaries, mostly_whole
from .fit_multiwords import learn_multiwords
from .multiwords import Multiwords
from .rules import words_cut
from .sentences import Sentences, learn_sentences


@dataclass(frozen=True)
class Cutting:
    lang: str = "xx"  # whose rules cut tokens, where none were learnt
    tokenized: bool = False  # at white space only
    whole: frozenset[str] = frozenset()  # listed words that would otherwise be cut up
    boundaries: Boundaries | None = None
    multiwords: Multiwords | None = None
    sentences: Sentences | None = None

    def keeping(self, words: Iterable[str]) -> "Cutting":
        """With these words left whole, unless a treebank's habits already decide."""
        if self.tokenized or self.boundaries:
            return self
        return replace(self, whole=self.whole.union(words_cut(self.lang, words)))

    def with_habits(self, treebank: list[Record], seed_words: Iterable[str] = ()) -> "Cutting":
        """With the treebank's tokens and sentences, as far as it records them."""
        tokens = [token for record in treebank for token in record.tokens()]
        knows_spaces = not self.tokenized and not all(has_space_after(t.misc) for t in tokens)
        words = list(dict.fromkeys([*seed_words, *(token.form for token in tokens)]))
        learnt = replace(self, sentences=learn_sentences(treebank, knows_spaces))
        if not knows_spaces:
            return learnt.keeping(words)
        whole = frozenset(mostly_whole(treebank, words))
        return replace(learnt, boundaries=learn_boundaries(treebank), whole=whole)

    def with_multiwords(
        self, treebank: list[Record], text_counts: Mapping[str, int], seed_tags: Mapping[str, str]
    ) -> "Cutting":
        if self.tokenized or not any(record.multiwords for record in treebank):
            return self
        return replace(self, multiwords=learn_multiwords(treebank, text_counts, seed_tags))

    def to_parts(self) -> Parts:
        parts: Parts = {
            "cutting": [self.lang, *["tokenized"] * self.tokenized],
            "cutting.whole": sorted(self.whole),
        }
        for learnt in (self.boundaries, self.multiwords, self.sentences):
            parts |= learnt.to_parts() if learnt else {}
        return parts

    @classmethod
    def from_parts(cls, parts: Parts) -> "Cutting":
        lang, *options = parts["cutting"]
        return cls(
            lang,
            "tokenized" in options,
            frozenset(parts["cutting.whole"]),
            Boundaries.from_parts(parts) if "boundaries.weights" in parts else None,
            Multiwords.from_parts(parts) if "multiwords.listed" in parts else None,
            Sentences.from_parts(parts) if "sentences.weights" in parts else None,
        )
