"""The ruler beside the stock AttributeRuler, the layer beside None, and spaCy's start-up.

python benchmarks/components.py TEXT LEXICON NONE_PIPELINE PROPAGATION_PIPELINE
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path

import numpy as np
import spacy
from processes import PYTHON

from spacy_posinduce import Lexicon, read_lexicon, write_lexicon
from spacy_posinduce.files.decoding import read_lines
from spacy_posinduce.pipeline.patterns import to_patterns

# Hiding our entry points stands in for not being installed.
START_UP = """
import importlib.metadata as metadata, sys, time
if sys.argv[1] == "hidden":
    own = metadata.Distribution.entry_points.fget
    metadata.Distribution.entry_points = property(
        lambda d: metadata.EntryPoints(e for e in own(d) if "spacy_posinduce" not in e.value)
    )
start = time.perf_counter()
import spacy
spacy.blank("en")
print(time.perf_counter() - start)
assert ("spacy_posinduce" in sys.modules) == (sys.argv[1] != "hidden")
"""


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def resized(lexicon: Lexicon, size: int) -> Lexicon:
    """Return a lexicon of `size` words: this one's commonest, filled out with generated ones."""
    rows = np.arange(size) % len(lexicon)
    words = [lexicon.words[r] + str(i) * (i != r) for i, r in enumerate(rows.tolist())]
    listed = lexicon.listed.take(rows)
    counts = np.zeros(len(listed.ids), np.int64)
    return Lexicon(
        words, lexicon.inventory, listed, counts, lexicon.sources[rows], lexicon.scores.take(rows)
    )


def words_a_second(nlp: spacy.Language, lines: list[str]) -> float:
    docs = list(nlp.tokenizer.pipe(lines))
    return sum(map(len, docs)) / seconds(lambda: list(nlp.pipe(docs)))


def rulers(lexicon: Lexicon, lines: list[str], path: Path) -> None:
    """Print the speed of our ruler beside the stock AttributeRuler, as the best of three runs.

    The two take turns. Loading the lexicon before each run empties our caches.
    """
    write_lexicon(lexicon, path)
    ours, stock = spacy.blank("en"), spacy.blank("en")
    ruler, patterns = ours.add_pipe("posinduce_ruler"), to_patterns(lexicon)
    stock.add_pipe("attribute_ruler").add_patterns(patterns)
    runs = []
    for _ in range(3):
        load = seconds(lambda: ruler.initialize(lexicon=path))
        runs.append([words_a_second(ours, lines), words_a_second(stock, lines[::100])])
    fast, slow = np.max(runs, axis=0)
    print(
        f"Ruler, {len(lexicon):,} words in {len(patterns)} patterns: "
        f"{fast:,.0f} words/s, {fast / slow:.0f}x stock; loads in {load:.2f} s"
    )


def layer(pipelines: tuple[str, ...], lines: list[str]) -> None:
    """Print the speed of a pipeline with the lexicon layer beside one without, best of three.

    Each run loads its pipeline afresh, so that the caches start empty.
    """
    runs = [[words_a_second(spacy.load(path), lines) for path in pipelines] for _ in range(3)]
    without, with_lexicon = np.max(runs, axis=0)
    print(f"Layer: {with_lexicon:,.0f} words/s, {1 - with_lexicon / without:.1%} slower than None")


def start_up() -> None:
    runs = [
        [
            float(subprocess.check_output([PYTHON, "-c", START_UP, state]))
            for state in ("hidden", "shown")
        ]
        for _ in range(5)
    ]
    hidden, shown = np.min(runs, axis=0)
    print(f"Import and spacy.blank: {shown:.3f} s, {shown / hidden - 1:.1%} slower than without us")


def main(text: str, lexicon: str, *pipelines: str) -> None:
    lines, entries = list(islice(read_lines(Path(text)), 40_000)), read_lexicon(lexicon)
    with tempfile.TemporaryDirectory() as scratch:
        for size in (100_000, 1_000_000):
            rulers(resized(entries, size), lines, Path(scratch, "lexicon"))
    layer(pipelines, lines[:2000])
    start_up()


if __name__ == "__main__":
    main(*sys.argv[1:])
