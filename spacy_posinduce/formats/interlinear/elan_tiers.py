"""The tiers of an ELAN file: which annotation hangs on which, and adding more."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from xml.etree.ElementTree import Element, indent

from ...files.xml import MAX_DEPTH, XmlFile, append, insert
from ...util.errors import InputError
from ...util.spelling import tidy
from ..annotated.glossed import is_gap

ASSOCIATION, SUBDIVISION = "Symbolic_Association", "Symbolic_Subdivision"
# ELAN cannot mark one annotation as a guess, but a tier names its annotator.
GUESSER = "posinduce (guesses)"
_LAST_ID = "HEADER/PROPERTY[@NAME='lastUsedAnnotationId']"
# The schema fixes the order of the root's children.
_ORDER = ["LICENSE", "HEADER", "TIME_ORDER", "TIER", "LINGUISTIC_TYPE", "LOCALE", "LANGUAGE"]
_ORDER += ["CONSTRAINT"]


@dataclass(eq=False)
class Annotation:
    tier: "ElanTier"
    element: Element
    start: int = 0  # in milliseconds, if it is aligned with time
    end: int = 0

    @property
    def id(self) -> str:
        return self.element.get("ANNOTATION_ID", "")

    @property
    def value(self) -> str:
        return tidy(self.element.findtext("ANNOTATION_VALUE"))


@dataclass(eq=False)
class ElanTier:
    element: Element
    constraint: str
    parent: "ElanTier | None" = None
    annotations: list[Annotation] = field(default_factory=list)
    by_parent: dict[str, list[Annotation]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.element.get("TIER_ID", "")

    @property
    def type(self) -> str:
        return self.element.get("LINGUISTIC_TYPE_REF", "")

    @property
    def speaker(self) -> str:
        return self.element.get("PARTICIPANT", "").strip() or self.name.partition("@")[2]

    @property
    def lineage(self) -> "list[ElanTier]":
        """This tier, and those above it as far as the one that has units of its own."""
        is_linked = self.parent and self.constraint == ASSOCIATION
        return [self, *self.parent.lineage] if self.parent and is_linked else [self]

    @property
    def head(self) -> "ElanTier":
        """The tier whose units this one annotates one for one, which may be itself."""
        return self.lineage[-1]

    def below(self, unit: Annotation) -> list[Annotation]:
        """Return this tier's annotations that descend from one on a tier above, in order."""
        if unit.tier is self:
            return [unit]
        parents = self.parent.below(unit) if self.parent else []
        return [own for parent in parents for own in self.by_parent.get(parent.id, ())]

    def text(self, unit: Annotation) -> str:
        """Join the values of the annotations `below` a unit."""
        return " ".join(filter(None, (own.value for own in self.below(unit))))

    def at(self, time: int) -> Annotation | None:
        """Return the annotation of a time-aligned tier that holds this moment, if one does."""
        i = bisect_right(self.annotations, time, key=lambda annotation: annotation.start)
        return self.annotations[i - 1] if i and time <= self.annotations[i - 1].end else None


class ElanFile:
    """An .eaf file's tiers, with their annotations linked."""

    def __init__(self, path: Path, xml: XmlFile) -> None:
        self.path, self.xml, root = path, xml, xml.root
        types = root.iterfind("LINGUISTIC_TYPE")
        constraints = {t.get("LINGUISTIC_TYPE_ID"): t.get("CONSTRAINTS", "") for t in types}
        elements = root.iterfind("TIER")
        self.tiers = [
            ElanTier(e, constraints.get(e.get("LINGUISTIC_TYPE_REF"), "")) for e in elements
        ]
        by_name = {tier.name: tier for tier in self.tiers}
        for tier in self.tiers:
            tier.parent = by_name.get(tier.element.get("PARENT_REF", ""))
        slots = root.iterfind("TIME_ORDER/TIME_SLOT")
        values = {slot.get("TIME_SLOT_ID"): slot.get("TIME_VALUE", "") for slot in slots}
        times = {slot: int(value) for slot, value in values.items() if value.isdecimal()}
        for tier in sorted(self.tiers, key=self._depth):
            _link(tier, times)
        used = [a.id for tier in self.tiers for a in tier.annotations] + [root.findtext(_LAST_ID)]
        numbers = (re.fullmatch(r"a?(\d{1,18})", (text or "").strip()) for text in used)
        self._ids = count(1 + max((int(found[1]) for found in numbers if found), default=0))
        self._last_id, self._new_tiers = root.find(_LAST_ID), list[ElanTier]()

    def line_of(self, annotation: Annotation) -> int:
        return self.xml.lines.get(annotation.element, 0)

    def add_tier(self, name: str, parent: ElanTier, constraint: str, is_guess: bool) -> ElanTier:
        """Add an empty tier for the parent's speaker, with a name that no other has."""
        name += f"@{parent.speaker}" if parent.speaker else ""
        taken = {tier.name for tier in self.tiers}
        name = next(
            n for n in (name, *(f"{name}-{i}" for i in range(2, len(taken) + 3))) if n not in taken
        )
        attributes = {"LINGUISTIC_TYPE_REF": self._type(constraint), "PARENT_REF": parent.name}
        attributes |= {"PARTICIPANT": parent.speaker} if parent.speaker else {}
        attributes |= {"ANNOTATOR": GUESSER} if is_guess else {}
        tier = ElanTier(self._insert("TIER", TIER_ID=name, **attributes), constraint, parent)
        self.tiers.append(tier)
        self._new_tiers.append(tier)
        return tier

    def divide(self, tier: ElanTier, unit: Annotation, values: list[str]) -> list[Annotation]:
        """Give a unit annotations on a tier below it. A tier that needs times gets none."""
        if tier.parent is None or tier.constraint not in (ASSOCIATION, SUBDIVISION):
            return []
        # A tier between the two needs an annotation to hang these on.
        parents = tier.parent.below(unit) or self.divide(tier.parent, unit, [""])
        if not parents:
            return []
        siblings = tier.by_parent.setdefault(parents[0].id, [])
        earlier = len(siblings)
        for value in values:
            links = {"ANNOTATION_REF": parents[0].id}
            links |= {"PREVIOUS_ANNOTATION": siblings[-1].id} if siblings else {}
            holder = append(tier.element, "ANNOTATION")
            element = append(holder, "REF_ANNOTATION", ANNOTATION_ID=self._next_id(), **links)
            append(element, "ANNOTATION_VALUE", value)
            siblings.append(Annotation(tier, element))
        return siblings[earlier:]

    def put(self, tier: ElanTier, unit: Annotation, value: str, replace: bool = False) -> bool:
        """Write a unit's value on a tier, and return whether there was a gap for it."""
        if not (found := tier.below(unit)):
            return bool(self.divide(tier, unit, [value]))
        holder = found[0].element.find("ANNOTATION_VALUE")
        if holder is None or found[1:] or not (replace or is_gap(found[0].value)):
            return False
        holder.text = value
        return True

    def to_bytes(self) -> bytes:
        for tier in self._new_tiers:
            indent(tier.element, "    ", 1)
        return self.xml.to_bytes()

    def _next_id(self) -> str:
        number = next(self._ids)
        if self._last_id is not None:
            self._last_id.text = str(number)
        return f"a{number}"

    def _depth(self, tier: ElanTier) -> int:
        above: ElanTier | None = tier
        for depth in range(MAX_DEPTH):
            if not (above := above and above.parent):
                return depth
        cause = f"the tier {tier.name} is its own ancestor, or has over {MAX_DEPTH} above it"
        raise InputError(cause, self.path, self.xml.lines.get(tier.element))

    def _type(self, constraint: str) -> str:
        """Return the name of our own type of tier with this constraint, adding it if need be."""
        name, root = f"posinduce-{constraint.lower()}", self.xml.root
        if root.find(f"LINGUISTIC_TYPE[@LINGUISTIC_TYPE_ID='{name}']") is None:
            attributes = {"CONSTRAINTS": constraint, "TIME_ALIGNABLE": "false"}
            self._insert("LINGUISTIC_TYPE", LINGUISTIC_TYPE_ID=name, **attributes)
        if root.find(f"CONSTRAINT[@STEREOTYPE='{constraint}']") is None:
            # The schema lets the description be left out, but some readers need one.
            self._insert("CONSTRAINT", STEREOTYPE=constraint, DESCRIPTION=constraint)
        return name

    def _insert(self, tag: str, **attributes: str) -> Element:
        """Add a child to the root, after all that the schema puts before it."""
        earlier = _ORDER[: _ORDER.index(tag) + 1]
        place = max((i for i, e in enumerate(self.xml.root, 1) if e.tag in earlier), default=0)
        return insert(self.xml.root, place, tag, **attributes)


def _link(tier: ElanTier, times: dict[str | None, int]) -> None:
    """Read a tier's annotations, and file each under its parent: by reference, or else by time."""
    tier.annotations = sorted(_timed(tier, times), key=lambda annotation: annotation.start)
    # The parts of a divided annotation share their slots with it and with each other.
    parents = {_slot(own): own for own in tier.parent.annotations} if tier.parent else {}
    for own in tier.annotations if tier.parent else ():
        by_slot = parents.get(_slot(own)) if tier.constraint == "Time_Subdivision" else None
        if parent := by_slot or (tier.parent and tier.parent.at((own.start + own.end) // 2)):
            tier.by_parent.setdefault(parent.id, []).append(own)
            parents.setdefault(own.element.get("TIME_SLOT_REF2"), parent)
    for element in tier.element.iterfind("ANNOTATION/REF_ANNOTATION"):
        tier.annotations.append(own := Annotation(tier, element))
        tier.by_parent.setdefault(element.get("ANNOTATION_REF", ""), []).append(own)
    if tier.constraint == SUBDIVISION:
        tier.by_parent = {parent: _in_order(own) for parent, own in tier.by_parent.items()}


def _slot(annotation: Annotation) -> str | None:
    return annotation.element.get("TIME_SLOT_REF1")


def _timed(tier: ElanTier, times: dict[str | None, int]) -> Iterator[Annotation]:
    """Yield a tier's time-aligned annotations. A slot with no time takes the one before it."""
    elements = tier.element.findall("ANNOTATION/ALIGNABLE_ANNOTATION")
    loose = {e.get("TIME_SLOT_REF1"): e for e in elements if e.get("TIME_SLOT_REF1") not in times}
    for first in (element for element in elements if element.get("TIME_SLOT_REF1") in times):
        element: Element | None = first
        start = times[first.get("TIME_SLOT_REF1")]
        while element is not None:
            end = element.get("TIME_SLOT_REF2")
            yield Annotation(tier, element, start, times.get(end, start))
            element = loose.pop(end, None)
    yield from (Annotation(tier, element) for element in loose.values())


def _in_order(siblings: list[Annotation]) -> list[Annotation]:
    """Order annotations by the one that each names as previous, unless that chain is broken."""
    after = {own.element.get("PREVIOUS_ANNOTATION"): own for own in siblings}
    chain, own = [], after.pop(None, None)
    while own:
        chain.append(own)
        own = after.pop(own.id, None)
    return chain if len(chain) == len(siblings) else siblings
