"""Gathering whatever a project folder has measured, for the report."""

from pathlib import Path
from typing import Any

from ..evaluation.report import Results, render_report
from ..files.atomic import write_lines
from ..lexicon.lexicon import Lexicon
from ..training.pipeline_folder import RECORD
from ..util.errors import InputError
from .workspace import EXPERIMENTS, Workspace, read_json


def write_report(folder: Path, lexicon: Lexicon | None, output: Path) -> None:
    """Write the HTML report of whatever a project's folder, or a pipeline's, has measured."""
    workspace = Workspace(folder)
    results = Results(
        name=(_if_there(workspace.sources) or {}).get("name", ""),
        comparison=_if_there(workspace.metrics("comparison")),
        lexicon_scores=_if_there(workspace.metrics("lexicon")),
        clusters=_if_there(workspace.metrics("clusters")),
        seed_curve=_if_there(folder / EXPERIMENTS / "curated-curve.json"),
        lexicon=lexicon,
        sentences=_analysed_sentences(workspace),
    )
    # A pipeline's own folder has the scores that `train` gave it.
    for scores in list((_if_there(folder / RECORD) or {}).get("scores", {}).values())[:1]:
        results = results._replace(scores=scores, sentences=scores.get("sentences"))
    if not any(results):
        raise InputError("holds no results; run the project there, or give --lexicon", folder)
    write_lines(output, [render_report(results)])


def _analysed_sentences(workspace: Workspace) -> Any:
    """Return sample sentences that the Propagation pipeline analysed, or else the last one did."""
    conditions = list(_if_there(workspace.metrics("comparison")) or ["propagation"])
    condition = "propagation" if "propagation" in conditions else conditions[-1]
    return (_if_there(workspace.metrics(f"runs/{condition}-0")) or {}).get("sentences")


def _if_there(path: Path) -> Any:
    return read_json(path) if path.exists() else None
