"""Converting a sentence of CoNLL-U to a Doc."""

from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..formats.annotated.conllu import Sentence, Token
from .words import as_one_sentence

ROOT = "ROOT"
# spaCy knows a head only by its relation, so this stands for one that is not annotated.
NO_RELATION = "_"
# For white space, and for the links between the pieces of a very long sentence.
UNSPECIFIED = "dep"


def annotated_doc(
    vocab: Vocab, sentence: Sentence, has_features: bool = False, spaces: list[bool] | None = None
) -> Doc:
    """Make a Doc of one sentence with its annotation, leaving unset what is empty.

    With `has_features`, a tagged word whose FEATS is empty is known to have none. A word with a
    relation and no head is its own head. `spaces` is as for `Doc`.
    """
    has_tree = any(token.deprel or token.head is not None for token in sentence)
    doc = Doc(
        vocab,
        words=[token.form for token in sentence],
        spaces=spaces,
        lemmas=[token.lemma for token in sentence],
        pos=[token.upos for token in sentence],
        tags=[token.xpos for token in sentence],
        heads=[t.head - 1 if t.head else i for i, t in enumerate(sentence)] if has_tree else None,
        deps=list(map(_relation, sentence)) if has_tree else None,
    )
    for word, token in zip(doc, sentence, strict=True):
        if token.feats or (has_features and (token.upos or token.xpos)):
            word.set_morph(token.feats)  # type: ignore[attr-defined]
    # spaCy starts a sentence at each subtree that is not attached.
    return as_one_sentence(doc)


def _relation(token: Token) -> str:
    """Return the word's relation as spaCy needs it: ROOT for a root, `_` for a bare head."""
    if token.head == 0 or (token.head is None and token.deprel == "root"):
        return ROOT
    return token.deprel or ("" if token.head is None else NO_RELATION)
