"""From Docs to CoNLL-U sentences."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np
from spacy.attrs import DEP, HEAD, LEMMA, MORPH, POS, SPACY, TAG
from spacy.tokens import Doc

from ..formats.annotated.conllu import NO_SPACE_AFTER, Multiword, Record, Token, with_misc
from ..pipeline.confidences import HEAD_CONFIDENCE, POS_CONFIDENCE
from ..tokens.annotated import NO_RELATION
from ..tokens.words import FILLER, MULTIWORD_TOKENS, form_keys, sentence_starts
from ..util.spelling import normalize

CELLS = ("lemma", "upos", "xpos", "feats", "head", "deprel")
POS_CONF, HEAD_CONF = "PosConf", "HeadConf"


def given_cells(word: Token) -> dict[str, object]:
    return {name: value for name in CELLS if (value := getattr(word, name)) not in ("", None)}


def fill_record(record: Record, doc: Doc, keep: bool = False, confidence: bool = False) -> Record:
    """The record's own words, lines and last column, with the Doc's analysis.

    With `keep`, only its empty cells are filled. Without, the enhanced graph goes with the old
    tree.
    """
    words = []
    for old, new in zip(record.words, _as_tree(_words(doc), 0), strict=True):
        own = {"form": old.form, "misc": old.misc, "line": old.line}
        words.append(new._replace(**own, **given_cells(old) | {"deps": old.deps} if keep else {}))  # type: ignore[arg-type]
    if confidence:
        words = _with_confidences(words, doc)
    elif not keep:
        words = [
            word._replace(misc=with_misc(word.misc, {POS_CONF: "", HEAD_CONF: ""}))
            for word in words
        ]
    return record._replace(words=words, empty_nodes=record.empty_nodes if keep else ())


def doc_records(doc: Doc, confidence: bool = False) -> Iterator[Record]:
    """Each sentence of a Doc whose only white space is single spaces after tokens."""
    words, multiwords = _words(doc), {}
    for span in doc.spans.get(MULTIWORD_TOKENS, ()):
        # The last word may stand on the space after a token of one letter.
        misc = "" if span.text_with_ws.endswith(" ") else NO_SPACE_AFTER
        form = span.text.strip().replace(FILLER, "")
        multiwords[span.start] = Multiword(span.start, span.end, form, misc)
        words[span.start : span.end] = [w._replace(misc="") for w in words[span.start : span.end]]
    if confidence:
        words = _with_confidences(words, doc)
    for start, end in pairwise([*np.flatnonzero(sentence_starts(doc)).tolist(), len(doc)]):
        inside = (multiwords[i] for i in range(start, end) if i in multiwords)
        ranges = [
            token._replace(start=token.start - start, end=token.end - start) for token in inside
        ]
        record = Record(_as_tree(words[start:end], start), ranges)
        yield record._replace(comments=[text_comment(record)])


def text_comment(record: Record) -> str:
    return f"# text = {record.text().strip()}"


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
            "" if (relation := strings[dep]) == NO_RELATION else relation,
            0,
            normalize(strings[lemma].strip()),
            "" if space else NO_SPACE_AFTER,
        )
        for form, head, (pos, tag, morph, dep, lemma, space) in zip(
            form_keys(doc).tolist(), heads, columns, strict=True
        )
    ]


def _with_confidences(words: list[Token], doc: Doc) -> list[Token]:
    def fields(i: int) -> dict[str, str]:
        chances = {POS_CONF: doc[i]._.get(POS_CONFIDENCE), HEAD_CONF: doc[i]._.get(HEAD_CONFIDENCE)}
        return {name: "" if chance is None else f"{chance:.2f}" for name, chance in chances.items()}

    return [word._replace(misc=with_misc(word.misc, fields(i))) for i, word in enumerate(words)]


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
