"""How a text is tokenized. Counts, lexicons and pipelines each keep this, so that all agree."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from ..files.native import Parts
from ..formats.annotated.conllu import Record, has_space_after
from .boundaries import Boundaries, learn_boundaries, mostly_whole
from .fit_multiwords import learn_multiwords
from .multiwords import Multiwords
from .rules import words_split_by_rules
from .sentences import Sentences, learn_sentences


@dataclass(frozen=True)
class Tokenization:
    lang: str = "xx"  # whose rules split tokens, where none were learnt
    tokenized: bool = False  # at white space only
    whole: frozenset[str] = frozenset()  # listed words that would otherwise be split
    boundaries: Boundaries | None = None
    multiwords: Multiwords | None = None
    sentences: Sentences | None = None

    def keeping(self, words: Iterable[str]) -> "Tokenization":
        """With these words left whole, unless a treebank already decides."""
        if self.tokenized or self.boundaries:
            return self
        return replace(self, whole=self.whole.union(words_split_by_rules(self.lang, words)))

    def learn_from(self, treebank: list[Record], seed_words: Iterable[str] = ()) -> "Tokenization":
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
    ) -> "Tokenization":
        if self.tokenized or not any(record.multiwords for record in treebank):
            return self
        return replace(self, multiwords=learn_multiwords(treebank, text_counts, seed_tags))

    def to_parts(self) -> Parts:
        # The parts go by the names that the first release of the format gave them.
        parts: Parts = {
            "cutting": [self.lang, "tokenized"] if self.tokenized else [self.lang],
            "cutting.whole": sorted(self.whole),
        }
        for learnt in (self.boundaries, self.multiwords, self.sentences):
            parts |= learnt.to_parts() if learnt else {}
        return parts

    @classmethod
    def from_parts(cls, parts: Parts) -> "Tokenization":
        lang, *options = parts["cutting"]
        return cls(
            lang,
            "tokenized" in options,
            frozenset(parts["cutting.whole"]),
            Boundaries.from_parts(parts) if "boundaries.weights" in parts else None,
            Multiwords.from_parts(parts) if "multiwords.listed" in parts else None,
            Sentences.from_parts(parts) if "sentences.weights" in parts else None,
        )
