"""The steps of project.yml. They work in the current folder."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Context, Option, Typer, echo

from ..util.errors import InputError
from .options import Jobs, TextOptions, optional_path, split_list
from .printing import print_table

if TYPE_CHECKING:
    from ..project.conditions import Run

app = Typer(no_args_is_help=True)

Conditions = Annotated[str, Option(help="none, or names of lexicons in lexicons/, with commas.")]
RandomSeeds = Annotated[int, Option(min=1, help="How many times to train each condition.")]
Ensemble = Annotated[int, Option(min=1, help="How many trainings to distil into each pipeline.")]
CONDITIONS = "none,seed,propagation"
CONFIG = Path("configs/graph_parser.cfg")


@app.callback()
def _one_step_at_a_time(context: Context) -> None:
    from ..files.outputs import claim

    # The steps read one another's files, so one claim stands for them all.
    context.with_resource(claim(Path("corpus"), is_folder=True))


@app.command()
def fetch(
    treebank: str = "",
    release: str = "",
    url: str = "",
    checksum: str = "",
    lang: str = "",
    text: str = "",
    seed: str = "",
    encoding: str = "",
    tag_map: str = "",
    support: str = "",
    word_order: str = "",
    encoder: str = "",
) -> None:
    """Fetch and verify the treebank, and record the sources. What is not given stays as it was."""
    from ..project.preparing import record_sources
    from ..treebanks.fetch import TWT, UD_RELEASE, UD_URL, fetch_treebank

    with _workspace().choices(treebank) as recall:
        name, tag = recall("treebank", treebank, TWT), recall("release", release, UD_RELEASE)
        address = recall("url", url, UD_URL)
        source = fetch_treebank(name, Path("assets"), tag, address, checksum)
        helpers = split_list(recall("support", support))
        files = optional_path(recall("text", text)), optional_path(recall("seed", seed))
        record_sources(
            _workspace(),
            source,
            recall("lang", lang),
            *files,
            recall("encoding", encoding) or None,
            optional_path(recall("tag_map", tag_map)),
            [fetch_treebank(helper, Path("assets"), tag, address) for helper in helpers],
            recall("word_order", word_order),
            recall("encoder", encoder),
        )
    _workspace().notice_upgrade()


@app.command()
def convert(sentences: str = "") -> None:
    """Write the train, dev and test splits as CoNLL-U and .spacy."""
    from ..project.preparing import convert_treebank, read_sources

    sources = read_sources(_workspace())
    with _workspace().choices() as recall:
        sentences = recall("sentences", sentences, "auto")
        limit = None if sentences == "auto" else whole_number("sentences", sentences)
        treebank, tag_map = Path(sources.treebank), optional_path(sources.tag_map)
        convert_treebank(treebank, _workspace(), limit, sources.encoding, tag_map)


@app.command()
def count(held_out: str = "", tokenized: str = "", plain: str = "", jobs: Jobs = 0) -> None:
    """Learn the treebank's tokenization, and count its bare words and the user's text."""
    from ..project.preparing import count_workspace

    with _workspace().choices() as recall:
        given = {"held_out": held_out, "tokenized": tokenized, "plain": plain}
        flags = [recall(name, value, "false") for name, value in given.items()]
        count_workspace(_workspace(), *map(is_true, flags))


@app.command()
def seed(min_count: str = "2") -> None:
    """Take the user's seed, or read one off the training split."""
    from ..project.preparing import write_seed

    with _workspace().choices() as recall:
        least = recall("seed_min_count", min_count, "1")
        write_seed(_workspace(), whole_number("seed_min_count", least))


@app.command()
def propagate(method: str = "neural", jobs: Jobs = 0) -> None:
    """Grow the seed into a lexicon of the whole text, with the help of any encoder."""
    from ..project.conditions import Run, Training, propagate_run
    from ..training.settings import default_config

    training = Training.as_recorded(Run(_workspace(), "propagation"), default_config())
    propagate_run(training, method, jobs)


@app.command()
def bootstrap(labels: str = "", jobs: Jobs = 0) -> None:
    """Bootstrap from the user's filled-in sheet, or failing that from the seed."""
    from . import inducing

    workspace, sheet = _workspace(), optional_path(labels)
    names = None if sheet else workspace.lexicon("seed")
    output = workspace.lexicon("bootstrap")
    inducing.bootstrap(
        TextOptions([workspace.counts]), output, sheet, names, output.parent / "stages", jobs=jobs
    )


@app.command()
def train(
    config: Path = CONFIG,
    conditions: Conditions = CONDITIONS,
    random_seeds: RandomSeeds = 1,
    max_steps: Annotated[int, Option(min=0, help="0: the config's.")] = 0,
    ensemble: Ensemble = 1,
    keep_encoder: str = "false",
    jobs: Jobs = 0,
) -> None:
    """Train the pipelines that are not up to date, side by side."""
    from ..project.conditions import Training, train_all

    runs = _runs(conditions, random_seeds)
    options = config, max_steps, ensemble, is_true(keep_encoder)
    train_all([Training.as_recorded(run, *options) for run in runs], jobs)


@app.command()
def evaluate(
    conditions: Conditions = CONDITIONS, random_seeds: RandomSeeds = 1, jobs: Jobs = 0
) -> None:
    """Score each pipeline on the test split."""
    from ..project import comparison
    from ..util.processes import process_map

    process_map(comparison.evaluate, _runs(conditions, random_seeds), jobs)


@app.command()
def compare(
    conditions: Conditions = CONDITIONS,
    random_seeds: RandomSeeds = 1,
    all_tables: Annotated[bool, Option(help="Print more than the main table.")] = False,
) -> None:
    """Print the comparison and save it as JSON."""
    from ..evaluation.measures import comparison_tables
    from ..files.atomic import write_json
    from ..project import comparison

    scores = comparison.compare(_runs(conditions, random_seeds))
    write_json(_workspace().metrics("comparison"), scores)
    main, *others = comparison_tables(scores)
    for table in [main, *others] if all_tables else [main]:
        print_table(*table)
    if not all_tables:
        echo("More tables are in report.html and metrics/comparison.json.")


def whole_number(name: str, text: str) -> int:
    if not text.isdecimal():
        raise InputError(f"{name} must be a whole number, not {text!r}")
    return int(text)


def is_true(text: str) -> bool:
    if text.lower() not in ("true", "false", "1", "0"):
        raise InputError(f"{text!r} is neither true nor false")
    return text.lower() in ("true", "1")


def _workspace() -> Any:
    from ..project.workspace import Workspace

    return Workspace(Path())


def _runs(conditions: str, random_seeds: int) -> "list[Run]":
    from ..project.conditions import Run

    names = dict.fromkeys(split_list(conditions))
    return [Run(_workspace(), name, n) for name in names for n in range(random_seeds)]
