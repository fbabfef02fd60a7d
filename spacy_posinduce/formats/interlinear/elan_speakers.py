"""Finding each speaker's set of tiers in an ELAN file, and their roles.

A *level* is a tier with units of its own, and those that annotate them one for one. Phrases are
divided into words, and words into morphemes, though a file may lack any of the lower levels.
"""

from dataclasses import dataclass, field

from ...util.errors import InputError
from .choices import chosen_tiers
from .elan_tiers import Annotation, ElanFile, ElanTier
from .model import GLOSSES, MORPHEMES, TEXT, TRANSLATION, WORDS
from .roles import OTHER, Tier, ask_for, find_roles, is_numbering, role_by_name

_SAMPLE = 500
# So many of a tier's annotations have no space if it holds words, or a mark if it holds morphemes.
_WORDS, _MARKED = 0.8, 0.1


@dataclass(eq=False)
class Speaker:
    """The tiers of one speaker's phrases."""

    phrases: ElanTier
    roles: dict[str, ElanTier] = field(default_factory=dict)
    ids: ElanTier | None = None
    translations: list[ElanTier] = field(default_factory=list)  # the chosen one first

    def divides(self, role: str) -> bool:
        """Return whether a role's tier has the units of a level of its own below the phrases."""
        above = self.roles.get(WORDS, self.phrases) if role == MORPHEMES else self.phrases
        return role in self.roles and self.roles[role].head not in (self.phrases, above.head)

    def text(self, tier: ElanTier | None, phrase: Annotation) -> str:
        """Return what a tier has for a phrase. One that stands by itself is matched by time."""
        if tier and tier.parent is None and tier is not self.phrases:
            found = tier.at((phrase.start + phrase.end) // 2)
            return found.value if found else ""
        return tier.text(phrase) if tier else ""


def find_speakers(file: ElanFile) -> list[Speaker]:
    """Return the sets of tiers that hold speech. Raise InputError if that is in doubt."""
    aliases = {tier.name: [tier.name.partition("@")[0]] for tier in file.tiers}
    chosen = chosen_tiers(aliases, file.path)
    finder = _Finder(file, {r: [t for t in file.tiers if t.name in n] for r, n in chosen.items()})
    speakers = [finder.speaker(head) for head in finder.phrase_levels()]
    return [speaker for speaker in speakers if {TEXT, WORDS, MORPHEMES} & speaker.roles.keys()]


class _Finder:
    def __init__(self, file: ElanFile, chosen: dict[str, list[ElanTier]]) -> None:
        self._file, self._chosen = file, chosen
        self._levels: dict[ElanTier, list[ElanTier]] = {}
        for tier in file.tiers:
            self._levels.setdefault(tier.head, []).append(tier)

    def phrase_levels(self) -> list[ElanTier]:
        """Return the heads of the levels that are divided into words, or that hold a text."""
        lower = {head for head in self._levels if head.parent and self._holds_words(head)}
        heads = [head for head in self._levels if head not in lower and head.annotations]
        heads = [head for head in heads if head.parent is None or head.parent.head not in lower]
        found = [
            head
            for head in heads
            if any(t in self._chosen.get(TEXT, ()) for t in self._levels[head])
            or self._lower_level(head, WORDS)
        ]
        is_open = not self._chosen.get(TEXT)
        named = [h for h in heads if is_open and any(_hint(t) == TEXT for t in self._levels[h])]
        unnamed = [h for h in heads if any(map(_may_be_text, self._levels[h]))]
        for more in (named, [] if found or named else self._one_a_speaker(unnamed)):
            found += [h for h in more if all(h.speaker != f.speaker for f in found)]
        # Another speaker's phrases, of which none has been divided yet.
        kinds, speakers = {h.type for h in found}, {h.speaker for h in found}
        others = [h for h in unnamed if h.type in kinds and h.speaker not in ("", *speakers)]
        return sorted(found + self._one_a_speaker(others), key=heads.index)

    def speaker(self, head: ElanTier) -> Speaker:
        """Give roles to the tiers at and below a level of phrases."""
        words, morphemes = self._lower_level(head, WORDS), None
        if words and self._holds_morphemes(words) and not self._lower_level(words, MORPHEMES):
            words, morphemes = None, words
        elif words:
            morphemes = self._lower_level(words, MORPHEMES)
        speaker = Speaker(head)
        own = [t for level in filter(None, [head, morphemes, words]) for t in self._levels[level]]
        own += [t for t in self._file.tiers if t not in own and self._translates(t, head)]
        tiers = {tier: self._described(tier, speaker) for tier in own}
        settled = {r: tiers[t] for r, t in {WORDS: words, MORPHEMES: morphemes}.items() if t}
        for role, named in self._chosen.items():
            # A tier that the user named for another speaker decides nothing here.
            if (mine := [tiers[tier] for tier in named if tier in tiers]) or not named:
                settled[role] = next(iter(mine), None)  # type: ignore[assignment]
        by_name = {tier.name: tier for tier in own}
        roles = find_roles(list(tiers.values()), settled, self._file.path)
        speaker.roles = {role: by_name[tier.name] for role, tier in roles.items()}
        if TEXT in roles and not roles[TEXT].is_whole:
            cause = f"the tier {roles[TEXT].name} is divided, so give it as --tier words=NAME"
            raise InputError(cause, self._file.path)
        first = [speaker.roles[TRANSLATION]] if TRANSLATION in roles else []
        named = [t for t in own if _hint(t) == TRANSLATION and tiers[t].is_whole]
        speaker.translations = list(dict.fromkeys(first and first + named))
        spare = (t for t in self._levels[head] if t not in speaker.roles.values())
        speaker.ids = next((t for t in spare if is_numbering(tiers[t])), None)
        return speaker

    def _described(self, tier: ElanTier, speaker: Speaker) -> Tier:
        texts = (speaker.text(tier, phrase) for phrase in speaker.phrases.annotations)
        lines = {n: text for n, text in enumerate(texts) if text}
        is_whole = tier.head is speaker.phrases or tier.parent is None
        return Tier(tier.name, lines, _hint(tier), is_whole, len(tier.lineage))

    def _lower_level(self, head: ElanTier, role: str) -> ElanTier | None:
        """Return the head of the level that divides this one into words, or into morphemes."""
        below = [h for h in self._levels if h.parent and h.parent.head is head]
        named = {tier.head for r in (role, MORPHEMES) for tier in self._chosen.get(r, ())}
        if found := [h for h in below if h in named]:
            return found[0]
        # Syllables and phones divide words too, but nothing annotates them.
        below = [
            h for h in below if _hint(h) in ("", TEXT, WORDS, MORPHEMES) and self._holds_words(h)
        ]
        if role == MORPHEMES:
            below = [h for h in below if self._holds_morphemes(h) or self._levels[h][1:]]
        return max(below, key=lambda h: (_hint(h) == role, len(h.annotations) > 0), default=None)

    def _holds_words(self, head: ElanTier) -> bool:
        """Return whether a level's units are words or smaller, and no IDs of phrases."""
        if not (values := _values(head)):
            return _hint(head) in (WORDS, MORPHEMES)
        is_numbered = is_numbering(Tier(head.name, dict(enumerate(values))))
        return sum(" " not in v for v in values) >= _WORDS * len(values) and not is_numbered

    def _holds_morphemes(self, head: ElanTier) -> bool:
        if head in self._chosen.get(WORDS, ()):
            return False
        marked = [value for value in _values(head) if "" != value.strip("-=") != value]
        is_named = _hint(head) == MORPHEMES or head in self._chosen.get(MORPHEMES, ())
        return is_named or (_hint(head) != WORDS and len(marked) > _MARKED * len(_values(head)))

    def _translates(self, tier: ElanTier, phrases: ElanTier) -> bool:
        """Return whether a tier outside these phrases' level is named as their translation."""
        is_named = _hint(tier) == TRANSLATION or tier in self._chosen.get(TRANSLATION, ())
        return is_named and tier.parent is None and tier.speaker in ("", phrases.speaker)

    def _one_a_speaker(self, heads: list[ElanTier]) -> list[ElanTier]:
        """Return the levels, or ask which holds the text if two are of one speaker."""
        for head in heads:
            if len(rivals := [h for h in heads if h.speaker == head.speaker]) > 1:
                glossed = [h for h in rivals if any(_hint(t) == GLOSSES for t in self._levels[h])]
                if len(glossed) != 1:
                    ask_for(TEXT, [rival.name for rival in rivals], self._file.path)
                heads = [h for h in heads if h not in rivals or h in glossed]
        return heads


def _hint(tier: ElanTier) -> str:
    """Return the role that a tier's name suggests, or else its type, which others may share."""
    by_name = role_by_name(tier.name)
    by_type = role_by_name(tier.type) if not by_name else ""
    return by_name or ("" if by_type in (OTHER, TEXT) else by_type)


def _values(tier: ElanTier) -> list[str]:
    return list(filter(None, (annotation.value for annotation in tier.annotations[:_SAMPLE])))


def _may_be_text(tier: ElanTier) -> bool:
    values = _values(tier)
    is_prose = values and not is_numbering(Tier(tier.name, dict(enumerate(values))))
    return bool(is_prose) and _hint(tier) in ("", TEXT)
