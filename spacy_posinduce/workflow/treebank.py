"""From a fetched treebank to the train, dev and test files of a workspace."""

import logging
import re
from pathlib import Path

from spacy.util import get_lang_class

from ..files.decoding import plain_suffix
from ..formats.annotated.conllu import (
    Record,
    Token,
    is_conllu,
    read_records,
    write_conllu,
    write_records,
)
from ..formats.annotated.tagged import read_tagged
from ..formats.annotated.twt import read_twt, split_by_tens
from ..util.errors import InputError
from .docbins import check_sentence, write_docbin
from .workspace import SPLITS, Workspace

log = logging.getLogger(__name__)

TWT_SENTENCES = 1000
_SPLIT_NAME = re.compile(r"(?<![a-z])(train|dev|test)(?![a-z])")

Splits = dict[str, list[Record]]


def convert_treebank(
    source: Path,
    workspace: Workspace,
    sentences: int | None = None,
    encoding: str | None = None,
    tag_map: Path | None = None,
) -> None:
    """Keep `sentences` training sentences (0: all), and the words of the rest as plain text."""
    splits = _read_folder(source, encoding, tag_map) if source.is_dir() else read_twt(source)
    _check_annotation(splits["train"], source)
    if sentences is None:
        sentences = 0 if source.is_dir() else TWT_SENTENCES
    splits["train"], spare = _spread_sample(splits["train"], sentences)
    for split in SPLITS:
        words = [record.words for record in splits[split]]
        write_records(workspace.conllu(split), splits[split])
        write_docbin(workspace.docbin(split), words)
        log.info("%s: %s words", split, f"{sum(map(len, words)):,}")
    write_conllu(workspace.spare_text, ([Token(word.form) for word in r.words] for r in spare))


def treebank_files(folder: Path) -> list[Path]:
    """Its CoNLL-U files or, failing those, its files of tagged text that are named for a split."""
    files = sorted(path for path in folder.iterdir() if path.is_file() and path.name[0] != ".")
    found = [path for path in files if plain_suffix(path) == ".conllu"]
    found = found or [path for path in files if _SPLIT_NAME.search(path.name.lower())]
    if not found:
        raise InputError(
            "the folder holds no .conllu file, and no tagged text such as train.txt", folder
        )
    return found


def treebank_name(source: Path) -> str:
    """`hu_szeged` for a folder with hu_szeged-ud-train.conllu; for train.txt, the folder's name."""
    if not source.is_dir():
        return "tr_twt"
    name = re.split(r"-ud-|\.", treebank_files(source)[0].name)[0]
    return source.resolve().name if name.lower() in SPLITS else name


def language_of(source: Path) -> str:
    """The language in the treebank's name if spaCy has it, else the multilingual `xx`."""
    code = treebank_name(source).partition("_")[0]
    try:
        language = get_lang_class(code) if code.isalpha() and len(code) < 4 else None
    except ImportError:
        return "xx"
    try:
        # spaCy knows a language by other codes too, such as yor, but trains it only under its own.
        return (language and language().lang) or "xx"
    except ImportError as error:
        cause = str(error).splitlines()[0]
        log.warning("spaCy cannot tokenise %r here, so the language is xx (%s)", code, cause)
        return "xx"


def _read_folder(folder: Path, encoding: str | None, tag_map: Path | None) -> Splits:
    found: Splits = {split: [] for split in SPLITS}
    files = treebank_files(folder)
    for path, records in zip(files, _read_files(files, encoding, tag_map), strict=True):
        if not records:
            raise InputError("holds no sentence", path)
        for record in records:
            check_sentence(record.words, path)
        found[["train", *_SPLIT_NAME.findall(path.name.lower())][-1]] += records
    return found if all(found.values()) else _fill_missing_splits(found, folder)


def _read_files(
    files: list[Path], encoding: str | None, tag_map: Path | None
) -> list[list[Record]]:
    if all(is_conllu(path, encoding) for path in files):
        return [list(read_records(path, encoding)) for path in files]
    return [list(map(Record, sentences)) for sentences in read_tagged(files, encoding, tag_map)]


def _check_annotation(train: list[Record], source: Path) -> None:
    words = [word for record in train for word in record.words]
    if 2 * sum(word.form == "_" for word in words) > len(words):
        cause = "its words are `_`, as in treebanks whose text is licensed apart; merge the text in"
        raise InputError(cause, source)
    if not any(word.upos or word.xpos for word in words):
        raise InputError("the training words have no tags", source)
    columns = {"FEATS": "feats", "lemmas": "lemma", "trees": "deprel"}
    lacking = [name for name, field in columns.items() if not any(getattr(w, field) for w in words)]
    if lacking:
        log.warning("%s has no %s, so none are trained or scored", source, " or ".join(lacking))


def _fill_missing_splits(found: Splits, folder: Path) -> Splits:
    if not found["train"]:
        found = {"train": found["dev"] + found["test"], "dev": [], "test": []}
    if len(found["train"]) < 10:
        raise InputError("with no dev or test file, 10 training sentences are the least", folder)
    cut = split_by_tens(found["train"])
    for split in ("dev", "test"):
        if found[split]:
            cut["train"] += cut[split]
            cut[split] = found[split]
        else:
            log.warning("%s has no %s split; a tenth of the training data is used", folder, split)
    return cut


def _spread_sample(records: list[Record], size: int) -> tuple[list[Record], list[Record]]:
    """Evenly spaced, since treebanks are ordered by genre."""
    if not 0 < size < len(records):
        return records, []
    chosen = {i * len(records) // size for i in range(size)}
    rest = [record for i, record in enumerate(records) if i not in chosen]
    return [records[i] for i in sorted(chosen)], rest
