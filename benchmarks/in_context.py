"""The ruler with `in_context` beside its plain self, with empty caches. Tokenising is not timed.

python benchmarks/in_context.py TEXT LANG LEXICON
"""

import sys
import time
from itertools import product
from pathlib import Path

import spacy

from spacy_posinduce.files.decoding import read_lines

TOKENS = 115_000


def tokens_a_second(text: Path, lang: str, path: str, batched: bool, **settings: bool) -> float:
    nlp, docs, size = spacy.blank(lang), [], 0
    nlp.add_pipe("posinduce_ruler", config=settings).initialize(lexicon=path)
    for doc in map(nlp.make_doc, read_lines(text)):
        docs.append(doc)
        if (size := size + len(doc)) >= TOKENS:
            break
    start = time.process_time()
    list(nlp.pipe(docs) if batched else map(nlp, docs))
    return size / (time.process_time() - start)


def main(text: str, lang: str, path: str) -> None:
    for batched, lemmas in product((True, False), (False, True)):
        runs = [
            [
                tokens_a_second(Path(text), lang, path, batched, lemmas=lemmas, in_context=on)
                for on in (False, True)
            ]
            for _ in range(3)
        ]
        plain, in_context = map(max, zip(*runs, strict=True))
        print(f"{batched=}, {lemmas=}: {plain:,.0f} tokens/s; in context {in_context / plain:.2f}x")


if __name__ == "__main__":
    main(*sys.argv[1:])
