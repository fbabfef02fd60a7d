"""Training with an encoder. The support has the toy's own words, so even noise knows them."""

import io
import json
import pickle
from functools import partial

import numpy as np
import pytest
import spacy
import tiny_encoders
import toy
from conftest import run_all
from layers import small_config

from spacy_posinduce import InputError, annotate, evaluate, read_lexicon, train
from spacy_posinduce.cli import app
from spacy_posinduce.encoders import knowledge
from spacy_posinduce.encoders.encoder import Encoder
from spacy_posinduce.files.tables import read_rows
from spacy_posinduce.formats.annotated.conllu import write_conllu
from spacy_posinduce.training import teaching

pytestmark = pytest.mark.xdist_group("encoder")
TEXT = "ta zzzlar qqqdus un yyy. un zzz"


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("teaching")
    for seed, (name, size) in enumerate({"few": 12, "other/train": 60, "test": 20}.items(), 1):
        write_conllu(folder / f"{name}.conllu", toy.sentences(size, seed))
    (folder / "text.txt").write_text(toy.text(150), encoding="utf-8")
    small_config().to_disk(folder / "small.cfg", interpolate=False)
    tiny_encoders.bert(folder / "tiny")
    return folder


@pytest.fixture(scope="module")
def run(files):
    given = {"treebank": "few.conllu", "text": "text.txt", "support": "other"}
    given |= {"config": "small.cfg", "encoder": "tiny"}
    return partial(train, **{k: files / name for k, name in given.items()}, max_steps=40, jobs=1)


@pytest.fixture(scope="module")
def student(run, files):
    run(output=files / "student", summary=(said := io.StringIO()))
    return said.getvalue()


@pytest.fixture
def unknown(monkeypatch):
    for bounds in ("_WORD_ORDER", "_AGREEMENT"):
        monkeypatch.setattr(knowledge, bounds, (8, 9))


def weights(nlp):
    return [nlp.get_pipe(name).to_bytes(exclude=["vocab"]) for name in ("tok2vec", "parser")]


def test_the_student_is_an_ordinary_pipeline_that_needs_no_torch(student, files, python):
    assert "the encoder: tiny knows this language" in student
    script = "import sys; sys.modules.update(torch=None, transformers=None); import spacy\n"
    script += (
        f"nlp = spacy.load({str(files / 'student')!r}); print(*nlp.pipe_names, nlp('ta')[0].pos_)"
    )
    assert python("-c", script).split() == ["tok2vec", "tagger", "parser", "DET"]
    meta = json.loads((files / "student/meta.json").read_text())["encoder"]
    assert (meta["name"], meta["license"], meta["weight"]) == ("tiny", "cc0-1.0", 1)
    assert evaluate(files / "student", files / "test.conllu")["gold_words"]["las"] > 80


def test_the_student_learns_what_the_teacher_says(run, monkeypatch):
    def mistaken(analyses):
        return [w._replace(deprel=w.deprel.replace("det", "amod")) for w in agree(analyses)]

    agree = teaching.agree
    monkeypatch.setattr(teaching, "agree", mistaken)
    assert run()(TEXT)[0].dep_ == "amod"


def test_again_nothing_is_encoded_and_the_result_is_the_same(student, run, files, monkeypatch):
    def encode_only_the_check(self, sentences):
        assert sentences == [["a"]]

    monkeypatch.setattr(Encoder, "encode", encode_only_the_check)
    assert weights(run()) == weights(spacy.load(files / "student"))


def test_a_kept_encoder_is_saved_with_the_pipeline_and_is_read_by_it(run, files, tmp_path):
    nlp = run(keep_encoder=True, output=tmp_path / "kept")
    assert nlp.pipe_names[:2] == ["encoder", "tok2vec"]
    assert not nlp.get_pipe("encoder").vectors.known
    expected = nlp(TEXT).tensor
    (files / "tiny").rename(files / "gone")
    try:
        loaded = spacy.load(tmp_path / "kept")
        copy = spacy.util.load_model_from_config(loaded.config).from_bytes(loaded.to_bytes())
        for other in (loaded, copy, pickle.loads(pickle.dumps(loaded))):
            assert other(TEXT).tensor == pytest.approx(expected, abs=1e-4)
    finally:
        (files / "gone").rename(files / "tiny")
    assert annotate(tmp_path / "kept", TEXT, confidence=True) == annotate(
        nlp, TEXT, confidence=True
    )
    assert [len(doc) for doc in loaded.pipe(["", " ", "ta  " * 300])] == [0, 1, 600]
    loaded.get_pipe("encoder").vectors.mean += 1
    assert not np.allclose(loaded(TEXT).tensor, expected, atol=1e-2)
    with pytest.raises(InputError, match="`encoder` must run before"):
        loaded(TEXT, disable=["encoder"])


def test_an_encoder_that_does_not_know_the_language_changes_nothing(run, unknown, caplog):
    nlp = run(max_steps=4)
    assert "tiny does not know this language" in caplog.text and nlp.meta["encoder"]["weight"] == 0
    assert weights(nlp) == weights(run(max_steps=4, encoder=None))


def test_with_no_label_it_tags_and_parses_and_says_how_far_to_trust_that(run, files, unknown):
    nlp = run(treebank=None, summary=(said := io.StringIO()))
    scores = evaluate(nlp, files / "test.conllu")["gold_words"]
    assert scores["upos"] > 60 and scores["las"] > 40
    assert "every tag is the encoder's guess. It does not know" in said.getvalue()


def test_an_ensemble_of_teachers_and_folds(run):
    nlp = run(ensemble=2, folds=2, max_steps=2, support=None, text=None)
    assert nlp.meta["scores"]["folds"]["scored"]["sentences"] == 12


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"encoder": None, "keep_encoder": True}, "needs an --encoder"),
        ({"treebank": None, "support": None}, "no labels at all"),
    ],
)
def test_what_an_option_needs_is_said(change, message, run):
    with pytest.raises(InputError, match=message):
        run(**change)


def test_suggest_guesses_with_no_seed_and_propagate_takes_the_flag(files, tmp_path, monkeypatch):
    monkeypatch.chdir(files)
    options = ["--text", "text.txt", "--encoder", "tiny", "--support", "other", "-o"]
    app(["suggest", "-n", "30", *options, str(tmp_path / "a.tsv")], standalone_mode=False)
    rows = {row.cells[0]: row.cells[1:3] for row in read_rows(tmp_path / "a.tsv")}
    assert rows["word"] == ["attributes", "guess"] and rows["ta"] == ["", "POS=DET"]
    app(["propagate", "--seed", "few.conllu", *options, str(tmp_path / "b")], standalone_mode=False)
    assert "its uses, as the encoder reads them" in read_lexicon(tmp_path / "b").evidence.names


def test_the_project_takes_an_encoder(files, data, tmp_path, monkeypatch):
    app(["init", str(tmp_path / "project")], standalone_mode=False)
    monkeypatch.chdir(tmp_path / "project")
    monkeypatch.setattr(knowledge, "_WORD_ORDER", (-2, -1))
    chosen = {"treebank": data / "treebank", "text": files / "text.txt", "encoder": files / "tiny"}
    chosen = {
        name: path.as_posix() for name, path in (chosen | {"config": files / "small.cfg"}).items()
    }
    run_all(**chosen, keep_encoder="true", conditions="none,propagation", max_steps=4, jobs=1)
    for name in ("none", "propagation"):
        assert spacy.load(f"training/{name}-0").pipe_names[0] == "encoder"


def test_an_encoder_that_does_not_know_the_language_does_not_choose_the_words(
    files, tmp_path, unknown, monkeypatch, caplog
):
    def suggested(*options):
        options = ["-n", "30", "--text", "text.txt", *options, "-o", str(tmp_path / "a.tsv")]
        app(["suggest", *options], standalone_mode=False)
        return [row.cells[0] for row in read_rows(tmp_path / "a.tsv")]

    monkeypatch.chdir(files)
    assert suggested("--encoder", "tiny", "--support", "other") == suggested()
    assert "Most of its guesses will be wrong" in caplog.text
