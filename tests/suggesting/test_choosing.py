"""Which sentences are worth correcting, and knowing a model's output from a person's."""

import toy_treebank

from spacy_posinduce.formats.annotated.conllu import Record, Token, read_records
from spacy_posinduce.formats.annotated.model_mark import is_uncorrected
from spacy_posinduce.formats.annotated.sentence_keys import record_key
from spacy_posinduce.suggesting.choosing import choose_sentences


def sentence(text, confidence):
    return Record([Token(form, misc=f"HeadConf={confidence}") for form in text.split()])


def test_the_doubtful_come_first_and_then_those_of_another_kind():
    records = [
        sentence("a b c d e f g h i j k l", 0.7),  # more errors in all, and fewer for its length
        sentence("m n o p q", 0.5),
        sentence("q p o n m", 0.51),
        sentence("r s t u v", 0.6),
        sentence("m n o p q", 0.5),
        sentence("1 2 3 4 5", 0.1),
        sentence("w x", 0.1),
    ]
    assert choose_sentences(records, 4, ()) == [1, 3, 2, 0]
    assert choose_sentences(records, 1, {record_key(sentence("M nop q", 1))}) == [2]


def test_suggested_sentences_are_new_and_a_corrected_file_is_not_written_over(
    cli, trained, full_data, tmp_path
):
    known = list(read_records(full_data / "treebank/xx_toy-ud-train.conllu"))[:30]
    new = toy_treebank.records(8, seed=77)
    (tmp_path / "a.txt").write_text("\n".join(r.text() for r in known + new), encoding="utf-8")
    command = [
        "suggest",
        "--pipeline",
        trained,
        "--text",
        "a.txt",
        "--sentences",
        5,
        "-o",
        "b.conllu",
    ]
    cli(*command)
    found = list(read_records(tmp_path / "b.conllu"))
    assert len({r.text() for r in found} & {r.text() for r in new}) == 5
    assert all(is_uncorrected(r) and r.words[0].deprel and r.comment("sent_id") for r in found)
