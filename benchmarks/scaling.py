"""`posinduce propagate` with ten times the tokens, and with ten times the vocabulary.

The text is generated: 50 endings, each its own reading, with 100 attributes among them.

python benchmarks/scaling.py
"""

import string
import tempfile
from itertools import islice, product
from pathlib import Path

import numpy as np
from processes import POSINDUCE, Cost, measure

from spacy_posinduce.files.atomic import write_lines

ENDINGS = ["".join(pair) for pair in product("aeiou", "klmnprstvz")]
FORMS_A_STEM = 5
SEED_WORDS = 3000


def generate(n_words: int, n_tokens: int, repeats: int, folder: Path) -> None:
    """Write a generated text.txt and seed.tsv into the folder.

    Every word occurs, and the other tokens follow Zipf's law. The text is written `repeats` times,
    which adds tokens but no bigrams.
    """
    rng = np.random.default_rng(0)
    stems = [
        "".join(s[::-1])
        for s in islice(product(string.ascii_lowercase, repeat=5), n_words // FORMS_A_STEM)
    ]
    words = np.array([stems[i // FORMS_A_STEM] + ENDINGS[i % 50] for i in range(n_words)], object)
    drawn = (n_words ** rng.random(n_tokens - n_words)).astype(int) - 1
    tokens = rng.permutation(np.concatenate([np.arange(n_words), drawn])).reshape(-1, 10)
    tokens = np.take_along_axis(tokens, np.argsort(tokens % 50), axis=1)
    write_lines(folder / "text.txt", list(map(" ".join, words[tokens])) * repeats)
    write_lines(
        folder / "seed.tsv", (f"{words[i]}\tA={i % 50}|B={i % 50}" for i in range(SEED_WORDS))
    )


def run(n_words: int, n_tokens: int, repeats: int, base: Cost | None = None) -> Cost:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        generate(n_words, n_tokens, repeats, folder)
        inputs = ["--text", folder / "text.txt", "--tokenized", "--seed", folder / "seed.tsv"]
        cost = measure(*POSINDUCE, "propagate", *inputs, "-o", folder / "lexicon")
    ratio = cost.seconds / (base or cost).seconds
    print(
        f"| {n_words:,} | {n_tokens * repeats:,} "
        f"| {cost.seconds:.1f} s | {ratio:.1f}x | {cost.gigabytes:.2f} GB |",
        flush=True,
    )
    return cost


if __name__ == "__main__":
    smallest = run(100_000, 1_000_000, 1)
    run(100_000, 1_000_000, 10, smallest)
    run(1_000_000, 10_000_000, 1, smallest)
