"""From a fetched treebank to the train, dev and test files of a workspace."""

import logging
import re
from pathlib import Path

from spacy.util import get_lang_class

from ..formats.conllu import Sentence, Token, conllu_files, read_conllu, write_conllu
from ..formats.twt import read_twt, split_by_tens
from ..util.errors import InputError
from .docbins import check_sentence, write_docbin
from .workspace import SPLITS, Workspace

log = logging.getLogger(__name__)

TWT_SENTENCES = 1000


def convert_treebank(
    source: Path, workspace: Workspace, sentences: int | None = None, encoding: str | None = None
) -> None:
    """Keep `sentences` training sentences (0: all), and the words of the rest as plain text."""
    splits = _read_folder(source, encoding) if source.is_dir() else read_twt(source)
    if sentences is None:
        sentences = 0 if source.is_dir() else TWT_SENTENCES
    splits["train"], spare = _spread_sample(splits["train"], sentences)
    for split in SPLITS:
        write_conllu(workspace.conllu(split), splits[split])
        write_docbin(workspace.docbin(split), splits[split])
        log.info("%s: %s words", split, f"{sum(map(len, splits[split])):,}")
    write_conllu(workspace.spare_text, ([Token(token.form) for token in s] for s in spare))


def treebank_name(source: Path) -> str:
    """`hu_szeged` for a folder with hu_szeged-ud-train.conllu."""
    return re.split(r"-ud-|\.", conllu_files(source)[0].name)[0] if source.is_dir() else "tr_twt"


def language_of(source: Path) -> str:
    """The language in the files' names if spaCy has it, else the multilingual `xx`."""
    code = treebank_name(source).partition("_")[0]
    try:
        # A language whose tokenizer needs a package that is missing fails only when built.
        return code if code.isalpha() and len(code) < 4 and get_lang_class(code)() else "xx"
    except ImportError:
        return "xx"


def _read_folder(folder: Path, encoding: str | None) -> dict[str, list[Sentence]]:
    found: dict[str, list[Sentence]] = {split: [] for split in SPLITS}
    for path in conllu_files(folder):
        named = re.findall(r"(?<![a-z])(train|dev|test)(?![a-z])", path.name.lower())
        sentences = list(read_conllu(path, encoding))
        if not sentences:
            raise InputError("holds no sentence", path)
        for sentence in sentences:
            check_sentence(sentence, path)
        found[named[-1] if named else "train"] += sentences
    return found if all(found.values()) else _fill_missing_splits(found, folder)


def _fill_missing_splits(
    found: dict[str, list[Sentence]], folder: Path
) -> dict[str, list[Sentence]]:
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


def _spread_sample(sentences: list[Sentence], size: int) -> tuple[list[Sentence], list[Sentence]]:
    """Evenly spaced, since treebanks are ordered by genre."""
    if not 0 < size < len(sentences):
        return sentences, []
    chosen = {i * len(sentences) // size for i in range(size)}
    rest = [sentence for i, sentence in enumerate(sentences) if i not in chosen]
    return [sentences[i] for i in sorted(chosen)], rest
