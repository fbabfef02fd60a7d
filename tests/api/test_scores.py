"""What `train` says of its scores and its inputs can be trusted."""

import io

import pytest
import toy_treebank
from reading import save

from spacy_posinduce import InputError, evaluate, train
from spacy_posinduce.api import training
from spacy_posinduce.corpus.sources import Text
from spacy_posinduce.formats.annotated.conllu import (
    NO_SPACE_AFTER,
    Multiword,
    Record,
    Token,
    write_records,
)
from spacy_posinduce.tokenizing.segmenter import Segmenter
from spacy_posinduce.training import cross_validation
from spacy_posinduce.training.preparation import prepare
from spacy_posinduce.treebanks.copies import number_sentences
from spacy_posinduce.treebanks.fetch import fetch_treebank
from spacy_posinduce.treebanks.splits import hold_out

RECORDS = toy_treebank.records(30, seed=4)


def sentence(*forms):
    return Record([Token(form, "NOUN") for form in forms])


def with_words(records, **cells):
    return [Record([word._replace(**cells) for word in record.words]) for record in records]


def prepared(records):
    return prepare({"train": records, "dev": [], "test": []}, [], Text([]))


def test_copies_may_differ_in_case_tokens_and_punctuation():
    records = [sentence("Don't", "go", "."), sentence("go"), sentence("do", "n’t", "go")]
    assert number_sentences([*records, sentence("?"), sentence("!")]) == [0, 1, 0, 2, 3]


def test_copies_share_a_fold_and_a_split():
    twice = [sentence(f"w{i}", *"abcdefghij") for i in range(501) for _ in range(2)]
    splits = hold_out({"train": twice, "dev": [], "test": []}, ["dev", "test"])
    names = [{record.words[0].form for record in records} for records in splits.values()]
    assert list(map(len, names)) == [401, 50, 50] and len(set.union(*names)) == 501
    folds = cross_validation._make_folds(prepared(twice[:8])[0], 2)
    held_out = [" ".join(record.words[0].form for record in fold.held_out) for fold in folds]
    assert held_out == ["w0 w0 w2 w2", "w1 w1 w3 w3"]


@pytest.mark.parametrize("has_text", [True, False])
def test_a_folds_tokenizer_knows_nothing_of_the_fold(has_text):
    words = [Token("a", "ADP"), Token("el", "DET"), Token("x", "X", misc=NO_SPACE_AFTER)]
    records = [Record([*words, Token(".", "PUNCT")], [Multiword(0, 2, "zu")]), sentence("b", "c")]
    data, _ = prepared(records)
    data = data if has_text else type(data)(data.splits, data.corpus, data.sample)
    folds = cross_validation._make_folds(data, 2)
    assert [Segmenter(f.tokenization).words(["zu"]) for f in folds] == [[("zu",)], [("a", "el")]]


def test_a_folds_seed_loses_the_copies_that_came_as_seeds(monkeypatch):
    monkeypatch.setattr(cross_validation, "make_lexicon", lambda corpus, seed, *_, **__: seed)
    held_out, other = sentence("a", "b"), sentence("c")
    data, seed = prepared([held_out, other, held_out])
    left = cross_validation.propagate_without(data, seed, [held_out], [held_out, other])
    assert list(left) == ["c"]


def test_the_summary_leads_with_raw_text_and_counts_each_input(tmp_path, caplog):
    slip = RECORDS[6]._replace(
        words=[w._replace(deprel=w.deprel.replace("nsubj", "nsbj")) for w in RECORDS[6].words]
    )
    write_records(tmp_path / "own/a.conllu", RECORDS[:5])
    write_records(tmp_path / "own/b.conllu", [RECORDS[0], slip])
    write_records(tmp_path / "own/test.conllu", [RECORDS[7], RECORDS[1], RECORDS[8]])
    write_records(tmp_path / "other/xx_o-ud-train.conllu", RECORDS[10:14])
    write_records(tmp_path / "other/xx_o-ud-test.conllu", RECORDS[14:21])
    given = {"treebank": tmp_path / "own", "support": tmp_path / "other"}
    given["text"] = [save(tmp_path, "ta un ta", "one.txt"), save(tmp_path, "un ta", "two.txt")]
    nlp = train(**given, folds=2, max_steps=1, jobs=1, summary=(stream := io.StringIO()))
    lines = stream.getvalue().replace(f"{tmp_path}/", "").splitlines()
    assert "test split, from raw text" in lines[3] and "copies of 1 of these 3" in lines[3]
    assert "cross-validation, from raw text: Sentences" in lines[4]
    for start, end in [
        ("5 sentences", "in own/a.conllu"),
        ("2 sentences", "in own/b.conllu; 1 likely slip, named above"),
        ("nothing in own/test.conllu", "3 sentences held out as test"),
        ("among those, 1 duplicate", ""),
        ("3 words of text in one.txt", ""),
        ("support: 4 of the 11 trees of xx_o", "`--support other/xx_o-ud-test.conllu`"),
    ]:
        assert any(line.startswith(f"- {start}") and line.endswith(end) for line in lines), start
    assert (
        f"test.conllu, line {len(RECORDS[7].words) + len(RECORDS[7].multiwords) + 6}" in caplog.text
    )
    assert "nsbj" not in nlp.get_pipe("parser").labels
    assert evaluate(nlp, tmp_path / "own/a.conllu")["scored"]["copies"] == 5


def test_an_input_that_teaches_nothing_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(training, "make_lexicon", lambda *_, **__: pytest.fail("work began"))
    monkeypatch.chdir(tmp_path)
    for name, records in {
        "good": RECORDS[:6],
        "held": RECORDS[6:9],
        "same": RECORDS[:1] * 6,
        "wordless": with_words(RECORDS[:2], form="_"),
        "bare": [Record([Token("ta"), Token("un")])],
        "fine": with_words(RECORDS[:6], upos=""),
    }.items():
        write_records(tmp_path / f"{name}.conllu", records)
    for change, message in [
        *[
            ({o: "wordless.conllu"}, "wordless.conllu: its words")
            for o in ("support", "seed", "dev")
        ],
        ({"treebank": ["good.conllu", "wordless.conllu"]}, "wordless.conllu: its words are `_`"),
        ({"treebank": ["good.conllu", "bare.conllu"]}, "bare.conllu: its words have no tags"),
        ({"dev": "bare.conllu"}, "bare.conllu: its words have no tags"),
        ({"text": save(tmp_path, " \n", "empty.txt")}, "empty.txt: the text holds no words"),
        ({"treebank": "fine.conllu", "support": "good.conllu"}, "support can teach nothing"),
        ({"dev": "held.conllu", "support": "held.conllu"}, "held.conllu: is the dev split"),
        ({"treebank": "same.conllu", "folds": 2}, "all copies of one"),
    ]:
        with pytest.raises(InputError, match=message):
            train(**{"treebank": "good.conllu"} | change)


def test_a_missing_treebank_leads_to_the_release(server, tmp_path):
    with pytest.raises(InputError, match=r"not in release r2\.15.*--release"):
        fetch_treebank("UD_New-Test", tmp_path, url=server)


@pytest.mark.parametrize(("command", "has_flag"), [("train", False), ("count", True)])
def test_out_of_memory_advises_the_commands_own_flags(command, has_flag, python):
    code = "from spacy_posinduce import cli; cli._unquoted = lambda _: bytes(2**60); cli.main()"
    said = python("-c", code, command, fails=True)
    assert "out of memory" in said and "--text" in said and ("--max-words" in said) == has_flag
