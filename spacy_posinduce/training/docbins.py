"""Treebanks as spaCy's training data: one Doc a sentence, on gold words."""

from pathlib import Path

from spacy.tokens import DocBin
from spacy.vocab import Vocab

from ..files.atomic import write_bytes
from ..formats.annotated.checks import sound_lemmas
from ..formats.annotated.conllu import Sentence
from ..tokens.annotated import annotated_doc

# With no spaces among them, spaCy's corpus reader keeps these words and does not tokenise.
_COLUMNS = ["ORTH", "LEMMA", "POS", "TAG", "MORPH", "HEAD", "DEP"]


def write_docbin(path: Path, sentences: list[Sentence]) -> None:
    """Where some sentences have features, one with none at all was not annotated for them."""
    vocab = Vocab()
    has_features = [any(token.feats for token in sentence) for sentence in sentences]
    is_featureless = not any(has_features)
    docs = (
        annotated_doc(vocab, _teachable(sentence), own or is_featureless)
        for sentence, own in zip(sentences, has_features, strict=True)
    )
    write_bytes(path, DocBin(_COLUMNS, docs=docs).to_bytes())


def _teachable(sentence: Sentence) -> Sentence:
    """Without a typo's lemma, or a relation that has no head to hold of."""
    return [
        token._replace(lemma=lemma, deprel="" if token.head is None else token.deprel)
        for token, lemma in zip(sentence, sound_lemmas(sentence), strict=True)
    ]
