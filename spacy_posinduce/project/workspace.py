"""Where the steps keep their files, and how they tell that work is already done."""

import json
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..corpus.cache import caching, code_digest
from ..corpus.counts import Corpus
from ..files.atomic import write_bytes, write_json
from ..formats.annotated.conllu import Token, read_records, write_conllu, write_records
from ..formats.annotated.model_mark import unmarked
from ..lexicon.lexicon import Lexicon
from ..lexicon.storage import read_lexicon
from ..pipeline.tokenizations import tokenization_of
from ..training.building import with_encoded_text
from ..training.corpora import write_docbin
from ..training.preparation import Data
from ..training.settings import Settings
from ..treebanks.files import SPLITS
from ..treebanks.splits import Splits
from ..util.errors import InputError

log = logging.getLogger(__name__)

EXPERIMENTS = "experiments"
NO_LEXICON = "none"
# The value that takes back an earlier file or setting.
NOTHING = "none"


@dataclass(frozen=True)
class Workspace:
    """A project's folder, or an experiment's."""

    root: Path

    @property
    def sources(self) -> Path:
        return self.root / "corpus" / "sources.json"

    @property
    def counts(self) -> Path:
        return self.root / "corpus" / "text.counts"

    @property
    def spare_text(self) -> Path:
        """The file of the training sentences that were left over, as bare words."""
        return self.root / "corpus" / "spare.conllu"

    @property
    def sample(self) -> Path:
        """The file of sentences from the text, which a pipeline analyses and then learns from."""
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

    def notice_upgrade(self) -> None:
        """Make spaCy forget which steps are finished, if another version of the code ran them."""
        record, code = self.root / "corpus" / ".code", code_digest().encode()
        if not record.exists() or record.read_bytes() != code:
            (self.root / "project.lock").unlink(missing_ok=True)
            write_bytes(record, code)

    def read_splits(self) -> Splits:
        return {split: list(read_records(self.conllu(split))) for split in SPLITS}

    def write_splits(self, splits: Splits) -> None:
        """Write each split as CoNLL-U and as a .spacy file."""
        for split in SPLITS:
            # The user's own file has had the warning about uncorrected sentences.
            write_records(self.conllu(split), list(map(unmarked, splits[split])))
            write_docbin(self.docbin(split), [record.words for record in splits[split]])

    def read_data(self) -> Data:
        """Read the splits, the counts and the sample. An older project has no sample."""
        if self.counts.exists():
            corpus = Corpus.from_disk(self.counts)
        else:
            tokenization = tokenization_of(self.conllu("train"))
            corpus = replace(Corpus.from_sentences([]), tokenization=tokenization)
        sample = read_records(self.sample) if self.sample.exists() else ()
        return Data(self.read_splits(), corpus, [record.forms() for record in sample])

    def read_seed(self) -> Lexicon:
        """Read the seed, which is empty if none was written."""
        path = self.lexicon("seed")
        return read_lexicon(path) if path.exists() else Lexicon.from_dict({})

    def read_encoded_data(self, settings: Settings, jobs: int) -> Data:
        """Read the data and, if the settings have an encoder, encode its sample."""
        if settings.encoder is None:
            return self.read_data()
        with caching():
            return with_encoded_text(settings, self.read_data(), self.read_seed(), jobs)

    def write_text(self, data: Data) -> None:
        """Write the counts and the sample."""
        data.corpus.to_disk(self.counts)
        write_conllu(self.sample, (list(map(Token, words)) for words in data.sample))

    @contextmanager
    def choices(self, treebank: str = "") -> Iterator[Callable[..., str]]:
        """Yield a function that remembers the project's vars, and save them on success.

        Weasel itself forgets them between runs. Naming another treebank starts afresh, since the
        old one's text and language will not suit it.
        """
        path = self.root / "corpus" / "choices.json"
        noted = read_json(path) if path.exists() else {}
        if treebank and treebank != noted.get("treebank"):
            noted = {}

        def recall(name: str, given: str, default: str = "") -> str:
            """Return the value given, or else the one remembered, or else the default."""
            if given:
                noted[name] = given
            elif noted.get(name, default) not in (default, NOTHING):
                log.info("Keeping to this folder's %s: %s", name, noted[name])
            value = noted.get(name, default)
            return default if value == NOTHING else value

        yield recall
        write_json(path, noted)


def read_json(path: Path) -> Any:
    """Read what an earlier step wrote as JSON."""
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except FileNotFoundError:
        raise InputError("no such file; run the earlier steps first", path) from None
    except ValueError as error:
        raise InputError(f"is not valid JSON ({error})", path) from None


def is_current(record: Path, inputs: str) -> bool:
    """Return whether the JSON file exists and was made from inputs with this fingerprint."""
    return record.exists() and read_json(record).get("inputs") == inputs


def once(record: Path, inputs: str, compute: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    """Return the result that `record` holds for these inputs, or else compute and save it."""
    if not is_current(record, inputs):
        write_json(record, {"inputs": inputs, **compute()})
    return {key: value for key, value in read_json(record).items() if key != "inputs"}
