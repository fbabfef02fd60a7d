"""Commands that hand something over: the project, or a pipeline as a wheel."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from .options import Tokenized
from .pipes import refuse_pipe


def init(folder: Annotated[Path, Argument(help="A new or empty folder.")]) -> None:
    """Copy the spaCy project, with its configs, into a folder."""
    from ..project.packaging import copy_project

    copy_project(folder)
    echo(f"Wrote the project to {folder}. In that folder, run: spacy project run all")


def package(
    source: Annotated[Path, Argument(help="A pipeline's folder, or a lexicon to tag with.")],
    output: Annotated[Path, Option("--output", "-o", help="The folder for the wheel.")] = Path(
        "packages"
    ),
    name: Annotated[str, Option(help="The package will be <lang>_<name>.")] = "posinduce",
    version: str = "0.1.0",
    lang: Annotated[str, Option(help="For a lexicon: the pipeline's language.")] = "xx",
    tokenized: Tokenized = False,
) -> None:
    """Build an installable wheel from a trained pipeline, or from a lexicon alone."""
    from ..project.packaging import build_wheel

    refuse_pipe(output)
    echo(f"Wrote {build_wheel(source, output, name, version, lang, tokenized)}")
