"""Facts about a word's letters that hold in any script."""

import re
import unicodedata

_JOINERS = "\u200c\u200d"
# These marks affect only layout. The joiners above are part of a word's spelling.
INVISIBLE_MARKS = (
    "\xad\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
)
INVISIBLE = re.compile(f"[{INVISIBLE_MARKS}]")


def normalize(text: str) -> str:
    """Return the text in Unicode's composed form, NFC."""
    return unicodedata.normalize("NFC", text)


def tidy(text: str | None) -> str:
    """Return the text in NFC, with single spaces and none at its ends."""
    return normalize(" ".join((text or "").split()))


def lower(word: str) -> str:
    """Lower-case a word, without the stray combining dot that `str.lower` leaves on Turkish İ."""
    return word.replace("İ", "i").lower()


def fold_spelling(word: str) -> str:
    """Return the word in lower case and NFC, without invisible marks."""
    return lower(normalize(visible(word)))


def visible(word: str) -> str:
    """Remove soft hyphens, direction marks and byte-order marks, unless nothing would be left."""
    return word if word.isprintable() else INVISIBLE.sub("", word) or word


def case_variants(word: str) -> list[str]:
    """Return the word's other spellings that differ in case alone, the likeliest first."""
    # The language is unknown here, so I stands for both i and the dotless ı.
    lowered = [lower(word), lower(word.replace("I", "ı"))]
    titled = [word[:1] + form[1:] for form in lowered]
    capitalised = [word[:1].upper() + word[1:], "İ" + word[1:] if word[:1] == "i" else word]
    return [form for form in dict.fromkeys(lowered + titled + capitalised) if form != word]


def shared_start(first: str, second: str) -> int:
    """Return the length of the longest prefix that two strings share."""
    for i, (a, b) in enumerate(zip(first, second, strict=False)):
        if a != b:
            return i
    return min(len(first), len(second))


def is_letter(character: str) -> bool:
    """Return whether a character is a letter, or a vowel sign or joiner (unlike `str.isalpha`)."""
    return unicodedata.category(character)[0] in "LM" or character in _JOINERS


def is_alphabetic(word: str) -> bool:
    """Return whether the word has a letter, and nothing but letters, vowel signs and joiners."""
    return word.isalpha() or (any(map(str.isalpha, word)) and all(map(is_letter, word)))


def is_capitalised(word: str) -> bool:
    return word[:1].isupper() or word[:1].istitle()


def is_wordlike(token: str) -> bool:
    """Return whether a token has a letter or a digit."""
    return any(map(str.isalnum, token))


def is_punctuation(word: str) -> bool:
    return not word.isalnum() and all(unicodedata.category(c)[0] == "P" or c == "`" for c in word)


def shape(word: str) -> str:
    """Classify a word as lower, title, upper, number, digits, hyphen, punctuation or other.

    `number` has digits and no letters, and `digits` has both. `hyphen` mixes letters with any
    marks, and starts with no capital. Words of a script without case count as `lower`.
    """
    if not is_alphabetic(word):
        has_letters = any(map(str.isalpha, word))
        if any(map(str.isdigit, word)):
            return "digits" if has_letters else "number"
        if not has_letters:
            return "punctuation" if is_punctuation(word) else "other"
        if not is_capitalised(word):
            return "hyphen"
    if not is_capitalised(word):
        return "lower"
    return "upper" if len(word) > 1 and word.isupper() else "title"
