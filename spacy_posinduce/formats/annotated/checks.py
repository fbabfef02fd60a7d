"""Checks that a CoNLL-U sentence must pass before it is trained on or completed."""

from pathlib import Path

from ...util.errors import InputError
from .. import notation
from ..tags.typos import misspelt_pos
from .conllu import Sentence, Token, reading_of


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
    roots = [t for t in sentence if t.head == 0 or (t.head is None and t.deprel == "root")]
    if len(roots) > 1:
        raise InputError(f"this is a second root, after line {roots[0].line}", path, roots[1].line)
    if not roots and all(token.head or token.deprel for token in sentence):
        cause = "no word can be the root, since each has a head or another relation"
        raise InputError(cause, path, sentence[0].line)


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
