"""Where the steps keep their files, and how they tell that work is already done."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..files.atomic import write_json
from ..util.errors import InputError

EXPERIMENTS = "experiments"
NO_LEXICON = "none"


@dataclass(frozen=True)
class Workspace:
    root: Path

    @property
    def sources(self) -> Path:
        return self.root / "corpus" / "sources.json"

    @property
    def choices(self) -> Path:
        return self.root / "corpus" / "choices.json"

    @property
    def counts(self) -> Path:
        return self.root / "corpus" / "text.counts"

    @property
    def spare_text(self) -> Path:
        """The bare words of training sentences beyond the budget."""
        return self.root / "corpus" / "spare.conllu"

    @property
    def sample(self) -> Path:
        """Some sentences of the text, which a pipeline analyses and then learns from."""
        return self.root / "corpus" / "sample.conllu"

    def conllu(self, split: str) -> Path:
        return self.root / "corpus" / f"{split}.conllu"

    def docbin(self, split: str) -> Path:
        return self.root / "corpus" / f"{split}.spacy"

    def lexicon(self, name: str) -> Path:
        return self.root / "lexicons" / (f"{name}.tsv" if name == "seed" else f"{name}.lexicon")

    def pipeline(self, condition: str, random_seed: int) -> Path:
        return self.root / "training" / f"{condition}-{random_seed}"

    def metrics(self, name: str) -> Path:
        return self.root / "metrics" / f"{name}.json"


def read_json(path: Path) -> Any:
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except FileNotFoundError:
        raise InputError("no such file; run the earlier steps first", path) from None
    except ValueError as error:
        raise InputError(f"is not valid JSON ({error})", path) from None


def is_current(record: Path, inputs: str) -> bool:
    return record.exists() and read_json(record).get("inputs") == inputs


def once(record: Path, inputs: str, compute: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    """The saved result for these inputs, computed first if there is none."""
    if not is_current(record, inputs):
        write_json(record, {"inputs": inputs, **compute()})
    return {key: value for key, value in read_json(record).items() if key != "inputs"}
