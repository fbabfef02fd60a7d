"""`posinduce train`, from a few sentences or none."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest
import spacy
import toy
import toy_treebank
from conftest import run_python
from reading import counts, load, save
from scipy import sparse

from spacy_posinduce import InputError
from spacy_posinduce.annotation.loading import load_pipeline
from spacy_posinduce.cli.options import NO_HINTS
from spacy_posinduce.corpus.sources import Text
from spacy_posinduce.evaluation.pipelines import score_pipeline
from spacy_posinduce.formats.annotated.conllu import (
    Record,
    Token,
    read_conllu,
    write_conllu,
    write_records,
)
from spacy_posinduce.formats.annotated.model_mark import marked
from spacy_posinduce.pipeline.lexicon_prior import lexicon_weight, mix
from spacy_posinduce.project import conditions, cross_validation, one_pipeline
from spacy_posinduce.project.conditions import build_pipeline
from spacy_posinduce.project.one_pipeline import Request, train_one
from spacy_posinduce.project.summary import summarise
from spacy_posinduce.training import ensembles
from spacy_posinduce.training.distilling import agree
from spacy_posinduce.training.recipe import train_pipeline

pytestmark = pytest.mark.xdist_group("train")
GOLD = toy_treebank.records(40, seed=8)
STEPS = 40


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Six sentences with no adjective, some text, and another language's treebank."""
    folder = tmp_path_factory.mktemp("train")
    few = [r for r in toy_treebank.records(60) if all(w.upos != "ADJ" for w in r.words)][:6]
    write_records(folder / "few.conllu", [marked(few[0]), *few[1:]])
    save(folder, "".join(r.text() + "\n" for r in toy_treebank.records(500, 9)), "text.txt")
    adjectives = "".join(
        f"{stem}{end}\tADJ\t\n" for stem in toy.ADJECTIVES[:4] for end in toy.ENDINGS["ADJ"]
    )
    save(folder, f"word\tpos\tlemma\n{adjectives}un\tDET\tuno\n", "sheet.tsv")
    other = [[w._replace(form=w.form[::-1]) for w in s] for s in toy.sentences(60)]
    write_conllu(folder / "UD_Other-Test/xx_other-ud-train.conllu", other)
    save(folder / "UD_Other-Test", "License: CC BY 4.0\nContributors: A project\n", "README.md")
    return folder


@pytest.fixture(scope="module")
def printed(files):
    options = ["--treebank", "few.conllu", "--text", "text.txt", "--seed", "sheet.tsv"]
    options += ["--support", "UD_Other-Test", "--max-steps", STEPS, "--jobs", 1]
    return run_python(files, "-m", "spacy_posinduce", "train", *options, "-o", "my pipeline")


@pytest.fixture
def request_(files, tmp_path):
    """What `printed` asks for."""
    return Request(
        tmp_path / "out",
        [files / "few.conllu"],
        [],
        [files / "sheet.tsv"],
        Text([files / "text.txt"], ""),
        [str(files / "UD_Other-Test")],
        NO_HINTS.hints(),
        max_steps=STEPS,
        jobs=1,
    )


def scores(nlp):
    return score_pipeline(nlp, GOLD, ())["gold_words"]


def test_it_says_what_it_learnt_from_and_that_it_has_no_score(printed):
    for said in ("6 sentences", "1 just as a model wrote", "9 words of sheet.tsv", "CC BY 4.0"):
        assert said in printed
    assert "no score for running text" in printed and "--sentences 20" in printed


def test_support_and_a_sheet_teach_what_the_trees_lack(files, printed):
    nlp = spacy.load(files / "my pipeline")
    adjective = nlp("ta zzz qqqdus un xxxish yyy.")[4]
    assert (adjective.pos_, adjective.dep_, adjective.head.i) == ("ADJ", "amod", 5)
    assert nlp("un zzz")[0].lemma_ == "uno"
    assert nlp.meta["sources"] == [
        {"name": "xx_other", "license": "CC BY 4.0", "author": "A project"}
    ]


def test_it_tags_no_worse_than_its_lexicon(files, printed):
    ours, ruler = (scores(load_pipeline(str(files / "my pipeline" / n))) for n in ("", "lexicon"))
    assert ours["upos"] >= ruler["upos"] > 80 and ours["lemmas"] >= ruler["lemmas"]


def test_the_lexicon_counts_for_more_the_less_is_annotated():
    assert 1 > lexicon_weight(0) > lexicon_weight(400) > 0.5 > 0.2 > lexicon_weight(10**5) > 0
    logits, chances = np.array([[4.0, 0.0]]), sparse.csr_array([[0.0, 1.0]])
    assert [mix(logits, chances, weight).argmax() for weight in (0.1, 0.5)] == [0, 1]
    assert mix(logits, sparse.csr_array((1, 2)), 0.5).tolist() == [[4, 0]]


def test_again_it_reuses_the_support_gives_the_same_and_keeps_special_cases(
    files, printed, request_, caplog
):
    earlier = spacy.load(files / "my pipeline")
    shutil.copytree(files / "my pipeline", request_.output)
    earlier.tokenizer.add_special_case("a+b", ["a", "+b"])
    earlier.tokenizer.to_disk(request_.output / "tokenizer")
    caplog.set_level("INFO")
    train_one(request_)
    later = spacy.load(request_.output)
    assert "Reusing what the support" in caplog.text
    assert caplog.text.count("1 sentence uncorrected") == 1
    assert (later("ta a+b zzz").tensor == earlier("ta a+b zzz").tensor).all()
    assert [token.text for token in later("a+b")] == ["a", "+b"]


def test_an_interrupted_run_leaves_the_earlier_pipeline(files, printed, request_, monkeypatch):
    def contents():
        return {p: p.read_bytes() for p in request_.output.parent.rglob("*") if p.is_file()}

    def save_half(nlp, lexicon, folder):
        nlp.to_disk(folder)
        raise KeyboardInterrupt

    shutil.copytree(files / "my pipeline", request_.output)
    before = contents()
    monkeypatch.setattr(one_pipeline, "_save", save_half)
    with pytest.raises(KeyboardInterrupt):
        train_one(replace(request_, support=[], max_steps=2))
    assert contents() == before


def test_an_interrupted_ensemble_resumes_and_leaves_one_pipeline(request_, tmp_path, monkeypatch):
    def note_or_stop(config, *rest):
        seeds.append(config["system"]["seed"])
        if len(seeds) == 2:
            raise KeyboardInterrupt
        return train_pipeline(config, *rest)

    def note_teachers(analyses):
        teachers.add(len(analyses))
        return agree(analyses)

    seeds, teachers = [], set()
    monkeypatch.setattr(conditions, "train_pipeline", note_or_stop)
    monkeypatch.setattr(ensembles, "agree", note_teachers)
    request = replace(request_, support=[], max_steps=16, ensemble=2)
    with pytest.raises(KeyboardInterrupt):
        train_one(request)
    member = spacy.load(tmp_path / ".out.ensemble/0")
    outcome = train_one(request)
    assert seeds == [0, 1000, 1000] and teachers == {2}
    assert [path.name for path in tmp_path.iterdir()] == ["out"]
    assert "an ensemble of 2 trainings" in summarise(outcome)
    nlp = spacy.load(request.output)
    assert not np.allclose(nlp("ta zzz").tensor, member("ta zzz").tensor)
    assert nlp("ta zzz")[0]._.pos_confidence is None and nlp.pipe_names == member.pipe_names
    assert scores(nlp)["las"] >= scores(member)["las"] > 50


def test_an_ensemble_with_no_text_says_what_it_can_do(request_, caplog):
    train_one(replace(request_, text=Text([], ""), support=[], max_steps=2, ensemble=2))
    assert "only on variants of your own sentences" in caplog.text


def test_a_parser_from_tagged_text_and_no_tree(request_, tmp_path):
    tagged = (" ".join(f"{w.form}/{w.upos}" for w in words) for words in toy.sentences(15))
    path = save(tmp_path, "\n".join(tagged), "tagged.txt")
    outcome = train_one(replace(request_, treebanks=[path], seeds=[]))
    assert scores(spacy.load(request_.output))["uas"] > 75
    assert "estimated from the tags" in summarise(outcome)
    assert "seen no tree of this language" in summarise(outcome)


def test_a_sheet_alone_gives_the_ruler(request_):
    assert train_one(replace(request_, treebanks=[], support=[])).nlp.pipe_names == [
        "posinduce_ruler"
    ]


def test_a_small_dev_is_scored_and_chooses_no_weights(request_, tmp_path):
    write_records(tmp_path / "held.conllu", GOLD[:2])
    outcome = train_one(replace(request_, dev=[tmp_path / "held.conllu"], support=[], max_steps=4))
    record = json.loads((request_.output / "training.json").read_text())
    assert record["steps"] == 4 and "dev_curve" not in record
    assert "only 2 gold sentences" in summarise(outcome)


def test_no_fold_is_judged_by_a_pipeline_that_saw_its_labels(request_, tmp_path, monkeypatch):
    """Each sentence has one tag throughout, which no other has."""

    def note_and_build(training, *rest):
        trained_on.append(list(read_conllu(training.run.workspace.conllu("train"))))
        return build_pipeline(training, *rest)

    trained_on = []
    monkeypatch.setattr(cross_validation, "build_pipeline", note_and_build)
    tags = ["ADJ", "ADV", "AUX", "INTJ", "NUM", "PART"]
    write_conllu(
        tmp_path / "a.conllu", [[Token(f"{t.lower()}{c}", t) for c in "abc"] for t in tags]
    )
    request = replace(request_, treebanks=[tmp_path / "a.conllu"], seeds=[], support=[])
    outcome = train_one(replace(request, folds=2, max_steps=4))
    assert [{sentence[0].upos for sentence in fold} for fold in trained_on] == [
        {"ADV", "INTJ", "PART"},
        {"ADJ", "AUX", "NUM"},
    ]
    assert outcome.nlp("adva")[0].pos_ == "ADV"
    assert outcome.scores["folds"]["gold_words"]["upos"] == 0
    assert outcome.scores["folds"]["scored"]["words"] == 18


def test_a_folds_seed_loses_only_what_the_fold_gave(tmp_path):
    seed = load(tmp_path, "word\tattributes\tcount\na\tDET\t3\nb\tNOUN\t1\nc\tADJ\t\n")
    left = cross_validation.without(seed, [Record([Token("a", "DET"), Token("b", "NOUN")])])
    assert list(left) == ["a", "c"] and counts(left, "a") == {"DET": 2}


def test_support_is_downloaded_by_name_once(request_, server, full_data, tmp_path, monkeypatch):
    def stop(request, training, *rest):
        raise InterruptedError(*training.support)

    monkeypatch.setenv("POSINDUCE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(one_pipeline, "_induce", stop)
    for url in (server, f"{server}/gone"):
        with pytest.raises(InterruptedError) as stopped:
            train_one(replace(request_, support=["UD_Toy-Test"], url=url))
        (folder,) = stopped.value.args
        assert folder == tmp_path / "cache/treebanks/UD_Toy-Test-r2.15"
    (original,) = (full_data / "treebank").glob("*train.conllu")
    assert (folder / original.name).read_bytes() == original.read_bytes()


def test_bad_input_is_refused_before_any_long_work(request_, tmp_path, monkeypatch):
    monkeypatch.setattr(one_pipeline, "_induce", lambda *_: pytest.fail("work began"))
    write_records(tmp_path / "one.conllu", GOLD[:1])
    write_conllu(tmp_path / "flat.conllu", [[Token("a", "DET")] * 4] * 9)
    save(tmp_path, "mine", "thesis.txt")
    (tmp_path / "full").mkdir()
    save(tmp_path / "full", "mine", "thesis.txt")
    for change, message in [
        ({"support": [str(tmp_path / "missing")]}, "missing"),
        ({"support": [str(tmp_path / "flat.conllu")]}, "flat.conllu: has no trees"),
        ({"treebanks": [tmp_path / "one.conllu"]}, "has 1 sentence to train on"),
        ({"treebanks": [], "seeds": []}, "--treebank"),
        ({"output": tmp_path / "full"}, r"holds something other .*thesis\.txt"),
        ({"output": tmp_path / "thesis.txt"}, "is a file"),
        ({"word_order": "XYZ"}, "SOV"),
        ({"treebanks": [], "support": [], "ensemble": 2}, "--ensemble needs"),
        ({"config": tmp_path / "none.cfg"}, "no such config"),
    ]:
        with pytest.raises(InputError, match=message):
            train_one(replace(request_, **change))
    assert not request_.output.exists() and (tmp_path / "full/thesis.txt").read_text() == "mine"
