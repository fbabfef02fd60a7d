"""Labels in the style of a gloss, such as `V.3SG.A`, where a name's place decides its meaning."""

import re

from .tag_map import NARROWER, TagMap

GLOSS = re.compile(r"\w+(?:[.:;-]\w+)+")
_JOINER = re.compile(r"[.:;-](?!person|gender)")
# What these names of parts of speech mean where the part of speech is already said.
_AS_FEATURES = {"n": "neuter", "comp": "comparative", "part": "participle"}
# An agent, which is no adjective there.
_AGENT = "a"
_ROLES = {_AGENT, "s", "p", "o", "sbj", "subj", "obj"}
# A possessive of these classes has the person itself. Any other word has a possessor.
_POSSESSIVES = ("POS=PRON", "POS=DET", "POS=ADJ")


def with_one_pos(gloss: str, tags: TagMap, unknown: list[str]) -> str:
    """Respell a gloss so that it names one part of speech, and note what is left out in `unknown`.

    Raise ValueError if it gives the persons of two arguments, which UD has no one way to write.
    """
    names = _JOINER.split(gloss)
    found = [tags.find(name) or "" for name in names]
    classes = [i for i, meaning in enumerate(found) if meaning.startswith("POS=")]
    persons = sum("Person=" in meaning for meaning in found)
    if persons > 1 and _ROLES.intersection(map(str.lower, names)):
        example = "VERB|Person[subj]=1|Person[obj]=3"
        raise ValueError(f"{gloss!r} has two persons; say whose each is, as in {example}")
    if len(classes) < 2:
        return gloss
    has_features = len(classes) < len(names)
    head = next((i for i in classes if not i or names[i].lower() not in (_AGENT, "n")), classes[0])
    for i in classes:
        name = names[i].lower()
        if i == head or found[i] == found[head] != "POS=NOUN" or name == "prop":
            continue
        if tags.find_given(names[i]) is not None or not (has_features or "." in gloss):
            continue
        if name in _AS_FEATURES:
            names[i] = _AS_FEATURES[name]
        elif found[i] in NARROWER and found[head] == "POS=VERB":
            names[head] = ""
        elif name == _AGENT or (has_features and names[i].isupper()):
            unknown.append(names[i])
            names[i] = ""
    return ".".join(filter(None, names))


def with_possessor(meanings: list[str]) -> list[str]:
    """Give the person in a possessed word's label to its possessor, as in `N.3SG.POSS`.

    `meanings` holds the attributes of each name in the label, in order. A number or gender that
    directly follows the person is the possessor's too.
    """
    person = next((i for i, meaning in enumerate(meanings) if "Person=" in meaning), None)
    classes = [meaning for meaning in meanings if meaning.startswith("POS=")]
    if person is None or "Poss=Yes" not in meanings or not classes or classes[0] in _POSSESSIVES:
        return meanings
    end = person + 1
    for feature in ("Number=", "Gender=", "Clusivity="):
        is_next = end < len(meanings) and meanings[end].startswith(feature)
        end += is_next and feature not in meanings[person]
    own = [meaning.replace("=", "[psor]=") for meaning in meanings[person:end]]
    return [m for m in [*meanings[:person], *own, *meanings[end:]] if m != "Poss=Yes"]
