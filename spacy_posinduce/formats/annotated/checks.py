"""What CoNLL-U's cells must be before anything is learnt from them or built around them."""

from pathlib import Path

from ...util.errors import InputError
from .. import notation
from ..tags.typos import misspelt_pos
from .conllu import Sentence, Token, reading_of


def check_sentence(sentence: Sentence, path: Path) -> None:
    """Catch, with a line number, what spaCy would fail on without one."""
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
    """The arcs and relations that are given must fit into one tree."""
    check_sentence(sentence, path)
    roots = [t for t in sentence if t.head == 0 or (t.head is None and t.deprel == "root")]
    if len(roots) > 1:
        raise InputError(f"this is a second root, after line {roots[0].line}", path, roots[1].line)
    if not roots and all(token.head or token.deprel for token in sentence):
        cause = "no word can be the root, since each has a head or another relation"
        raise InputError(cause, path, sentence[0].line)


def not_a_pos(token: Token, path: Path) -> InputError:
    meant = misspelt_pos(token.upos)
    advice = f"; did you mean {meant}?" if meant else ""
    return InputError(f"{token.upos!r} is not a UD part of speech{advice}", path, token.line)


def sound_lemmas(sentence: Sentence) -> list[str]:
    """Each word's lemma. A misspelt word's is that of another, so it and its parts have none."""
    in_parts = {token.head for token in sentence if token.deprel == "goeswith"}
    return [
        ""
        if number in in_parts or token.deprel == "goeswith" or "Typo=Yes" in token.feats
        else token.lemma
        for number, token in enumerate(sentence, 1)
    ]


def _is_in_cycle(token: Token, sentence: Sentence) -> bool:
    for _ in sentence:
        if not token.head:
            return False
        token = sentence[token.head - 1]
    return True
