"""From glossed text, through the commands, to more glossed text."""

import io
import json
import re
from pathlib import Path

import glossed
import pytest
import spacy

from spacy_posinduce import InputError, annotate, evaluate, read_conllu, to_conllu, train
from spacy_posinduce.cli import app
from spacy_posinduce.files.tables import read_rows, write_table
from spacy_posinduce.formats.annotated.conllu import parse_records
from spacy_posinduce.formats.annotated.glossed import analysis_of
from spacy_posinduce.formats.annotated.model_mark import is_uncorrected, model_cells
from spacy_posinduce.treebanks import splits

pytestmark = pytest.mark.xdist_group("glossing")


def run(*arguments):
    app(list(map(str, arguments)), standalone_mode=False)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("glossing")
    (folder / "texts.txt").write_text(glossed.toolbox(150))
    (folder / "gold.txt").write_text(glossed.toolbox(30, seed=1))
    summary = io.StringIO()
    train(
        treebank=folder / "texts.txt", output=folder / "glosser", folds=2, jobs=1, summary=summary
    )
    (folder / "summary").write_text(summary.getvalue())
    return folder


@pytest.fixture(scope="module")
def nlp(folder):
    return spacy.load(folder / "glosser")


def test_glosses_alone_train_a_glosser_and_are_scored(folder, nlp, capsys):
    summary = (folder / "summary").read_text()
    assert nlp.pipe_names == ["glosser"] and "it sets no tags" in summary
    assert float(re.search(r"glossing from words: Words (\S+),", summary)[1]) > 80
    scores = evaluate(nlp, folder / "gold.txt")
    assert scores["glosses"]["word"] > 90 and scores["glosses_from_morphemes"]["morpheme"] > 95
    run("evaluate", folder / "glosser", "--gold", folder / "gold.txt")
    assert "from given morphemes" in capsys.readouterr().out


def test_the_scorer_hides_the_gold_glosses(nlp, tmp_path):
    (tmp_path / "gold.txt").write_text(glossed.toolbox(5).replace("DEF", "ART"))
    assert evaluate(nlp, tmp_path / "gold.txt")["glosses_from_morphemes"]["word"] < 67


@pytest.mark.parametrize("covered", ["g", "gm"])
def test_covered_lines_come_back_filled(folder, nlp, covered, tmp_path):
    gold = glossed.toolbox(5)
    (tmp_path / "a.txt").write_text(re.sub(rf"(?m)^(\\[{covered}] ).*", r"\1", gold))
    assert annotate(nlp, tmp_path / "a.txt", keep=True, format="toolbox") == gold
    run(
        "annotate",
        folder / "glosser",
        "--text",
        tmp_path / "a.txt",
        "--keep",
        "--format",
        "toolbox",
        "-o",
        f"{tmp_path}/out/",
    )
    assert (tmp_path / "out/a.txt").read_text() == gold


@pytest.mark.parametrize("name", ["new.flextext", "new.eaf"])
def test_plain_text_starts_a_new_file_of_guesses(nlp, name, tmp_path):
    annotate(nlp, "ta sorlar masor.", output=tmp_path / name)
    assert [word[2] for word in glossed.view(tmp_path / name)[0]][:3] == [
        "DEF",
        "lake-PL",
        "NEG-ask",
    ]
    assert "guess" in (tmp_path / name).read_text()


def test_a_format_and_an_ending_must_agree(nlp, tmp_path):
    for kind, name in (("toolbox", "a.eaf"), ("conllu", "a.eaf"), ("docx", "a")):
        with pytest.raises(InputError):
            annotate(nlp, "ta", format=kind, output=tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_conllu_keeps_a_persons_cells_and_marks_the_models(nlp, caplog):
    blank = "\t_" * 7
    given = f"# text_en = The otter.\n1\tta{blank}\tMSeg=ta|MGloss=the\n2\twuwular{blank}\tA=b\n"
    (record,) = parse_records(annotate(nlp, given, keep=True, confidence=True).split("\n"), Path())
    assert [analysis_of(word).lines()[1] for word in record.words] == ["the", "otter-PL"]
    assert re.fullmatch(r"A=b\|Gloss=otter\|.*\|GlossConf=0\.\d\d", record.words[1].misc)
    assert model_cells(record) == {("mseg", 2), ("mgloss", 2)} and not is_uncorrected(record)
    (record,) = parse_records(annotate(nlp, given).split("\n"), Path())
    assert "MGloss=DEF" in record.words[0].misc and is_uncorrected(record)
    assert "differs from the input in 1 cell" in caplog.text


def test_conllu_trains_it_and_docs_carry_the_glosses(folder, tmp_path):
    run("convert", folder / "gold.txt", "-o", path := tmp_path / "a.conllu")
    nlp = train(treebank=path, jobs=1)
    doc, *_ = read_conllu(path, nlp.vocab)
    assert doc._.translation.startswith("The") and doc[0]._.glosses == ["DEF"]
    doc[0]._.glosses = ["ART"]
    assert "MGloss=ART" in to_conllu(doc) and "MGloss=DEF" in to_conllu(nlp("ta"))


def test_a_sheet_of_unknown_morphemes_teaches_them(folder, tmp_path):
    (text := tmp_path / "text.txt").write_text("ta wuwular sor. ta wuwu sordu. ta yoyo sor.\n")
    common = "suggest", "--pipeline", folder / "glosser", "--text", text
    run(*common, "--morphemes", 1, "-o", sheet := tmp_path / "morphemes.xlsx")
    header, row = (row.cells for row in read_rows(sheet))
    assert (row[0], row[3], row[4]) == ("wuwu", "2", "wuwular wuwu")
    write_table(sheet, header, [["wuwu", "otter"]])
    nlp = train(treebank=folder / "gold.txt", seed=sheet, jobs=1)
    assert nlp("ta wuwularde")[1]._.glosses == ["otter", "PL", "=also"]


def test_the_most_doubtful_sentence_is_suggested(folder, tmp_path):
    (text := tmp_path / "text.txt").write_text("ta sorlar sordu ta sor.\nta wuwu yoyo ta sor.\n")
    run(
        "suggest",
        "--pipeline",
        folder / "glosser",
        "--text",
        text,
        "--sentences",
        1,
        "-o",
        tmp_path / "a.flextext",
    )
    assert glossed.view(tmp_path / "a.flextext")[0][1][0] == "wuwu"


def test_explain_and_the_report_show_the_morphemes(folder, tmp_path, capsys):
    stem = next(verb for verb, _ in glossed.VERBS if verb.endswith("k"))
    run("explain", f"{stem[:-1]}gdu", "--pipeline", folder / "glosser")
    assert re.search(rf"\| {stem} +\| {stem[:-1]}g? ", capsys.readouterr().out)
    run("report", folder / "glosser", "-o", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert "<bdi>ta</bdi><bdi>ta</bdi><bdi>DEF</bdi>" in page and "Glossing, from words" in page


def test_the_sentences_that_were_held_out_are_counted_after_scoring(tmp_path, monkeypatch):
    monkeypatch.setattr(splits, "LEAST_DEV_WORDS", 10)
    records = list(dict.fromkeys(glossed.toolbox(40).split("\n\n")))
    records[8] = "\\t wuwu\n\\m wuwu\n\\g otter"
    (tmp_path / "a.txt").write_text("\n\n".join(records))
    nlp = train(treebank=tmp_path / "a.txt", jobs=1)
    assert nlp.meta["scores"]["dev"]["glosses"]["word"] < 100
    assert nlp("wuwu")[0]._.glosses == ["otter"]


def test_glosses_inform_the_tagger_and_its_map_is_remembered(tmp_path):
    (tmp_path / "a.txt").write_text(glossed.toolbox(40, has_tags=True).replace("art", "zz"))
    (tmp_path / "map.tsv").write_text("zz\tDET\n")
    train(
        treebank=tmp_path / "a.txt",
        tag_map=tmp_path / "map.tsv",
        output=tmp_path / "p",
        max_steps=20,
        jobs=1,
    )
    nlp = spacy.load(tmp_path / "p")
    assert json.loads((tmp_path / "p/tagger/cfg").read_text())["gloss_weights"]

    def reading(*glosses):
        doc = nlp.make_doc("wu")
        doc[0]._.morphemes, doc[0]._.glosses = ["w", "u"], list(glosses)
        return [(token.pos_, token.tag_, str(token.morph)) for token in nlp(doc)]

    assert reading("otter", "PL") == [("NOUN", "n", "Number=Plur")]
    assert reading("swim", "PST") == [("VERB", "v", "Tense=Past")]
    assert "\tDET\tzz\t" in annotate(nlp, tmp_path / "a.txt", keep=True)
