"""Checks that a CoNLL-U sentence must pass before it is trained on or completed."""

from collections.abc import Iterator
from pathlib import Path

from ...util.errors import InputError
from .. import notation
from ..tags.relations import UD_RELATIONS, universal
from ..tags.typos import misspelt_pos
from .conllu import Record, Sentence, Token, reading_of


def check_sentence(sentence: Sentence, path: Path) -> None:
    """Raise InputError, with the line, for bad features or UPOS, a stray head, or a cycle."""
    for token in sentence:
        reading_of(token, path)
        if token.upos and token.upos not in notation.UD_TAGS:
            raise not_a_pos(token, path)
        if (token.head or 0) > len(sentence):
            raise InputError(f"the head {token.head} is outside the sentence", path, token.line)
    for token in sentence:
        if _is_in_cycle(token, sentence):
            raise InputError("the heads form a cycle", path, token.line)


def check_completable(sentence: Sentence, path: Path) -> None:
    """Raise InputError unless a sentence's given heads and relations can fit into one tree."""
    check_sentence(sentence, path)
    for token, cause in tree_faults(sentence):
        raise InputError(cause, path, token.line)
    if not any(map(_is_root, sentence)) and all(token.head or token.deprel for token in sentence):
        cause = "no word can be the root, since each has a head or another relation"
        raise InputError(cause, path, sentence[0].line)


def tree_faults(sentence: Sentence) -> Iterator[tuple[Token, str]]:
    """Yield each word that is a second root, or whose head and relation disagree, with the cause.

    A name outside UD is allowed on the head 0, since another scheme may call its roots so.
    """
    root = None
    for token in sentence:
        relation = universal(token.deprel)
        if token.head and relation == "root":
            yield token, f"the relation {token.deprel!r} needs the head 0, and this is {token.head}"
        elif token.head == 0 and relation in UD_RELATIONS - {"root"}:
            yield token, f"the head 0 needs the relation 'root', and this is {token.deprel!r}"
        elif _is_root(token) and root:
            yield token, f"this is a second root, after line {root.line}"
        elif _is_root(token):
            root = token


def check_has_words(records: list[Record], path: Path | str) -> None:
    """Raise InputError if most of the sentences' words are `_`."""
    forms = [form for record in records for form in record.forms()]
    if 2 * forms.count("_") > len(forms):
        cause = "its words are `_`, as in treebanks whose text is licensed apart; merge the text in"
        raise InputError(cause, path)


def not_a_pos(token: Token, path: Path) -> InputError:
    """Build the error for a token whose UPOS is not UD's, with the tag probably meant."""
    meant = misspelt_pos(token.upos)
    advice = f"; did you mean {meant}?" if meant else ""
    return InputError(f"{token.upos!r} is not a UD part of speech{advice}", path, token.line)


def sound_lemmas(sentence: Sentence) -> list[str]:
    """Return each word's lemma, or "" for a word marked as a typo or joined by `goeswith`.

    The lemma of such a word belongs to its correct spelling, and would teach a wrong rule.
    """
    in_parts = {token.head for token in sentence if token.deprel == "goeswith"}
    return [
        ""
        if number in in_parts or token.deprel == "goeswith" or "Typo=Yes" in token.feats
        else token.lemma
        for number, token in enumerate(sentence, 1)
    ]


def _is_in_cycle(token: Token, sentence: Sentence) -> bool:
    """Return whether following the heads up from this token never ends."""
    for _ in sentence:
        if not token.head:
            return False
        token = sentence[token.head - 1]
    return True


def _is_root(token: Token) -> bool:
    return token.head == 0 or (token.head is None and token.deprel == "root")
