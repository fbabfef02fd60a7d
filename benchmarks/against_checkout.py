"""`posinduce annotate` on one core, beside another checkout's with the same pipeline.

python benchmarks/against_checkout.py CHECKOUT PIPELINE TEXT

Run it in this checkout. The other must be able to load PIPELINE, and is run once to compile it.
"""

import os
import sys
import tempfile
from pathlib import Path

from processes import POSINDUCE, Cost, measure, show

from spacy_posinduce.formats.annotated.conllu import read_conllu

RUNS = 3


def annotate(checkout: Path, pipeline: Path, text: Path, output: Path) -> Cost:
    os.chdir(checkout)  # `python -m` looks here first
    return measure(*POSINDUCE, "annotate", pipeline, "--text", text, "--jobs", 1, "-o", output)


def main(other: Path, pipeline: Path, text: Path, scratch: Path) -> None:
    (short := scratch / "short.txt").write_text("One sentence.")
    outputs = {Path.cwd(): scratch / "ours.conllu", other: scratch / "theirs.conllu"}
    for checkout, output in outputs.items():
        annotate(checkout, pipeline, short, output)
    for work, path in (("One sentence", short), ("The text", text)):
        runs = [[annotate(c, pipeline, path, o) for c, o in outputs.items()] for _ in range(RUNS)]
        ours, theirs = (list(read_conllu(output)) for output in outputs.values())
        best = map(min, zip(*runs, strict=True))
        show(work, *best, "the same analysis" if ours == theirs else "the analyses differ")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(*(Path(argument).resolve() for argument in sys.argv[1:]), Path(name))
