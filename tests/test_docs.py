"""The manual's examples, run as they are written."""

import io
import re
import runpy
import shlex
import shutil
import zipfile
from functools import partial
from inspect import signature
from pathlib import Path

import glossed
import pytest
import spacy
import toy
import toy_treebank
from conftest import ud_tool
from spacy.training.initialize import init_nlp
from spacy.training.loop import train
from spacy.util import load_config_from_str

import spacy_posinduce
from spacy_posinduce import read_lexicon
from spacy_posinduce.files.atomic import write_lines
from spacy_posinduce.files.tables import read_rows, write_table
from spacy_posinduce.formats.annotated.conllu import (
    read_conllu,
    read_records,
    write_conllu,
    write_records,
)

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
PAGE = "docs/new-language.md"
PATH, WITH_MORE = (ROOT / PAGE).read_text(encoding="utf-8").split("\n## Starting with more")


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(f"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/spacy.md"])
def test_python_examples_print_what_they_say(page, capsys):
    examples = [code for code in blocks(page, "python") if "train(" not in code]
    assert examples
    for code in examples:
        exec(code, {})
        assert capsys.readouterr().out.splitlines() == re.findall("^# (.*)", code, re.MULTILINE)


@pytest.mark.parametrize("page", ["README.md", "docs/reference/python.md"])
def test_python_examples_of_training_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(spacy_posinduce, "train", partial(spacy_posinduce.train, max_steps=2))
    for name in ("twenty", "few", "test", "UD_English-EWT/train"):
        write_conllu(Path(f"{name}.conllu"), toy.sentences(8))
    for name in ("text.txt", "hungarian.txt"):
        Path(name).write_text(toy.text(50), encoding="utf-8")
    exec(blocks(page, "python")[0], names := {})
    assert "\troot\t" in names.get("analysed", capsys.readouterr().out)


def test_the_reference_names_every_public_name_and_keyword():
    page = (ROOT / "docs/reference/python.md").read_text(encoding="utf-8")
    functions = spacy_posinduce.train, spacy_posinduce.annotate, spacy_posinduce.evaluate
    keywords = [name for function in functions for name in signature(function).parameters]
    assert not [
        n for n in [*spacy_posinduce.__all__, *keywords] if not re.search(rf"\b{n}\b", page)
    ]
    assert all(f"\n    {n}: " in f.__doc__ for f in functions for n in signature(f).parameters)


@pytest.mark.parametrize("page", ["docs/seeds.md", "docs/tokens.md"])
def test_console_examples_print_what_they_say(page, cli, tmp_path):
    """`cat` shows a file that the later commands read, and … stands for lines left out."""
    session = "".join(blocks(page, "console"))
    steps = re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n)*)", session)
    assert len(steps) == session.count("$ ") > 3
    for command, shown in steps:
        program, *arguments = shlex.split(command)
        if program == "cat":
            (tmp_path / arguments[0]).write_text(shown, encoding="utf-8")
            continue
        printed = cli(*arguments, fails=shown.startswith("Error"), with_log=True)
        pattern = "".join(".*" if x == "…" else re.escape(f"{x}\n") for x in shown.splitlines())
        assert re.search(pattern, printed, re.DOTALL), printed


def test_the_sample_table_is_valid(tmp_path):
    (table,) = blocks("docs/reference/formats.md", "tsv")
    (tmp_path / "a.tsv").write_text(table)
    assert len(read_lexicon(tmp_path / "a.tsv").readings("games")) == 2


def with_sections(block):
    """The default config, with the block's sections in place of those at and below their names."""
    names = re.findall(r"(?m)^\[(.*)\]", block)
    sections = re.split(r"(?m)^(?=\[)", (ROOT / "configs/graph_parser.cfg").read_text())
    kept = (s for s in sections if not any(re.match(rf"\[{name}[].]", s) for name in names))
    return load_config_from_str("".join([*kept, block]))


@pytest.mark.parametrize(
    "block",
    [block for page in PAGES for block in blocks(page, "ini")],
    ids=lambda block: block.split()[0],
)
def test_every_config_in_the_docs_trains(block, project, trained, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(project.folder / "corpus", tmp_path / "corpus"))
    shutil.copytree(trained, "parser")
    config = with_sections(block)
    config["paths"] |= {"train": "train.spacy", "dev": "dev.spacy"}
    if "paths.lexicon" in block:
        config["paths"]["lexicon"] = str(project.folder / "lexicons/propagation.lexicon")
    config["training"] |= {"max_steps": 30, "eval_frequency": 30}
    nlp, _ = train(init_nlp(config), stdout=io.StringIO())
    assert [token.pos_ for token in nlp("ta zzzlar qqqdus un yyy")[:3]] == ["DET", "NOUN", "VERB"]
    assert len(nlp("nun")) == 2


def fill_sheet(path, gold):
    header, *rows = (row.cells for row in read_rows(path))
    write_table(path, header, ([word, gold[word], *rest] for word, _, *rest in rows))


def correct_sentences(path):
    """With a subtype and lemmas, which only this person's work can teach."""
    trees = {tuple(word.form for word in words): words for words in toy.sentences(800)}
    corrected = []
    for record in read_records(path):
        words = (toy_treebank.annotated(word) for word in trees[tuple(record.forms())])
        words = [word._replace(deprel=word.deprel.replace("obj", "obj:own")) for word in words]
        corrected.append(record._replace(words=words))
    write_records(path, corrected)


@pytest.fixture
def follow(cli, gold, tmp_path):
    """Run some of the page's commands, with a person who labels what is suggested."""
    (tmp_path / "text.txt").write_text(toy.text(800), encoding="utf-8")
    (tmp_path / "new.txt").write_text("ta zzzlar zzziyor un yyy.")
    nouns = "".join(f"{noun};a thing;n.\n" for noun in toy.NOUNS[:60])
    (tmp_path / "dictionary.csv").write_text("Headword;Gloss;POS\n" + nouns, encoding="utf-8")
    tagged = (" ".join(f"{w.form}/{w.upos}" for w in words) for words in toy.sentences(30))
    write_lines(tmp_path / "tagged.txt", tagged)
    # A folder of that name is taken in place of a download.
    for n, name in enumerate(["UD_English-EWT", "UD_Finnish-TDT"], 1):
        write_conllu(tmp_path / name / "train.conllu", toy.sentences(40, n))

    def run(program, *arguments):
        output = tmp_path / arguments[-1]
        if program == "pip":
            # Unpacked where the next process finds it, and the tests' environment stays clean.
            with zipfile.ZipFile(output) as wheel:
                wheel.extractall(tmp_path)
            return
        cli(*arguments, *(["--max-steps", 40] if arguments[0] == "train" else []))
        if arguments[0] == "suggest" and output.suffix == ".conllu":
            correct_sentences(output)
        elif arguments[0] == "suggest":
            fill_sheet(output, gold)

    def follow(part):
        commands = "".join(re.findall("```sh\n(.*?)```", part, re.DOTALL)).replace("\\\n", "")
        for line in commands.splitlines():
            run(*shlex.split(line.replace("WORD", "ta")))

    return follow


def test_from_text_alone_to_a_packaged_parser(follow, python, tmp_path):
    follow(PATH)
    (words,) = read_conllu(tmp_path / "new.conllu")
    assert [(w.lemma, w.upos, w.head, w.deprel) for w in words[1:5]] == [
        ("zzz", "NOUN", 3, "nsubj"),
        ("zzz", "VERB", 0, "root"),
        ("un", "DET", 5, "det"),
        ("yyy", "NOUN", 3, "obj:own"),
    ]
    labelled = {word for n in (1, 2) for word in read_lexicon(tmp_path / f"words-{n}.xlsx")}
    labelled |= {w.form for words in read_conllu(tmp_path / "sentences/1.conllu") for w in words}
    lexicon = read_lexicon(tmp_path / "parser/lexicon")
    assert {word for word in lexicon if lexicon.readings(word)[0].source == "seed"} == labelled
    (code,) = blocks(PAGE, "python")
    printed = python("-c", code.replace("TEXT", "ta zzzlar zzziyor un yyy."))
    assert printed.startswith("[('DET', 'det'), ('NOUN', 'nsubj'), ('VERB', 'ROOT')")


def test_from_a_dictionary_or_tagged_text(follow, tmp_path):
    follow(WITH_MORE)
    for name in ("from-dictionary", "from-tagged-text"):
        doc = spacy.load(tmp_path / name)("ta zzzlar zzziyor")
        assert [token.pos_ for token in doc] == ["DET", "NOUN", "VERB"]


OTTER = """<lift><entry><lexical-unit><form lang="x"><text>wuwu</text></form></lexical-unit>
<sense><grammatical-info value="n"/><gloss lang="en"><text>otter</text></gloss></sense>
</entry></lift>"""


def test_from_a_flex_export_and_back(follow, cli, tmp_path):
    (tmp_path / "glossed.txt").write_text(glossed.toolbox(60, has_tags=True))
    cli("convert", "glossed.txt", "-o", "texts.flextext")
    story = map(glossed.flex_word, ["ta", "wuwular", "masordu"])
    (tmp_path / "story.flextext").write_text(glossed.flex(*story))
    (tmp_path / "lexicon.lift").write_text(OTTER)
    page = (ROOT / "docs/glossed-text.md").read_text(encoding="utf-8")
    follow(page)
    assert glossed.view(tmp_path / "filled.flextext")[0][1:3] == [
        ("wuwular", "wuwu-lar", "otter-PL", "n"),
        ("masordu", "ma-sor-du", "NEG-ask-PST", "v"),
    ]
    for name in ("new.flextext", "new.eaf", "new-glossed.txt"):
        assert glossed.view(tmp_path / name)[0][0] == ("ta", "ta", "DEF", "art")
    words = next(iter(read_conllu(tmp_path / "trees.conllu")))
    assert [(word.upos, word.head) for word in words[:3]] == [("DET", 2), ("NOUN", 3), ("VERB", 0)]
    ud_tool("udvalidate", "--lang", "ud", "--level", "2", tmp_path / "trees.conllu")


def test_links_lead_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(
            r"\]\(([\w/.-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")
        ):
            target = page.parent / name if name else page
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
            assert not anchor or anchor in anchors, (page.name, name, anchor)


def test_the_readmes_tables_and_chart_are_those_of_the_results():
    readme, results, chart = (
        (ROOT / name).read_text(encoding="utf-8")
        for name in ("README.md", "docs/results.md", "docs/chart.svg")
    )
    figures = re.findall(r"(?m)^\|.*\d\.\d.*\|$", readme)
    assert len(figures) >= 6 and all(row in results for row in figures)
    _, scores = runpy.run_path(str(ROOT / "docs/chart.py"))["learning_curves"]()
    assert len(scores) == 5
    assert all(f">{score:.1f}<" in chart for score in scores["Propagation with support"])
