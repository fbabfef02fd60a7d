"""Finding an experiment's data, running its rows side by side, and saving its table."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import fmean
from typing import Any

from ..files.atomic import write_json
from ..project.workspace import EXPERIMENTS
from ..treebanks.fetch import fetch_treebank
from ..util.processes import process_map
from .setting import PAPERS_MIN_COUNT, Setting

Rows = dict[str, dict[str, Any]]


@dataclass
class Bench:
    data: Path | None
    release: str
    jobs: int
    split: str = "test"
    encoder: str = ""
    keep_encoder: bool = False

    def locate(self, name: str, *kinds: str) -> Path:
        within = (self.data / kind / name for kind in kinds if self.data)
        return next(filter(Path.exists, within), Path(name))

    def setting(
        self, name: str, held_out: bool = False, seed_min_count: int = PAPERS_MIN_COUNT
    ) -> Setting:
        folder = self.locate(name, "ud", "pos", "tiny")
        source = fetch_treebank(str(folder), Path("assets"), self.release)
        texts = self.data and self.data / "text"
        setting = Setting(source, texts, Path(EXPERIMENTS), held_out, seed_min_count, self.split)
        return replace(setting, encoder=self.encoder, keep_encoder=self.keep_encoder)

    def samples(self, names: list[str], sentences: int) -> list[Setting]:
        """Make settings of so many training sentences, with dev and test out of the text."""
        return [replace(self.setting(name, True, 1), sentences=sentences) for name in names]

    def rows(
        self, row: Callable[[Setting], dict[str, Any]], names: list[str], *options: Any
    ) -> Rows:
        """Compute a row for each named treebank, side by side. `options` are `setting`'s."""
        settings = [self.setting(name, *options) for name in names]
        return dict(
            zip((s.name for s in settings), process_map(row, settings, self.jobs), strict=True)
        )

    def save(self, name: str, rows: Rows, with_mean: bool) -> Rows:
        """Write a table as JSON, with a row of means if asked, and return it."""
        if with_mean and len(rows) > 1:
            first = next(iter(rows.values()))
            columns = [c for c in first if all(isinstance(r.get(c), float) for r in rows.values())]
            rows = rows | {
                "mean": {key: fmean(row[key] for row in rows.values()) for key in columns}
            }
        if self.encoder:
            name += f"-{Path(self.encoder).name}" + ("-kept" if self.keep_encoder else "")
        if self.split != "test":
            name += f"-{self.split}"
        write_json(Path(EXPERIMENTS, f"{name}.json"), rows)
        return rows
