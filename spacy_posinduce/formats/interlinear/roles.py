"""Finding which tier has which role: by the user's word, then by its name, then by its contents."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import fmean
from typing import NoReturn

from ...util.errors import InputError
from ..tags.names import FIELD
from ..tags.tag_map import TagMap
from .alignment import group_by_marks
from .model import GLOSSES, MORPHEMES, TAGS, TEXT, TRANSLATION, WORDS

OTHER = "other"
# The first role that has a word of a tier's name wins, so `morph-gls` holds glosses.
_NAMES = {
    OTHER: "ref id segnum nt note notes comment comments lit literal cf hn type title dt sh",
    TRANSLATION: "ft fte fe f l translation translations translated free",
    TAGS: "ps p pos msa tag tags upos xpos",
    GLOSSES: "ge g gl gn gls gloss glosses glossing",
    MORPHEMES: "mb m morph morphs morpheme morphemes",
    WORDS: "w wd word words",
    TEXT: "tx t txt text trs transcript transcription utterance utterances",
}
_ROLE_OF = {name: role for role, names in _NAMES.items() for name in names.split()}
# So many phrases are enough to tell by.
_SAMPLE = 200
_ALIGNED, _ALIKE, _MOSTLY = 0.7, 0.6, 0.5
# Glosses are about as various as the morphemes, and tags far less so.
_LEAST_VARIETY = 0.4


@dataclass(eq=False)
class Tier:
    """What the choice of roles goes by."""

    name: str
    lines: dict[int, str]  # the contents in each phrase where it has any
    hint: str = ""  # the role that its name or type suggests
    is_whole: bool = True  # it has one cell for a phrase, and is not divided into words
    depth: int = 0  # how far it is below the tier that its words or morphemes are on

    @cached_property
    def sample(self) -> dict[int, list[str]]:
        """The tokens that are not punctuation, in the first phrases."""
        first = list(self.lines.items())[:_SAMPLE]
        return {n: [t for t in line.split() if re.search(r"[\w*]", t)] for n, line in first}

    @cached_property
    def pieces(self) -> list[str]:
        """The sample's morphemes, or whatever stands for them."""
        return [piece for tokens in self.sample.values() for piece in _pieces(tokens)]


def role_by_name(name: str) -> str:
    """Return the role that a tier's name suggests, `other` for a note or such, or else ""."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name.partition("@")[0]).lower()
    words = re.findall(r"[^\W_]+", spaced)
    if {"phrase", "gls"} <= set(words):
        return TRANSLATION
    # Within a longer name, one letter is a speaker's.
    found = {_ROLE_OF.get(word) for word in words if len(word) > 1 or len(words) == 1}
    return next((role for role in _NAMES if role in found), "")


def find_roles(
    tiers: Sequence[Tier], settled: Mapping[str, Tier | None], path: Path
) -> dict[str, Tier]:
    """Give each role a tier, where one suits it, or raise InputError if several suit it alike.

    `settled` has the roles that the user or the file's structure has decided.
    """
    roles = dict(settled)
    for role in (MORPHEMES, GLOSSES, TAGS, WORDS, TEXT, TRANSLATION):
        free = [tier for tier in tiers if tier.hint == role and tier not in roles.values()]
        named = [tier for tier in free if tier.is_whole or role not in (TEXT, TRANSLATION)]
        if role not in roles and named:
            roles[role] = _best(named, role, roles.get(MORPHEMES) or roles.get(GLOSSES))
    _by_contents([t for t in tiers if not t.hint and t.lines and not is_numbering(t)], roles, path)
    return {role: tier for role, tier in roles.items() if tier}


def _by_contents(tiers: list[Tier], roles: dict[str, Tier | None], path: Path) -> None:
    """Fill the roles that are still open with tiers whose names say nothing."""

    def free(test: Callable[[Tier], object]) -> list[Tier]:
        return [tier for tier in tiers if tier not in roles.values() and test(tier)]

    words = tier if (tier := roles.get(WORDS)) and tier.lines else None
    if TEXT not in roles:
        found = free(lambda t: t.is_whole and (not words or _likeness(t, words) > _ALIKE))
        roles[TEXT] = next(iter(found), None)
    if not (base := words or roles[TEXT] or roles.get(MORPHEMES)):
        return
    if MORPHEMES not in roles:
        roles[MORPHEMES] = _only(free(lambda t: _is_divided(t, base)), MORPHEMES, path)
    lead = roles[MORPHEMES] or base
    if TAGS not in roles:
        roles[TAGS] = _only(free(lambda t: _annotates(t, lead) and _is_tags(t)), TAGS, path)
    if GLOSSES not in roles:
        found = free(lambda t: _annotates(t, lead) and _is_glosses(t, lead))
        roles[GLOSSES] = _only(_likeliest_glosses(found), GLOSSES, path)
    if TRANSLATION not in roles:
        found = free(lambda t: _is_translation(t, base))
        roles[TRANSLATION] = _best(found, TRANSLATION, None) if found else None


def ask_for(role: str, names: Sequence[str], path: Path) -> NoReturn:
    """Raise the InputError for tiers that suit a role equally."""
    cause = f"any of the tiers {', '.join(names)} may hold the {role}"
    raise InputError(f"{cause}; choose with --tier {role}=NAME", path)


def language_of(translations: Sequence[str]) -> str:
    """Return `en` if the texts are English, by their common words, and otherwise ""."""
    from spacy.lang.en.stop_words import STOP_WORDS

    words = re.findall(r"\w+", " ".join(translations[:_SAMPLE]).lower())
    # Over half of English is such words, and by chance a tenth of some other languages.
    return "en" if 4 * sum(word in STOP_WORDS for word in words) > len(words) else ""


def is_numbering(tier: Tier) -> bool:
    """Return whether a tier's lines are mostly IDs, times or the like."""
    lines = [tokens for tokens in tier.sample.values() if tokens]
    return (
        _share(lines, lambda tokens: len(tokens) < 3 and re.search(r"\d\d", tokens[-1])) > _MOSTLY
    )


def _best(tiers: list[Tier], role: str, analysis: Tier | None) -> Tier:
    """Choose among tiers of one kind, as of two gloss languages: the first that is well filled."""
    most = max(len(tier.lines) for tier in tiers)
    filled = [tier for tier in tiers if len(tier.lines) >= _MOSTLY * most]
    if role == TRANSLATION:
        return max(filled, key=lambda tier: language_of(list(tier.lines.values())))
    if role == TEXT and analysis:
        return max(tiers, key=lambda tier: (_is_aligned(tier, analysis), tier in filled))
    return filled[0]


def _only(tiers: list[Tier], role: str, path: Path) -> Tier | None:
    if len(tiers) > 1:
        ask_for(role, [tier.name for tier in tiers], path)
    return next(iter(tiers), None)


def _likeliest_glosses(tiers: list[Tier]) -> list[Tier]:
    """Keep the tiers that hang nearest to the morphemes, and then any that use capitals."""
    ranks = [(-tier.depth, any(piece.isupper() for piece in tier.pieces)) for tier in tiers]
    return [tier for tier, rank in zip(tiers, ranks, strict=True) if rank == max(ranks)]


def _is_divided(tier: Tier, words: Tier) -> bool:
    """Return whether a tier has the same words as another, in more pieces."""
    pairs = _shared(tier, words)
    has_more = sum(len(_pieces(own)) - len(_pieces(other)) for own, other in pairs) > 0
    return has_more and _likeness(tier, words) > _ALIKE


def _annotates(tier: Tier, lead: Tier) -> bool:
    """Return whether a tier has something else for each word or morpheme of `lead`."""
    return (not tier.is_whole or _is_aligned(tier, lead)) and _likeness(tier, lead) < _ALIKE


def _is_tags(tier: Tier) -> bool:
    tokens = [t for tokens in tier.sample.values() for t in tokens if t == t.strip("-=")]
    tags = TagMap()

    def names_pos(token: str) -> bool:
        return any((tags.find(p, FIELD) or "").startswith("POS=") for p in _pieces([token]))

    return _share(tokens, names_pos) > _MOSTLY


def _is_glosses(tier: Tier, lead: Tier) -> bool:
    theirs = {piece for _, tokens in _shared(tier, lead) for piece in _pieces(tokens)}
    has_letters = _share(tier.pieces, lambda piece: any(map(str.isalpha, piece))) > _MOSTLY
    return has_letters and len(set(tier.pieces)) > _LEAST_VARIETY * len(theirs)


def _is_translation(tier: Tier, text: Tier) -> bool:
    """Return whether a tier has other words, and enough of them to be more than notes."""
    own, theirs = (sum(len(line.split()) for line in t.lines.values()) for t in (tier, text))
    is_various = 2 * len(set(tier.lines.values())) > len(tier.lines)
    is_long = own > _MOSTLY * theirs
    return tier.is_whole and is_long and is_various and _likeness(tier, text) < _ALIKE


def _is_aligned(tier: Tier, other: Tier) -> bool:
    """Return whether two tiers mostly have as many words, or as many pieces, in a phrase."""

    def agree(pair: tuple[list[str], list[str]]) -> bool:
        counts = [(len(group_by_marks(tokens)), len(_pieces(tokens))) for tokens in pair]
        return any(a == b for a, b in zip(*counts, strict=True))

    return _share(_shared(tier, other), agree) >= _ALIGNED


def _likeness(tier: Tier, other: Tier) -> float:
    """Return the mean share of their pairs of letters that two tiers have in common in a phrase."""
    shares = []
    for pair in _shared(tier, other):
        letters = ("".join(filter(str.isalpha, "".join(tokens).lower())) for tokens in pair)
        a, b = ({text[i : i + 2] for i in range(len(text))} for text in letters)
        shares.append(2 * len(a & b) / max(len(a) + len(b), 1))
    return fmean(shares or [0])


def _shared(tier: Tier, other: Tier) -> list[tuple[list[str], list[str]]]:
    theirs = other.sample
    return [(tokens, theirs[n]) for n, tokens in tier.sample.items() if tokens and theirs.get(n)]


def _pieces(tokens: list[str]) -> list[str]:
    return [piece for token in tokens for piece in re.split("[-=]", token) if piece]


def _share(items: Sequence, test: Callable[..., object]) -> float:
    return sum(map(bool, map(test, items))) / max(len(items), 1)
