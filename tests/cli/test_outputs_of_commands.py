"""The real commands under the rule for outputs, and the endings that they obey or refuse."""

import gzip
import json
import lzma
import os
import shutil
import sys
import zipfile
from datetime import date
from functools import partial
from pathlib import Path
from random import Random
from types import SimpleNamespace

import pytest
import spacy
from openpyxl import load_workbook

from spacy_posinduce import InputError, read_conllu, read_lexicon, to_conllu, write_lexicon
from spacy_posinduce.api import training
from spacy_posinduce.cli import app
from spacy_posinduce.evaluation.protocol import gold_files
from spacy_posinduce.files.atomic import write_lines
from spacy_posinduce.files.outputs import claim
from spacy_posinduce.files.workbooks import write_xlsx
from spacy_posinduce.formats.annotated.conllu import format_record, read_records
from spacy_posinduce.formats.hints import Hints
from spacy_posinduce.formats.reading import read_treebank, write_annotated
from spacy_posinduce.project import conditions, workspace
from spacy_posinduce.project.workspace import Workspace
from spacy_posinduce.training.material import Trained
from spacy_posinduce.treebanks.splits import read_splits

PIPELINE = Path(__file__).parents[1] / "released/v3-pipeline"
SENTENCE = """\
# sent_id = 007
# text = =1+1 del 007
1\t=1+1\t=1+1\tSYM\t_\t_\t0\troot\t_\t_
2-3\tdel\t_\t_\t_\t_\t_\t_\t_\t_
2\tdi\tdi\tADP\t_\t_\t4\tcase\t_\tGloss=1/2
3\til\til\tDET\t_\t_\t4\tdet\t_\t_
4\t007\t007\tNUM\t_\t_\t1\tnmod\t_\t_
"""


def run(command, *more):
    words = [str(PIPELINE) if word == "P" else word for word in command.split()]
    app([*words, *map(str, more)], standalone_mode=False)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("text.txt").write_text("ta zzzlar un yyy.\nun qqq ta xxx.\nta ppp.\n")
    Path("seed.tsv").write_text("word\tattributes\nta\tPOS=DET\nyyy\tPOS=NOUN\n")


@pytest.fixture
def train(monkeypatch):
    """Run the real `train`, but with a released pipeline for what it learns."""

    def train(meanwhile=lambda: None):
        def learn(*_):
            meanwhile()
            trained = Trained(spacy.load(PIPELINE), {"run": next(runs)})
            return SimpleNamespace(trained=trained, lexicon=None)

        monkeypatch.setattr(training, "_train", learn)
        training.train(seed="seed.tsv", text="text.txt", output="out")

    runs = iter(range(1000))
    return train


def on_disk():
    return b"".join(path.read_bytes() for path in Path().rglob("*") if path.is_file())


def edit_by_hand(rng, edits):
    """Put a new mark in a sentence's comments or words, in a pipeline's file, or in notes."""
    kinds = [list(Path().glob("?.conllu")), list(Path().glob("out/[cm]*.*"))]
    kinds.append([folder / "notes" for folder in Path().glob("out/tagger")])
    if not any(kinds):
        return
    path = rng.choice(sorted(rng.choice(list(filter(None, kinds)))))
    edits.append(mark := f"edit{len(edits)}x")
    text = path.read_text() if path.exists() else ""
    if path.suffix == ".conllu":
        ways = [("# text =", f"# note = {mark}\n# text ="), ("\tta\t", f"\t{mark}\t")]
        text = text.replace(*rng.choice([way for way in ways if way[0] in text]), 1)
    elif path.name == "meta.json":
        text = json.dumps(json.loads(text) | {mark: 1})
    else:
        text += f"# {mark}\n"
    path.write_text(text)


@pytest.mark.parametrize("random_seed", range(3))
def test_every_edit_survives_any_sequence_of_commands(random_seed, train):
    rng, edits = Random(random_seed), []

    edit_any = partial(edit_by_hand, rng, edits)
    for _ in range(12):
        first, second = rng.sample(["a.conllu", "b.conllu"], 2)
        match rng.choice(["annotate", "keep", "suggest", "train"]):
            case "keep" if Path(second).exists():
                run(f"annotate P --keep --jobs 1 --text {second} -o {first}")
            case "suggest":
                run(f"suggest --pipeline P --sentences 2 --text text.txt -o {first}")
            case "train":
                train(meanwhile=edit_any)
            case _:
                run(f"annotate P --jobs 1 --text text.txt -o {first}")
        saved = on_disk()
        assert [mark for mark in edits if mark.encode() not in saved] == []
        if rng.random() < 0.7:
            edit_any()
    assert 0 < len(list(Path().glob("*.kept-*"))) <= len(edits) + 2
    assert not list(Path().rglob(".*"))


def test_what_keep_wrote_is_replaced_only_by_keep():
    for text in (SENTENCE, SENTENCE.replace("1/2", "mine")):
        Path("given.conllu").write_text(text)
        run("annotate P --keep --jobs 1 --text given.conllu -o a.conllu")
    run("suggest --pipeline P --text text.txt -o a.conllu")
    (kept,) = Path().glob("*.kept-*")
    assert "Gloss=mine" in kept.read_text()


def test_training_again_keeps_notes_meta_and_special_cases(train):
    shutil.copytree(PIPELINE, "out", copy_function=shutil.copyfile)
    train()
    meta = json.loads(Path("out/meta.json").read_text())
    mine = {"author": "A team", "license": "CC BY", "speakers": 3}
    stale = {"sources": ["old"], "encoder": {"name": "old"}}
    Path("out/meta.json").write_text(json.dumps(meta | mine | stale))
    Path("out/tagger/notes").write_text("mine")
    train(lambda: run("special-cases out --token C++. --apostrophe-is-letter"))
    kept = sorted(Path().glob("out.*"))
    train()
    nlp = spacy.load("out")
    assert mine.items() <= nlp.meta.items() and not stale.keys() & nlp.meta
    assert [token.text for token in nlp("'nii C++.")] == ["'nii", "C++."]
    assert Path("out/tagger/notes").read_text() == "mine"
    assert sorted(Path().glob("out.*")) == kept and not list(Path("out").rglob("*kept*"))
    assert spacy.load(kept[0]).pipe_names == nlp.pipe_names


def test_a_corrected_lexicon_is_kept_and_a_read_only_one_is_not_corrected():
    lexicon = read_lexicon("seed.tsv")
    write_lexicon(lexicon, "a.lexicon")
    run("special-cases a.lexicon --token C++")
    write_lexicon(lexicon, "a.lexicon")
    assert "C++" in read_lexicon("a.kept-1.lexicon").tokenization.special_cases
    Path("a.lexicon").chmod(0o444)
    with pytest.raises(InputError, match="is read-only"):
        run("special-cases a.lexicon --token C++")


@pytest.mark.parametrize(
    "command",
    [
        "annotate P --text text.txt -o out",
        "annotate P --text text.txt -o out/",
        "train --seed seed.tsv --text text.txt -o out",
        "propagate --seed seed.tsv --text text.txt -o out",
        "suggest --text text.txt -o out",
    ],
)
def test_a_second_run_is_refused(command):
    with claim(Path("out")), pytest.raises(InputError, match="another run is writing this"):
        run(command)
    assert not Path("out").exists()


@pytest.mark.parametrize(
    "command",
    [
        "propagate --seed seed.tsv --text text.txt -o seed.tsv",
        "suggest --text text.txt -o text.txt",
        "export text.txt --tag-map seed.tsv -o seed.tsv",
    ],
)
def test_no_input_is_written_over(command):
    with pytest.raises(InputError, match="is also an input"):
        run(command)


@pytest.mark.parametrize(
    "command",
    [
        *(
            f"annotate P --text text.txt -o a.{e}"
            for e in ("lift", "JSON", "xlsx.gz", "conllu.zst")
        ),
        *(f"export seed.tsv -o a.{e}" for e in ("lift", "conllu", "ods", "lexicon.gz", "gz")),
        "suggest --text text.txt -o a.conllu",
        "suggest --pipeline P --text text.txt -o a.csv",
        "count --text text.txt -o a.tsv",
        "evaluate seed.tsv --gold seed.tsv -o a.xlsx",
        "report --lexicon seed.tsv -o a.pdf",
    ],
)
def test_an_ending_that_we_cannot_obey_is_refused(command):
    with pytest.raises(InputError, match=r"we cannot write|only text is compressed"):
        run(command)
    assert not list(Path().glob("a*"))


def test_endings_are_obeyed():
    for name in ("a", "a.conllu.gz", "a.xlsx"):
        run(f"annotate P --jobs 1 --text text.txt -o {name}")
    assert gzip.decompress(Path("a.conllu.gz").read_bytes()) == Path("a").read_bytes()
    in_workbook = [format_record(record) for record in read_treebank(Path("a.xlsx"))]
    assert in_workbook == list(map(format_record, read_records(Path("a"))))
    run("suggest --pipeline P --sentences 2 --text text.txt -o s.xlsx")
    assert len(read_treebank(Path("s.xlsx"))) == 2
    run("export seed.tsv -o a.json.xz")
    assert len(json.loads(lzma.decompress(Path("a.json.xz").read_bytes()))) == 2
    run("export seed.tsv -o a.txt")
    assert Path("a.txt").read_text().startswith("word\t")


def test_a_workbook_stays_text_and_is_read_wherever_conllu_is(caplog, capsysbinary):
    write_annotated(path := Path("gold/s.xlsx"), [SENTENCE])
    book = load_workbook(path)
    tab = book.active
    assert (tab["B4"].value, tab["A5"].value, tab["B8"].value) == ("=1+1", "2-3", "007")
    assert {(c.data_type, c.number_format) for r in tab for c in r if c.value} == {("s", "@")}
    tab["D8"], tab["G8"], tab["E8"], tab["L8"] = "PROPN", 1, None, "ask again"
    book.save(path)
    corrected = SENTENCE.replace("NUM", "PROPN")
    (record,) = read_splits([path.parent], Hints())["train"]
    assert format_record(record) == corrected and record.words[-1].line == 8
    assert "line 8: cells outside" in caplog.text
    assert to_conllu(read_conllu("gold", spacy.blank("xx").vocab)).strip() == corrected.strip()
    assert read_lexicon(path).readings("007")[0].attributes == "POS=PROPN"
    assert gold_files([path.parent]) == [path]
    run("annotate P --keep --jobs 1 --text", path)
    assert b"\t007\t007\tPROPN\t" in capsysbinary.readouterr().out
    tab["A5"] = date(2020, 2, 3)
    book.save(path)
    with pytest.raises(InputError, match=r"s\.xlsx, line 5: cell A5 has become a date"):
        read_treebank(path)


def test_conllu_that_was_pasted_into_a_workbook_is_read():
    write_xlsx(Path("a.xlsx"), (line.split("\t") for line in SENTENCE.splitlines()))
    assert list(map(format_record, read_treebank(Path("a.xlsx")))) == [SENTENCE]


def test_a_zip_of_conllu_is_named_for_what_it_is():
    with zipfile.ZipFile("all.zip", "w") as archive:
        archive.writestr("a.conllu", SENTENCE)
    with pytest.raises(InputError, match=r"all\.zip: is a zip archive of a\.conllu; unpack it"):
        run("train --treebank all.zip -o out")


def test_another_input_of_the_same_name_is_no_finished_file(caplog):
    for year in ("2020", "2021"):
        Path(year).mkdir()
        Path(year, "news.txt").write_text(f"ta {year}.")
    run("annotate P --jobs 1 --text 2020 -o out/")
    with pytest.raises(InputError, match=r"news\.conllu: came of .*2020.*, not .*2021"):
        run("annotate P --jobs 1 --text 2021 -o out/")
    Path("2020").rename("moved")
    run("annotate P --jobs 1 --text moved -o out/")
    assert not [record for record in caplog.records if record.levelname == "WARNING"]
    # As the released version left it.
    record = Path("out/.posinduce-annotate")
    record.write_text("".join(record.read_text().splitlines(keepends=True)[:2]))
    run("annotate P --jobs 1 --text moved -o out/")
    assert "with no record that they came of these inputs" in caplog.text


@pytest.mark.skipif(sys.platform != "linux", reason="needs any bytes in names")
def test_names_in_latin_1_and_long_ones_are_annotated(capsysbinary):
    Path("in").mkdir()
    for name in (os.fsdecode(b"caf\xe9.txt"), "ж" * 115 + ".txt", "я" * 125 + ".txt"):
        Path("in", name).write_text("ta zzz.")
    for output in ("out/", "out/", "a.conllu", "a.xlsx", "-"):
        run(f"annotate P --jobs 1 --text in -o {output}")
    in_folder = [path.read_bytes() for path in Path("out").glob("*.conllu")]
    assert len(in_folder) == 3
    for written in (
        b"".join(in_folder),
        Path("a.conllu").read_bytes(),
        capsysbinary.readouterr()[0],
    ):
        assert "# sent_id = café.txt-1" in written.decode()


def test_the_projects_steps_run_one_at_a_time_and_again_after_an_upgrade(monkeypatch):
    Path("a.conllu").write_text(SENTENCE)
    with claim(Path("corpus")), pytest.raises(InputError, match="another run"):
        run("step fetch --treebank a.conllu")
    for name in ("config", "corpus/train.spacy", "corpus/dev.spacy"):
        write_lines(Path(name), [])
    pipeline = conditions.Training(conditions.Run(Workspace(Path()), "none"), Path("config"), "xx")
    finished, inputs = [], []
    for code in ("1.0", "1.0", "1.1"):
        for module in (conditions, workspace):
            monkeypatch.setattr(module, "code_digest", lambda code=code: code)
        Path("project.lock").touch()
        run("step fetch --treebank a.conllu")
        finished.append(Path("project.lock").exists())
        inputs.append(pipeline.inputs)
    assert finished == [False, True, False] and inputs[0] == inputs[1] != inputs[2]


def test_the_functions_keep_a_persons_file_too(corpus):
    Path("a.counts").write_text("mine")
    corpus.to_disk("a.counts")
    assert Path("a.kept-1.counts").read_text() == "mine"
    with pytest.raises(InputError, match=r"cannot write counts as \.xlsx"):
        corpus.to_disk("a.xlsx")
    with pytest.raises(InputError, match=r"cannot write a lexicon as \.lift"):
        write_lexicon(read_lexicon("seed.tsv"), "a.lift")
