"""UDPipe 1, with its defaults, on the samples of `posinduce experiment few-sentences`.

python benchmarks/udpipe_few_sentences.py experiments/hu_szeged-held-out-20-seed-1 ...
"""

import sys
import tempfile
from pathlib import Path
from statistics import fmean

from ufal import udpipe

from spacy_posinduce.evaluation.ud_measures import score_records
from spacy_posinduce.formats.annotated.conllu import read_records
from spacy_posinduce.project.workspace import Workspace


def sentences_of(path: Path) -> udpipe.Sentences:
    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText(path.read_text(encoding="utf-8"))
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.push_back(sentence)
    return sentences


def score(workspace: Workspace, scratch: Path) -> dict[str, float]:
    """Train UDPipe on a workspace's training split, and score it on the test split's gold words."""
    default, none = udpipe.Trainer.DEFAULT, udpipe.Trainer.NONE
    train = sentences_of(workspace.conllu("train"))
    trained = udpipe.Trainer.train(
        "morphodita_parsito", train, udpipe.Sentences(), none, default, default
    )
    (scratch / "model").write_bytes(trained)
    model = udpipe.Model.load(str(scratch / "model"))
    pipeline = udpipe.Pipeline(model, "conllu", default, default, "conllu")
    test = workspace.conllu("test")
    (scratch / "found").write_text(pipeline.process(test.read_text("utf-8")), "utf-8")
    return score_records(list(read_records(test)), list(read_records(scratch / "found")))


def main(folders: list[str], scratch: Path) -> None:
    scores = {folder: score(Workspace(Path(folder)), scratch) for folder in folders}
    mean = {name: fmean(each[name] for each in scores.values()) for name in ("upos", "las")}
    for folder, found in (scores | {"mean": mean}).items():
        print(f"| {folder} | {found['upos']:.1f} UPOS | {found['las']:.1f} LAS |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(sys.argv[1:], Path(name))
