"""Between Docs and CoNLL-U sentences."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np
from spacy.attrs import DEP, HEAD, LEMMA, MORPH, POS, SPACY, TAG
from spacy.tokens import Doc

from ..doc.words import MULTIWORD_TOKENS, form_keys, sentence_starts
from ..formats.annotated.conllu import NO_SPACE_AFTER, Multiword, Record, Token
from ..util.spelling import normalize


def fill_record(record: Record, doc: Doc) -> Record:
    """The record's own words, lines and last column, with the analysis of its `bare_doc`."""
    found = _as_tree(_words(doc), 0)
    words = [
        new._replace(form=old.form, misc=old.misc, line=old.line)
        for old, new in zip(record.words, found, strict=True)
    ]
    return record._replace(words=words)


def doc_records(doc: Doc) -> Iterator[Record]:
    """Each sentence of a Doc whose only white space is single spaces after tokens."""
    words, multiwords = _words(doc), {}
    for span in doc.spans.get(MULTIWORD_TOKENS, ()):
        # The last word may stand on the space after a token of one letter.
        is_spaced = span.text_with_ws.endswith(" ")
        multiwords[span.start] = span.end, span.text.strip(), "" if is_spaced else NO_SPACE_AFTER
        words[span.start : span.end] = [w._replace(misc="") for w in words[span.start : span.end]]
    for start, end in pairwise([*np.flatnonzero(sentence_starts(doc)).tolist(), len(doc)]):
        ranges = [
            Multiword(i - start, multiwords[i][0] - start, *multiwords[i][1:])
            for i in range(start, end)
            if i in multiwords
        ]
        record = Record(_as_tree(words[start:end], start), ranges)
        yield record._replace(comments=[f"# text = {record.text().strip()}"])


def _words(doc: Doc) -> list[Token]:
    """A head is a place in the Doc, counted from 1."""
    strings = doc.vocab.strings
    columns = doc.to_array([POS, TAG, MORPH, DEP, LEMMA, SPACY]).tolist()
    heads = (np.arange(1, len(doc) + 1) + doc.to_array(HEAD).astype(np.int64)).tolist()
    return [
        Token(
            normalize(strings[form]),
            strings[pos],
            strings[tag],
            _feats(strings[morph]),
            head if dep else None,
            strings[dep],
            0,
            normalize(strings[lemma].strip()),
            "" if space else NO_SPACE_AFTER,
        )
        for form, head, (pos, tag, morph, dep, lemma, space) in zip(
            form_keys(doc).tolist(), heads, columns, strict=True
        )
    ]


def _as_tree(words: list[Token], start: int) -> list[Token]:
    """With heads counted in the sentence, and any further roots hung on the first."""
    tree, root = [], 0
    for number, word in enumerate(words, 1):
        if word.head == start + number:
            word = word._replace(head=root, deprel="dep" if root else "root")
            root = root or number
        elif word.head and start:
            word = word._replace(head=word.head - start)
        tree.append(word)
    return tree


@lru_cache(maxsize=2**14)
def _feats(morph: str) -> str:
    """UD, unlike spaCy, ignores case in sorting."""
    features = (feature.partition("=") for feature in morph.split("|") if "=" in feature)
    listed = (f"{n}={','.join(sorted(v.split(','), key=str.lower))}" for n, _, v in features)
    return "|".join(sorted(listed, key=str.lower))
