"""A person's corrections to a saved tokenizer."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ..files import native
from ..files.atomic import write_bytes
from ..lexicon.packing import lexicon_from_native, lexicon_to_bytes
from ..tokenizing.tokenization import Tokenization
from ..util.errors import InputError
from ..util.look_alikes import typewriter
from .tokenizations import saved_tokenization, tokenization_of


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
    after = before
    for token, pieces in cases:
        after = after.with_special_case(token, pieces)
    for token in map(typewriter, removed):
        if token not in after.special_cases:
            raise InputError(f"has no special case {token!r}", target)
        after = replace(
            after, special_cases={t: w for t, w in after.special_cases.items() if t != token}
        )
    if apostrophe_is_letter is not None:
        if after.version < 2:
            raise InputError(
                "is too old to take the apostrophe for a letter; make it again", target
            )
        after = replace(
            after, orthography=replace(after.orthography, apostrophe_is_letter=apostrophe_is_letter)
        )
    if after is not before:
        _save(after, target)
    return after


def _save(tokenization: Tokenization, target: Path) -> None:
    """Replace the tokenization that is stored in a pipeline's folder or a native lexicon."""
    if target.is_dir():
        write_bytes(target / "tokenizer", native.pack("tokenizer", tokenization.to_parts()))
    else:
        lexicon = replace(lexicon_from_native(target), tokenization=tokenization)
        write_bytes(target, lexicon_to_bytes(lexicon))
