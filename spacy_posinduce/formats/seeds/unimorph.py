"""UniMorph's bundles as UD features: flat (`N;NOM;PL`), or with version 4's brackets."""

import re
from collections import Counter
from collections.abc import Iterator

from .. import notation
from ..tags.names import UNIMORPH, key_of
from ..tags.tag_map import TagMap
from ..tags.typed import is_notation

_PIECE = re.compile(r"[^;,()\s]+\(?|\)")
# UD marks agreement with anything but the subject in a layer: `Person[obj]`.
_LAYERS = {"NOM": "", "ACC": "obj", "PRIM": "obj", "DAT": "dat", "ERG": "erg", "ABS": "abs"}
_LAYERED = ("Person", "Number", "Gender", "Animacy", "Polite", "Clusivity", "NounClass")
# Before the brackets, agreement was one tag: `PSS1S`, `ARGAC3P`.
_FUSED = re.compile(r"(PSS|ARG(?:NO|AC|DA|ER|AB))([1-4])([SDP]?)([MFIE]?)")
_FUSED_LAYERS = {"PSS": "psor", **{f"ARG{case[:2]}": layer for case, layer in _LAYERS.items()}}
_LETTERS = {"S": "SG", "D": "DU", "P": "PL", "M": "MASC", "F": "FEM", "I": "INCL", "E": "EXCL"}


def is_bundle(cell: str) -> bool:
    """Return whether a cell is a UniMorph bundle such as `N;PL`. A lone `N` does not count."""
    if "=" in cell or not cell.isupper() or not (";" in cell or cell.lower() in UNIMORPH):
        return False
    found = (TagMap().find(tag.strip(), UNIMORPH) or "" for tag in cell.split(";"))
    kinds = ["|" in attributes or not attributes.startswith("POS=") for attributes in found]
    # `NOUN;VERB` names two readings, and no feature.
    return any(kinds) and (not all(kinds) or "V." in cell)


def to_notation(cell: str, unmapped: Counter[str], tags: TagMap | None = None) -> str:
    """Convert a bundle to our notation, counting in `unmapped` the tags that UD lacks."""
    tags, attributes = tags or TagMap(), []
    if (given := tags.find_given(cell)) is not None:
        return given
    if "=" in cell and is_notation(cell):
        return notation.standard(cell)
    for tag, layer in _layered_tags(cell, tags):
        for part in [tag] if tags.find(tag, UNIMORPH) is not None else re.split("[/+]", tag):
            if (found := tags.find(part, UNIMORPH)) is None:
                unmapped[part] += 1
            attributes += [_in_layer(a, layer) for a in notation.parse(found or "")]
    return notation.render(attributes)


def _layered_tags(cell: str, tags: TagMap) -> Iterator[tuple[str, str]]:
    """Yield each tag of a bundle with its UD layer, such as `obj` or `psor`, or "" for none.

    On a verb, `NOM(3,PL)` is agreement with the subject. On a noun, `NOM(PL)` is its case.
    """
    pieces = _PIECE.findall(key_of(cell).upper())
    is_verb = bool({"V", "AUX", "V.CVB"} & set(pieces)) and not {"V.PTCP", "V.MSDR"} & set(pieces)
    layers = [""]
    for piece in pieces:
        tag = piece.rstrip("(")
        if piece == ")":
            layers = layers[:-1] or [""]
        elif piece == "PSS(":
            layers.append("psor")
        elif piece != tag and is_verb:
            layers.append(_LAYERS.get(tag, tag.lower()))
        elif (fused := _FUSED.fullmatch(tag)) and tags.find_given(tag) is None:
            role, *codes = filter(None, fused.groups())
            yield from ((_LETTERS.get(code, code), _FUSED_LAYERS[role]) for code in codes)
        else:
            yield tag, layers[-1]
            if piece.endswith("("):
                layers.append(layers[-1])


def _in_layer(attribute: str, layer: str) -> str:
    """Add the layer to an agreement feature, as in `Person[obj]=3`. Leave others unchanged."""
    name = notation.feature_of(attribute)
    return attribute.replace("=", f"[{layer}]=", 1) if layer and name in _LAYERED else attribute
