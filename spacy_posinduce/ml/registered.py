"""Registered layers and the optimizer. Their code loads when one is built, not with spaCy."""

from typing import Any, Optional

from spacy.tokens import Doc
from spacy.util import registry
from thinc.api import Model, Optimizer
from thinc.types import Floats2d

from ..util.errors import InputError

# ruff: noqa: UP045  Older spaCy validates these signatures and cannot read `str | None`.
Tok2Vec = Model[list[Doc], list[Floats2d]]


@registry.architectures("spacy-posinduce.LexiconEmbed.v1")
def build_lexicon_embed(embed: Tok2Vec, lexicon: Optional[str] = None) -> Tok2Vec:
    """Add a learnt projection of each token's lexicon entry to the output of `embed`.

    The file `lexicon` is read at initialization only, and is saved with the model from then on.
    With no lexicon the layer is `embed` unchanged.
    """
    from .lexicon_embed import LexiconFeatures, lexicon_embed

    return lexicon_embed(embed, lexicon, LexiconFeatures())


@registry.architectures("spacy-posinduce.LexiconEmbed.v2")
def build_lexicon_embed_v2(embed: Tok2Vec, lexicon: Optional[str] = None) -> Tok2Vec:
    """Add a learnt projection of each token's lexicon entry to the output of `embed`.

    Unlike version 1, it hides a training token's own annotation from it.
    """
    from .lexicon_embed import EntryFeatures, lexicon_embed

    return lexicon_embed(embed, lexicon, EntryFeatures())


@registry.architectures("spacy-posinduce.SpellingEmbed.v1")
def build_spelling_embed(width: int, rows: int) -> Tok2Vec:
    """Build an embedding of each word's spelling, shape and affixes, in a table of `rows` rows."""
    from .spelling_embed import spelling_embed

    _check_sizes(width=width, rows=rows)
    return spelling_embed(width, rows)


@registry.architectures("spacy-posinduce.SpellingEmbed.v2")
def build_spelling_embed_v2(width: int, rows: int) -> Tok2Vec:
    """Build an embedding of each word's spelling, shape and affixes, in a table of `rows` rows.

    Unlike version 1, it treats look-alike marks as one, and lowers a sentence in capitals.
    """
    from .spelling_embed import spelling_embed

    _check_sizes(width=width, rows=rows)
    return spelling_embed(width, rows, folds=True)


@registry.architectures("spacy-posinduce.TensorEmbed.v1")
def build_tensor_embed(embed: Tok2Vec, tensor_width: int, width: int) -> Tok2Vec:
    """Widen the output of `embed` by `width`, with a learnt projection of each Doc's tensor."""
    from .tensor_embed import tensor_embed

    _check_sizes(tensor_width=tensor_width, width=width)
    return tensor_embed(embed, tensor_width, width)


@registry.architectures("spacy-posinduce.SentenceEncoder.v1")
def build_sentence_encoder(embed: Tok2Vec, width: int, depth: int) -> Tok2Vec:
    """Build a BiLSTM over `embed`. Its output is as wide as `width` and the embedding together."""
    from .encoder import sentence_encoder

    _check_sizes(width=width, depth=depth)
    if width % 2:
        raise InputError(f"width is shared by two directions, so it must be even, not {width}")
    return sentence_encoder(embed, width, depth)


@registry.architectures("spacy-posinduce.ReadingTagger.v1")
def build_reading_tagger(tok2vec: Tok2Vec, hidden_width: int) -> Model:
    """Build the tagger's model, which scores every reading for each token."""
    from .tagger import reading_tagger

    _check_sizes(hidden_width=hidden_width)
    return reading_tagger(tok2vec, hidden_width)


@registry.architectures("spacy-posinduce.GraphParser.v1")
def build_graph_parser(tok2vec: Tok2Vec, arc_width: int, relation_width: int) -> Model:
    """Build the parser's model, which scores the arcs and the relations between words."""
    from .parser import graph_parser

    _check_sizes(arc_width=arc_width, relation_width=relation_width)
    return graph_parser(tok2vec, arc_width, relation_width)


@registry.optimizers("spacy-posinduce.FusedAdam.v1")
def build_fused_adam(
    learn_rate: Any, beta1: float = 0.9, beta2: float = 0.95, L2: float = 0.0
) -> Optimizer:
    """Build an Adam optimizer that averages the weights, and is faster than thinc's."""
    from .optimizer import FusedAdam

    return FusedAdam(learn_rate, beta1=beta1, beta2=beta2, L2=L2, eps=1e-6, grad_clip=0.0)


def _check_sizes(**sizes: int) -> None:
    """Raise an InputError that names the first size below 1."""
    for name, size in sizes.items():
        if size < 1:
            raise InputError(f"{name} must be 1 or more, not {size}")
