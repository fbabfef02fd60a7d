"""UD's FEATS notation, with POS and TAG as features: `POS=NOUN|Number=Plur,Sing`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby
from urllib.parse import unquote

# CONJ is version 1's name for CCONJ; spaCy knows both.
UD_TAGS = frozenset(
    "ADJ ADP ADV AUX CCONJ CONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()  # noqa: SIM905
)
CURRENT_TAGS = sorted(UD_TAGS - {"CONJ"})
CLASS = "Class"
_LEADING = {"POS": 0, "TAG": 1}
_ALIASES = {"pos": "POS", "upos": "POS", "tag": "TAG", "xpos": "TAG"}


@lru_cache(maxsize=2**16)
def parse(notation: str) -> tuple[str, ...]:
    """Split a notation into its attributes (`Feature=Value`), in the standard order.

    It accepts what people type: stray spaces, `noun` for `POS=NOUN`, and `_` for nothing. Anything
    else that is not `Feature=Value` raises ValueError.
    """
    attributes = []
    for part in map(str.strip, notation.split("|")):
        if part not in ("", "_"):
            attributes += _parse_feature(part)
    return tuple(sorted(set(attributes), key=_order))


def render(attributes: Iterable[str]) -> str:
    """Join attributes into a notation, in the standard order and with each feature named once."""
    groups = groupby(sorted(set(attributes), key=_order), feature_of)
    return "|".join(f"{name}={','.join(map(value_of, group))}" for name, group in groups)


@lru_cache(maxsize=2**16)
def standard(notation: str) -> str:
    """Rewrite a notation in its standard spelling and order, or raise ValueError."""
    return render(parse(notation))


def feature_of(attribute: str) -> str:
    return attribute.partition("=")[0]


def value_of(attribute: str) -> str:
    return attribute.partition("=")[2]


def values(notation: str, feature: str) -> list[str]:
    """Return the values that a notation gives one feature."""
    return [value_of(a) for a in parse(notation) if feature_of(a) == feature]


def escape_tag(tag: str) -> str:
    """Percent-encode the notation's separators and white space in a fine tag, such as `,`."""
    return re.sub(r"[%,|=\s]", lambda m: "".join(f"%{b:02X}" for b in m[0].encode()), tag)


def unescape_tag(value: str) -> str:
    return unquote(value)


def _order(attribute: str) -> tuple[int, str, str, str]:
    """Return an attribute's sort key: POS first, then TAG, then the features alphabetically."""
    name = feature_of(attribute)
    return _LEADING.get(name, len(_LEADING)), name.lower(), name, value_of(attribute)


def _parse_feature(part: str) -> list[str]:
    """Turn `Feature=A,B`, or bare parts of speech, into one attribute for each value."""
    if "=" not in part:
        tags = re.split(r"[,/\s]+", part.upper())
        if not UD_TAGS.issuperset(tags):
            raise ValueError(
                f"{part!r} is neither Feature=Value nor a UD part of speech such as NOUN "
                "(write another tag as TAG=...)"
            )
        return [f"POS={tag}" for tag in tags]
    name, _, listed = (piece.strip() for piece in part.partition("="))
    name = _ALIASES.get(name.lower(), name)
    found = ["%2C"] if (name, listed) == ("TAG", ",") else [v.strip() for v in listed.split(",")]
    are_values = all(value and not re.search(r"[=\s]", value) for value in found)
    if not name or re.search(r"[\s,;]", name) or not are_values:
        raise ValueError(f"{part!r} is not Feature=Value (separate features with |)")
    if name == "POS":
        found = [value.upper() if value.upper() in UD_TAGS else value for value in found]
    return [f"{name}={value}" for value in found]


@lru_cache(maxsize=2**14)
def word_class(reading: str) -> str:
    """Return a reading's part of speech or, if it has none, its tag."""
    return ",".join(values(reading, "POS") or values(reading, "TAG"))


def current_pos(tag: str) -> str:
    """Return UD 2's name for a part of speech: CCONJ for CONJ, and any other unchanged."""
    return "CCONJ" if tag == "CONJ" else tag
