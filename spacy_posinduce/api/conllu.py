"""`read_conllu` and `to_conllu`: between CoNLL-U and Docs, with nothing lost on the way.

A Doc cannot hold all of CoNLL-U, so one that is read keeps its lines in `user_data`, beside the
cells as the Doc then had them. Writing changes only the cells that differ from those.
"""

import io
import logging
import re
from collections.abc import Iterable, Iterator
from itertools import count, pairwise
from pathlib import Path

from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..annotation.records import NEW_PARAGRAPH, doc_records, doc_words
from ..files.decoding import read_as_saved
from ..formats.annotated.checks import check_sentence
from ..formats.annotated.conllu import (
    Record,
    Token,
    conllu_files,
    format_record,
    has_space_after,
    read_records,
)
from ..formats.notation import UD_TAGS
from ..tokens.annotated import ROOT, annotated_doc
from ..tokens.words import as_one_sentence
from ..util.errors import InputError
from ..util.messages import plural
from .arguments import Paths, as_paths, check_types

log = logging.getLogger(__name__)

# Its value is the sentence's lines, and for each word its line's place, its offset and its cells.
_SOURCE = "posinduce_conllu.v1"
_HEAD, _DEPREL, _MISC = 6, 7, 9
_FEATS = re.compile(r"([^=|]+=[^=|]+(\||$))*")


def read_conllu(path: Paths, vocab: Vocab, *, encoding: str | None = None) -> list[Doc]:
    """Read CoNLL-U as a Doc for each sentence, with a token for each word and its annotation.

    Each Doc keeps its lines in `user_data`, so that `to_conllu` gives back what a Doc cannot hold.

    path: a file, a folder of .conllu files, or a list of those.
    vocab: the vocabulary for the Docs, such as `nlp.vocab`.
    encoding: that of files that are not Unicode.
    """
    check_types(Vocab, vocab=vocab)
    check_types(str, encoding="" if encoding is None else encoding)
    if path is None:
        raise TypeError("path must be a path or a list of paths, not None")
    files = [f for p in as_paths("path", path) for f in (conllu_files(p) if p.is_dir() else [p])]
    return [doc for file in files for doc in _read_docs(file, vocab, encoding)]


def to_conllu(docs: Doc | Iterable[Doc]) -> str:
    """Format Docs as CoNLL-U.

    A Doc from `read_conllu` comes back as it was read, but for the cells that have been changed.
    Any other is written as a paragraph of numbered sentences, with its multiword tokens.

    docs: a Doc, or any number of them.
    """
    parts, numbers = [""], count(1)
    for doc in docs if isinstance(docs, Iterable) and not isinstance(docs, Doc | str) else [docs]:
        check_types(Doc, **{"each of docs": doc})
        # A file's last sentence may lack its blank line.
        if parts[-1] and not re.search(r"(\n\s*\n|\r\r)\Z", parts[-1]):
            parts.append("\n" if parts[-1].endswith("\n") else "\n\n")
        parts.append(_edited(doc) if _SOURCE in doc.user_data else _paragraph(doc, numbers))
    return "".join(parts)


def _read_docs(path: Path, vocab: Vocab, encoding: str | None) -> Iterator[Doc]:
    """Yield a Doc for each sentence. Between them, they hold every line of the file as saved."""
    records, unfit = list(read_records(path, encoding)), list[int]()
    lines = io.StringIO("".join(read_as_saved(path, encoding)), newline="").readlines()
    if lines and not records:
        raise InputError("holds no sentence", path)
    ends = [
        next(i + 1 for i in count(r.words[-1].line) if not lines[i].replace("\ufeff", "").strip())
        for r in records[:-1]
    ]
    for record, (start, end) in zip(records, pairwise([0, *ends, len(lines)]), strict=False):
        words = _fit_for_spacy(record, path)
        unfit += [old.line for old, new in zip(record.words, words, strict=True) if old != new]
        spaces = [True] * len(words)
        for token in record.tokens():
            spaces[token.end - 1] = has_space_after(token.misc)
        doc = annotated_doc(vocab, words, spaces=spaces)
        for root, word in zip(doc, words, strict=True):
            # A root that is half given differs from a parser's, so that its cells get filled.
            if root.dep_ == ROOT and (word.head, word.deprel) != (0, "root"):
                root.dep_ = "root"
        places = [word.line - 1 - start for word in words]
        offsets = [token.idx for token in doc]
        doc.user_data[_SOURCE] = (
            lines[start:end],
            list(zip(places, offsets, _cells(doc), strict=True)),
        )
        yield doc
    if unfit:
        cause = "a UPOS that is not UD's, malformed FEATS or heads that form no tree"
        message = "%s: %s with %s, the first on line %d. The Docs lack those; to_conllu has them"
        log.warning(message, path, plural(len(unfit), "word"), cause, unfit[0])


def _fit_for_spacy(record: Record, path: Path) -> list[Token]:
    """Return the words without any UPOS, FEATS or heads that a Doc cannot hold."""
    words = [w if w.upos in UD_TAGS else w._replace(upos="") for w in record.words]
    words = [w if _FEATS.fullmatch(w.feats) else w._replace(feats="") for w in words]
    try:
        check_sentence([Token(word.form, head=word.head) for word in words], path)
    except InputError:
        return [word._replace(head=None, deprel="") for word in words]
    return words


def _cells(doc: Doc) -> list[str]:
    """Return the first eight cells of each word's line, joined by tabs, with spaCy's ROOT as is."""
    rows = []
    for number, word in enumerate(doc_words(doc), 1):
        head = word.head if word.head != number else 0 if word.deprel.upper() == ROOT else None
        cells = word.form, word.lemma, word.upos, word.xpos, word.feats, head, word.deprel
        rows.append(
            "\t".join(str(c).replace("\t", " ") if c or c == 0 else "_" for c in (number, *cells))
        )
    return rows


def _edited(doc: Doc) -> str:
    """Return the lines that the Doc was read from, with the cells that have changed since."""
    (lines, words), rows = doc.user_data[_SOURCE], _cells(doc)
    if [row.split("\t")[1] for row in rows] != [row.split("\t")[1] for *_, row in words]:
        return _retokenized(doc)
    lines = list(lines)
    for (place, _, before), after in zip(words, rows, strict=True):
        if before != after:
            old, new, cells = (row.lstrip().split("\t") for row in (before, after, lines[place]))
            for i in (i for i in range(len(new)) if old[i] != new[i]):
                cells[i] = new[i]
            if old[_DEPREL] != new[_DEPREL] == ROOT:
                cells[_HEAD], cells[_DEPREL] = new[_HEAD], "root"
            lines[place] = "\t".join(cells)
    return "".join(lines)


def _retokenized(doc: Doc) -> str:
    """Format a Doc that was read and then had words merged or split, with its comments and MISC."""
    lines, words = doc.user_data[_SOURCE]
    (record,) = doc_records(as_one_sentence(doc.copy()), is_whole=True)
    lost = "any DEPS, range lines and empty nodes, and the MISC of those words"
    log.warning("The words of %r have changed, so it loses %s", doc.text, lost)
    miscs = {
        (idx, row.split("\t")[1]): lines[i].strip().split("\t")[_MISC] for i, idx, row in words
    }
    own = [
        w._replace(misc=miscs.get((t.idx, w.form), w.misc))
        for t, w in zip(doc, record.words, strict=True)
    ]
    comments = [line.strip() for line in lines if re.match("#(?! *text *=)", line)]
    return format_record(Record(own, comments=[*comments, *record.comments])) + "\n"


def _paragraph(doc: Doc, numbers: Iterator[int]) -> str:
    """Format the sentences of a Doc that came from no CoNLL-U, taking their IDs from `numbers`."""
    records = doc_records(doc, is_whole=True)
    text = "".join(f"# sent_id = {next(numbers)}\n{format_record(record)}\n" for record in records)
    return text and f"{NEW_PARAGRAPH}\n{text}"
