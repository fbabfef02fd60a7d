"""`read_conllu` and `to_conllu`: between CoNLL-U and Docs, with nothing lost on the way.

A Doc cannot hold all of CoNLL-U, so one that is read keeps its lines in `user_data`. Writing reads
those lines again, and changes only the cells in which the Doc now differs from them.
"""

import io
import logging
import re
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path

from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..annotation.records import NEW_PARAGRAPH, doc_records, doc_words
from ..files.decoding import read_as_saved, read_lines
from ..formats.annotated import conllu, plus
from ..formats.annotated.checks import check_sentence
from ..formats.annotated.conllu import Record, Token
from ..formats.annotated.glossed import analysis_of, with_analysis
from ..formats.annotated.workbook import conllu_tabs, holds_sentences
from ..formats.notation import UD_TAGS
from ..formats.reading import sentence_files
from ..formats.start import Start
from ..tokens.annotated import ROOT, annotated_doc
from ..tokens.glosses import analyses_of, take_glosses
from ..tokens.words import as_one_sentence
from ..util.errors import InputError
from ..util.messages import plural
from ..util.spelling import normalize
from .arguments import Paths, as_paths, check_types

log = logging.getLogger(__name__)

_SOURCE = "posinduce_conllu"
_COLUMNS = "posinduce_conllu_columns"  # their names, if they are not the usual ten
_HEAD = 6
_FEATS = re.compile(r"([^=|]+=[^=|]+(\||$))*")


def read_conllu(path: Paths, vocab: Vocab, *, encoding: str | None = None) -> list[Doc]:
    """Read CoNLL-U as a Doc for each sentence, with a token for each word and its annotation.

    Each Doc keeps its lines in `user_data`, so that `to_conllu` gives back what a Doc cannot hold.

    path: a file or a workbook of sentences, a folder of those, or a list.
    vocab: the vocabulary for the Docs, such as `nlp.vocab`.
    encoding: that of files that are not Unicode.
    """
    check_types(Vocab, vocab=vocab)
    check_types(str, encoding="" if encoding is None else encoding)
    if path is None:
        raise TypeError("path must be a path or a list of paths, not None")
    files = [file for given in as_paths("path", path) for file in _conllu_in(given)]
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


def _conllu_in(path: Path) -> list[Path]:
    """List the files of CoNLL-U that a file, a folder or a workbook stands for."""
    if not path.is_dir():
        return list(conllu_tabs(path)) if holds_sentences(Start(path)) else [path]
    if not (files := sentence_files(path)):
        raise InputError("the folder holds no .conllu file", path)
    return [found for file in files for found in _conllu_in(file)]


def _read_docs(path: Path, vocab: Vocab, encoding: str | None) -> Iterator[Doc]:
    """Yield a Doc for each sentence. Between them, they hold every line of the file as saved."""
    records = list(conllu.parse_records(read_lines(path, encoding), path))
    start, unfit, columns = 0, list[int](), plus.COLUMNS
    lines = io.StringIO("".join(read_as_saved(path, encoding)), newline="").readlines()
    if lines and not records:
        raise InputError("holds no sentence", path)
    for record in records:
        end = len(lines) if record is records[-1] else record.words[-1].line
        while end < len(lines) and _clean(lines[end - 1]):
            end += 1
        fit = _fit_for_spacy(record)
        unfit += [word.line for word in record.words if word not in fit.words]
        doc = _as_doc(fit, vocab)
        for line in lines[start : record.words[0].line]:
            columns = plus.declared_columns(_clean(line)) or columns
        if columns != plus.COLUMNS:
            doc.user_data[_COLUMNS] = columns
        doc.user_data[_SOURCE], start = lines[start:end], end
        yield doc
    if unfit:
        cause = "a UPOS that is not UD's, malformed FEATS or heads that form no tree"
        message = "%s: %s with %s, the first on line %d. The Docs lack those; to_conllu has them"
        log.warning(message, path, plural(len(unfit), "word"), cause, unfit[0])


def _clean(line: str) -> str:
    """Return a saved line as the reader sees it: in NFC, with no byte-order mark or line end."""
    return normalize(line.replace("\ufeff", "")).strip()


def _fit_for_spacy(record: Record) -> Record:
    """Return the sentence without any UPOS, FEATS or heads that a Doc cannot hold."""
    words = [w if w.upos in UD_TAGS else w._replace(upos="") for w in record.words]
    words = [w if _FEATS.fullmatch(w.feats) else w._replace(feats="") for w in words]
    try:
        check_sentence([Token(word.form, head=word.head) for word in words], Path())
    except InputError:
        words = [word._replace(head=None, deprel="") for word in words]
    return record._replace(words=words)


def _as_doc(record: Record, vocab: Vocab) -> Doc:
    """Make a Doc of the sentence's words. A space parts those of a multiword token."""
    glued = {token.end - 1 for token in record.tokens() if not conllu.has_space_after(token.misc)}
    spaces = [i not in glued for i in range(len(record.words))]
    doc = annotated_doc(vocab, record.words, spaces=spaces)
    for token, word in zip(doc, record.words, strict=True):
        # A root that is half given must differ from a parser's, so that its cells get filled.
        if token.dep_ == ROOT and (word.head, word.deprel) != (0, "root"):
            token.dep_ = "root"
    return take_glosses(doc, record)


def _cells(doc: Doc) -> Iterator[list[str]]:
    """Yield each word's cells from ID to DEPREL, where the root's relation is still spaCy's."""
    for number, word in enumerate(doc_words(doc), 1):
        head = word.head if word.head != number else "0" if word.deprel.upper() == ROOT else None
        cells = number, word.form, word.lemma, word.upos, word.xpos, word.feats, head, word.deprel
        yield [str(cell or "_") for cell in cells]


def _edited(doc: Doc) -> str:
    """Return the lines that the Doc was read from, with the cells that have changed since."""
    lines, columns = list(doc.user_data[_SOURCE]), tuple(doc.user_data.get(_COLUMNS, plus.COLUMNS))
    (record,) = conllu.parse_records(map(_clean, lines), Path(), columns)
    original = _as_doc(_fit_for_spacy(record), doc.vocab)
    if [token.text for token in doc] != record.forms():
        if columns != plus.COLUMNS:
            raise InputError(f"the words of {doc.text!r} have changed, and it is CoNLL-U Plus")
        return _retokenized(doc, original, record)
    analyses = analyses_of(doc) or list(map(analysis_of, record.words))
    rows = zip(record.words, _cells(original), _cells(doc), analyses, strict=True)
    for word, old, new, analysis in rows:
        changes = {plus.COLUMNS[i]: cell for i, cell in enumerate(new) if cell != old[i]}
        if analysis != analysis_of(word):
            changes["MISC"] = with_analysis(word, analysis).misc or "_"
        if changes.get("DEPREL") == ROOT:
            changes |= {"HEAD": new[_HEAD], "DEPREL": "root"}
        if changes:
            lines[word.line - 1] = _with_cells(lines[word.line - 1], changes, columns)
    return "".join(lines)


def _with_cells(line: str, changes: dict[str, str], columns: tuple[str, ...]) -> str:
    """Return a saved word line with other cells in the named columns."""
    content = line.rstrip("\r\n")
    cells = content.lstrip().split("\t")
    for name, cell in changes.items():
        if name not in columns:
            raise InputError(f"the Doc has a new {name}, and its file has no such column")
        cells[columns.index(name)] = cell
    return "\t".join(cells) + line[len(content) :]


def _retokenized(doc: Doc, original: Doc, record: Record) -> str:
    """Format a Doc whose words were merged or split, with its record's comments and other MISC."""
    lost = "any DEPS, range lines and empty nodes, and the MISC of those words"
    log.warning("The words of %r have changed, so it loses %s", doc.text, lost)
    (new,) = doc_records(as_one_sentence(doc.copy()), is_whole=True)
    miscs = {(t.idx, t.text): w.misc for t, w in zip(original, record.words, strict=True) if w.misc}
    pairs = zip(doc, new.words, strict=True)
    words = [word._replace(misc=miscs.get((t.idx, t.text), word.misc)) for t, word in pairs]
    comments = [line for line in record.comments if not re.match("# *text *=", line)]
    return conllu.format_record(Record(words, comments=[*comments, *new.comments])) + "\n"


def _paragraph(doc: Doc, numbers: Iterator[int]) -> str:
    """Format the sentences of a Doc that came from no CoNLL-U, taking their IDs from `numbers`."""
    sentences = map(conllu.format_record, doc_records(doc, is_whole=True))
    text = "".join(f"# sent_id = {next(numbers)}\n{lines}\n" for lines in sentences)
    return text and f"{NEW_PARAGRAPH}\n{text}"
