"""Running a pipeline over passages of text and sentences of CoNLL-U."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, TypeVar

from spacy.language import Language
from spacy.tokens import Doc

from ..formats.annotated.conllu import Record
from ..pipeline.tokenizer import WordTokenizer
from ..tokens.annotated import annotated_doc
from ..tokens.words import as_one_sentence, bare_doc
from ..util.errors import InputError
from .passages import Passage
from .records import doc_records, fill_record

T = TypeVar("T")
Item = Passage | Record

NEW_PARAGRAPH = "# newpar"
_CHARACTERS_A_BATCH = 50_000
_CHARACTERS_A_WORD = 6
_OURS = "posinduce_"


class Manner(NamedTuple):
    keep: bool = False  # fill only the empty cells, and go by the others
    confidence: bool = False
    sentence_per_line: bool = False


AFRESH = Manner()


def set_manner(nlp: Language, manner: Manner) -> None:
    """Change the settings of our components to suit."""
    pipes: list[Any] = [
        pipe for name, pipe in nlp.pipeline if nlp.get_pipe_meta(name).factory.startswith(_OURS)
    ]
    if manner.confidence and not any(hasattr(pipe, "confidence") for pipe in pipes):
        raise InputError("confidences need our tagger, parser or ruler, and this pipeline has none")
    if manner.keep and any(nlp.get_pipe_meta(name).factory == "parser" for name in nlp.pipe_names):
        raise InputError("--keep needs our parser, since spaCy's own cannot keep the given arcs")
    for pipe in pipes:
        if manner.keep:
            pipe.overwrite = False
        if manner.confidence and hasattr(pipe, "confidence"):
            pipe.confidence = True


def analyse(nlp: Language, items: Iterable[Item], manner: Manner = AFRESH) -> Iterator[Record]:
    """A Passage gives its sentences, and a Record is filled in."""
    for batch in batches(items):
        for records in analyse_batch(nlp, batch, manner):
            yield from records


def analyse_batch(nlp: Language, batch: list[Item], manner: Manner) -> Iterator[list[Record]]:
    """Each item's sentences."""
    docs = (_as_doc(nlp, item, manner) for item in batch)
    for item, doc in zip(batch, nlp.pipe(docs, batch_size=len(batch)), strict=True):
        if isinstance(item, Passage):
            records = list(doc_records(doc, manner.confidence))
            if item.opens_paragraph and records:
                records[0] = records[0]._replace(comments=[NEW_PARAGRAPH, *records[0].comments])
            yield records
        elif len(doc) == len(item.words):
            yield [fill_record(item, doc, manner.keep, manner.confidence)]
        else:
            raise InputError("this pipeline joins or splits words, so it cannot fill CoNLL-U")


def size_of(item: Item) -> int:
    return len(item.text) if isinstance(item, Passage) else _CHARACTERS_A_WORD * len(item.words)


def batches(items: Iterable[T], size: Callable[[T], int] = size_of) -> Iterator[list[T]]:  # type: ignore[assignment]
    batch, total = [], 0
    for item in items:
        batch.append(item)
        total += size(item)
        if total >= _CHARACTERS_A_BATCH:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


def _as_doc(nlp: Language, item: Item, manner: Manner) -> Doc:
    if isinstance(item, Record):
        return (
            annotated_doc(nlp.vocab, item.words)
            if manner.keep
            else bare_doc(nlp.vocab, item.forms())
        )
    is_ours = isinstance(nlp.tokenizer, WordTokenizer)
    doc = nlp.tokenizer(item.text, may_pad=True) if is_ours else nlp.make_doc(item.text)  # type: ignore[call-arg]
    return as_one_sentence(doc) if manner.sentence_per_line or item.is_sentence else doc
