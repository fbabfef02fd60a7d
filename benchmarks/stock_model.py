"""spaCy's stock model with nothing, with floret vectors of the same text, and with our lexicon.

python benchmarks/stock_model.py PROJECT_FOLDER OUTPUT_FOLDER

The project must have been run. Needs `pip install floret`. Finished work in OUTPUT_FOLDER is kept.
"""

import shutil
import sys
from pathlib import Path

import floret
from processes import PYTHON, measure
from spacy.util import load_config

from spacy_posinduce import Corpus
from spacy_posinduce.corpus.sources import Text, read_sentences
from spacy_posinduce.files.atomic import write_lines
from spacy_posinduce.project.comparison import evaluate
from spacy_posinduce.project.conditions import Run, Training, train_all
from spacy_posinduce.project.preparing import read_sources, unlabelled_files
from spacy_posinduce.project.workspace import Workspace

STOCK = Path(__file__).parents[1] / "configs/tagger_parser.cfg"
FLORET = {"dim": 100, "ws": 2, "epoch": 5, "minn": 4, "maxn": 5, "bucket": 50_000, "hashCount": 2}


def floret_config(project: Workspace, output: Path) -> Path:
    vectors, text, table = output / "vectors", output / "text.txt", output / "vectors.floret"
    if not vectors.exists():
        tokenization = Corpus.from_disk(project.counts).tokenization
        files = [project.conllu("train"), *unlabelled_files(project)]
        sentences = read_sentences(Text(files), tokenization)
        write_lines(text, map(" ".join, sentences))
        model = floret.train_unsupervised(str(text), mode="floret", thread=1, verbose=0, **FLORET)
        model.save_floret_vectors(str(table))
        lang = read_sources(project).lang
        measure(PYTHON, "-m", "spacy", "init", "vectors", lang, table, vectors, "--mode", "floret")
    static = "components.tok2vec.model.embed.embed.include_static_vectors"
    config = load_config(STOCK, overrides={"paths.vectors": str(vectors), static: True})
    config.to_disk(output / "floret.cfg", interpolate=False)
    return output / "floret.cfg"


def main(folder: Path, output: Path) -> None:
    project = Workspace(folder)
    rows = {"nothing": ("none", STOCK), "lexicon": ("propagation", STOCK)}
    rows["floret"] = "none", floret_config(project, output)
    for name, (condition, config) in rows.items():
        for part in ("corpus", "lexicons"):
            shutil.copytree(folder / part, output / name / part, dirs_exist_ok=True)
        run = Run(Workspace(output / name), condition)
        train_all([Training(run, config, read_sources(project).lang)], jobs=1)
        scores = evaluate(run)["gold_words"]
        print(name, *(f"{measure} {scores[measure]:.1f}" for measure in ("upos", "ufeats", "las")))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
