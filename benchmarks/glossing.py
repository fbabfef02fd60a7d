"""Training a glosser and glossing with it on one core, beside reading and writing the same file.

python benchmarks/glossing.py GLOSSED UNGLOSSED

Both are Toolbox's text. The words of UNGLOSSED are glossed with no morphemes given.
"""

import sys
import tempfile
from pathlib import Path

from processes import POSINDUCE, measure, show

from spacy_posinduce.formats.annotated.conllu import read_conllu


def main(glossed: str, unglossed: str, scratch: Path) -> None:
    pipeline, output = scratch / "glosser", scratch / "out.conllu"
    copying = measure(*POSINDUCE, "convert", glossed, "-o", output)
    training = measure(*POSINDUCE, "train", "--treebank", glossed, "--jobs", 1, "-o", pipeline)
    show("Training, beside `convert`", training, copying)

    (one := scratch / "one.txt").write_text("word")
    annotate = [*POSINDUCE, "annotate", pipeline, "--jobs", 1, "-o", output, "--text"]
    start = measure(*annotate, one)
    copying = measure(*POSINDUCE, "convert", unglossed, "-o", output)
    glossing = measure(*annotate, unglossed)
    words = sum(map(len, read_conllu(output)))
    speed = f"{words:,} words, {words / (glossing.seconds - start.seconds):,.0f} a second"
    show("Glossing, beside `convert`", glossing, copying, f"{speed} after start-up")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(*sys.argv[1:], Path(name))
