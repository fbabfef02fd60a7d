"""Finding an experiment's data, running its rows side by side, and saving its table."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

from ..formats.atomic import write_json
from ..util.processes import process_map
from ..workflow.fetch import fetch_treebank
from ..workflow.workspace import EXPERIMENTS
from .setting import Setting

Rows = dict[str, dict[str, Any]]


@dataclass
class Bench:
    data: Path | None
    release: str
    jobs: int

    def locate(self, kind: str, name: str) -> Path:
        within = self.data / kind / name if self.data else None
        return within if within and within.exists() else Path(name)

    def setting(self, name: str, held_out: bool = False) -> Setting:
        source = fetch_treebank(str(self.locate("ud", name)), Path("assets"), self.release)
        return Setting(source, self.data and self.data / "text", Path(EXPERIMENTS), held_out)

    def rows(self, row: Callable[[Setting], dict[str, Any]], names: list[str]) -> Rows:
        settings = list(map(self.setting, names))
        return dict(
            zip((s.name for s in settings), process_map(row, settings, self.jobs), strict=True)
        )

    def save(self, name: str, rows: Rows, with_mean: bool) -> Rows:
        if with_mean and len(rows) > 1:
            columns = [key for key, v in next(iter(rows.values())).items() if isinstance(v, float)]
            rows = rows | {
                "mean": {key: fmean(row[key] for row in rows.values()) for key in columns}
            }
        write_json(Path(EXPERIMENTS, f"{name}.json"), rows)
        return rows
