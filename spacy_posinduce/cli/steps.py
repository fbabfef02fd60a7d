"""The steps of project.yml. They work in the current folder."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option, Typer

from ..util.errors import InputError
from .options import Jobs, optional_path, split_list
from .printing import print_table

if TYPE_CHECKING:
    from ..workflow.conditions import Run

app = Typer(no_args_is_help=True)

Conditions = Annotated[str, Option(help="none, or names of lexicons in lexicons/, with commas.")]
RandomSeeds = Annotated[int, Option(min=1, help="How many times to train each condition.")]
CONDITIONS = "none,seed,propagation"
CONFIG = Path("configs/tagger_parser.cfg")


@app.command()
def fetch(
    treebank: str = "twt",
    release: str = "r2.15",
    url: str = "",
    checksum: str = "",
    lang: str = "",
    text: str = "",
    seed: str = "",
    encoding: str = "",
) -> None:
    """Fetch and verify the treebank, and record the sources."""
    from ..workflow.fetch import UD_URL, fetch_treebank
    from ..workflow.preparation import record_sources

    source = fetch_treebank(treebank, Path("assets"), release, url or UD_URL, checksum)
    record_sources(
        _workspace(), source, lang, optional_path(text), optional_path(seed), encoding or None
    )


@app.command()
def convert(sentences: str = "auto") -> None:
    """Write the train, dev and test splits as CoNLL-U and .spacy."""
    from ..workflow.preparation import read_sources
    from ..workflow.treebank import convert_treebank

    if sentences != "auto" and not sentences.isdecimal():
        raise InputError(f"sentences must be a number (0: all) or auto, not {sentences!r}")
    sources, limit = read_sources(_workspace()), None if sentences == "auto" else int(sentences)
    convert_treebank(Path(sources.treebank), _workspace(), limit, sources.encoding)


@app.command()
def count(held_out: str = "false", tokenized: str = "false", jobs: Jobs = 0) -> None:
    """Count the treebank's bare words and the user's text."""
    from ..workflow.preparation import count_workspace

    count_workspace(_workspace(), is_true(held_out), is_true(tokenized), jobs)


@app.command()
def seed() -> None:
    """Take the user's seed, or read one off the training split."""
    from ..workflow.preparation import make_seed

    make_seed(_workspace())


@app.command()
def bootstrap(labels: str = "", jobs: Jobs = 0) -> None:
    """Bootstrap from the user's filled-in sheet, or failing that from the seed."""
    from . import inducing

    workspace, sheet = _workspace(), optional_path(labels)
    names = None if sheet else workspace.lexicon("seed")
    output = workspace.lexicon("bootstrap")
    inducing.bootstrap(
        [workspace.counts], output, sheet, names, output.parent / "stages", jobs=jobs
    )


@app.command()
def train(
    config: Path = CONFIG,
    conditions: Conditions = CONDITIONS,
    random_seeds: RandomSeeds = 1,
    max_steps: Annotated[int, Option(min=0, help="0: the config's.")] = 0,
    jobs: Jobs = 0,
) -> None:
    """Train the pipelines that are not up to date, side by side."""
    from ..workflow.conditions import Training, train_all
    from ..workflow.preparation import read_sources

    lang = read_sources(_workspace()).lang
    train_all(
        [Training(run, config, lang, max_steps) for run in _runs(conditions, random_seeds)], jobs
    )


@app.command()
def evaluate(
    conditions: Conditions = CONDITIONS, random_seeds: RandomSeeds = 1, jobs: Jobs = 0
) -> None:
    """Score each pipeline on the test split."""
    from ..util.processes import process_map
    from ..workflow import conditions as runs

    process_map(runs.evaluate, _runs(conditions, random_seeds), jobs)


@app.command()
def compare(conditions: Conditions = CONDITIONS, random_seeds: RandomSeeds = 1) -> None:
    """Print the comparison and save it as JSON."""
    from ..evaluation.measures import MEASURES, with_spread
    from ..formats.atomic import write_json
    from ..workflow import comparison

    scores = comparison.compare(_runs(conditions, random_seeds))
    write_json(_workspace().metrics("comparison"), scores)
    for words, title in (("all", "All test words"), ("unseen", "Test words unseen in training")):
        rows = (
            [c.title(), *(with_spread(s[words][m]) for m in MEASURES)] for c, s in scores.items()
        )
        print_table(title, ["Lexicon", *MEASURES.values()], rows)


def is_true(text: str) -> bool:
    if text.lower() not in ("true", "false", "1", "0"):
        raise InputError(f"{text!r} is neither true nor false")
    return text.lower() in ("true", "1")


def _workspace() -> Any:
    from ..workflow.workspace import Workspace

    return Workspace(Path())


def _runs(conditions: str, random_seeds: int) -> "list[Run]":
    from ..workflow.conditions import Run

    names = dict.fromkeys(split_list(conditions))
    return [Run(_workspace(), name, n) for name in names for n in range(random_seeds)]
