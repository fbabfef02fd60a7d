"""What look-alike marks cost a pipeline, and what some given arcs gain it.

python benchmarks/robustness.py PIPELINE TEST.conllu
"""

import sys
from pathlib import Path
from random import Random
from statistics import fmean

from spacy.language import Language

from spacy_posinduce.annotation.analysis import AnalysisOptions, analyse
from spacy_posinduce.annotation.loading import load_pipeline
from spacy_posinduce.annotation.passages import split_passages
from spacy_posinduce.evaluation.pipelines import raw_text
from spacy_posinduce.evaluation.ud_measures import score_records
from spacy_posinduce.formats.annotated.conllu import Record, Token, read_records
from spacy_posinduce.ml.blas import use_numpy_blas

# Typewriter marks become printed ones, and the other way round.
SWAPS = str.maketrans("'’‘\"“”„«»-–—", '’\'\'”"""""‐-–')
GIVEN_SHARE = 0.3


def swapped(record: Record) -> Record:
    words, multiwords = (
        [token._replace(form=token.form.translate(SWAPS)) for token in tokens]
        for tokens in (record.words, record.multiwords)
    )
    comments = [line.translate(SWAPS) for line in record.comments]
    return record._replace(words=words, multiwords=multiwords, comments=comments)


def raw_las(nlp: Language, gold: list[Record]) -> float:
    found = analyse(nlp, split_passages(raw_text(gold), lambda: nlp))
    return score_records(gold, list(found))["las"]


def other_heads_right(nlp: Language, gold: list[Record]) -> tuple[float, float]:
    """Give the parser some gold arcs, and score the heads of the other words.

    Return the percentage that are right without the given arcs, and with them.
    """
    rng, keep = Random(0), AnalysisOptions(keep=True)

    def as_given(word: Token) -> Token:
        is_given = rng.random() < GIVEN_SHARE
        return (
            Token(word.form, head=word.head, deprel=word.deprel) if is_given else Token(word.form)
        )

    given = [Record(list(map(as_given, record.words))) for record in gold]

    def right(found: list[Record]) -> float:
        columns = (
            [word for record in own for word in record.words] for own in (given, found, gold)
        )
        return 100 * fmean(
            b.head == c.head for a, b, c in zip(*columns, strict=True) if a.head is None
        )

    without = right(list(analyse(nlp, gold)))
    return without, right(list(analyse(nlp, given, keep)))


def main(pipeline: str, test: str) -> None:
    nlp, gold = load_pipeline(pipeline), list(read_records(Path(test)))
    before, after = raw_las(nlp, gold), raw_las(nlp, list(map(swapped, gold)))
    print(f"LAS from raw text: {before:.2f}, and with look-alikes {after:.2f}")
    without, given = other_heads_right(nlp, gold)
    print(f"Other heads right: {without:.1f}, and with {GIVEN_SHARE:.0%} of arcs given {given:.1f}")


if __name__ == "__main__":
    with use_numpy_blas():
        main(*sys.argv[1:])
