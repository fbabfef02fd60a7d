"""Finding what a Toolbox text's markers stand for."""

from collections import Counter
from pathlib import Path

from ...util.errors import InputError
from ..text.standard_format import Field
from .choices import chosen_tiers
from .model import MORPHEMES, TEXT, WORDS
from .roles import Tier, find_roles, is_numbering, role_by_name


def find_markers(fields: list[Field], path: Path) -> dict[str, str]:
    """Return each role's marker. The line that the morphemes stand under has the role `words`."""
    tiers: dict[str, Tier] = {}
    unit, seen = 0, set[str]()
    for own in (own for own in fields if own.marker not in ("", "_sh")):
        if own.marker in seen:
            unit, seen = unit + 1, set()
        seen.add(own.marker)
        tier = tiers.setdefault(own.marker, Tier(own.marker, {}, role_by_name(own.marker)))
        tier.lines |= {unit: own.text} if own.text else {}
    chosen = chosen_tiers({marker: [f"\\{marker}"] for marker in tiers}, path)
    settled = {role: tiers[names[0]] if names else None for role, names in chosen.items()}
    roles = {role: tier.name for role, tier in find_roles([*tiers.values()], settled, path).items()}
    if not (top := roles.get(WORDS) or roles.pop(TEXT, "") or roles.pop(MORPHEMES, "")):
        cause = f"none of its markers ({', '.join(tiers)}) seems to hold the text"
        raise InputError(f"{cause}; choose with --tier text=NAME", path)
    return {WORDS: top} | roles


def record_marker(fields: list[Field], roles: dict[str, str]) -> str:
    """Return the marker that opens each record, or "" if each line of words is a phrase."""
    counts = Counter(own.marker for own in fields)
    if "ref" in counts:
        return "ref"
    markers = list(counts)
    for marker in reversed(markers[: markers.index(roles[WORDS])]):
        tier = Tier(marker, dict(enumerate(own.text for own in fields if own.marker == marker)))
        is_frequent = 4 * counts[marker] >= counts[roles[WORDS]]
        if marker == roles.get(TEXT) or (is_frequent and marker != "_sh" and is_numbering(tier)):
            return marker
    return ""
