"""The names that people give a lexicon's columns, and the role that each stands for.

A role is a key of `ROLES`, a UD feature such as `Number`, or empty for a column that is not used.
"""

import re
from collections.abc import Sequence

from ..util.errors import InputError
from .tags.features import FEATURES

ROLES = {
    "word": "word words form forms token tokens wordform surface surfaceform orthography",
    "lemma": "lemma lemmas headword lexeme lexemeform citationform entry",
    "attributes": "attributes attribute label labels",
    "pos": "pos upos upostag postag partofspeech partsofspeech wordclass category "
    "lexicalcategory grammaticalcategory grammaticalinfo ps",
    "tag": "tag tags xpos xpostag",
    "feats": "feats features morph morphology",
    "unimorph": "unimorph",
    "class": "class cluster",
    "count": "count",
    "confidence": "confidence",
    "source": "source",
}
LABEL_ROLES = ("attributes", "pos", "tag", "feats", "unimorph", "class")
# These often head notes, so they count only where no clearer heading does the job.
_VAGUE = ("category", "entry", "morphology", "tags")
_BY_NAME = {name: role for role, names in ROLES.items() for name in names.split()} | FEATURES


def role_of(heading: str) -> str:
    """Return the role that a column's heading names, such as `pos` for `Part of speech`, or ""."""
    return _BY_NAME.get(re.sub(r"[\s_.:#-]", "", heading.lower()), "")


def roles_of(headings: Sequence[str]) -> list[str]:
    """Return each column's role from its heading, or "" for a column that is not to be used.

    Of two columns with one role, the first is used. With no word column, the lemmas are the words.
    """
    roles = list(map(role_of, headings))
    clear = [role_of(name) if name.lower() not in _VAGUE else "" for name in headings]
    if "word" in clear and {"attributes", "pos", "tag"} & set(clear):
        roles = clear
    roles = ["" if role in roles[:i] else role for i, role in enumerate(roles)]
    return roles if "word" in roles else ["word" if role == "lemma" else role for role in roles]


def is_label_role(role: str) -> bool:
    """Return whether a column with this role holds tags, features or classes."""
    return role in LABEL_ROLES or role in FEATURES.values()


def parse_columns(columns: str | Sequence[str]) -> list[str]:
    """Turn the value of --columns, such as `word,-,pos`, into a role for each column."""
    names = [name.strip() for name in (columns.split(",") if isinstance(columns, str) else columns)]
    roles = roles_of(names)
    unknown = [name for name in names if not role_of(name) and name not in ("", "-", "_", "gloss")]
    if unknown or "word" not in roles or not any(map(is_label_role, roles)):
        choices = f"{', '.join(ROLES)}, a UD feature, or - for a column to pass over"
        cause = f"{unknown[0]!r} is no column" if unknown else "a word and a label are needed"
        raise InputError(f"--columns: {cause}. Each is one of {choices}")
    return roles
