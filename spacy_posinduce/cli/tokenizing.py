"""`posinduce special-cases`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..util.errors import InputError
from .printing import print_table


def special_cases(
    pipeline: Annotated[Path, Argument(help="A pipeline's folder, or a native lexicon.")],
    abbreviation: Annotated[
        list[str] | None,
        Option(help="Such as Dr. It keeps its stop and ends no sentence. Repeats."),
    ] = None,
    token: Annotated[list[str] | None, Option(help="Keep this in one piece. Repeats.")] = None,
    split: Annotated[
        list[str] | None, Option(help='A token and its words, as in "del=di il". Repeats.')
    ] = None,
    remove: Annotated[list[str] | None, Option(help="Forget this special case. Repeats.")] = None,
    apostrophe_is_letter: Annotated[
        bool | None, Option(help="Whether an apostrophe at the edge of a word belongs to it.")
    ] = None,
) -> None:
    """Correct a saved tokenizer without training again, and list its special cases."""
    from ..pipeline.special_cases import overrule

    whole = [*(token or ()), *(word.removesuffix(".") + "." for word in abbreviation or ())]
    cases = [(word, [word]) for word in whole] + list(map(_parse_split, split or ()))
    tokenization = overrule(pipeline, cases, remove or (), apostrophe_is_letter)
    rows = [(text, " + ".join(pieces)) for text, pieces in tokenization.special_cases.items()]
    print_table(f"Special cases of {pipeline}", ["text", "becomes"], rows)


def _parse_split(text: str) -> tuple[str, list[str]]:
    token, _, words = text.partition("=")
    if len(words.split()) < 2:
        raise InputError(f'--split takes a token and its words, as in "del=di il", not {text!r}')
    return token.strip(), words.split()
