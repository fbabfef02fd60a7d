"""`posinduce train`, from a few sentences or none."""

import io
import json
import logging
import shutil
from functools import partial

import numpy as np
import pytest
import spacy
import toy
import toy_treebank
from conftest import run_python
from reading import counts, load, save
from scipy import sparse

from spacy_posinduce import InputError, evaluate, train
from spacy_posinduce.annotation.loading import load_pipeline
from spacy_posinduce.api import training
from spacy_posinduce.cli import app
from spacy_posinduce.evaluation.pipelines import score_pipeline
from spacy_posinduce.formats.annotated.conllu import (
    Record,
    Token,
    write_conllu,
    write_records,
)
from spacy_posinduce.formats.annotated.model_mark import marked
from spacy_posinduce.pipeline.lexicon_prior import lexicon_weight, mix
from spacy_posinduce.training import cross_validation, ensembles, teaching
from spacy_posinduce.training.building import build_pipeline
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
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def run(files, out):
    """Train in Python as `printed` does, but for the changes."""
    given = {"treebank": files / "few.conllu", "seed": str(files / "sheet.tsv")}
    given |= {"text": [files / "text.txt"], "support": files / "UD_Other-Test"}
    return partial(train, **given, output=out, max_steps=STEPS, jobs=1)


def summary_of(run, **changes):
    run(**changes, summary=(stream := io.StringIO()))
    return stream.getvalue()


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
    files, printed, run, out, caplog
):
    earlier = spacy.load(files / "my pipeline")
    shutil.copytree(files / "my pipeline", out)
    earlier.tokenizer.add_special_case("a+b", ["a", "+b"])
    earlier.tokenizer.to_disk(out / "tokenizer")
    caplog.set_level("INFO")
    run()
    later = spacy.load(out)
    assert "Reusing what the support" in caplog.text
    assert caplog.text.count("1 sentence uncorrected") == 1
    assert (later("ta a+b zzz").tensor == earlier("ta a+b zzz").tensor).all()
    assert [token.text for token in later("a+b")] == ["a", "+b"]


def test_an_interrupted_run_leaves_the_earlier_pipeline(files, printed, run, out, monkeypatch):
    def contents():
        return {p: p.read_bytes() for p in out.parent.rglob("*") if p.is_file()}

    def interrupt(*_):
        raise KeyboardInterrupt

    shutil.copytree(files / "my pipeline", out)
    before = contents()
    # The notes are written after the pipeline itself.
    monkeypatch.setattr("spacy_posinduce.training.pipeline_folder.write_json", interrupt)
    with pytest.raises(KeyboardInterrupt):
        run(support=[], max_steps=2)
    assert contents() == before


def test_an_interrupted_ensemble_resumes_and_leaves_one_pipeline(run, out, monkeypatch):
    def note_or_stop(config, *rest):
        seeds.append(config["system"]["seed"])
        if len(seeds) == 2:
            raise KeyboardInterrupt
        members.append(train_pipeline(config, *rest))
        return members[-1]

    def note_teachers(analyses):
        teachers.add(len(analyses))
        return agree(analyses)

    seeds, members, teachers = [], [], set()
    monkeypatch.setattr(ensembles, "train_pipeline", note_or_stop)
    monkeypatch.setattr(teaching, "agree", note_teachers)
    run = partial(run, support=[], max_steps=16, ensemble=2)
    with pytest.raises(KeyboardInterrupt):
        run()
    assert "an ensemble of 2 trainings" in summary_of(run)
    assert seeds == [0, 1000, 1000] and teachers == {2}
    assert list(out.parent.iterdir()) == [out]
    nlp, member = spacy.load(out), members[0].nlp
    assert not np.allclose(nlp("ta zzz").tensor, member("ta zzz").tensor)
    assert nlp("ta zzz")[0]._.pos_confidence is None and "lemmatizer" in nlp.pipe_names
    assert scores(nlp)["las"] >= scores(member)["las"] > 50
    run(seed=None)
    assert seeds[3:] == [0, 1000]


def test_an_ensemble_with_no_text_says_what_it_can_do(run, out, caplog):
    run(text=None, support=[], max_steps=2, ensemble=2)
    assert (out / "config.cfg").read_text(encoding="utf-8").startswith("[paths]")
    assert "only on variants of your own sentences" in caplog.text


def test_a_parser_from_tagged_text_and_no_tree(run, out, tmp_path):
    tagged = (" ".join(f"{w.form}/{w.upos}" for w in r.words) for r in toy_treebank.records(15))
    path = save(tmp_path, "\n".join(tagged), "tagged.txt")
    said = summary_of(run, treebank=path, seed=[])
    assert scores(spacy.load(out))["uas"] > 75
    assert "estimated from the tags" in said
    assert "seen no tree of this language" in said


def test_a_sheet_alone_gives_the_ruler(run):
    assert run(treebank=[], support=[]).pipe_names == ["posinduce_ruler"]


def test_a_small_dev_is_scored_and_chooses_no_weights(run, out, tmp_path):
    write_records(tmp_path / "held.conllu", GOLD[:2])
    said = summary_of(run, dev=tmp_path / "held.conllu", support=[], max_steps=4)
    record = json.loads((out / "training.json").read_text())
    assert record["steps"] == 4 and "dev_curve" not in record
    assert "only 2 gold sentences" in said


def test_no_fold_is_judged_by_a_pipeline_that_saw_its_labels(run, out, tmp_path, monkeypatch):
    """Each sentence has one tag throughout, which no other has."""

    def note_and_build(settings, data, *rest):
        trained_on.append([record.words for record in data.splits["train"]])
        return build_pipeline(settings, data, *rest)

    trained_on = []
    monkeypatch.setattr(cross_validation, "build_pipeline", note_and_build)
    tags = ["ADJ", "ADV", "AUX", "INTJ", "NUM", "PART"]
    write_conllu(
        tmp_path / "a.conllu", [[Token(f"{t.lower()}{c}", t) for c in "abc"] for t in tags]
    )
    nlp = run(treebank=tmp_path / "a.conllu", seed=[], support=[], folds=2, max_steps=4)
    assert [{sentence[0].upos for sentence in fold} for fold in trained_on] == [
        {"ADV", "INTJ", "PART"},
        {"ADJ", "AUX", "NUM"},
    ]
    assert nlp("adva")[0].pos_ == "ADV"
    assert nlp.meta["scores"]["folds"]["gold_words"]["upos"] == 0
    assert nlp.meta["scores"]["folds"]["scored"]["words"] == 18


def test_a_folds_seed_loses_only_what_the_fold_gave(tmp_path):
    seed = load(tmp_path, "word\tattributes\tcount\na\tDET\t3\nb\tNOUN\t1\nc\tADJ\t\n")
    left = cross_validation.seed_without(seed, [Record([Token("a", "DET"), Token("b", "NOUN")])])
    assert list(left) == ["a", "c"] and counts(left, "a") == {"DET": 2}


def test_support_is_downloaded_by_name_once(run, server, full_data, tmp_path, monkeypatch):
    def stop(settings, *rest):
        raise InterruptedError(settings.credits[0]["name"])

    monkeypatch.setenv("POSINDUCE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(training, "_train", stop)
    for url in (server, f"{server}/gone"):
        with pytest.raises(InterruptedError, match="xx_toy"):
            run(support="UD_Toy-Test", url=url)
    (original,) = (full_data / "treebank").glob("*train.conllu")
    folder = tmp_path / "cache/treebanks/UD_Toy-Test-r2.15"
    assert (folder / original.name).read_bytes() == original.read_bytes()


def test_bad_input_is_refused_before_any_long_work(run, out, tmp_path, monkeypatch):
    monkeypatch.setattr(training, "prepare", lambda *_: pytest.fail("work began"))
    write_records(tmp_path / "one.conllu", GOLD[:1])
    write_conllu(tmp_path / "flat.conllu", [[Token("a", "DET")] * 4] * 9)
    save(tmp_path, "mine", "thesis.txt")
    for change, message in [
        ({"support": [str(tmp_path / "missing")]}, "missing"),
        ({"support": [str(tmp_path / "flat.conllu")]}, "flat.conllu: has no trees"),
        ({"treebank": [tmp_path / "one.conllu"]}, "has 1 sentence to train on"),
        ({"treebank": [], "seed": []}, "--treebank"),
        ({"output": tmp_path / "thesis.txt"}, "is a file"),
        ({"text": tmp_path / "gone.txt"}, "gone.txt: no such file"),
        ({"folds": -1}, "folds must be 0 or more"),
        ({"config": tmp_path / "thesis.txt"}, "thesis.txt: is not a spaCy training config"),
        ({"word_order": "XYZ"}, "SOV"),
        ({"treebank": [], "support": [], "ensemble": 2}, "--ensemble needs"),
        ({"config": tmp_path / "none.cfg"}, "no such config"),
    ]:
        with pytest.raises(InputError, match=message):
            run(**change)
    assert not out.exists() and (tmp_path / "thesis.txt").read_text() == "mine"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"treebank": 5}, "treebank must be a path"),
        ({"text": [b"a.txt"]}, "text must be a path"),
        ({"max_steps": "5"}, "max_steps must be int, not str"),
        ({"tokenized": "no"}, "tokenized must be bool"),
        ({"summary": True}, "summary must be a stream"),
        ({"treebanks": "a.conllu"}, "unexpected keyword argument 'treebanks'"),
    ],
)
def test_a_wrong_type_or_keyword_is_refused_before_any_work(change, message, run, monkeypatch):
    monkeypatch.setattr(training, "read_settings", lambda *_: pytest.fail("work began"))
    with pytest.raises(TypeError, match=message):
        run(**change)


def test_python_gives_the_commands_pipeline_and_only_shows_progress(
    files, printed, run, tmp_path, monkeypatch, capsys
):
    logger = logging.getLogger("spacy_posinduce")
    # As in a script that has not set up logging.
    for name, value in {"propagate": False, "handlers": [], "level": logging.NOTSET}.items():
        monkeypatch.setattr(logger, name, value)
    monkeypatch.chdir(tmp_path)
    before = sorted(files.rglob("*"))
    nlp = run(output=None)
    said = capsys.readouterr()
    assert not said.out and "training on the annotation" in said.err and not logger.handlers
    assert sorted(files.rglob("*")) == before and not list(tmp_path.iterdir())
    nlp.to_disk("saved")
    for name in ("tok2vec/model", "tagger/model", "parser/model", "tokenizer", "config.cfg"):
        assert (tmp_path / "saved" / name).read_bytes() == (
            files / "my pipeline" / name
        ).read_bytes()


def test_evaluate_gives_the_scores_that_train_recorded(run, out, full_data, tmp_path, capsys):
    treebank = full_data / "treebank"
    nlp = run(treebank=treebank, support=None, max_steps=3)
    recorded = json.loads((out / "training.json").read_text())["scores"]["test"]
    assert 0 < recorded["unseen"]["words"] < recorded["all"]["words"]
    assert evaluate(nlp, treebank / "xx_toy-ud-test.conllu") == recorded
    options = ["--gold", str(treebank), "-o", str(tmp_path / "scores.json")]
    app(["evaluate", str(out), *options], standalone_mode=False)
    assert json.loads((tmp_path / "scores.json").read_text()) == recorded
    (row,) = (line for line in capsys.readouterr().out.splitlines() if "from raw text" in line)
    assert f"{recorded['raw_text']['las']:.1f}" in row
    write_conllu(tmp_path / "bare.conllu", [[Token("ta")]])
    with pytest.raises(InputError, match=r"bare\.conllu: has no tags or trees"):
        evaluate(nlp, tmp_path / "bare.conllu")
