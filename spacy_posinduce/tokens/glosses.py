"""The extensions `token._.morphemes`, `token._.glosses` and `doc._.translation`."""

from collections.abc import Iterable

from spacy.tokens import Doc, Token

from ..formats.annotated.conllu import Record
from ..formats.annotated.glossed import GLOSS, MSEG, Analysis, analysis_of, translation_of

MORPHEMES, GLOSSES, GLOSS_CONFIDENCE = "morphemes", "glosses", "gloss_confidence"
TRANSLATION = "translation"


def analyses_of(doc: Doc) -> list[Analysis] | None:
    """Return each token's morphemes and glosses, or None if none was ever set on the Doc."""
    # Asking every token is slow, and most Docs have no glosses.
    if not any(
        isinstance(key, tuple) and key[1:2] in ((MORPHEMES,), (GLOSSES,)) for key in doc.user_data
    ):
        return None
    return [
        Analysis(*(_pieces(token._.get(name)) for name in (MORPHEMES, GLOSSES))) for token in doc
    ]


def set_analysis(token: Token, analysis: Analysis) -> None:
    token._.set(MORPHEMES, list(analysis.morphemes))
    token._.set(GLOSSES, list(analysis.glosses))


def take_glosses(doc: Doc, record: Record, keep: bool = True) -> Doc:
    """Give a sentence's Doc its translation and, with `keep`, its morphemes and glosses."""
    if translation := translation_of(record):
        doc._.set(TRANSLATION, translation)
    if keep and any(GLOSS in word.misc or MSEG in word.misc for word in record.words):
        for token, word in zip(doc, record.words, strict=True):
            set_analysis(token, analysis_of(word))
    return doc


def _pieces(value: str | Iterable[str] | None) -> tuple[str, ...]:
    """Read an extension's value, which a user may have set to a list or to a line like `ev-ler`."""
    return Analysis.parse(value, "").morphemes if isinstance(value, str) else tuple(value or ())


for _name in (MORPHEMES, GLOSSES, GLOSS_CONFIDENCE):
    if not Token.has_extension(_name):
        Token.set_extension(_name, default=None)
if not Doc.has_extension(TRANSLATION):
    Doc.set_extension(TRANSLATION, default="")
