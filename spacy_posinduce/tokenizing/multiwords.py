"""Tokens that stand for several words: those that a treebank lists, and new ones like them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..files.native import Parts
from ..util.spelling import is_capitalised, lower, shape, shared_start
from .linear import Weights, score, weights_from_parts, weights_to_parts
from .morphs import Morphs, Words

LONGEST_AFFIX = 16
_LEAST_STEM = 2


class Clitics(NamedTuple):
    """A rule that splits a token into a main word, its host, and the clitic `words`.

    `affix` comes off one end of the token, and `restored` is put in its place to make the host.
    """

    at_end: bool
    affix: str
    restored: str
    words: Words

    def host(self, token: str) -> str:
        """Return the token's main word: the token with `restored` in place of the affix."""
        if self.at_end:
            return token[: len(token) - len(self.affix)] + self.restored
        return self.restored + token[len(self.affix) :]

    def split(self, token: str) -> Words:
        """Return the token's words in order: its host and the clitics."""
        return (self.host(token), *self.words) if self.at_end else (*self.words, self.host(token))


def find_clitics(token: str, words: Words) -> Clitics | None:
    """Derive the rule that splits this token into these words.

    Return None if neither the first word nor the last shares a stem with the token.
    """
    first, last = shared_start(token, words[0]), shared_start(token[::-1], words[-1][::-1])
    if max(first, last) < _LEAST_STEM or max(first, last) == len(token):
        return None
    if first >= last:
        return Clitics(True, token[first:], words[0][first:], words[1:])
    return Clitics(False, token[:-last], words[-1][:-last], words[:-1])


@dataclass(frozen=True)
class Multiwords:
    """A model that splits tokens into words, by a list and, for unlisted tokens, by rules.

    All keys are in lower case. Changing the features takes a new version of the format.
    """

    listed: dict[str, Words]  # every token that the treebank ever splits
    usually_whole: frozenset[str]  # the listed ones that it more often leaves
    ambiguous: frozenset[str]  # the listed ones that context decides
    rules: list[Clitics]
    tags: dict[str, str]  # the seed lexicon: each word's commonest part of speech
    whole: frozenset[str]  # tokens that the treebank or the seed has as one word only
    frequencies: dict[str, int]  # tokens of the text, with the bit length of their counts
    weights: Weights  # for whether a rule splits an unlisted token; with `segmented`, for a cut
    context_weights: Weights  # for whether an ambiguous token is split where it stands
    splits_names: bool = False  # whether a capitalised token is split though its host is unknown
    # If splitting is the rule, all of the treebank's tokens. A model of them replaces `rules`.
    segmented: tuple[Words, ...] = ()

    def split(self, token: str) -> Words:
        """Return the token's words, judged without context. Most tokens are one word."""
        form = lower(token)
        if form in self.listed:
            return (token,) if form in self.usually_whole else recase(self.listed[form], token)
        if form in self.whole:
            return (token,)
        if self.segmented:
            return recase(self._morphs.split(form), token) if form[:1].isalpha() else (token,)
        hosts = {rule: rule.host(form) for rule in self.fitting(form)}
        scored = [
            (score(self.weights, self.features(token, rule, self.tags.get(host))), rule)
            for rule, host in hosts.items()
            # A name may end in anything, so with a capital the host must be a known word.
            if self.splits_names
            or not is_capitalised(token)
            or host in self.tags
            or host in self.frequencies
        ]
        best, rule = max(scored, default=(0, None))
        return recase(rule.split(form), token) if rule and best > 0 else (token,)

    def split_in_context(self, tokens: list[str], i: int) -> Words:
        """Return the words of the ambiguous token `tokens[i]`, judged by its neighbours."""
        if score(self.context_weights, self.context_features(tokens, i)) <= 0:
            return (tokens[i],)
        return recase(self.listed[lower(tokens[i])], tokens[i])

    def fitting(self, form: str) -> Iterator[Clitics]:
        """Yield the rules whose affix the lower-case token has, with enough left for a stem."""
        for at_end, n in self._affix_sizes:
            if n + _LEAST_STEM <= len(form):
                yield from self._by_affix.get((at_end, form[-n:] if at_end else form[:n]), ())

    def features(self, token: str, rule: Clitics, host_tag: str | None) -> list[str]:
        """List the features that decide whether a rule is right for an unlisted token."""
        form = lower(token)
        host, name = rule.host(form), " ".join([rule.affix, rule.restored, *rule.words])
        # Letters are counted from where the host meets its clitics.
        inwards, whole = (host[::-1], form[::-1]) if rule.at_end else (host, form)
        seen, own = self.frequencies.get(host, 0), self.frequencies.get(form, 0)
        clitics = " ".join(rule.words)
        return [
            f"rule {name}",
            f"clitics {clitics}",
            f"shape {shape(token)}",
            f"length {min(len(host), 8)}",
            f"affix {min(len(rule.affix), 8)}",
            f"listed {host_tag is not None}",
            f"tag {host_tag}",
            f"tag {host_tag} {clitics}",
            f"text {min(seen, 6)}",
            f"text {min(seen, 1)} {clitics}",
            f"lead {max(-3, min(seen - own, 3))}",
            *[f"host {inwards[:n]}" for n in (1, 2, 3, 4, 6)],
            *[f"host {inwards[:n]} {clitics}" for n in (1, 2, 3, 4)],
            *[f"token {whole[: len(rule.affix) + n]} {name}" for n in (1, 2, 4)],
        ]

    def context_features(self, tokens: list[str], i: int) -> list[str]:
        """List the features of `tokens[i]` and of the two tokens on each side of it."""
        found = ["", f"shape {shape(tokens[i])}"]
        for offset in (-2, -1, 1, 2):
            word = lower(tokens[i + offset]) if 0 <= i + offset < len(tokens) else ""
            found += [f"{offset} tag {self.tags.get(word)}", f"{offset} word {word}"]
            if abs(offset) == 1:
                found.append(f"{offset} ending {word[-2:]}")
        return [*found[1:], *(f"{lower(tokens[i])} {feature}" for feature in found)]

    @cached_property
    def _morphs(self) -> Morphs:
        return Morphs(list(self.segmented), self.weights)

    @cached_property
    def _by_affix(self) -> dict[tuple[bool, str], list[Clitics]]:
        rules: dict[tuple[bool, str], list[Clitics]] = {}
        for rule in self.rules:
            rules.setdefault((rule.at_end, rule.affix), []).append(rule)
        return rules

    @cached_property
    def _affix_sizes(self) -> list[tuple[bool, int]]:
        return sorted({(rule.at_end, len(rule.affix)) for rule in self.rules})

    def to_parts(self) -> Parts:
        rules = [("end" if r.at_end else "", r.affix, r.restored, *r.words) for r in self.rules]
        parts = {
            "listed": ["\t".join([token, *words]) for token, words in self.listed.items()],
            "usually_whole": sorted(self.usually_whole),
            "ambiguous": sorted(self.ambiguous),
            "rules": list(map("\t".join, rules)),
            "tagged": list(self.tags),
            "tags": list(self.tags.values()),
            "whole": sorted(self.whole),
            "counted": list(self.frequencies),
            "frequencies": np.array(list(self.frequencies.values()), np.uint8),
            "options": ["names"] if self.splits_names else [],
            "segmented": list(map("\t".join, self.segmented)),
            **weights_to_parts("new", self.weights),
            **weights_to_parts("context", self.context_weights),
        }
        return {f"multiwords.{name}": part for name, part in parts.items()}

    @classmethod
    def from_parts(cls, all_parts: Parts) -> "Multiwords":
        parts = {name.removeprefix("multiwords."): part for name, part in all_parts.items()}
        listed, rules = ([row.split("\t") for row in parts[name]] for name in ("listed", "rules"))
        return cls(
            {token: tuple(words) for token, *words in listed},
            frozenset(parts["usually_whole"]),
            frozenset(parts["ambiguous"]),
            [
                Clitics(bool(side), affix, restored, tuple(words))
                for side, affix, restored, *words in rules
            ],
            dict(zip(parts["tagged"], parts["tags"], strict=True)),
            frozenset(parts["whole"]),
            dict(zip(parts["counted"], parts["frequencies"].tolist(), strict=True)),
            weights_from_parts("new", parts),
            weights_from_parts("context", parts),
            "names" in parts.get("options", ()),
            tuple(tuple(row.split("\t")) for row in parts.get("segmented", ())),
        )


def recase(words: Words, token: str) -> Words:
    """Give lower-case words the capitals of the token that they were split from."""
    if len(token) > 1 and token.isupper():
        return tuple(word.upper() for word in words)
    shared = shared_start(lower(token), words[0])
    first = token[:shared] + words[0][shared:]
    return (first[0].upper() + first[1:] if token[0].isupper() else first, *words[1:])
