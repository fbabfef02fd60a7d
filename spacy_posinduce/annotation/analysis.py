"""Running a pipeline over passages of text and sentences of CoNLL-U."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple, TypeVar, cast

from spacy.language import Language
from spacy.tokens import Doc

from ..formats.annotated.conllu import Record
from ..formats.annotated.model_mark import (
    CELLS,
    TAG_CELLS,
    TREE_CELLS,
    Cell,
    filled_cells,
    gloss_cells,
    marked,
    model_cells,
)
from ..pipeline.component import component_cfg
from ..pipeline.glosser import glosser_of
from ..pipeline.tokenizer import WordTokenizer
from ..tokens.annotated import annotated_doc
from ..tokens.glosses import take_glosses
from ..tokens.words import as_one_sentence, bare_doc
from ..util.errors import InputError
from .loading import reads_by_sentences
from .passages import Passage, with_sentences
from .records import NEW_PARAGRAPH, doc_records, fill_record

T = TypeVar("T")
Item = Passage | Record

_CHARACTERS_A_BATCH = 50_000
_CHARACTERS_A_WORD = 6
_TAGGER_ASSIGNS = {"token.pos", "token.tag", "token.morph", "token.lemma"}


class AnalysisOptions(NamedTuple):
    """How one call analyses its text. The pipeline's own settings are left as they are."""

    keep: bool = False  # fill only the empty cells of CoNLL-U, in agreement with the others
    confidence: bool = False  # write PosConf, HeadConf and GlossConf in MISC
    sentence_per_line: bool = False
    tagger: bool = True  # if False, LEMMA, UPOS, XPOS and FEATS stay as they were given
    parser: bool = True  # if False, HEAD, DEPREL and DEPS stay as they were given
    glosser: bool = True  # if False, so do MSeg and MGloss

    def untouched(self) -> tuple[str, ...]:
        """Return the cells that no component is to write."""
        return (() if self.tagger else TAG_CELLS) + (() if self.parser else TREE_CELLS)


DEFAULT_OPTIONS = AnalysisOptions()


def check_options(nlp: Language, options: AnalysisOptions) -> None:
    """Raise an InputError if the pipeline's components cannot do what the options ask."""
    if options.confidence and not any(component_cfg(nlp, confidence=True).values()):
        raise InputError(
            "confidences need our tagger, parser, glosser or ruler, and this pipeline has none"
        )
    if options.keep and any(nlp.get_pipe_meta(name).factory == "parser" for name in nlp.pipe_names):
        raise InputError("--keep needs our parser, since spaCy's own cannot keep the given arcs")


def analyse(
    nlp: Language, items: Iterable[Item], options: AnalysisOptions = DEFAULT_OPTIONS
) -> Iterator[Record]:
    """Yield analysed sentences: those found in each Passage, and each Record filled in."""
    for batch in batches(items, size_of):
        for records in analyse_batch(nlp, batch, options):
            yield from records


def analyse_batch(
    nlp: Language, batch: list[Item], options: AnalysisOptions
) -> Iterator[list[Record]]:
    """Run the pipeline on the items together, and yield a list of sentences for each item."""
    if all(_is_paragraph(item, options) for item in batch) and reads_by_sentences(nlp):
        yield from _analyse_joined(nlp, cast(list[Passage], batch), options)
        return
    docs = (_as_doc(nlp, item, options) for item in batch)
    analysed = nlp.pipe(docs, batch_size=len(batch), **_pipe_arguments(nlp, options))
    for item, doc in zip(batch, analysed, strict=True):
        if isinstance(item, Passage):
            yield _of_passage(item, list(doc_records(doc, options.confidence)))
        elif len(doc) == len(item.words):
            yield [fill_record(item, doc, options.keep, options.confidence, options.untouched())]
        else:
            raise InputError("this pipeline joins or splits words, so it cannot fill CoNLL-U")


def _is_paragraph(item: Item, options: AnalysisOptions) -> bool:
    """Return whether an item is text to be split into sentences, which starts with a word."""
    if not isinstance(item, Passage) or item.is_sentence or options.sentence_per_line:
        return False
    return item.text[:1].isprintable() and bool(item.text[:1].strip())


def _analyse_joined(
    nlp: Language, batch: list[Passage], options: AnalysisOptions
) -> Iterator[list[Record]]:
    """Analyse passages as one Doc, since each Doc costs as much time as several words do."""
    assert isinstance(nlp.tokenizer, WordTokenizer)
    doc, counts = nlp.tokenizer.join([passage.text for passage in batch], may_pad=True)
    (doc,) = nlp.pipe([doc], **_pipe_arguments(nlp, options))
    records = doc_records(doc, options.confidence)
    for passage, count in zip(batch, counts, strict=True):
        yield _of_passage(passage, list(islice(records, count)))


def _of_passage(passage: Passage, records: list[Record]) -> list[Record]:
    """Mark the first of a passage's sentences, in place, if it opens a paragraph."""
    if passage.opens_paragraph and records:
        records[0] = records[0]._replace(comments=[NEW_PARAGRAPH, *records[0].comments])
    return records


def with_mark(item: Item, record: Record, options: AnalysisOptions) -> Record:
    """Mark the cells that are a model's in a sentence that was analysed from `item`.

    A cell that was given and kept stays its author's, whether a person or an earlier model.
    """
    kept = CELLS if options.keep else options.untouched()
    glossed = _guessed_glosses(item, record, options.keep)
    if isinstance(item, Passage) or not kept:
        return marked(record, filled_cells(record) | glossed if glossed else None)
    given = {(name, n) for name, n in filled_cells(item) - model_cells(item) if name in kept}
    return marked(record, cells) if (cells := filled_cells(record) - given | glossed) else record


def _guessed_glosses(item: Item, record: Record, keep: bool) -> set[Cell]:
    """Return the `MSeg` and `MGloss` that a model wrote, and did not merely complete."""
    cells = gloss_cells(record)
    if isinstance(item, Passage) or not cells:
        return cells
    given = gloss_cells(item) - model_cells(item)
    kept = (c for c in given if keep or item.words[c[1] - 1].misc == record.words[c[1] - 1].misc)
    return cells.difference(kept)


def is_begun(item: Item) -> bool:
    """Return whether the item is a sentence that has any annotation."""
    if not isinstance(item, Record):
        return False
    has_graph = item.empty_nodes or any(word.deps for word in item.words)
    return bool(has_graph or filled_cells(item) or gloss_cells(item))


def size_of(item: Item) -> int:
    """Return the item's length in characters, which for a Record is an estimate."""
    return len(item.text) if isinstance(item, Passage) else _CHARACTERS_A_WORD * len(item.words)


def batches(items: Iterable[T], size: Callable[[T], int], most: int = 0) -> Iterator[list[T]]:
    """Group the items, in order, into lists of about `most` characters, by default 50,000."""
    batch, total = [], 0
    for item in items:
        batch.append(item)
        total += size(item)
        if total >= (most or _CHARACTERS_A_BATCH):
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


def _pipe_arguments(nlp: Language, options: AnalysisOptions) -> dict[str, Any]:
    """Translate the options into the arguments `disable` and `component_cfg` of `nlp.pipe`."""
    settings = {"overwrite": False} if options.keep else {}
    settings |= {"confidence": True} if options.confidence else {}
    unwanted = set() if options.parser else {"token.dep"}
    unwanted |= set() if options.tagger else _TAGGER_ASSIGNS
    unwanted |= set() if options.glosser else {"token._.glosses"}
    unwanted |= set() if options.tagger or options.parser else {"doc.tensor"}
    disable = [name for name in nlp.pipe_names if unwanted & set(nlp.get_pipe_meta(name).assigns)]
    return {"disable": disable, "component_cfg": component_cfg(nlp, **settings)}


def _as_doc(nlp: Language, item: Item, options: AnalysisOptions) -> Doc:
    """Make the Doc that the components will read: a Record's words, or a Passage tokenized."""
    if isinstance(item, Record):
        words = item.words
        doc = annotated_doc(nlp.vocab, words) if options.keep else bare_doc(nlp.vocab, item.forms())
        if glosser_of(nlp):
            take_glosses(doc, item, keep=options.keep)
        return doc
    is_ours = isinstance(nlp.tokenizer, WordTokenizer)
    doc = nlp.tokenizer(item.text, may_pad=True) if is_ours else nlp.make_doc(item.text)  # type: ignore[call-arg]
    is_sentence = options.sentence_per_line or item.is_sentence
    return as_one_sentence(doc) if is_sentence else with_sentences(nlp, doc)
