"""Spotting typos in labels, and what was probably meant."""

from collections.abc import Iterable
from difflib import get_close_matches

from .. import notation
from .features import FEATURES, VALUES
from .names import COMMON, key_of

_SPELT_OUT = {name.upper(): pos[4:] for name, pos in COMMON.items() if pos[:4] == "POS="}
_POS_SPELLINGS = {name: pos for name, pos in _SPELT_OUT.items() if len(name) > 5}
_POS_SPELLINGS |= {pos: pos for pos in notation.UD_TAGS}


def misspelt_pos(name: str) -> str | None:
    """Return the UD part of speech that a name is a letter or so away from, or None."""
    return _POS_SPELLINGS.get(_closest(name.upper(), _POS_SPELLINGS)) if len(name) > 2 else None


def find_typo(attribute: str) -> str | None:
    """Return a `did you mean` question if an attribute is almost surely a typo, or else None."""
    name, value = notation.feature_of(attribute), notation.value_of(attribute)
    if name == "POS" and value not in notation.UD_TAGS:
        meant = _SPELT_OUT.get(value.upper()) or misspelt_pos(value)
        return meant and f"did you mean POS={meant}?"
    if "[" in name:
        return None
    feature = FEATURES.get(_closest(name.lower(), FEATURES, 0.8), "")
    if feature == name and value in notation.UD_TAGS - {"PART"}:
        return f"did you mean two readings? Write `or` before {value}"
    meant = VALUES.get(feature, {}).get(value.lower())
    if meant and f"{feature}={meant}" != attribute:
        return f"did you mean {feature}={meant}?"
    return None


def find_nonstandard(attribute: str) -> str | None:
    """Return a remark if an attribute is outside UD but may be the language's own, or else None."""
    name, value = notation.feature_of(attribute), notation.value_of(attribute)
    if name == "POS" and value not in notation.UD_TAGS:
        return f"{attribute} is no UD part of speech, so it sets none"
    if name in VALUES and value.lower() not in VALUES[name]:
        known = VALUES[name]
        meant = standard_value(name, value) or known.get(_closest(value.lower(), known))
        return meant and f"{attribute} is not in UD, which has {name}={meant}"
    return None


def standard_value(feature: str, text: str) -> str | None:
    """Return the UD value of a feature that text such as `pl.` stands for, or None."""
    key, values = key_of(text).rstrip("."), VALUES[feature]
    if key in values:
        return values[key]
    if notation.feature_of(named := COMMON.get(key, "")) == feature:
        return notation.value_of(named)
    alike = [v for low, v in values.items() if low.startswith(key) or key.startswith(low)]
    return alike[0] if len(alike) == 1 and not key.isdecimal() and "," not in key else None


def _closest(text: str, choices: Iterable[str], cutoff: float = 0.75) -> str:
    """Return the choice most like the text, or "" if none is as alike as `cutoff`."""
    return "".join(get_close_matches(text, sorted(choices), 1, cutoff))
