"""A first `train` with an encoder, and the next after 20 more sentences, beside those with none.

python benchmarks/encoder.py ENCODER TRAIN.conllu TEXT SUPPORT...

The support is encoded and learnt from beforehand, since that is done once for all languages.
"""

import sys
import tempfile
from pathlib import Path

from processes import POSINDUCE, measure, show

from spacy_posinduce.formats.annotated.conllu import read_records, write_records

SENTENCES = 20


def main(scratch: Path, encoder: str, train: str, text: str, *support: str) -> None:
    records, treebank = list(read_records(Path(train))), scratch / Path(train).name
    command = [*POSINDUCE, "train", "--treebank", treebank, "-o", scratch / "pipeline"]
    command += [part for name in support for part in ("--support", name)]
    write_records(treebank, records[:5])
    # The support is its own text here, so that the encoder is found to know the language.
    once = measure(*command, "--encoder", encoder, "--text", support[0], cache=scratch / "with")
    print(f"Encoding the support and learning from it: {once.seconds:.0f} s", flush=True)
    for work, size in {"The first": SENTENCES, "Again": 2 * SENTENCES}.items():
        write_records(treebank, [records[i * len(records) // size] for i in range(size)])
        ours = measure(*command, "--text", text, "--encoder", encoder, cache=scratch / "with")
        show(work, ours, measure(*command, "--text", text, cache=scratch / "with"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name), *sys.argv[1:])
