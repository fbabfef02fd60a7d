"""Tagging and parsing gold words on one core, beside the stock pipeline.

python benchmarks/parsing.py PIPELINE STOCK_PIPELINE TEST.conllu
"""

import sys
import time
from pathlib import Path

import spacy

from spacy_posinduce.formats.annotated.conllu import Record, read_records
from spacy_posinduce.ml.blas import use_numpy_blas
from spacy_posinduce.tokens.words import bare_doc
from spacy_posinduce.util.parallel import using_jobs


def words_a_second(pipeline: str, records: list[Record]) -> float:
    """Load a pipeline afresh, and return how many gold words a second it tags and parses.

    Its caches start empty, but one word is run first to load the compiled loops.
    """
    nlp = spacy.load(pipeline, exclude=["lemmatizer"])
    nlp("a")
    docs = [bare_doc(nlp.vocab, record.forms()) for record in records]
    start = time.process_time()
    return sum(map(len, nlp.pipe(docs))) / (time.process_time() - start)


def main(pipeline: str, stock: str, test: str) -> None:
    records = list(read_records(Path(test)))
    # Our layers always use numpy's BLAS. The stock ones do so only in our own commands.
    for name, blas in (("thinc's BLAS", using_jobs(1)), ("numpy's BLAS", use_numpy_blas())):
        with blas:
            runs = [[words_a_second(path, records) for path in (pipeline, stock)] for _ in range(3)]
        ours, theirs = map(max, zip(*runs, strict=True))
        print(f"{ours:,.0f} words/s, {ours / theirs:.2f}x the stock pipeline's on {name}")


if __name__ == "__main__":
    main(*sys.argv[1:])
