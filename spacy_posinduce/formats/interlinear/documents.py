"""Reading a file of interlinear text, saying what was found, and labelling it as UD would."""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence

from ...util.errors import InputError
from ...util.messages import plural, some, warn_of_file
from ..annotated.conllu import Record
from ..hints import Hints
from ..tags.tag_map import list_counts
from .labels import Labeller
from .model import Document
from .records import to_records

log = logging.getLogger(__name__)

_MOST_FAULTS = 20


def described(document: Document) -> Document:
    """Say once how a file was read and which lines do not match. Refuse one with no words."""
    path, words = document.path, [word for phrase in document.phrases for word in phrase.words]
    if not any(word.form for word in words):
        raise InputError(f"holds no words, read as {document.kind}", path)
    counts = {"sentence": len(document.phrases), "word": len(words)}
    counts["morpheme"] = sum(len(word.analysis.morphemes) for word in words)
    tiers = ", ".join(f"{role}={'+'.join(names)}" for role, names in document.tiers.items())
    unread = f" Not read: {', '.join(document.unread)}." if document.unread else ""
    size = ", ".join(plural(count, noun) for noun, count in counts.items())
    advice = "--tier ROLE=NAME chooses others"
    warn_of_file(
        path, f"Read {path} as {document.kind}: {size}. Its tiers: {tiers}.{unread} {advice}"
    )
    for line, cause in document.faults[:_MOST_FAULTS]:
        warn_of_file(path, f"{path}, line {line}: {cause}")
    if rest := document.faults[_MOST_FAULTS:]:
        lines = ", ".join(map(str, dict.fromkeys(line for line, _ in rest)))
        warn_of_file(path, f"{path} has {plural(len(rest), 'more such fault')}, on lines {lines}")
    return document


def labelled_records(
    documents: Sequence[Document], hints: Hints, guesses: bool = False
) -> list[list[Record]]:
    """Convert each document to sentences with UPOS and FEATS, and list what has no counterpart.

    A program's guesses are left out, unless `guesses` are wanted.
    """
    labeller = Labeller(hints.tags)
    has_pos = _has_pos(documents, labeller, hints)
    found = [list(to_records(document, labeller, has_pos, guesses)) for document in documents]
    for document in documents if not guesses else ():
        _warn_of_guesses(document)
    for kind, unmapped, result in (
        ("tags", labeller.unmapped_tags, "so their UPOS is X"),
        ("abbreviations", labeller.unmapped_glosses, "so they set no feature"),
    ):
        if unmapped:
            message = f"these {kind} have no UD counterpart, {result} (see --tag-map)"
            _warn(documents, f"{message}: {list_counts(unmapped)}")
    return found


def bare_records(document: Document) -> Iterator[Record]:
    """Yield the sentences of a document that is given as text, with their translations."""
    return to_records(document, None)


def _has_pos(documents: Sequence[Document], labeller: Labeller, hints: Hints) -> bool:
    """Decide whether the tags give UPOS, and warn if they are taken for a tagset of their own."""
    phrases = (phrase for document in documents for phrase in document.phrases)
    tags = Counter(word.tag for phrase in phrases for word in phrase.words if word.tag)
    if hints.tagset or not tags:
        return hints.tagset == "ud" and bool(tags)
    is_mapped = any(hints.tags.find_given(tag) for tag in tags)
    if is_mapped or 2 * sum(n for tag, n in tags.items() if labeller.reading(tag)) > tags.total():
        return True
    advice = "For UD's parts of speech, give --tag-map"
    _warn(documents, f"reading the tags as a tagset of their own. {advice}: {list_counts(tags)}")
    hints.own_tags.update(tags)
    return False


def _warn_of_guesses(document: Document) -> None:
    path = document.path
    if lines := [w.line for phrase in document.phrases for w in phrase.words if w.guessed]:
        words = plural(len(lines), "word")
        cause = "what is marked as a guess is not learnt from or scored on, until it is approved"
        warn_of_file(path, f"{path}, line {lines[0]}: in this and {words} in all, {cause}")
    if document.guessed_tiers:
        advice = "They are taken for right, so correct them first"
        warn_of_file(path, f"{path}: a model filled {some(document.guessed_tiers)}. {advice}")


def _warn(documents: Sequence[Document], message: str) -> None:
    names = some([str(document.path) for document in documents])
    warn_of_file(documents[0].path, f"{names}: {message}")
