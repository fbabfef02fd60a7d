"""The registered components. Their code loads when one is made, not when spaCy starts."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from spacy.language import Language
from spacy.util import registry
from thinc.api import Model

_ASSIGNS = ["token.pos", "token.tag", "token.morph", "token.lemma", "token._.lexicon_attributes"]
_RULER_CONFIG = {
    "overwrite": False,
    "threshold": 0.5,
    "guess": True,
    "in_context": False,
    "lemmas": True,
    "confidence": False,
}
# Shown by `spacy evaluate`. A ruler is not trained, so they weigh nothing in training.
_RULER_SCORES: dict[str, Any] = dict.fromkeys(["pos_acc", "morph_acc", "tag_acc"], 0.0)
_OWN_ENCODER = {
    "@architectures": "spacy-posinduce.SentenceEncoder.v1",
    "width": 256,
    "depth": 2,
    "embed": {"@architectures": "spacy-posinduce.SpellingEmbed.v2", "width": 128, "rows": 16000},
}


def _ruler_factory(factory: str, module: str, class_name: str) -> Callable[..., Any]:
    """Register a spaCy factory for a ruler class, which is imported only when one is made."""

    def make(
        nlp: Language,
        name: str,
        overwrite: bool,
        threshold: float,
        guess: bool,
        in_context: bool,
        lemmas: bool,
        confidence: bool,
    ) -> Any:
        ruler = getattr(import_module(f".{module}", __package__), class_name)
        return ruler(
            nlp.vocab,
            name,
            overwrite=overwrite,
            threshold=threshold,
            guess=guess,
            in_context=in_context,
            lemmas=lemmas,
            confidence=confidence,
        )

    return Language.factory(
        factory,
        assigns=_ASSIGNS,
        default_config=_RULER_CONFIG,
        default_score_weights=_RULER_SCORES,
        func=make,
    )


make_ruler = _ruler_factory("posinduce_ruler", "ruler", "LexiconRuler")
make_propagation = _ruler_factory("posinduce_propagation", "inducers", "PropagationRuler")
make_prototypes = _ruler_factory("posinduce_prototypes", "inducers", "PrototypesRuler")
make_bootstrap = _ruler_factory("posinduce_bootstrap", "inducers", "BootstrapRuler")


@Language.factory(
    "posinduce_tagger",
    assigns=["token.pos", "token.tag", "token.morph"],
    default_config={
        "model": {
            "@architectures": "spacy-posinduce.ReadingTagger.v1",
            "hidden_width": 128,
            "tok2vec": _OWN_ENCODER,
        },
        "overwrite": True,
        "label_smoothing": 0.05,
        "confidence": False,
    },
    default_score_weights={"pos_acc": 0.4, "morph_acc": 0.4, "tag_acc": 0.2},
)
def make_tagger(
    nlp: Language,
    name: str,
    model: Model,
    overwrite: bool,
    label_smoothing: float,
    confidence: bool,
) -> Any:
    from .tagger import ReadingTagger

    return ReadingTagger(
        nlp.vocab,
        model,
        name,
        overwrite=overwrite,
        label_smoothing=label_smoothing,
        confidence=confidence,
    )


@Language.factory(
    "posinduce_parser",
    assigns=["token.dep", "token.head"],
    default_config={
        "model": {
            "@architectures": "spacy-posinduce.GraphParser.v1",
            "arc_width": 128,
            "relation_width": 64,
            "tok2vec": _OWN_ENCODER,
        },
        "overwrite": True,
        "confidence": False,
    },
    default_score_weights={"dep_uas": 0.0, "dep_las": 1.0, "dep_las_per_type": None},
)
def make_parser(nlp: Language, name: str, model: Model, overwrite: bool, confidence: bool) -> Any:
    from .parser import GraphParser

    return GraphParser(nlp.vocab, model, name, overwrite=overwrite, confidence=confidence, nlp=nlp)


@Language.factory(
    "posinduce_lemmatizer",
    assigns=["token.lemma"],
    default_config={"overwrite": False},
    default_score_weights={"lemma_acc": 0.0},
)
def make_lemmatizer(nlp: Language, name: str, overwrite: bool) -> Any:
    from .lemmatizer import ReadingLemmatizer

    return ReadingLemmatizer(name, overwrite=overwrite)


@Language.factory(
    "posinduce_glosser",
    assigns=["token._.morphemes", "token._.glosses"],
    default_config={"overwrite": False, "confidence": False},
    default_score_weights={"gloss_acc": 0.0},
)
def make_glosser(nlp: Language, name: str, overwrite: bool, confidence: bool) -> Any:
    from .glosser import MorphemeGlosser

    return MorphemeGlosser(name, overwrite=overwrite, confidence=confidence)


@Language.factory("posinduce_encoder", assigns=["doc.tensor"])
def make_encoder(nlp: Language, name: str) -> Any:
    from .encoder import PretrainedEncoder

    return PretrainedEncoder(name)


@registry.tokenizers("spacy-posinduce.Tokenizer.v1")
def make_tokenizer(sentences: bool = True) -> Callable[[Language], Any]:
    from .tokenizer import WordTokenizer

    return lambda nlp: WordTokenizer(nlp.vocab, nlp.lang or "xx", sentences)
