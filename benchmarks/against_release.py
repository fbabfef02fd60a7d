"""`posinduce annotate` on one core, beside another release's with the same pipeline.

python benchmarks/against_release.py PYTHON PIPELINE TEXT

PYTHON is that of an environment with the other release, which must be able to load PIPELINE.
"""

import os
import sys
import tempfile
from pathlib import Path

from processes import PYTHON, Cost, measure, show

from spacy_posinduce.formats.annotated.conllu import read_conllu

RUNS = 5


def annotate(python: object, pipeline: Path, text: Path, output: str) -> Cost:
    command = [python, "-m", "spacy_posinduce", "annotate", pipeline]
    return measure(*command, "--text", text, "--jobs", 1, "-o", output)


def main(other: Path, pipeline: Path, text: Path) -> None:
    Path("short.txt").write_text("One sentence.")
    outputs = {PYTHON: "ours.conllu", other: "theirs.conllu"}
    for work, path in (("One sentence", Path("short.txt")), ("The text", text)):
        runs = [[annotate(p, pipeline, path, o) for p, o in outputs.items()] for _ in range(RUNS)]
        ours, theirs = (list(read_conllu(Path(output))) for output in outputs.values())
        best = map(min, zip(*runs, strict=True))
        show(work, *best, "the same analysis" if ours == theirs else "the analyses differ")


if __name__ == "__main__":
    paths = [Path(argument).absolute() for argument in sys.argv[1:]]
    with tempfile.TemporaryDirectory() as name:
        os.chdir(name)  # In a checkout, `python -m` would run that for both.
        main(*paths)
