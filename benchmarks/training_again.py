"""A first `train` on 20 sentences, beside the same command after 20 more.

python benchmarks/training_again.py TRAIN.conllu TEXT SUPPORT...
"""

import sys
import tempfile
from pathlib import Path

from processes import POSINDUCE, measure, show

from spacy_posinduce.formats.annotated.conllu import read_records, write_records

SENTENCES = 20


def main(scratch: Path, train: str, text: str, *support: str) -> None:
    records, treebank = list(read_records(Path(train))), scratch / Path(train).name
    options = ["--treebank", treebank, "--text", text, "-o", scratch / "pipeline"]
    options += [part for name in support for part in ("--support", name)]
    costs = []
    for size in (SENTENCES, 2 * SENTENCES):
        write_records(treebank, [records[i * len(records) // size] for i in range(size)])
        costs.append(measure(*POSINDUCE, "train", *options, cache=scratch / "cache"))
    first, later = costs
    show("`train`", later, first, f"the first took {first.gigabytes:.2f} GB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name), *sys.argv[1:])
