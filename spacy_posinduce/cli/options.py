"""Options that several commands share, and the checks that go with them."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

Texts = Annotated[
    list[Path],
    Option(
        "--text",
        help="Text, a table of it, annotated text or counts; a file or folder. Repeats.",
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
TagMap = Annotated[
    Path | None, Option("--tag-map", help="A table of two columns: each tag, and its attributes.")
]
Tagset = Annotated[
    str | None, Option(help="ud: tags are parts of speech. own: keep them as they are, as TAG.")
]
Format = Annotated[
    str | None,
    Option(
        "--format", help="Of lexicons: table, tagged, unimorph, kaikki, apertium, hfst or lift."
    ),
]
Columns = Annotated[str | None, Option(help="What a lexicon's columns hold, such as word,-,pos.")]
SeedLang = Annotated[
    str | None, Option(help="The language to take from Wiktionary, or writing system from LIFT.")
]


def as_hints(
    tag_map: Path | None,
    tagset: str | None,
    file_format: str | None = None,
    columns: str | None = None,
    lang: str | None = None,
) -> dict[str, Any]:
    """The options under the names that `read_lexicon` has for them."""
    return {
        "tag_map": tag_map,
        "tagset": tagset,
        "format": file_format,
        "columns": columns,
        "lang": lang,
    }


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
