"""Copy a treebank and its text with their letters swapped, so that no encoder can know them.

python benchmarks/enciphered.py TREEBANK TEXT DATA

It writes DATA/ud/xx_enciphered and DATA/text/xx.txt, for `posinduce experiment --data DATA`.
"""

import sys
from pathlib import Path
from random import Random

from spacy_posinduce.files.atomic import write_lines
from spacy_posinduce.files.decoding import read_lines
from spacy_posinduce.formats.annotated.conllu import Record, write_records
from spacy_posinduce.formats.hints import Hints
from spacy_posinduce.treebanks.splits import read_splits


def cipher(records: list[Record]) -> dict[int, str]:
    """Pair each letter of the sentences with another of them at random, keeping its case."""
    letters = sorted({c for record in records for c in record.text().lower() if c.isalpha()})
    pairs = dict(zip(letters, Random(0).sample(letters, len(letters)), strict=True))
    capitals = {a.upper(): b.upper() for a, b in pairs.items() if len(a.upper() + b.upper()) == 2}
    return str.maketrans(pairs | capitals)


def enciphered(record: Record, table: dict[int, str]) -> Record:
    words = [
        word._replace(form=word.form.translate(table), lemma=word.lemma.translate(table))
        for word in record.words
    ]
    ranges = [token._replace(form=token.form.translate(table)) for token in record.multiwords]
    return Record(words, ranges)


def main(treebank: Path, text: Path, data: Path) -> None:
    splits = read_splits([treebank], Hints())
    table = cipher(splits["train"])
    for name, records in splits.items():
        path = data / "ud/xx_enciphered" / f"xx_enciphered-ud-{name}.conllu"
        write_records(path, (enciphered(record, table) for record in records))
    write_lines(data / "text/xx.txt", (line.translate(table) for line in read_lines(text)))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
