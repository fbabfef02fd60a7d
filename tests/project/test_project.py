import json
import re
import shutil
import zipfile
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import pytest
import spacy
import toy

from spacy_posinduce import InputError, read_lexicon
from spacy_posinduce.cli import steps
from spacy_posinduce.experiments.setting import Setting
from spacy_posinduce.experiments.small_treebanks import write_small_treebank
from spacy_posinduce.files.atomic import write_lines
from spacy_posinduce.formats.annotated.conllu import read_conllu, write_conllu
from spacy_posinduce.project.packaging import build_wheel
from spacy_posinduce.project.preparing import convert_treebank
from spacy_posinduce.project.workspace import Workspace
from spacy_posinduce.treebanks.fetch import fetch_treebank
from spacy_posinduce.treebanks.files import SPLITS, language_of

ROOT = Path(__file__).parents[2]
KEPT = ["corpus/sources.json", "corpus/text.counts", "lexicons/seed.tsv"]


def read(folder, name):
    return json.loads((folder / name).read_text(encoding="utf-8"))


def forms(folder, *splits):
    files = [folder / f"treebank/xx_toy-ud-{split}.conllu" for split in splits]
    return [word.form for path in files for words in read_conllu(path) for word in words]


def test_propagation_wins_by_what_only_the_text_can_teach(project):
    scores = read(project.folder, "metrics/comparison.json")
    assert list(scores) == ["none", "seed", "propagation"] and "Propagation" in project.printed
    none, seed, propagation = (row["unseen"]["morph"]["mean"] for row in scores.values())
    # Half of the unseen words are nouns, whose gender can only be guessed without the text.
    assert max(none, seed) < 85 and propagation > 95
    assert all(row["unseen"]["pos"]["mean"] > 95 for row in scores.values())


def test_one_table_leads_and_the_others_are_there_when_asked_for(project, monkeypatch, capsys):
    def titles(text):
        return re.findall(r"([A-Z][\w ]+), by (?:UD|the paper)(?:'|&#39;)s measures", text)

    others = ["On gold words", "All words", "Words unseen in training"]
    assert titles(project.printed) == ["From raw text"]
    page = (project.folder / "report.html").read_text(encoding="utf-8")
    assert list(map(titles, re.split("</?details>", page))) == [["From raw text"], others, []]
    monkeypatch.chdir(project.folder)
    steps.compare(all_tables=True)
    assert titles(capsys.readouterr().out) == ["From raw text", *others]


def test_raw_text_is_scored(project):
    scores = read(project.folder, "metrics/comparison.json")["propagation"]["raw_text"]
    assert all(
        scores[name]["mean"] > 95 for name in ("words", "sentences", "lemmas", "xpos", "las")
    )


def test_the_seed_is_the_training_words_and_none_of_them_is_scored(project, full_data):
    train, test = set(forms(full_data, "train")), forms(full_data, "test")
    assert set(read_lexicon(project.folder / "lexicons/seed.tsv")) == train
    assert read(project.folder, "metrics/lexicon.json")["words"] == len(set(test) - train)
    unseen = read(project.folder, "metrics/comparison.json")["none"]["unseen"]["words"]
    assert unseen == sum(word not in train for word in test)


def test_finished_steps_are_skipped_and_the_folder_keeps_to_its_data(project, python):
    assert python(*project.command).count("Skipping") == 7
    before = [(project.folder / name).read_bytes() for name in KEPT]
    python("-m", "spacy", "project", "run", "unsupervised", project.folder, "--vars.k", 7)
    assert [(project.folder / name).read_bytes() for name in KEPT] == before
    assert len(read(project.folder, "metrics/bootstrap.json")) == 3
    page = (project.folder / "report.html").read_text(encoding="utf-8")
    assert "Clusters by tag" in page and page.count('class="tree"') == 4
    first_shown = json.loads(re.search("const sample = (.*);", page)[1])[0]
    assert first_shown[0].isalpha() and first_shown[3] == "propagated"


def test_another_treebank_starts_afresh_and_a_failed_step_changes_nothing(tmp_path):
    workspace = Workspace(tmp_path)

    def text(treebank="", given=""):
        with workspace.choices(treebank) as recall:
            recall("treebank", treebank)
            return recall("text", given)

    assert [text("a", "a.txt"), text(), text("a")] == ["a.txt"] * 3
    with pytest.raises(InputError), workspace.choices("mistyped"):
        raise InputError("no such treebank")
    assert [text(), text(given="none"), text(given="b.txt"), text("b")] == [
        "a.txt",
        "",
        "b.txt",
        "",
    ]


def test_arguments_may_keep_their_quotes_as_on_windows(cli, data, tmp_path):
    cli("step", "fetch", "--treebank", f'"{data / "treebank"}"', "--text", '""')
    assert read(tmp_path, "corpus/sources.json")["name"] == "xx_toy"


def test_a_packaged_pipeline_is_the_folders_and_keeps_its_requirements(trained, tmp_path):
    source = shutil.copytree(trained, tmp_path / "pipeline")
    meta = read(source, "meta.json") | {"requirements": ["other>=1"]}
    (source / "meta.json").write_text(json.dumps(meta))
    with zipfile.ZipFile(build_wheel(source, tmp_path, "toy", "1.10", "xx")) as wheel:
        wheel.extractall(tmp_path / "site")
    packaged = spacy.load(tmp_path / "site/xx_toy/xx_toy-1.10")
    assert "other>=1" in packaged.meta["requirements"]
    text = "ta zzzlar zzziyormi un qqq. un qqq qqqdus nun zzz."
    assert [len(sentence) for sentence in packaged(text).sents] == [7, 7]
    assert packaged(text).to_json() == spacy.load(trained)(text).to_json()


def test_an_experiment_resumes(cli, data, tmp_path):
    command = ["experiment", "--jobs", "1", "clusters", "--rows", f"{data / 'treebank'}:5:upos"]
    first = cli(*command)
    cell = tmp_path / "experiments/xx_toy/metrics/clusters-5-upos.json"
    written = cell.stat().st_mtime_ns
    assert json.loads(cell.read_text())["many_to_1"] > 80
    assert cli(*command) == first and cell.stat().st_mtime_ns == written


@pytest.mark.parametrize(
    ("options", "message"),
    [({"checksum": "0" * 64}, "bad checksum"), ({"release": "r9.9"}, "download failed.*404")],
)
def test_a_bad_download_leaves_nothing(server, tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        fetch_treebank("UD_Toy-Test", tmp_path, url=server, **options)
    assert not list(tmp_path.iterdir())


def test_a_tampered_wheel_is_refused(tmp_path):
    (tmp_path / "turkish_treebanks-1.0.0-py3-none-any.whl").write_text("not it")
    with pytest.raises(InputError, match="bad checksum"):
        fetch_treebank("twt", tmp_path)


def test_one_file_is_split_and_spare_sentences_lose_their_labels(data, tmp_path, monkeypatch):
    monkeypatch.setattr("spacy_posinduce.treebanks.splits.LEAST_DEV_WORDS", 100)
    shutil.copy(data / "treebank/xx_toy-ud-train.conllu", tmp_path / "mine.conllu")
    workspace = Workspace(tmp_path / "work")
    convert_treebank(tmp_path, workspace, sentences=20)
    sizes = [len(list(read_conllu(workspace.conllu(split)))) for split in ("train", "dev", "test")]
    spare = list(read_conllu(workspace.spare_text))
    assert sizes == [20, 15, 15] and len(spare) == 100
    assert not any(token.upos for sentence in spare for token in sentence)
    parts = [*map(workspace.conllu, ("train", "dev", "test")), workspace.spare_text]
    assert (
        len({tuple(w.form for w in words) for path in parts for words in read_conllu(path)}) == 150
    )


def write_treebank(folder, name, change):
    for split in ("train", "dev", "test"):
        sentences = [list(map(change, words)) for words in toy.sentences(5)]
        write_conllu(folder / f"{name}-ud-{split}.conllu", sentences)


def test_what_a_treebank_lacks_is_said(tmp_path, caplog):
    (tmp_path / "project.yml").touch()  # so its copies of the splits are not taken for more
    write_treebank(tmp_path, "xx", lambda word: word._replace(feats=""))
    convert_treebank(tmp_path, Workspace(tmp_path))
    assert "has no FEATS or lemmas" in caplog.text
    write_treebank(tmp_path, "xx", lambda word: word._replace(form="_"))
    with pytest.raises(InputError, match="its words are `_`"):
        convert_treebank(tmp_path, Workspace(tmp_path))


def test_a_language_goes_by_spacys_own_code(tmp_path):
    write_treebank(tmp_path, "yor_mine", lambda word: word)
    assert language_of(tmp_path) == "yo"


@pytest.mark.skipif(find_spec("pyvi") is not None, reason="needs a tokenizer to be missing")
def test_a_language_that_spacy_cannot_build_is_said(tmp_path, caplog):
    write_treebank(tmp_path, "vi_mine", lambda word: word)
    assert language_of(tmp_path) == "xx" and "cannot tokenise 'vi'" in caplog.text


@pytest.mark.parametrize(
    ("upos", "head", "message"),
    [("NN", 0, "not a UD part"), ("X", 5, "outside"), ("X", 1, "cycle")],
)
def test_a_bad_treebank_line_is_named(tmp_path, upos, head, message):
    (tmp_path / "a.conllu").write_text(f"# comment\n1\ta\t_\t{upos}\t_\t_\t{head}\tdep\t_\t_\n")
    with pytest.raises(InputError, match=f"a.conllu, line 2: .*{message}"):
        convert_treebank(tmp_path, Workspace(tmp_path))


def test_tagged_text_with_its_own_tagset_is_a_treebank(tmp_path, monkeypatch):
    for seed, (split, size) in enumerate({"train": 60, "dev": 10, "test": 10}.items()):
        blocks = (
            "".join(f"{w.form} t{len(w.upos)}{w.xpos}\n" for w in s)
            for s in toy.sentences(size, seed)
        )
        write_lines(tmp_path / "mine" / f"{split}.txt", blocks)
    monkeypatch.chdir(tmp_path)
    steps.fetch("mine")
    for step in (steps.convert, steps.count, steps.seed):
        step()
    steps.train(ROOT / "configs/graph_parser.cfg", "seed", max_steps=20, jobs=1)
    steps.compare("seed")
    scores = read(tmp_path, "metrics/comparison.json")["seed"]
    assert list(scores["all"]) == ["words", "tag"] and scores["all"]["tag"]["mean"] > 90
    assert read_lexicon("lexicons/seed.tsv").attributes("ta") == {"TAG=t3D"}
    nlp = spacy.load("training/seed-0")
    assert nlp.pipe_names == ["tok2vec", "tagger"] and nlp("ta zzzlar")[1].tag_ == "t4N"


def test_experiments_score_the_split_asked_for(full_data, tmp_path):
    test = Setting(full_data / "treebank", None, tmp_path)
    dev = replace(test, split="dev")
    test.prepare()
    for setting in (test, dev):
        gold = setting.seed()
        expected = set(forms(full_data, setting.split)) - set(gold)
        assert setting.once("cell", partial(setting.score, gold))["words"] == len(expected)


def test_a_small_treebank_is_cut_from_dev_and_keeps_test(full_data, tmp_path):
    folder = write_small_treebank(full_data / "treebank", tmp_path)
    train, dev, test = (list(read_conllu(folder / f"xx_toy_small-ud-{s}.conllu")) for s in SPLITS)
    assert [word.form for words in train + dev for word in words] == forms(full_data, "dev")
    assert (len(train), len(test)) == (25, 80)
