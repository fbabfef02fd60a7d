"""Handing sentences and a lexicon to spaCy's config, which takes its data by path."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from ..files.atomic import write_bytes, write_output
from ..formats.annotated.checks import sound_lemmas
from ..formats.annotated.conllu import Sentence, Token
from ..lexicon.packing import lexicon_to_bytes
from ..tokens.annotated import annotated_doc
from .material import Material

# With no spaces among them, spaCy's corpus reader keeps these words and does not tokenise.
_COLUMNS = ["ORTH", "LEMMA", "POS", "TAG", "MORPH", "HEAD", "DEP"]


@contextmanager
def data_paths(
    material: Material, given: Mapping[str, str | None] | None = None
) -> Iterator[Mapping[str, str | None]]:
    """Yield a config's `[paths]` to the material: those given, if they have any, or new ones.

    A user's config may read them with any reader, augmenter or component, so they must be files.
    """
    if given is not None and material.train:
        yield given
        return
    with TemporaryDirectory() as scratch:
        train, dev, lexicon = (Path(scratch, n) for n in ("train.spacy", "dev.spacy", "lexicon"))
        # spaCy sizes a model by a sample of its training data, so there must be some.
        write_docbin(train, material.train or [[Token("x")]])
        write_docbin(dev, material.dev)
        if material.lexicon:
            write_bytes(lexicon, lexicon_to_bytes(material.lexicon))
        lexicon_path = str(lexicon) if material.lexicon else None
        yield {"train": str(train), "dev": str(dev), "lexicon": lexicon_path}


def write_docbin(path: Path, sentences: list[Sentence]) -> None:
    """Write the sentences as a .spacy file, one Doc each, on their gold words."""
    write_output(path, DocBin(_COLUMNS, docs=gold_docs(Vocab(), sentences)).to_bytes())


def gold_docs(vocab: Vocab, sentences: list[Sentence]) -> Iterator[Doc]:
    """Make a Doc of each sentence, with the annotation that is fit to learn from.

    Where some sentences have features, one with none at all was not annotated for them.
    """
    has_features = [any(token.feats for token in sentence) for sentence in sentences]
    is_featureless = not any(has_features)
    for sentence, own in zip(sentences, has_features, strict=True):
        yield annotated_doc(vocab, _teachable(sentence), own or is_featureless)


def _teachable(sentence: Sentence) -> Sentence:
    """Blank the lemmas of misspelt words, and the relations of words that have no head."""
    return [
        token._replace(lemma=lemma, deprel="" if token.head is None else token.deprel)
        for token, lemma in zip(sentence, sound_lemmas(sentence), strict=True)
    ]
