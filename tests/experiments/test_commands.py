"""The experiment commands that no other test runs, on the toy language and in this process."""

import json
import shutil
from pathlib import Path

import pytest
import toy
from layers import small_config

from spacy_posinduce.cli import app
from spacy_posinduce.formats.annotated.conllu import read_conllu, write_conllu

PENN = {"NOUN": "NN", "VERB": "VB", "ADJ": "JJ", "DET": "DT", "PUNCT": "."}


@pytest.fixture(scope="module")
def bench(data, tmp_path_factory):
    """A folder with a data folder and a small config. Commands share what they prepare in it."""
    folder = tmp_path_factory.mktemp("bench")
    for path in (data / "treebank").iterdir():
        tagged = ([w._replace(xpos=PENN[w.upos]) for w in words] for words in read_conllu(path))
        write_conllu(folder / "data/ud/xx_toy" / path.name, tagged)
    (folder / "data/text").mkdir()
    shutil.copy(data / "text.txt", folder / "data/text/xx.txt")
    shutil.copy(data / "seed.tsv", folder)
    rows = (f"{s}\t{s}\tN;SG\n{s}\t{s}lar\tN;PL\n" for s in toy.NOUNS[:100])
    (folder / "unimorph").write_text("".join(rows), encoding="utf-8")
    config = small_config()
    config["training"] |= {"max_steps": 30, "eval_frequency": 30}
    config.to_disk(folder / "small.cfg", interpolate=False)
    return folder


@pytest.fixture
def experiment(bench, monkeypatch):
    monkeypatch.chdir(bench)
    monkeypatch.setattr("spacy_posinduce.training.recipe._LEAST_STEPS", 10)
    monkeypatch.setattr("spacy_posinduce.experiments.labelling.SIZES", (20, 40))
    monkeypatch.setattr("spacy_posinduce.experiments.labelling.COMPARED_AT", 40)
    return lambda command: app(
        f"experiment --data data --jobs 1 {command}".split(), standalone_mode=False
    )


TOY, SMALL = "--treebanks xx_toy", "--treebanks xx_toy --config small.cfg"
GOLD = "data/ud/xx_toy/xx_toy-ud"


@pytest.mark.parametrize(
    ("command", "table", "row", "column"),
    [
        (f"lexicons {TOY}", "lexicons", "xx_toy", "ising"),
        (f"corpus-baseline {SMALL}", "corpus-baseline", "xx_toy", "corpus"),
        (f"downstream {SMALL} --conditions none", "downstream", "xx_toy", "pos, none"),
        ("curated --table largest --pairs xx_toy=unimorph", "curated-largest", "xx_toy", "neural"),
        (f"correcting {SMALL} --words 200", "correcting-random", "xx_toy-held-out-20", "200 words"),
        ("prototypes --row xx_toy:3:upos", "prototypes", "full", "many_to_1"),
        ("bootstrap --treebank xx_toy", "bootstrap", "bootstrapped", "f1"),
        (f"labelling {TOY}", "labelling", "xx_toy", "suggested, 40"),
        (f"sheet {TOY}", "sheet", "xx_toy-held-out", "suggested"),
        (
            f"seeds --seed seed.tsv --text data/text --gold {GOLD}-test.conllu "
            f"--answers {GOLD}-train.conllu",
            "seeds",
            "seed.tsv",
            "with a sheet",
        ),
        (
            f"seeds --seed , --random-seeds 2 --text data/text --gold {GOLD}-test.conllu "
            f"--answers {GOLD}-train.conllu",
            "seeds",
            "none",
            "with a sheet",
        ),
    ],
)
def test_an_experiment_prints_and_saves_its_table(experiment, capsys, command, table, row, column):
    experiment(command)
    score = json.loads(Path(f"experiments/{table}.json").read_text())[row][column]
    # A pipeline is trained for only a few steps here.
    least = 10 if SMALL in command else 70
    assert least < score <= 100 and f"{score:.1f}" in capsys.readouterr().out


def test_a_small_treebank_is_written_into_the_data_folder(experiment):
    experiment(f"small-treebanks {TOY}")
    assert len(list(read_conllu(Path("data/ud/xx_toy_small/xx_toy_small-ud-train.conllu")))) == 25
