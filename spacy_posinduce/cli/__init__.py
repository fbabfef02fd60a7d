"""The command line. Commands import what they need when run, so that `--help` is quick."""

import signal
import sys

import typer

from ..util.errors import InputError
from ..util.progress import show_progress
from . import evaluating, experiments, inducing, inspecting, packaging, steps

app = typer.Typer(
    name="posinduce",
    help="Turn plain text, with a small seed lexicon or none, into a morpho-syntactic lexicon.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    *(inducing.count, inducing.seed, inducing.propagate, inducing.cluster),
    *(inducing.suffixes, inducing.bootstrap, inducing.suggest),
    *(evaluating.evaluate, inspecting.explain, inspecting.report, inspecting.export),
    *(packaging.init, packaging.package),
):
    app.command()(command)
app.add_typer(steps.app, name="step", help="The steps that project.yml runs.")
app.add_typer(experiments.app, name="experiment", help="The experiments that project.yml runs.")


def main() -> None:
    show_progress()
    # A word that the terminal cannot show must not stop the run.
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    # Leave as on Ctrl-C, so that half-written drafts are removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        app(prog_name="posinduce")
    except (InputError, OSError) as error:
        sys.exit(f"Error: {error}")
