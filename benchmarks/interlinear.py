"""Reading and writing each interlinear format, beside the same for a tenth of the text.

python benchmarks/interlinear.py GLOSSED
"""

import gc
import logging
import sys
import tempfile
import time
from pathlib import Path

from spacy_posinduce.formats.reading import read_document
from spacy_posinduce.formats.registry import FORMATS


def main(glossed: str, scratch: Path) -> None:
    logging.disable(logging.WARNING)
    phrases = read_document(Path(glossed), None).phrases
    for row in (row for row in FORMATS if row.new_document):
        seconds = []
        for times in (1, 10):
            path = scratch / f"{row.name}-{times}"
            path.write_bytes(row.new_document(path, phrases * times, "xx").to_bytes())
            gc.collect()
            start = time.perf_counter()
            document = read_document(path, None)
            document.fill(document.phrases)
            document.to_bytes()
            seconds.append(time.perf_counter() - start)
        size = f"{len(document.phrases):,} sentences, {path.stat().st_size / 1e6:.0f} MB"
        print(f"| {row.name} | {size} | {seconds[1]:.1f} s | {seconds[1] / seconds[0]:.1f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(*sys.argv[1:], Path(name))
