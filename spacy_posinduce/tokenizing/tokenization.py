"""How a text is tokenized. Counts, lexicons and pipelines each keep this, so that all agree."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from ..files.native import Parts
from ..formats.annotated.conllu import Record, has_space_after
from ..util.errors import InputError
from ..util.look_alikes import typewriter
from ..util.spelling import normalize
from .boundaries import (
    AT_SPACES,
    Boundaries,
    ByRule,
    is_written_with_spaces,
    learn_boundaries,
    marks_are_inside_tokens,
    mostly_whole,
    with_usual_spaces,
)
from .chunk_rules import ChunkRules, for_rules, outside_hyphenated_words
from .fit_multiwords import learn_multiwords
from .multiwords import Multiwords, Words, recase
from .orthography import Orthography
from .rules import has_rules, rule_tokenizer, words_split_by_rules
from .sentences import Sentences, learn_sentences
from .spaced_words import mostly_joined


@dataclass(frozen=True)
class Tokenization:
    """The settings and learnt models that split a text. A Segmenter applies them."""

    lang: str = "xx"  # whose rules split tokens, where a treebank does not show otherwise
    tokenized: bool = False  # at white space only
    whole: frozenset[str] = frozenset()  # listed words that would otherwise be split
    boundaries: Boundaries | None = None
    multiwords: Multiwords | None = None
    sentences: Sentences | None = None
    spaced: frozenset[str] = frozenset()  # listed words with a space in them
    # Not compared: each part of a text learns its own, and their counts can still be merged.
    orthography: Orthography = field(default=Orthography(), compare=False)
    special_cases: Mapping[str, Words] = field(default_factory=dict)  # given by the user; these win
    # Version 1 ignores look-alikes and orthography. A tokenization saved as version 1 stays so.
    version: int = 2

    def keeping(self, words: Iterable[str]) -> "Tokenization":
        """Return a copy that never splits these words, unless a treebank or spaces alone decide."""
        if self.tokenized or self.boundaries:
            return self
        words = list(words)
        whole = self.whole.union(words_split_by_rules(self.lang, words))
        spaced = self.spaced | mostly_joined(words, []) if self.version > 1 else self.spaced
        return replace(self, whole=whole, spaced=spaced)

    def with_spaced_words(
        self, treebank: list[Record], seed_words: Iterable[str]
    ) -> "Tokenization":
        """Return a copy that keeps the treebank's and the seed's words with spaces as one token."""
        words = [*seed_words, *(token.form for record in treebank for token in record.tokens())]
        return self if self.tokenized else replace(self, spaced=mostly_joined(words, treebank))

    def learn_from(self, treebank: list[Record], seed_words: Iterable[str] = ()) -> "Tokenization":
        """Return a copy that has learnt the treebank's sentence starts and token boundaries.

        Boundaries are learnt only if the treebank records SpaceAfter, or if many of its words have
        marks at their edges. The seed's words are kept whole, unless the treebank splits them.
        """
        tokens = [token for record in treebank for token in record.tokens()]
        knows_spaces = not self.tokenized and not all(has_space_after(t.misc) for t in tokens)
        words = list(dict.fromkeys([*seed_words, *(token.form for token in tokens)]))
        learnt = replace(self, sentences=learn_sentences(treebank, knows_spaces, self.orthography))
        has_marks = not (knows_spaces or self.tokenized) and marks_are_inside_tokens(treebank)
        if has_marks and is_written_with_spaces(treebank):
            learnt = replace(learnt, boundaries=AT_SPACES, whole=frozenset())
        elif knows_spaces or has_marks:
            spaced = treebank if knows_spaces else list(map(with_usual_spaces, treebank))
            boundaries = learn_boundaries(spaced, partial(self.priors, self.prior_rules()))
            whole = frozenset(mostly_whole(spaced, words))
            learnt = replace(learnt, boundaries=boundaries, whole=whole)
        return learnt.keeping(words).with_spaced_words(treebank, words)

    def with_multiwords(
        self, treebank: list[Record], text_counts: Mapping[str, int], seed_tags: Mapping[str, str]
    ) -> "Tokenization":
        """Return a copy that has learnt to split multiword tokens, if the treebank has any."""
        if self.tokenized or not any(record.multiwords for record in treebank):
            return self
        return replace(self, multiwords=learn_multiwords(treebank, text_counts, seed_tags))

    def with_special_case(self, token: str, pieces: Sequence[str]) -> "Tokenization":
        """Return a copy that always splits `token` into `pieces`.

        Pieces that spell the token become tokens. Any others are the words of a multiword token.
        """
        if token != token.strip() or not token or not pieces or not all(map(str.strip, pieces)):
            raise InputError(f"the special case {token!r} is empty, or has an empty piece")
        if " " in token and len(pieces) > 1:
            raise InputError(f"the special case {token!r} has a space, so it must stay one token")
        case = {typewriter(normalize(token)): tuple(map(normalize, pieces))}
        return replace(self, special_cases={**self.special_cases, **case})

    @cached_property
    def special_spellings(self) -> dict[str, Words]:
        """The pieces of each special case, under its own spelling and its capitalised one."""
        cases = dict(self.special_cases)
        capitalised = ((token[0].upper() + token[1:], words) for token, words in cases.items())
        return {token: recase(words, token) for token, words in capitalised} | cases

    def special_case(self, token: str) -> Words | None:
        """Return the pieces that the user gave for this token, or None if it is no special case."""
        return self.special_spellings.get(typewriter(token)) if self.special_cases else None

    def prior_rules(self) -> ChunkRules:
        """Make the spaCy rules whose cuts are a feature of the learnt boundaries."""
        lang = self.lang if has_rules(self.lang) else "xx"
        return ChunkRules(partial(rule_tokenizer, lang))

    def priors(self, rules: ChunkRules, chunks: Sequence[str]) -> list[ByRule]:
        """Return where `rules` would cut each chunk, in the form that Boundaries takes."""
        is_letter = self.orthography.apostrophe_is_letter
        cuts = rules.cuts([for_rules(chunk, is_letter) for chunk in chunks])
        if self.lang == "xx":
            # Those rules are English at heart, and most treebanks keep a hyphenated word whole.
            cuts = list(map(outside_hyphenated_words, chunks, cuts))
        return [ByRule(own, self.orthography) for own in cuts]

    def to_parts(self) -> Parts:
        # The parts go by the names that the first release of the format gave them.
        parts: Parts = {
            "cutting": [self.lang, "tokenized"] if self.tokenized else [self.lang],
            "cutting.whole": sorted(self.whole),
            "cutting.spaced": sorted(self.spaced),
            "cutting.special": [json.dumps(case) for case in self.special_cases.items()],
        }
        for learnt in (self.boundaries, self.multiwords, self.sentences):
            parts |= learnt.to_parts() if learnt else {}
        return parts | self.orthography.to_parts() if self.version > 1 else parts

    @classmethod
    def from_parts(cls, parts: Parts) -> "Tokenization":
        lang, *options = parts["cutting"]
        version = 2 if "orthography.letters" in parts else 1
        special = map(json.loads, parts.get("cutting.special", ()))
        return cls(
            lang,
            "tokenized" in options,
            frozenset(parts["cutting.whole"]),
            Boundaries.from_parts(parts) if "boundaries.weights" in parts else None,
            Multiwords.from_parts(parts) if "multiwords.listed" in parts else None,
            Sentences.from_parts(parts) if "sentences.weights" in parts else None,
            frozenset(parts.get("cutting.spaced", ())),
            Orthography.from_parts(parts) if version > 1 else Orthography(),
            {token: tuple(words) for token, words in special},
            version,
        )
