"""Where sentences start, by the marks of any script."""

from typing import NamedTuple

from ..util.spelling import is_capitalised, is_punctuation
from .orthography import Orthography
from .scripts import ends_sentence, is_closer

# A sentence's first word may come after this many quotes and dashes.
_MOST_OPENING_MARKS = 3


class Paragraph(NamedTuple):
    tokens: list[str]
    spaces: list[bool]  # whether white space follows each token


def starts_by_marks(paragraph: Paragraph) -> list[bool]:
    """Return whether each token starts a sentence, judging by punctuation alone.

    A sentence starts after a stop and the quotes and brackets that touch it. A Tokenization of
    version 1 has no other rule.
    """
    tokens, spaces = paragraph
    starts, has_ended = [], False
    for i, token in enumerate(tokens):
        if token.isalpha() and not has_ended:  # Most are, and need none of the tests below.
            starts.append(not i)
            continue
        is_stop = ends_sentence(token, tokens[i - 1] if i else "")
        clings = has_ended and (is_stop or (not spaces[i - 1] and is_closer(token)))
        # What follows a quotation in lower case, or with a comma, says who spoke it.
        is_after_quote = has_ended and is_closer(tokens[i - 1])
        goes_on = token in ",;:" or (is_after_quote and token[0].islower())
        starts.append(not i or (has_ended and not clings and not goes_on))
        has_ended = is_stop or clings
    return starts


def starts_by_rule(paragraph: Paragraph, orthography: Orthography) -> list[bool]:
    """Return whether each token starts a sentence, by punctuation, capitals and abbreviations."""
    tokens, starts = paragraph.tokens, starts_by_marks(paragraph)
    first_word = ""  # of the sentence so far
    for i, token in enumerate(tokens):
        if i and not first_word:
            starts[i] = False
        elif i and (starts[i] or tokens[i - 1].endswith(".")):
            starts[i] = _opens(paragraph, i, starts[i], first_word, orthography)
        if starts[i]:
            first_word = ""
        if not first_word and token[0].isalpha():
            first_word = token
    return starts


def _opens(
    paragraph: Paragraph, i: int, by_marks: bool, first_word: str, orthography: Orthography
) -> bool:
    """Return whether token `i`, which comes after a stop, really starts a sentence.

    `by_marks` is the answer from punctuation alone, and `first_word` began the sentence so far.
    """
    tokens, spaces = paragraph
    ahead = tokens[i : i + _MOST_OPENING_MARKS + 1]
    word = next((token for token in ahead if not is_punctuation(token)), "")
    if is_capitalised(first_word) and word[:1].islower():
        return False
    if tokens[i - 1] == "." and i > 1:
        is_dotted = tokens[i + 1 : i + 2] == ["."]
        if not spaces[i - 1] and (word[:1].isdigit() or is_dotted):
            return False
        if spaces[i - 2] or not orthography.is_abbreviation(tokens[i - 2]):
            return by_marks
        abbreviation = tokens[i - 2]
    elif by_marks:
        return True
    else:
        abbreviation = tokens[i - 1]
    # A name follows a title or an initial, even one that is spelt like a common word.
    return spaces[i - 1] and orthography.opens_sentence(word) and not is_capitalised(abbreviation)
