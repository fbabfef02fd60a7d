"""Finding the labels of annotated words that are likely slips, a column at a time."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from functools import partial
from itertools import product
from statistics import mode
from typing import NamedTuple

from .. import notation
from ..tags.features import KNOWN_VALUES, LAYERS
from ..tags.names import COMMON
from ..tags.relations import COMMON_SUBTYPES, OTHER_NAMES, UD_RELATIONS
from ..tags.slips import Guess, Usage, edits, guess_label, is_stumble, letters
from ..tags.tagsets import share
from ..tags.typos import misspelt_pos
from .conllu import Token

# A column is UD's if this share of its labels is, and if habits outside UD have under the next.
_MOSTLY_UD, _OWN_HABITS = 0.6, 0.15
# So many of a tagset's tags keep to a convention, such as capitals, if it has one.
_CONVENTION = 0.8
_LEAST_USES = 3
_SHORT_TAG = 3
_SMALL_TAGSET, _FEW_NEW_TAGS = 80, 0.07
_MIXED_CASE, _FEW_MIXED = re.compile(r"[a-z].*[A-Z]"), 0.1
_TRUE = dict.fromkeys(["y", "true", "1"], "Yes")
_NAME_AND_LAYER = re.compile(r"(.*?)(?:\s*[\[(](.*?)[\])]?)?")

Doubts = dict[str, Guess]  # by the label as it is written


class _Feature(NamedTuple):
    name: str
    layer: str
    values: list[str]

    @classmethod
    def parse(cls, text: str) -> "_Feature":
        """Split `Name[layer]=A,B` into its pieces, whatever is wrong with them."""
        left, _, right = (piece.strip() for piece in text.partition("="))
        name, layer = _NAME_AND_LAYER.fullmatch(left).groups("")  # type: ignore[union-attr]
        return cls(name, layer, [value.strip() for value in right.split(",")])

    def __str__(self) -> str:
        return f"{self.name}{self.layer and f'[{self.layer}]'}={','.join(self.values)}"


def doubtful_pos(words: Sequence[Token]) -> Doubts:
    """Find the parts of speech that are not UD's, and a stray CONJ among those of version 2."""
    usage, doubts = Usage((word.upos, "") for word in words if word.upos), {}
    for word in words:
        if word.upos and word.upos not in notation.UD_TAGS and word.upos not in doubts:
            named = "".join(notation.values(COMMON.get(word.upos.lower(), ""), "POS"))
            near = guess_label(word.upos, usage, notation.CURRENT_TAGS) or Guess("")
            swapped = word.xpos if word.xpos in notation.UD_TAGS else ""
            meant = swapped or named or near.meant or misspelt_pos(word.upos)
            doubts[word.upos] = Guess(meant or "")
    if 0 < usage.counts["CONJ"] < usage.counts["CCONJ"]:
        doubts["CONJ"] = Guess("CCONJ", is_sure=True)
    return doubts


def doubtful_tags(words: Sequence[Token]) -> Doubts:
    """Find the fine tags that look like slips. Every tagset is the user's own."""
    tagged = [word for word in words if word.xpos]
    usage = Usage((word.xpos, word.upos) for word in tagged)
    return _misshapen_tags(usage) | _misspelt_tags(tagged, usage) | _respelt_tags(usage)


def _respelt_tags(usage: Usage) -> Doubts:
    """Find the tags that break the tagset's own ways with spaces or capitals."""
    types = Counter(tag for tag in usage.counts if tag.lower() != tag.upper())
    has_spaces = share(usage.counts, lambda tag: " " in tag) > 1 - _CONVENTION
    has_capitals = share(types, str.isupper) >= _CONVENTION
    # In a tagset such as Prague's, the case of one letter tells tags apart.
    minds_case = share(types, _MIXED_CASE.search) > _FEW_MIXED
    spellings = defaultdict(list)
    for tag in sorted(usage.counts, key=lambda t: (-usage.counts[t], " " in t, not t.isupper())):
        spellings["".join(tag.lower().split())].append(tag)
    doubts = {}
    for usual, *others in spellings.values():
        tidy = usual if has_spaces else "".join(usual.split())
        if has_capitals and usual.islower() and usage.is_rare(usual):
            doubts[usual] = Guess(tidy.upper())
        elif tidy != usual:
            doubts[usual] = Guess(tidy, is_sure=True)
        for tag in others:
            is_recased = usage.beside(tag, usual) and (tag.islower() or not minds_case)
            if " " in tag or (is_recased and usage.is_rare(tag, usual)):
                doubts[tag] = Guess(tidy, is_sure=True)
    return doubts


def _misspelt_tags(words: Sequence[Token], usage: Usage) -> Doubts:
    """Find the tags used once that are a letter from the usual tag of words like theirs."""
    alike: defaultdict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for word in words:
        alike[word.form.lower(), word.upos, word.feats][word.xpos] += 1
        if word.upos:
            alike["", word.upos, word.feats][word.xpos] += 1
    # Where new tags keep coming, one letter changed is just another of them.
    is_closed = share(usage.counts, lambda tag: usage.counts[tag] == 1) < _FEW_NEW_TAGS
    is_closed = is_closed and len(usage.counts) < _SMALL_TAGSET
    doubts = {}
    for (form, *_), tags in alike.items():
        usual = [tag for tag, _ in tags.most_common() if usage.counts[tag] > 1 and letters(tag)]
        once = [tag for tag in tags if usage.counts[tag] == 1 and letters(tag)]
        for tag, meant in product(once, reversed(usual)):
            if edits(tag, meant) != 1:
                continue
            is_usual, is_one_word = tags[meant] >= _LEAST_USES, bool(form) and tags[meant] > 1
            is_resized = len(tag) != len(meant) and len(meant) > _SHORT_TAG
            is_telling = is_one_word or (is_closed and is_usual) or is_resized
            if is_stumble(tag, meant):
                doubts[tag] = Guess(meant, is_usual)
            elif is_telling and len(usual) == 1:
                doubts[tag] = Guess(meant)
    return doubts


def _misshapen_tags(usage: Usage) -> Doubts:
    """Find the tags used once that have a letter too many or too few, where all have one length."""
    width = mode(map(len, usage.counts or [""]))
    sound = [tag for tag, _ in usage.counts.most_common() if len(tag) == width]
    if width <= _SHORT_TAG or len(sound) < _CONVENTION * len(usage.counts):
        return {}
    odd = (tag for tag, n in usage.counts.items() if n == 1 and tag not in sound)
    return {tag: Guess(min(sound, key=partial(edits, tag))) for tag in odd}


def doubtful_relations(words: Sequence[Token]) -> Doubts:
    """Find the relations that look like slips, in their main part or their subtype."""
    whole = Usage((word.deprel, word.upos) for word in words if word.deprel)
    mains, subtypes = Usage(), Usage()
    for word in (word for word in words if word.deprel):
        main, _, subtype = word.deprel.partition(":")
        mains.add(main, word.upos)
        if subtype:
            subtypes.add(subtype, main)
    if not _is_ud(mains, UD_RELATIONS):
        found = {label: guess_label(label, whole, ()) for label in whole.counts}
    else:
        found = {label: _guess_relation(label, whole, mains, subtypes) for label in whole.counts}
    return {label: guess for label, guess in found.items() if guess}


def _guess_relation(label: str, whole: Usage, mains: Usage, subtypes: Usage) -> Guess | None:
    """Guess what a relation among UD's stands for, or return None if it looks meant."""
    main, colon, subtype = label.partition(":")
    is_version_1 = mains.counts["dobj"] > max(mains.counts["obj"], 1)
    if main in OTHER_NAMES and (is_version_1 or not mains.is_rare(main, OTHER_NAMES[main])):
        return None
    if main not in UD_RELATIONS and (joined := _as_subtype(label, subtypes)):
        return Guess(joined, True) if whole.is_rare(label, joined) else None
    first = guess_label(main, mains, UD_RELATIONS, OTHER_NAMES)
    second = guess_label(subtype, subtypes, COMMON_SUBTYPES) if subtype else None
    if second and not subtypes.beside(subtype, second.meant):
        # Languages have many subtypes, and short ones are alike by chance.
        is_same = letters(subtype) == second.meant
        second = Guess(second.meant, is_same or len(subtype) > 3) if second.is_sure else None
    if not first and main not in UD_RELATIONS and mains.is_rare(main):
        return Guess("")
    main, subtype = (first.meant if first else main), (second.meant if second else subtype)
    meant = "".join((main + colon + subtype).split()).strip(":")
    is_sure = all(guess.is_sure for guess in (first, second) if guess)
    return Guess(meant, is_sure) if meant != label else None


def _as_subtype(label: str, subtypes: Usage) -> str:
    """Return the subtyped relation that a label such as `nmod_poss` or `poss:nmod` is, or ""."""
    typed = letters(label)
    known = sorted(COMMON_SUBTYPES.union(filter(str.isalpha, subtypes.counts)))
    pairs = ((main, subtype) for main in sorted(UD_RELATIONS) if main in typed for subtype in known)
    if typed in UD_RELATIONS:
        return ""
    return next((f"{a}:{b}" for a, b in pairs if typed in (a + b, b + a)), "")


def doubtful_features(words: Sequence[Token]) -> Doubts:
    """Find the features that look like slips. Each key is what stands between two bars."""
    uses = Counter((word.feats, word.upos) for word in words if word.feats)
    parts: Counter[tuple[str, str]] = Counter()
    for (feats, pos), count in uses.items():
        parts.update(dict.fromkeys(((part, pos) for part in feats.split("|")), count))
    features = _Features(parts)
    found = {part: features.guess(part) for part in dict.fromkeys(part for part, _ in parts)}
    return {part: guess for part, guess in found.items() if guess}


def is_readable(feats: str) -> bool:
    """Return whether features can be read at all."""
    try:
        notation.parse(feats)
    except ValueError:
        return False
    return True


class _Features:
    """How the user's words use the names, layers and values of features."""

    def __init__(self, parts: Counter[tuple[str, str]]) -> None:
        self.names, self.layers = Usage(), Usage()
        self.values: defaultdict[str, Usage] = defaultdict(Usage)
        self.sound = Counter({f"{n}={v}": 0 for n in KNOWN_VALUES for v in KNOWN_VALUES[n]})
        for (part, pos), count in parts.items():
            if "=" not in part or not is_readable(part):
                continue
            self.sound[part] += count
            feature = _Feature.parse(part)
            self.names.add(feature.name, pos, count)
            if feature.layer:
                self.layers.add(feature.layer, pos, count)
            for value in feature.values:
                self.values[feature.name].add(value, pos, count)
        is_ud = share(self.names.counts, KNOWN_VALUES.__contains__) >= _MOSTLY_UD
        self.known = KNOWN_VALUES if is_ud else {}

    def guess(self, part: str) -> Guess | None:
        """Guess what the text between two bars stands for, or return None if it looks meant."""
        if not is_readable(part):
            return Guess("|".join(self._recognise(part)))
        if "=" not in part:
            return Guess("") if part.strip("_ ") else None
        name, layer, values = _Feature.parse(part)
        if self.known and len(values) == 1 and name in self._values_of(values[0]):
            return Guess(f"{values[0]}={name}", is_sure=True)
        names = [self._guess_name(name, values)]
        name = names[0].meant if names[0] else name
        names.append(guess_label(layer, self.layers, LAYERS) if layer else None)
        guesses = [self._guess_value(_Feature.parse(part).name, name, value) for value in values]
        if len(values) == 1 and not guesses[0] and (home := self._home_of(name, values[0])):
            return Guess(str(_Feature(home, layer, values)), is_sure=False)
        values = [g.meant if g else value for g, value in zip(guesses, values, strict=True)]
        meant = str(_Feature(name, names[1].meant if names[1] else layer, values))
        is_sure = all(guess.is_sure for guess in names + guesses if guess)
        return Guess(meant, is_sure) if meant != part else None

    def _values_of(self, name: str) -> Collection[str]:
        return self.known.get(name, ())

    def _guess_name(self, name: str, values: list[str]) -> Guess | None:
        """Guess a feature's name. A like name counts only if the value could be one of its own."""
        if not (guess := guess_label(name, self.names, self.known)):
            return None
        fitting = {*self._values_of(guess.meant), *self.values[guess.meant].counts}
        fits = any(edits(letters(values[0]), letters(value)) <= 1 for value in fitting)
        return guess if fits or letters(name) == letters(guess.meant) else None

    def _guess_value(self, written: str, name: str, value: str) -> Guess | None:
        """Guess a value of the feature `name`, which the user has as `written` here."""
        usage, standard = self.values[name], self._values_of(name)
        if written != name and value not in usage.counts:
            usage.add(value, "")
        if standard and _habits(usage, standard) > _MOSTLY_UD:
            standard = ()
        own = (item for item in COMMON.items() if notation.feature_of(item[1]) == name)
        names = {key: notation.value_of(attribute) for key, attribute in own if standard}
        guess = guess_label(value, usage, standard, names | _TRUE if "Yes" in standard else names)
        return None if guess and not guess.is_sure and self._home_of(name, value) else guess

    def _home_of(self, name: str, value: str) -> str:
        """Return the feature that a rare value belongs to, as Number for `Gender=Sing`, or ""."""
        if name not in self.known or value in self.known[name] or value.isdecimal():
            return ""
        homes = [other for other, values in self.known.items() if value in values]
        home = max(homes, key=lambda other: self.values[other].counts[value], default="")
        is_stray = self.values[name].is_rare(value) and self.values[home].counts[value]
        return home if is_stray else ""

    def _recognise(self, part: str) -> list[str]:
        """List the features whose names and values are in unreadable text, as `Number:Sing`."""
        ranked = sorted(self.sound, key=lambda text: (-self.sound[text], text))
        same = [
            text for text in ranked if letters(part) in map(letters, (text, text.split("=")[1]))
        ]
        return same[:1] or sorted(text for text in ranked if letters(text) in letters(part))


def _is_ud(usage: Usage, standard: Collection[str]) -> bool:
    """Return whether a column keeps to the standard, but for slips and a few additions."""
    is_mostly = share(usage.counts, standard.__contains__) >= _MOSTLY_UD
    return is_mostly and _habits(usage, standard) < _OWN_HABITS


def _habits(usage: Usage, standard: Collection[str]) -> float:
    """Return the share of the uses that have a label outside the standard, and not a rare one."""
    return share(usage.counts, lambda label: label not in standard and not usage.is_rare(label))
