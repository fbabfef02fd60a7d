"""Treebanks as spaCy's training data: one Doc a sentence, on gold words."""

from pathlib import Path
from typing import Any

from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from ..files.atomic import write_bytes
from ..formats import notation
from ..formats.annotated.conllu import Sentence, Token, reading_of
from ..util.errors import InputError

_COLUMNS = ["ORTH", "LEMMA", "POS", "TAG", "MORPH", "HEAD", "DEP"]


def write_docbin(path: Path, sentences: list[Sentence]) -> None:
    vocab = Vocab()
    docs = (_to_doc(vocab, sentence) for sentence in sentences)
    write_bytes(path, DocBin(_COLUMNS, docs=docs).to_bytes())


def check_sentence(sentence: Sentence, path: Path) -> None:
    """Catch, with a line number, what spaCy would fail on without one."""
    for token in sentence:
        reading_of(token, path)
        if token.upos and token.upos not in notation.UD_TAGS:
            raise InputError(f"{token.upos!r} is not a UD part of speech", path, token.line)
        if (token.head or 0) > len(sentence):
            raise InputError(f"the head {token.head} is outside the sentence", path, token.line)
    for token in sentence:
        if not _reaches_root(token, sentence):
            raise InputError("the heads form a cycle", path, token.line)


def _reaches_root(token: Token, sentence: Sentence) -> bool:
    for _ in sentence:
        if not token.head:
            return True
        token = sentence[token.head - 1]
    return False


def _to_doc(vocab: Vocab, sentence: Sentence) -> Doc:
    # With no spaces given, spaCy's corpus reader keeps these words and does not tokenise.
    return Doc(
        vocab,
        words=[token.form for token in sentence],
        lemmas=[token.lemma for token in sentence],
        pos=[token.upos for token in sentence],
        tags=[token.xpos for token in sentence],
        morphs=[token.feats for token in sentence],
        **(_tree(sentence) if any(token.head is not None for token in sentence) else {}),
    )


def _tree(sentence: Sentence) -> dict[str, Any]:
    return {
        "heads": [token.head - 1 if token.head else i for i, token in enumerate(sentence)],
        "deps": ["ROOT" if token.head == 0 else token.deprel for token in sentence],
    }
