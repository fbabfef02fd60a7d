"""Treebanks that are not finished, and not tidy."""

from pathlib import Path

import pytest
import spacy
import toy_treebank
from conftest import run_all
from reading import counts, load, readings, save
from spacy.tokens import DocBin

from spacy_posinduce import InputError
from spacy_posinduce.cli import app
from spacy_posinduce.evaluation.measures import caveat
from spacy_posinduce.evaluation.pipelines import score_analyses
from spacy_posinduce.formats.annotated.conllu import (
    Record,
    Token,
    format_record,
    read_records,
    write_records,
)
from spacy_posinduce.formats.hints import Hints
from spacy_posinduce.formats.seeds.entries import Kind
from spacy_posinduce.lexicon.seeds.corrections import with_sentences
from spacy_posinduce.lexicon.seeds.merging import Part
from spacy_posinduce.lexicon.storage import read_treebank_lexicon
from spacy_posinduce.training.corpora import write_docbin
from spacy_posinduce.treebanks.splits import describe, read_splits


def conllu(*words):
    return format_record(Record(list(words))) + "\n"


def test_every_annotated_word_is_in_the_seed(tmp_path):
    text = conllu(Token("a", "DET"), Token("fee", "NOUN"), Token("a", "DET"), Token("b"))
    assert readings(load(tmp_path, text)) == {"a": "DET", "fee": "NOUN"}
    assert list(read_treebank_lexicon([save(tmp_path, text)], min_count=2)) == ["a"]


def test_a_question_mark_is_no_answer_and_a_typo_gets_a_suggestion(tmp_path):
    assert list(load(tmp_path, conllu(Token("a", "DET"), Token("b", "?")))) == ["a"]
    with pytest.raises(InputError, match=r"line 2: .*did you mean VERB"):
        load(tmp_path, conllu(Token("a", "DET"), Token("b", "VREB")))


def test_conllu_from_a_spreadsheet(tmp_path):
    rest = "\t_" * 6
    rows = ['"# text = a, ""b"' + "\t" * 9, f"1\ta\t_\tDET{rest}", f'2\t","\t_\tPUNCT{rest}']
    rows += [f'3\t""""\t_\tPUNCT{rest}', "\t" * 9, f"1\ta\t_\tDET{rest}"]
    path = save(tmp_path, "\r\n".join(rows), "a.conllu")
    first, second = read_records(path)
    assert (first.forms(), first.comment("text"), second.forms()) == (
        ["a", ",", '"'],
        'a, "b',
        ["a"],
    )
    assert counts(load(tmp_path, path.read_bytes()), "a") == {"DET": 2}


def test_only_annotated_cells_are_scored_and_they_are_counted():
    found = [Token("a", "DET", head=2, deprel="det"), Token("b", "NOUN", head=0, deprel="root")]
    found += [Token(form, "ADJ", head=2, deprel="amod") for form in "cd"]
    gold = [found[0], Token("b", "VERB"), Token("c"), Token("d", head=1, deprel="amod")]
    scores = score_analyses([Record(found)], [Record(gold)], [False] * 4)
    for table, tag in (("all", "pos"), ("gold_words", "upos")):
        assert (scores[table][tag], scores[table]["las"]) == (50, 50)
    assert "Only the 2 annotated words count, and 2 are blank" in caveat(scores)
    assert "only 1 gold" in caveat(scores)
    assert describe([Record(gold), Record([found[0]._replace(deprel="")])]) == (
        "2 sentences (5 words), 1 with trees; 2 words with no tag"
    )


def test_blank_cells_teach_nothing(trained, tmp_path):
    nlp = spacy.load(trained)

    def losses(words):
        write_docbin(tmp_path / "a.spacy", [words])
        examples = list(spacy.training.Corpus(tmp_path / "a.spacy")(nlp))
        return nlp.update(examples, sgd=False)

    blank = list(map(Token, ["ta", "zzz", "qqqdus"]))
    assert not any(losses(blank).values())
    tagged = losses([blank[0]._replace(upos="VERB"), *blank[1:]])
    attached = losses([blank[0]._replace(head=3), *blank[1:]])
    assert tagged["tagger"] > 0 == tagged["parser"] and attached["parser"] > 0 == attached["tagger"]


def test_typos_and_their_parts_teach_no_lemma(tmp_path):
    words = [Token("Ann", "PROPN", head=0, deprel="root", lemma="Annabel")]
    words += [Token("abel", "X", head=1, deprel="goeswith", lemma="x")]
    words += [Token("teh", "DET", "", "Typo=Yes", 1, "det", lemma="the")]
    words += [Token("cats", "NOUN", head=1, deprel="conj", lemma="cat")]
    write_docbin(tmp_path / "a.spacy", [words])
    (doc,) = DocBin().from_disk(tmp_path / "a.spacy").get_docs(spacy.blank("xx").vocab)
    assert [token.lemma_ for token in doc] == ["", "", "", "cat"]
    assert list(load(tmp_path, conllu(*words)).lemmas.given.values()) == ["cat"]


def test_a_sheet_adds_to_the_sentences_tags_and_corrects_their_lemmas(tmp_path, caplog):
    words = [Token("fee", "NOUN", "", "Number=Sing", lemma="fe"), Token("run", "NOUN", lemma="run")]
    sheet = load(tmp_path, "word\tpos\tlemma\nfee\tNOUN\tfee\nrun\tVERB\t\n")
    seed = with_sentences([Part("sheet", Kind.TABLE, sheet)], load(tmp_path, conllu(*words * 2)))
    assert readings(seed) == {"fee": "NOUN|Number=Sing", "run": "NOUN VERB"}
    assert seed.lemma("fee", "POS=NOUN|Number=Sing") == "fee"
    assert "tag 1 word differently: run" in caplog.text


def test_a_folders_files_are_known_by_their_content(tmp_path, caplog):
    for size, name in enumerate(["a.conllu", "b.conll", "new/c.txt", "my-test.conllu"], 1):
        write_records(tmp_path / name, toy_treebank.records(size))
    save(tmp_path, "What is left to do this week.", "notes.txt")
    splits = read_splits([tmp_path], Hints())
    assert [len(splits[name]) for name in ("train", "dev", "test")] == [6, 0, 4]
    assert "notes.txt" in caplog.text
    assert len(read_splits([tmp_path / "b.conll"], Hints())["train"]) == 2


def test_the_project_trains_on_all_of_a_small_treebank_and_cross_validates(
    tmp_path, monkeypatch, capsys
):
    records = toy_treebank.records(12)
    records[4:] = [
        r._replace(words=[w._replace(head=None, deprel="") for w in r.words]) for r in records[4:]
    ]
    write_records(tmp_path / "few.conllu", records)
    write_records(tmp_path / "other/train.conllu", toy_treebank.records(10, seed=3))
    app(["init", str(tmp_path / "project")], standalone_mode=False)
    monkeypatch.chdir(tmp_path / "project")
    run_all(
        treebank="../few.conllu", support="../other", conditions="propagation", max_steps=2, jobs=1
    )
    assert len(list(read_records(Path("corpus/train.conllu")))) == 12
    printed = " ".join(capsys.readouterr().out.split())
    assert "cross-validation" in printed and "LAS" in printed and "rests on only" in printed
    assert len(spacy.load("training/propagation-0").meta["sources"]) == 1
