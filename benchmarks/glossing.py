"""Training a glosser and glossing with it on one core, beside reading and writing the same file.

python benchmarks/glossing.py GLOSSED UNGLOSSED

Both are Toolbox's text. UNGLOSSED has only words and translations.
"""

import sys
import tempfile
import time
from pathlib import Path

import spacy
from processes import POSINDUCE, measure, show

from spacy_posinduce import read_conllu


def words_a_second(pipeline: Path, sentences: Path) -> tuple[int, float]:
    """Time the component alone, with none of the words in its cache. Also return their number."""
    nlp = spacy.load(pipeline)
    docs = read_conllu(sentences, nlp.vocab)
    nlp("word")  # this builds its tables
    start = time.perf_counter()
    words = sum(map(len, nlp.pipe(docs)))
    return words, words / (time.perf_counter() - start)


def main(glossed: str, unglossed: str, scratch: Path) -> None:
    pipeline, output = scratch / "glosser", scratch / "out.conllu"
    copying = measure(*POSINDUCE, "convert", glossed, "-o", output)
    training = measure(*POSINDUCE, "train", "--treebank", glossed, "--jobs", 1, "-o", pipeline)
    show("Training, beside `convert`", training, copying)

    options = ["--text", unglossed, "--jobs", 1, "-o", output]
    glossing = measure(*POSINDUCE, "annotate", pipeline, *options)
    show(
        "`annotate`, beside `convert`",
        glossing,
        measure(*POSINDUCE, "convert", unglossed, "-o", output),
    )
    print(
        "The component alone: {:,} words, {:,.0f} a second".format(
            *words_a_second(pipeline, output)
        )
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(*sys.argv[1:], Path(name))
