"""Building a Doc from a text, its tokens and their words."""

from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from ..tokenizing.multiwords import Words
from ..tokenizing.spaced_words import Offsets
from ..tokens.multiword_doc import MultiwordDoc
from ..tokens.words import FILLER, MULTIWORD_TOKENS


def make_doc(
    vocab: Vocab, text: str, spans: list[Offsets], words: list[Words], may_pad: bool
) -> tuple[Doc, list[int]]:
    """Build a Doc that spells `text`, and return it with the index of each token's first word.

    `spans` are the tokens' offsets, and `words` the words of each. spaCy has no empty token, so a
    word with no letter left for it takes the space after. With `may_pad` it takes a FILLER instead,
    and the Doc's text is no longer just the input.
    """
    leading = text[: spans[0][0]] if spans else text
    pieces, spaces = ([leading], [False]) if leading else ([], [])
    firsts, split = [], []
    following = [start for start, _ in spans[1:]] + [len(text)]
    for (start, end), next_start, forms in zip(spans, following, words, strict=False):
        firsts.append(len(pieces))
        token, gap = text[start:end], text[end:next_start]
        if len(forms) > len(token):
            token, gap = _lengthen(token, gap, len(forms), may_pad)
        if 1 < len(forms) <= len(token):
            split.append((len(pieces), forms))
            pieces += _share_letters(token, forms)
            spaces += [False] * (len(forms) - 1)
        else:
            pieces.append(token)
        spaces.append(gap.startswith(" "))
        if rest := gap.removeprefix(" "):
            pieces.append(rest)
            spaces.append(False)
    if not split:
        return Doc(vocab, words=pieces, spaces=spaces), firsts
    doc = MultiwordDoc(vocab, words=pieces, spaces=spaces)
    _mark_multiword_tokens(doc, split)
    return doc, firsts


def _lengthen(token: str, gap: str, n_words: int, may_pad: bool) -> tuple[str, str]:
    """Lengthen a token that has fewer letters than words, and return it and the gap after it."""
    if may_pad:
        return token.ljust(n_words, FILLER), gap
    return (token + gap[:1], gap[1:]) if n_words == len(token) + 1 else (token, gap)


def _share_letters(token: str, forms: Words) -> list[str]:
    """Cut a multiword token's text into a piece for each of its words.

    From the end, each word takes as many letters as it has, leaving the others one at least.
    """
    pieces = []
    for earlier in range(len(forms) - 1, 0, -1):
        cut = max(len(token) - len(forms[earlier]), earlier)
        token, piece = token[:cut], token[cut:]
        pieces.append(piece)
    return [token, *reversed(pieces)]


def _mark_multiword_tokens(doc: Doc, split: list[tuple[int, Words]]) -> None:
    """Add a span for each multiword token, and set each of its words as a token's NORM."""
    doc.spans[MULTIWORD_TOKENS] = [Span(doc, first, first + len(forms)) for first, forms in split]
    for first, forms in split:
        for i, form in enumerate(forms, first):
            doc[i].norm_ = form
