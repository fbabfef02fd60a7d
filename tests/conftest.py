import subprocess
import sys

import pytest
import toy
from hypothesis import HealthCheck, settings

from spacy_posinduce import count_text, propagate, read_lexicon, write_lexicon
from spacy_posinduce.formats.conllu import write_conllu

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy data")
    for seed, (split, size) in enumerate({"train": 150, "dev": 30, "test": 60}.items(), 1):
        write_conllu(folder / "treebank" / f"xx_toy-ud-{split}.conllu", toy.sentences(size, seed))
    (folder / "text.txt").write_text(toy.text(6000), encoding="utf-8")
    write_lexicon(read_lexicon(folder / "treebank/xx_toy-ud-train.conllu"), folder / "seed.tsv")
    return folder


@pytest.fixture(scope="session")
def gold():
    return {token.form: toy.reading(token) for s in toy.sentences(6000) for token in s}


@pytest.fixture(scope="session")
def corpus(data):
    return count_text(data / "text.txt")


@pytest.fixture(scope="session")
def seed(data):
    return read_lexicon(data / "seed.tsv")


@pytest.fixture(scope="session")
def lexicon(data, corpus, seed):
    propagated = propagate(corpus, seed, jobs=2)
    write_lexicon(propagated, data / "toy.lexicon")
    return propagated


@pytest.fixture
def python(tmp_path):
    """Run a new Python process in the test's folder."""

    def run(*arguments, fails=False, **options):
        command = [sys.executable, *map(str, arguments)]
        options = {"cwd": tmp_path, "capture_output": True, "encoding": "utf-8"} | options
        done = subprocess.run(command, check=False, **options)
        output = done.stdout + done.stderr
        assert bool(done.returncode) == fails and "Traceback" not in output, output
        return output if fails else done.stdout

    return run


@pytest.fixture
def cli(python):
    return lambda *arguments, **options: python("-m", "spacy_posinduce", *arguments, **options)
