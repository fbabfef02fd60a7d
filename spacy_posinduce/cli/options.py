"""Options that several commands share, and the checks that go with them."""

from pathlib import Path
from typing import Annotated

from typer import Option

Texts = Annotated[
    list[Path],
    Option(
        "--text",
        help="Plain text, JSON Lines, CoNLL-U, .spacy or counts; a file or folder. Repeats.",
    ),
]
Output = Annotated[Path, Option("--output", "-o", help="The file to write.")]
Lang = Annotated[str, Option(help="The language whose spaCy tokenizer splits plain text.")]
Tokenized = Annotated[bool, Option("--tokenized", help="Split plain text at spaces only.")]
Encoding = Annotated[str | None, Option(help="The encoding of files that are not Unicode.")]
MinCount = Annotated[int, Option(min=1, help="Leave out words seen fewer times than this.")]
MaxWords = Annotated[int, Option(min=0, help="Keep only this many of the commonest words; 0: all.")]
Jobs = Annotated[int, Option(min=0, help="Cores to use; 0: all. The result is the same.")]
RandomSeed = Annotated[
    int, Option(min=0, help="The same input and random seed give the same output.")
]
NamingSeed = Annotated[
    Path | None, Option("--seed", help="A lexicon whose words name the classes.")
]


def guard_output(output: Path, *inputs: Path | None) -> None:
    from ..formats.atomic import check_output
    from ..labelling.sheet import refuse_filled_sheet

    check_output(output, inputs)
    refuse_filled_sheet(output)


def split_list(text: str) -> list[str]:
    """A project var holds a list as text with commas."""
    return [item.strip() for item in text.split(",") if item.strip()]


def optional_path(text: str) -> Path | None:
    """A project var that is not set is the empty string."""
    return Path(text).expanduser() if text else None
