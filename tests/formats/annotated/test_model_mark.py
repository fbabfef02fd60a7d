"""Telling a model's cells from a person's."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_posinduce.formats.annotated.conllu import Multiword, Record, Token, read_records
from spacy_posinduce.formats.annotated.model_mark import (
    filled_cells,
    is_uncorrected,
    marked,
    model_cells,
    warn_of_uncorrected,
    without_model_cells,
)

WORD = Token("ta", "DET", "D", "A=B|C=D", 0, "root", 7, "ta", "Gloss=the|Ref=2")
RECORD = Record([WORD] * 5, [Multiword(1, 3, "tata")], ["# sent_id = 1", "# text = ta", "# a = b"])


def with_word(record, **cells):
    return record._replace(words=[WORD._replace(**cells), *record.words[1:]])


def with_comment(record, comment):
    return record._replace(comments=[*record.comments, comment])


def test_any_edit_makes_a_sentence_a_persons():
    record = marked(RECORD)
    assert is_uncorrected(record) and not is_uncorrected(RECORD)
    cells = dict.fromkeys(["form", "lemma", "upos", "xpos", "feats", "deprel", "deps", "misc"], "x")
    edited = [with_word(record, **{name: value}) for name, value in (cells | {"head": 2}).items()]
    edited += [with_comment(record, "# text_en = the"), record._replace(multiwords=[])]
    edited += [record._replace(multiwords=[Multiword(1, 3, "tata", "Gloss=x")])]
    edited += [record._replace(empty_nodes=["1.1\tx"])]
    assert not any(is_uncorrected(r) or model_cells(r) for r in edited)


def test_what_an_editor_does_on_saving_is_no_edit():
    mark = marked(RECORD).comments[-1].replace(" = ", "=")
    comments = [mark, "#a=b", "# timestamp = 5", "# text = ta", "# newpar", "# sent_id = x"]
    saved = with_word(RECORD, misc="Ref=2|TokenRange=0:2|Gloss=the", feats="C=D|A=B")
    assert is_uncorrected(saved._replace(comments=comments))


@given(st.sets(st.sampled_from(sorted(filled_cells(RECORD))), min_size=1, max_size=29))
def test_a_mark_names_just_the_models_cells(cells):
    record = marked(RECORD, cells)
    assert model_cells(record) == cells and not is_uncorrected(record)
    assert filled_cells(without_model_cells(record)) == filled_cells(RECORD) - cells


def test_the_cells_are_listed_by_column_and_the_list_is_checked_too():
    record = marked(RECORD, {("head", 1), ("head", 2), ("head", 3), ("head", 5), ("lemma", 2)})
    assert record.comments[-1].endswith(" LEMMA:2 HEAD:1-3,5")
    assert not model_cells(record._replace(comments=[*RECORD.comments, record.comments[-1] + "9"]))


def test_a_released_mark_is_understood_but_gives_up_no_cell():
    (record,) = read_records(Path(__file__).parents[2] / "released/v1-annotated/a.conllu")
    assert is_uncorrected(record) and without_model_cells(record) == record
    assert not is_uncorrected(record._replace(words=record.words[1:]))


@pytest.mark.parametrize(
    ("cells", "said"), [(None, "1 sentence uncorrected"), ({("head", 2)}, "a model filled 1 cell")]
)
def test_training_is_told_what_nobody_has_checked(cells, said, caplog):
    warn_of_uncorrected([RECORD, marked(RECORD, cells)], Path("a"))
    (message,) = caplog.messages
    assert said in message and "line 7" in message
