"""Parting punctuation from the words of a line, and finding where a phrase has no space."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from ...util.spelling import is_wordlike
from .model import Phrase, Word

# Field orthographies use these as letters, and transcribers to mark a word.
_IN_WORDS = frozenset("'’‘`-‐‑*#%&@/\\_·")
_OPENING = ("Ps", "Pi")


def split_punctuation(token: str, morphemes: str = "") -> list[str]:
    """Split a token into its opening marks, its word and its closing marks, leaving out any none.

    A mark that the word's `morphemes` have too, such as `:` for a long vowel, is part of the word.
    """
    start, end = 0, len(token)
    if not is_wordlike(token):
        return [token]
    while _is_mark(token[start]) and not morphemes.startswith(token[start]):
        start += 1
    while _is_mark(token[end - 1]) and not morphemes.endswith(token[end - 1]):
        end -= 1
    return list(filter(None, [token[:start], token[start:end], token[end:]]))


def spaces_after(tokens: Sequence[str], text: str) -> list[bool]:
    """Return whether a space follows each token: as in the text, or else as is usual."""
    spaces, rest = [], text
    for token in tokens:
        if not rest.startswith(token):
            return _usual_spaces(tokens)
        rest = rest.removeprefix(token)
        spaces.append(not rest or rest[0] == " ")
        rest = rest.lstrip()
    return spaces


def glued(phrase: Phrase) -> Phrase:
    """Return the phrase with bare punctuation joined to the words that it touches in the text."""
    words: list[Word] = []
    spaces = spaces_after([word.form for word in phrase.words], phrase.text)
    for word, is_apart in zip(phrase.words, [True, *spaces], strict=False):
        if is_apart or not (_is_bare_mark(word) or _is_bare_mark(words[-1])):
            words.append(word)
        else:
            kept = words[-1] if _is_bare_mark(word) else word
            words[-1] = replace(kept, form=words[-1].form + word.form)
    return replace(phrase, words=words)


def _is_bare_mark(word: Word) -> bool:
    return all(map(_is_mark, word.form)) and not any(word.analysis)


def _usual_spaces(tokens: Sequence[str]) -> list[bool]:
    """Join an opening mark to the next token, and any other to the last."""
    spaces, quotes = [True] * len(tokens), 0
    for i, token in enumerate(tokens):
        if all(map(_is_mark, token)):
            is_quote = token == '"' and quotes % 2 == 0
            if is_quote or token[0] in "¿¡" or unicodedata.category(token[0]) in _OPENING:
                spaces[i] = i == len(tokens) - 1
            elif i:
                spaces[i - 1] = False
        quotes += token.count('"')
    return spaces


def _is_mark(character: str) -> bool:
    return unicodedata.category(character)[0] == "P" and character not in _IN_WORDS
