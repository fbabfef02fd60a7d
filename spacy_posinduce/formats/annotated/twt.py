"""The Turkish Web Treebank, read from its wheel and brought to whole words with UD tags."""

import zipfile
from collections import defaultdict
from pathlib import Path

from ...files.memory import in_memory
from .conllu import Record, Sentence, Token, read_records

_MEMBERS = ("data/web.conllu", "data/wiki.conllu")
_SPLITS = 8 * ["train"] + ["dev", "test"]  # of every ten sentences
_TAGS = {"CONJ": "CCONJ", "PRT": "PART", "ONOM": "INTJ", "AFFIX": "X"}


def read_twt(wheel: Path) -> dict[str, list[Record]]:
    """Read the treebank from its wheel, and return its train, dev and test sentences."""
    splits = defaultdict(list)
    with zipfile.ZipFile(wheel) as archive:
        for member in _MEMBERS:
            records = read_records(in_memory(archive.read(member).decode(), member))
            for i, record in enumerate(records):
                splits[_SPLITS[i % 10]].append(record._replace(words=join_pieces(record.words)))
    return {split: splits[split] for split in _SPLITS}


def join_pieces(pieces: Sentence) -> Sentence:
    """Join the morphemes that the relation `ig` links into words, and renumber the heads.

    A word takes its lemma from its first piece, and its other labels from its last.
    """
    words: Sentence = []
    word_number, form, lemma = [0], "", ""
    for piece in pieces:
        word_number.append(len(words) + 1)
        form, lemma = form + piece.form, lemma or piece.lemma
        if piece.deprel != "ig":
            words.append(_as_ud(piece._replace(form=form, lemma=lemma)))
            form = lemma = ""
    return [word._replace(head=word_number[word.head or 0]) for word in words]


def _as_ud(token: Token) -> Token:
    """Return the token with UD's part of speech, sorted features, and `punct` for `p`."""
    # A nominal predicate has PersonNumber twice; UD lists both values under one feature.
    features = defaultdict(set)
    for feature in filter(None, token.feats.split("|")):
        name, value = feature.split("=")
        features[name].add(value)
    feats = "|".join(f"{name}={','.join(sorted(features[name]))}" for name in sorted(features))
    # Scorers leave out punctuation by its UD relation.
    deprel = "punct" if token.deprel == "p" else token.deprel
    return token._replace(upos=_TAGS.get(token.upos, token.upos), feats=feats, deprel=deprel)
