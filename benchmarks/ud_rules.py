"""The errors that UD's validator finds in a pipeline's output, and what given tags add to LAS.

python benchmarks/ud_rules.py PIPELINE TEST.conllu

Needs `udvalidate` on PATH, from the extra `test`.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import spacy
from spacy.language import Language

from spacy_posinduce import annotate
from spacy_posinduce.evaluation.pipelines import raw_text
from spacy_posinduce.evaluation.ud_measures import score_records
from spacy_posinduce.formats.annotated.conllu import Record, Token, read_records, write_records


def count_errors(nlp: Language, gold: list[Record], output: Path) -> None:
    annotate(nlp, "".join(raw_text(gold)), plain=True, output=output)
    command = ["udvalidate", "--lang", "ud", "--level", "3", "--max-err", "0", output]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    errors = len(re.findall(r"\[L\d (?!WARNING)", done.stdout + done.stderr))
    assert bool(errors) == bool(done.returncode), done.stderr
    print(f"{errors} errors in {len(list(read_records(output))):,} sentences of raw text")


def give_tags(nlp: Language, gold: list[Record], given: Path, output: Path) -> None:
    words = ([Token(w.form, upos=w.upos, feats=w.feats) for w in record.words] for record in gold)
    write_records(given, map(Record, words, (record.multiwords for record in gold)))
    for name, keep in (("gold words", False), ("gold tags and features", True)):
        annotate(nlp, given, keep=keep, output=output)
        print(f"LAS from {name}: {score_records(gold, list(read_records(output)))['las']:.1f}")


if __name__ == "__main__":
    nlp, gold = spacy.load(sys.argv[1]), list(read_records(Path(sys.argv[2])))
    with tempfile.TemporaryDirectory() as scratch:
        count_errors(nlp, gold, Path(scratch, "raw.conllu"))
        give_tags(nlp, gold, Path(scratch, "given.conllu"), Path(scratch, "kept.conllu"))
