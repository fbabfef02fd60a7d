"""Choosing among a FLEx export's lines. Each is a type of item in a writing system, at a level."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ...util.errors import InputError
from ...util.spelling import tidy
from .choices import chosen_tiers
from .model import GLOSSES, MORPHEMES, TAGS, TEXT, TRANSLATION, WORDS

# For each role, the levels and types that can hold it, the best first.
_HOMES = {
    TEXT: [("phrase", "txt")],
    WORDS: [("word", "txt")],
    MORPHEMES: [("morph", "txt"), ("morph", "cf")],
    GLOSSES: [("morph", "gls"), ("word", "gls")],
    TAGS: [("word", "pos"), ("morph", "msa")],
    TRANSLATION: [("phrase", "gls")],
}
_NOT_SURE = "<Not Sure>"


class FlexTier(NamedTuple):
    """A line of the interlinear view. It is named as ELAN would name it: `morph-gls-en`."""

    level: str
    type: str
    lang: str

    def __str__(self) -> str:
        return "-".join(self)

    def item(self, holder: Element) -> Element | None:
        """Return a phrase's, word's or morph's item on this tier, if it has one."""
        items = holder.iterfind("item")
        return next((i for i in items if (i.get("type"), i.get("lang", "")) == self[1:]), None)

    def text(self, holder: Element) -> str:
        """Return the text of that item, or ""."""
        return text_of(self.item(holder))


def text_of(item: Element | None) -> str:
    """Return an item's text, which may be in several runs. FLEx's `<Not Sure>` is no text."""
    text = "" if item is None else tidy("".join(item.itertext()))
    return "" if text == _NOT_SURE else text


def phrases_of(holder: Element) -> Iterator[Element]:
    """Yield the phrases below an element. Some versions of FLEx call each of them a `word`."""
    children = (child for phrases in holder.iter("phrases") for child in phrases)
    return (child for child in children if child.tag in ("phrase", "word"))


def count_items(phrases: list[Element]) -> Counter[FlexTier]:
    """Count the filled items of each tier."""
    counts: Counter[FlexTier] = Counter()
    for phrase in phrases:
        words = phrase.findall("words/word")
        morphs = [morph for word in words for morph in word.iterfind("morphemes/morph")]
        for level, holders in {"phrase": [phrase], "word": words, "morph": morphs}.items():
            items = (item for holder in holders for item in holder.iterfind("item"))
            counts.update(
                FlexTier(level, item.get("type", ""), item.get("lang", ""))
                for item in items
                if text_of(item)
            )
    return counts


def choose_tiers(counts: Counter[FlexTier], path: Path) -> dict[str, FlexTier]:
    """Give each role a tier: the user's, or else its usual one in the fullest writing system."""
    aliases = {
        str(t): (t.lang, t.type, f"{t.type}-{t.lang}", f"{t.level}-{t.type}") for t in counts
    }
    chosen, roles = chosen_tiers(aliases, path), dict[str, FlexTier]()
    for role in (WORDS, *_HOMES):
        offered = [tier for tier in counts if role not in chosen or str(tier) in chosen[role]]
        usual = ([t for t in offered if t[:2] == home] for home in _HOMES[role])
        levels = [level for level, _ in _HOMES[role]]
        others = [t for t in offered if t.level in levels] if role in chosen else []
        if found := next(filter(None, usual), others):
            roles[role] = _fullest(found, counts, roles[WORDS].lang if WORDS in roles else "")
        elif chosen.get(role):
            raise InputError(f"the tier {chosen[role][0]} cannot hold the {role}", path)
    return roles


def _fullest(tiers: list[FlexTier], counts: Counter[FlexTier], vernacular: str) -> FlexTier:
    """Choose the words' own writing system, or else English, unless another is twice as full.

    So the files of one project are read alike.
    """
    usual = vernacular if tiers[0].type in ("txt", "cf") else "en"
    return max(tiers, key=lambda tier: counts[tier] * (1 + (tier.lang == usual)))
