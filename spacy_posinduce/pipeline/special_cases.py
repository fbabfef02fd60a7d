"""A person's corrections to a saved tokenizer."""

import json
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from spacy.language import Language

from ..files import native
from ..files.atomic import write_bytes
from ..files.outputs import is_plain
from ..lexicon.packing import lexicon_from_native, lexicon_to_bytes
from ..tokenizing.tokenization import Tokenization
from ..util.errors import InputError
from ..util.look_alikes import typewriter
from .tokenizations import saved_tokenization, tokenization_of
from .tokenizer import WordTokenizer

# The field of meta.json that tells a person's choice from what the tokenizer learnt.
_APOSTROPHE = "apostrophe_is_letter"


def overrule(
    target: Path,
    cases: Iterable[tuple[str, Sequence[str]]],
    removed: Iterable[str] = (),
    apostrophe_is_letter: bool | None = None,
) -> Tokenization:
    """Edit the tokenizer that a pipeline's folder or a native lexicon holds, and return it.

    `cases` are special cases to add, each a token with its pieces; `removed` are those to delete.
    """
    if not target.is_dir() and not (
        native.is_native(target) and native.stored_format(target) == "lexicon"
    ):
        raise InputError("is neither a pipeline's folder nor a native lexicon", target)
    before = saved_tokenization(target) if target.is_dir() else tokenization_of(target)
    if apostrophe_is_letter is not None and before.version < 2:
        raise InputError("is too old to take the apostrophe for a letter; make it again", target)
    after = _corrected(before, cases, apostrophe_is_letter)
    for token in map(typewriter, removed):
        if token not in after.special_cases:
            raise InputError(f"has no special case {token!r}", target)
        after = replace(
            after, special_cases={t: w for t, w in after.special_cases.items() if t != token}
        )
    if after is not before:
        _save(after, target)
    if apostrophe_is_letter is not None and target.is_dir() and (meta := read_meta(target)):
        text = json.dumps(meta | {_APOSTROPHE: apostrophe_is_letter}, indent=2, ensure_ascii=False)
        write_bytes(target / "meta.json", text.encode())
    return after


def copy_corrections(earlier: Path, nlp: Language) -> None:
    """Give a new pipeline's tokenizer the corrections that a saved pipeline's has had."""
    if isinstance(tokenizer := nlp.tokenizer, WordTokenizer):
        cases = saved_tokenization(earlier).special_cases.items()
        tokenizer.use(
            _corrected(tokenizer.tokenization, cases, read_meta(earlier).get(_APOSTROPHE))
        )


def read_meta(pipeline: Path) -> dict[str, Any]:
    """Return a saved pipeline's meta.json, or nothing if an edit has left that unreadable."""
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((pipeline / "meta.json").read_bytes()))
    return {}


def _corrected(
    tokenization: Tokenization,
    cases: Iterable[tuple[str, Sequence[str]]],
    apostrophe_is_letter: bool | None,
) -> Tokenization:
    """Return the tokenization with these special cases, and any choice about apostrophes."""
    for token, pieces in cases:
        tokenization = tokenization.with_special_case(token, pieces)
    if apostrophe_is_letter is None:
        return tokenization
    orthography = replace(tokenization.orthography, apostrophe_is_letter=apostrophe_is_letter)
    return replace(tokenization, orthography=orthography)


def _save(tokenization: Tokenization, target: Path) -> None:
    """Replace the tokenization that is stored in a pipeline's folder or a native lexicon.

    The file gets no seal, so it counts as a person's from now on.
    """
    if not is_plain(file := (target / "tokenizer" if target.is_dir() else target).resolve()):
        raise InputError("is read-only; correct a copy of it", file)
    if target.is_dir():
        write_bytes(target / "tokenizer", native.pack("tokenizer", tokenization.to_parts()))
    else:
        lexicon = replace(lexicon_from_native(target), tokenization=tokenization)
        write_bytes(target, lexicon_to_bytes(lexicon))
