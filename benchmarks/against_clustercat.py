"""Our commands beside ClusterCat, as whole processes with two threads each.

python benchmarks/against_clustercat.py CLUSTERCAT TEXT ENGLISH_TREEBANK
"""

import sys
import tempfile
from pathlib import Path

from processes import POSINDUCE, measure, show

from spacy_posinduce import read_lexicon
from spacy_posinduce.corpus.sources import Text, read_sentences
from spacy_posinduce.evaluation.protocol import cluster_scorer, gold_files
from spacy_posinduce.files.atomic import write_lines
from spacy_posinduce.files.decoding import read_lines
from spacy_posinduce.tokenizing.segmenter import Segmenter
from spacy_posinduce.tokenizing.tokenization import Tokenization


def write_tokenised(text: Path, treebank: list[Path], path: Path) -> None:
    """Write the text and the treebank's sentences with spaces between tokens, for ClusterCat."""
    segmenter, known = Segmenter(Tokenization("en")), {}

    def split(chunk: str) -> str:
        return known.get(chunk) or known.setdefault(chunk, " ".join(segmenter.tokens(chunk)))

    lines = [" ".join(map(split, line.split())) for line in read_lines(text)]
    write_lines(path, [*lines, *map(" ".join, read_sentences(Text(treebank)))])


def main(clustercat: Path, text: Path, folder: Path, scratch: Path) -> None:
    treebank, tokens, out = gold_files([folder]), scratch / "tokens.txt", scratch / "out.tsv"
    write_tokenised(text, treebank, tokens)
    score = cluster_scorer(treebank, "xpos", None)

    def v() -> float:
        return score(read_lexicon(out))["without_punctuation"]["v"]

    peer = measure(clustercat, "--in", tokens, "--out", out, "--classes", 256, "--threads", 2)
    peer_v, common = v(), ["--jobs", 2, "-o", out]
    exchange = ["cluster", "--method", "exchange", "-k", 256, "--tokenized", "--text", tokens]
    ours = measure(*POSINDUCE, *exchange, *common)
    show("256 exchange classes", ours, peer, f"V {v():.1f} against {peer_v:.1f}")
    seed, raw = scratch / "seed.tsv", ["--text", text, "--lang", "en"]
    measure(*POSINDUCE, "seed", next(folder.glob("*train.conllu")), "-o", seed)
    native = ["--jobs", 2, "-o", scratch / "out.lexicon"]
    ours = measure(*POSINDUCE, "propagate", "--seed", seed, *raw, *native)
    show("`propagate`, to a native lexicon", ours, peer)
    for command in (["propagate", "--seed", seed], ["cluster"], ["bootstrap", "--seed", seed]):
        show(f"`{command[0]}`, to a table", measure(*POSINDUCE, *command, *raw, *common), peer)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(*map(Path, sys.argv[1:]), Path(name))
