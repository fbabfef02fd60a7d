"""Naming the slips in annotated files, and keeping them out of what is learnt.

No file is changed. A sure guess is learnt in place of its slip, and any other label as it stands.
"""

import logging
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from ...util.errors import InputError
from ...util.messages import plural
from .. import notation
from ..tags.slips import Guess
from .checks import tree_faults
from .conllu import Record, Token
from .doubts import doubtful_features, doubtful_pos, doubtful_relations, doubtful_tags, is_readable

log = logging.getLogger(__name__)

Files = Mapping[Path, list[Record]]

# The comment that lists labels which are meant, however they look.
OWN_LABELS = "own_labels"
_COLUMNS = {
    "upos": ("the part of speech", doubtful_pos),
    "xpos": ("the tag", doubtful_tags),
    "feats": ("the feature", doubtful_features),
    "deprel": ("the relation", doubtful_relations),
}
_ALL = (*_COLUMNS, "head")
_LINES_A_LABEL, _MOST_LINES = 5, 200


class Slip(NamedTuple):
    """A likely slip in one word's annotation."""

    path: Path
    word: Token
    column: str  # a field of Token, or `head` for an arc that fits no tree
    label: str
    guess: Guess
    cause: str

    @property
    def is_unreadable(self) -> bool:
        """Whether the label can neither be learnt nor left as it is."""
        is_no_pos = self.column == "upos" and self.label not in notation.UD_TAGS
        return is_no_pos or (self.column == "feats" and not is_readable(self.label))


def find_slips(
    files: Files, beside: Files | None = None, columns: Collection[str] = _ALL
) -> list[Slip]:
    """Find the likely slips in these columns, in order. The files `beside` show what is usual."""
    records = [record for each in (files, beside or {}) for _, record in _sentences(each)]
    words = [word for record in records for word in record.words]
    own = {label for record in records for label in record.comment(OWN_LABELS).split()}
    doubts = {
        column: find(words if column in columns else []) for column, (_, find) in _COLUMNS.items()
    }
    slips, sound = [], set[tuple[str, ...]]()
    for path, record in _sentences(files):
        faults = dict(tree_faults(record.words)) if "head" in columns else {}
        for word in record.words:
            cells = word.upos, word.xpos, word.feats, word.deprel
            found = [] if cells in sound else list(_label_slips(path, word, doubts))
            sound.update(() if found else [cells])
            slips += [slip for slip in found if slip.label not in own or slip.is_unreadable]
            if faults and word in faults:
                slips.append(Slip(path, word, "head", "", Guess(""), faults[word]))
    return slips


def refuse_unreadable(files: Files) -> None:
    """Raise one InputError that lists all the slips, if any label cannot be read."""
    words = (word for _, record in _sentences(files) for word in record.words)
    if all(is_readable(w.feats) and (not w.upos or w.upos in notation.UD_TAGS) for w in words):
        return
    slips = find_slips(files)
    first = next(slip for slip in slips if slip.is_unreadable)
    others = _listed([slip for slip in slips if slip is not first], "")
    raise InputError("\n".join([first.cause, *others]), first.path, first.word.line)


def mend_slips(files: Files, columns: Collection[str] = _ALL) -> list[Slip]:
    """Warn of the slips in sentences to be learnt from, mend the sure ones in place, return all."""
    slips = [slip for slip in find_slips(files, None, columns) if not slip.is_unreadable]
    by_word = defaultdict(list)
    for slip in slips:
        by_word[slip.path, slip.word].append(slip)
    for path, record in _sentences(files) if slips else ():
        for i, word in enumerate(record.words):
            for slip in by_word.get((path, word), ()):
                record.words[i] = _mended(record.words[i], slip)
    _warn(slips, "")
    return slips


def name_slips(files: Files, beside: Files) -> list[Slip]:
    """Warn of the slips in sentences to be scored on, which stay as they are, and return them."""
    slips = find_slips(files, beside) if files else []
    _warn(slips, "scored as it stands")
    return slips


def _sentences(files: Files) -> Iterator[tuple[Path, Record]]:
    return ((path, record) for path, records in files.items() for record in records)


def _label_slips(path: Path, word: Token, doubts: dict[str, dict[str, Guess]]) -> Iterator[Slip]:
    """Yield a Slip for each of a word's labels that is in doubt, and for a feature given twice."""
    for column, (noun, _) in _COLUMNS.items():
        cell = getattr(word, column)
        for label in cell.split("|") if column == "feats" else [cell]:
            if guess := doubts[column].get(label):
                slip = Slip(path, word, column, label, guess, "")
                yield slip._replace(cause=_cause(slip, noun))
    if word.feats.count("=") > 1:
        names = Counter(map(notation.feature_of, word.feats.split("|")))
        for name in (name for name, count in names.items() if name and count > 1):
            cause = f"the feature {name!r} is given twice, in {word.feats!r}"
            yield Slip(path, word, "feats", f"{name}=_", Guess(""), cause)


def _cause(slip: Slip, noun: str) -> str:
    """Say what is wrong with a label, and what was probably meant."""
    question = f"; did you mean {slip.guess.meant}?" if slip.guess.meant else ""
    if slip.is_unreadable:
        rule = "a UD part of speech" if slip.column == "upos" else "Feature=Value"
        return f"{slip.label!r} is not {rule}{question}"
    return f"{noun} {slip.label!r} {'looks like a slip' if question else 'is not in UD'}{question}"


def _mended(word: Token, slip: Slip) -> Token:
    """Return the word with a sure guess in place of the slip, or without an arc that is amiss."""
    if slip.column == "head":
        return word._replace(head=None, deprel="")
    if not slip.guess.is_sure or (slip.column == "deprel" and not word.deprel):
        return word
    if slip.column == "feats":
        parts = (slip.guess.meant if part == slip.label else part for part in word.feats.split("|"))
        return word._replace(feats=notation.standard("|".join(parts)))
    if slip.column == "deprel" and word.head and slip.guess.meant == "root":
        return word._replace(head=None, deprel="")
    return word._replace(**{slip.column: slip.guess.meant})  # type: ignore[arg-type]


def _warn(slips: list[Slip], outcome: str) -> None:
    """Log one warning that lists the slips, each with `outcome` or else with what is learnt."""
    if not slips:
        return
    lines = _listed(slips, outcome or None)
    if any(slip.column != "head" for slip in slips):
        lines.append(
            "Correct them in the file. For a label that you meant, put the comment "
            f"`# {OWN_LABELS} = LABEL` before any sentence"
        )
    log.warning("The annotation has %s:\n%s", plural(len(slips), "likely slip"), "\n".join(lines))


def _listed(slips: list[Slip], outcome: str | None) -> list[str]:
    """Give a line to each slip, up to a few for each label. No `outcome` means what is learnt."""
    keys = [(slip.column, slip.label) if slip.label else slip for slip in slips]
    totals, shown, lines = Counter(keys), Counter[object](), []
    for key, slip in zip(keys, slips, strict=True):
        shown[key] += 1
        if shown[key] <= _LINES_A_LABEL:
            rest = totals[key] - _LINES_A_LABEL if shown[key] == _LINES_A_LABEL else 0
            notes = [
                _learnt(slip) if outcome is None else outcome,
                rest and f"{rest:,} more follow",
            ]
            said = "; ".join(map(str, filter(None, notes)))
            lines.append(f"  {slip.path}, line {slip.word.line}: {slip.cause}")
            lines[-1] += f" ({said})" if said else ""
    more = len(lines) - _MOST_LINES
    return lines[:_MOST_LINES] + [f"  and {more:,} more"] * (more > 0)


def _learnt(slip: Slip) -> str:
    """Say what is learnt from a word with this slip."""
    if slip.column == "head":
        return "this word's head and relation are not learnt"
    return f"learnt as {slip.guess.meant}" if slip.guess.is_sure else "learnt as it stands"
