"""`posinduce annotate` beside UDPipe 1, from raw text to CoNLL-U, as whole processes on one core.

python benchmarks/annotating.py PIPELINE TRAIN.conllu TEXT UDPIPE_MODEL

Needs `pip install ufal.udpipe`. UDPIPE_MODEL is trained first if there is no such file.
"""

import sys
import tempfile
from pathlib import Path

from processes import POSINDUCE, PYTHON, Cost, measure, show
from ufal import udpipe

from spacy_posinduce.files.atomic import write_bytes, write_lines
from spacy_posinduce.files.decoding import read_lines
from spacy_posinduce.formats.annotated.conllu import read_conllu

CHUNKS = 100_000
# The default models for the tokenizer, tagger and parser, but fewer passes: only speed is compared.
BRIEFLY = ("epochs=10", "iterations=3", "iterations=1")
PEER = """
import sys
from ufal.udpipe import Model, Pipeline
model = Model.load(sys.argv[1])
pipeline = Pipeline(model, "tokenize", Pipeline.DEFAULT, Pipeline.DEFAULT, "conllu")
text = open(sys.argv[2], encoding="utf-8").read().replace("\\n", "\\n\\n")
open(sys.argv[3], "w", encoding="utf-8").write(pipeline.process(text))
"""


def train_udpipe(train: Path, model: Path) -> None:
    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText(train.read_text(encoding="utf-8"))
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    write_bytes(
        model, udpipe.Trainer.train("morphodita_parsito", sentences, udpipe.Sentences(), *BRIEFLY)
    )


def write_start(text: Path, chunks: int, path: Path) -> Path:
    """Copy the text's first lines, about `chunks` words of them, to `path`, and return it."""
    lines = []
    for line in read_lines(text):
        lines.append(line)
        if (chunks := chunks - len(line.split())) <= 0:
            break
    write_lines(path, lines)
    return path


def main(pipeline: Path, train: Path, text: Path, model: Path, scratch: Path) -> None:
    if not model.exists():
        train_udpipe(train, model)
    short, long = (write_start(text, n, scratch / f"{n}.txt") for n in (CHUNKS, 10 * CHUNKS))
    output = scratch / "out.conllu"

    def annotate(path: Path) -> Cost:
        return measure(*POSINDUCE, "annotate", pipeline, "--text", path, "--jobs", 1, "-o", output)

    def words() -> int:
        return sum(map(len, read_conllu(output)))

    peer, ours = measure(PYTHON, "-c", PEER, model, short, output), annotate(short)
    show("Beside UDPipe 1", ours, peer, f"{(few := words()):,} words")
    longer = annotate(long)
    print(
        f"{(many := words()):,} words: {longer.seconds / ours.seconds:.1f} times as long, "
        f"in {longer.gigabytes / ours.gigabytes:.2f} times the memory, "
        f"at {many / longer.seconds / (few / peer.seconds):.1f} times UDPipe's words a second"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(*map(Path, sys.argv[1:]), Path(name))
