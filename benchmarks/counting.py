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
    differences = Counter(dict(zip(corpus.words, corpus.counts.tolist(), strict=True)))
    for word, count in json.loads((scratch / "peer").read_text()).items():
        differences[normalize(word)] -= count * bool(word.strip())
    different = {word: count for word, count in differences.items() if count}
    show(
        "Tokenising and counting",
        ours,
        peer,
        f"tokens that differ: {sum(map(abs, different.values())):,}, as in {list(different)[:10]}",
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(*sys.argv[1:], Path(name))
