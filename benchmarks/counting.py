"""`posinduce count` beside spaCy's tokenizer and a Counter, as whole processes.

python benchmarks/counting.py TEXT.txt.gz LANG
"""

import json
import sys
import tempfile
from collections import Counter
from pathlib import Path

from processes import POSINDUCE, PYTHON, measure, show

from spacy_posinduce import Corpus
from spacy_posinduce.util.look_alikes import fold_marks
from spacy_posinduce.util.spelling import normalize

PEER = """
import collections, gzip, json, sys, spacy
docs = spacy.blank(sys.argv[2]).tokenizer.pipe(gzip.open(sys.argv[1], "rt", encoding="utf-8"))
json.dump(collections.Counter(token.text for doc in docs for token in doc), open(sys.argv[3], "w"))
"""


def main(text: str, lang: str, scratch: Path) -> None:
    peer = measure(PYTHON, "-c", PEER, text, lang, scratch / "peer")
    ours = measure(*POSINDUCE, "count", "--text", text, "--lang", lang, "-o", scratch / "ours")
    corpus = Corpus.from_disk(scratch / "ours")
    # We count look-alikes as one word, so both sides are compared in one spelling.
    differences = Counter()
    for word, count in zip(corpus.words, corpus.counts.tolist(), strict=True):
        differences[fold_marks(word)] += count
    for word, count in json.loads((scratch / "peer").read_text()).items():
        differences[fold_marks(normalize(word))] -= count * bool(word.strip())
    gaps = Counter({word: abs(count) for word, count in differences.items() if count})
    note = f"tokens that differ: {gaps.total():,}, as in {gaps.most_common(10)}"
    show("Tokenising and counting", ours, peer, note)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(*sys.argv[1:], Path(name))
