"""The command line. Commands import what they need when run, so that `--help` is quick."""

import gc
import signal
import sys
from typing import Any

import typer

from ..util.errors import InputError
from ..util.garbage import collecting_seldom
from ..util.progress import show_progress
from . import (
    annotating,
    converting,
    evaluating,
    experiments,
    inducing,
    inspecting,
    packaging,
    serving,
    steps,
    tokenizing,
    training,
)
from .groups import expand_groups
from .pipes import with_pipes
from .tiers import with_tiers

_LESS_MEMORY = {
    "--jobs": "--jobs 1",
    "--max-words": "a lower --max-words",
    "--text": "less --text",
    "--seed": "a smaller --seed",
    "--support": "fewer --support treebanks",
}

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
    *(
        training.train,
        annotating.annotate,
        serving.serve,
        tokenizing.special_cases,
        converting.convert,
    ),
    *(evaluating.evaluate, inspecting.explain, inspecting.report, inspecting.export),
    *(packaging.init, packaging.package),
):
    app.command()(with_tiers(with_pipes(expand_groups(command))))
app.add_typer(steps.app, name="step", help="The steps that project.yml runs.")
app.add_typer(experiments.app, name="experiment", help="The experiments that project.yml runs.")


def main() -> None:
    show_progress()
    # A word that the terminal cannot show must not stop the run.
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    # Leave as on Ctrl-C, so that half-written drafts are removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with collecting_seldom():
            app(_unquoted(sys.argv[1:]), prog_name="posinduce")
    except (InputError, OSError) as error:
        sys.exit(f"Error: {error}")
    except MemoryError:
        sys.exit(f"Error: out of memory. {_memory_advice(sys.argv[1:])}")
    finally:
        # Python would look through every word for cycles as it leaves.
        gc.freeze()


def _memory_advice(arguments: list[str]) -> str:
    """Say how to need less memory, by the options that the command in the arguments has."""
    command: Any = typer.main.get_command(app)
    for name in arguments[:2]:
        command = getattr(command, "commands", {}).get(name, command)
    flags = {flag for parameter in command.params for flag in parameter.opts}
    ways = [way for flag, way in _LESS_MEMORY.items() if flag in flags]
    return f"Try {', or '.join(ways) or 'a smaller input'}"


def _unquoted(arguments: list[str]) -> list[str]:
    """Strip the quotes that weasel leaves around project.yml's arguments on Windows."""
    if arguments[:1] not in (["step"], ["experiment"], ["package"]):
        return arguments
    return [a[1:-1] if len(a) > 1 and a[0] == a[-1] == '"' else a for a in arguments]
