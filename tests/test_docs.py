"""The manual's examples, run as they are written."""

import re
import runpy
import shlex
import shutil
import zipfile
from pathlib import Path

import pytest
import toy
from spacy.util import load_config_from_str, registry

from spacy_posinduce import read_lexicon
from spacy_posinduce.files.atomic import write_lines
from spacy_posinduce.files.tables import read_rows, write_table
from spacy_posinduce.formats.annotated.conllu import read_conllu

ROOT = Path(__file__).parents[1]
PAGE = "docs/new-language.md"


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(f"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/components.md"])
def test_python_examples_print_what_they_say(page, capsys):
    assert blocks(page, "python")
    for code in blocks(page, "python"):
        exec(code, {})
        assert capsys.readouterr().out.splitlines() == re.findall("^# (.*)", code, re.MULTILINE)


def test_the_sample_config_and_table_are_valid(tmp_path):
    (config,), (table,) = blocks("docs/model.md", "ini"), blocks("docs/formats.md", "tsv")
    sections = load_config_from_str(config.replace("components.tok2vec.model.", ""))
    assert registry.resolve(sections)["embed"].name == "lexicon_embed"
    (tmp_path / "a.tsv").write_text(table)
    assert len(read_lexicon(tmp_path / "a.tsv").readings("games")) == 2


@pytest.fixture
def follow(cli, python, data, full_data, gold, tmp_path):
    """Run a section's commands, with a person who fills in each sheet."""
    shutil.copytree(full_data / "treebank", tmp_path / "treebank")
    (tmp_path / "text.txt").write_text(toy.text(800), encoding="utf-8")
    (tmp_path / "new.txt").write_text("ta zzzlar zzziyor un yyy.")
    nouns = "".join(f"{noun};a thing;n.\n" for noun in toy.NOUNS[:60])
    (tmp_path / "dictionary.csv").write_text("Headword;Gloss;POS\n" + nouns, encoding="utf-8")
    tagged = (" ".join(f"{w.form}/{w.upos}" for w in words) for words in toy.sentences(30))
    write_lines(tmp_path / "tagged/train.txt", tagged)

    def run(program, *arguments):
        if program == "pip":
            # Unpacked where the next process finds it, and the tests' environment stays clean.
            with zipfile.ZipFile(tmp_path / arguments[-1]) as wheel:
                return wheel.extractall(tmp_path)
        if program == "spacy":
            briefly = ["--vars.max_steps", 25, "--vars.conditions", "propagation"]
            return python("-m", "spacy", *arguments, *briefly)
        cli(*arguments)
        if arguments[0] == "suggest":
            header, *rows = (row.cells for row in read_rows(tmp_path / arguments[-1]))
            filled = ([word, gold[word], *rest] for word, _, *rest in rows)
            write_table(tmp_path / arguments[-1], header, filled)
        return None

    def follow(heading):
        section = (
            (ROOT / PAGE).read_text(encoding="utf-8").split(f"## {heading}\n")[1].split("\n## ")[0]
        )
        for line in "".join(re.findall("```sh\n(.*?)```", section, re.DOTALL)).splitlines():
            run(*shlex.split(line.replace("WORD", "ta")))

    return follow


def analysed(folder):
    (words,) = read_conllu(folder / "new.conllu")
    assert [word.upos for word in words] == ["DET", "NOUN", "VERB", "DET", "NOUN", "PUNCT"]
    return words


def test_from_text_alone_to_a_package(follow, python, tmp_path):
    follow("Text alone")
    analysed(tmp_path)
    (code,) = blocks(PAGE, "python")
    printed = python("-c", code.replace("TEXT", "ta zzzlar zzziyor"))
    assert printed.strip() == "['DET', 'NOUN', 'VERB']"


@pytest.mark.parametrize("heading", ["A word list or dictionary", "Tagged text"])
def test_from_a_dictionary_or_tagged_text(follow, tmp_path, heading):
    follow(heading)
    lexicon = read_lexicon(tmp_path / "my.lexicon")
    assert "POS=VERB" in lexicon.attributes("zzziyor", guess=True)
    assert lexicon.readings("ta") == [("POS=DET", 1, "seed")]


def test_from_a_treebank(follow, tmp_path):
    follow("A treebank")
    assert [(word.lemma, word.head) for word in analysed(tmp_path)[1:3]] == [("zzz", 3), ("zzz", 0)]


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for name, anchor in re.findall(
            r"\]\(([\w/.-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")
        ):
            target = page.parent / name if name else page
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
            assert not anchor or anchor in anchors, (page.name, name, anchor)


def test_the_readmes_table_and_chart_are_those_of_the_results():
    rows = runpy.run_path(str(ROOT / "docs/chart.py"))["raw_text_table"]()
    readme, chart = (
        (ROOT / n).read_text(encoding="utf-8") for n in ("README.md", "docs/chart.svg")
    )
    assert len(rows) == 6
    for row in rows:
        assert " | ".join(row.values()) in readme.replace("*", "")
        assert f">{row['LAS']}<" in chart
