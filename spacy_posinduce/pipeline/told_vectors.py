"""Reading Docs again for the parser, with their given tags shown to the encoder.

The first reading cannot show them: only once the tagger has run is it known whether they stay.
"""

from spacy.language import Language
from spacy.pipeline.tok2vec import Tok2VecListener
from spacy.tokens import Doc
from thinc.api import Model

from ..tokens.told import tell
from .tag_choices import given_tags


def with_given_tags(docs: list[Doc], encoder: Model, nlp: Language) -> list[Doc]:
    """Replace each Doc that has given tags with a copy, from which `encoder` gets vectors by them.

    If `encoder` is a listener, the pipeline's components that set tensors are run on the copies.
    """
    copies = {}
    for i, doc in enumerate(docs):
        if (tags := given_tags(doc)) is not None:
            copies[i] = doc.copy()
            tell(copies[i], tags)
    if copies and any(isinstance(layer, Tok2VecListener) for layer in encoder.walk()):
        others = [n for n in nlp.pipe_names if "doc.tensor" not in nlp.get_pipe_meta(n).assigns]
        read = nlp.pipe(copies.values(), disable=others)
        copies = dict(zip(copies, read, strict=True))
    return [copies.get(i, doc) for i, doc in enumerate(docs)]
