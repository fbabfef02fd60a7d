"""The manual's examples, run as they are written."""

import re
import shlex
import shutil
import zipfile
from pathlib import Path

import pytest
from spacy.util import load_config_from_str, registry

from spacy_posinduce import read_lexicon
from spacy_posinduce.formats.tables import read_rows, write_table

ROOT = Path(__file__).parents[1]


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
    (config,), (table,) = blocks("docs/components.md", "ini"), blocks("docs/formats.md", "tsv")
    sections = load_config_from_str(config.replace("components.tok2vec.model.", ""))
    assert registry.resolve(sections)["embed"].name == "lexicon_embed"
    (tmp_path / "a.tsv").write_text(table)
    assert len(read_lexicon(tmp_path / "a.tsv").readings("games")) == 2


def test_a_new_language_from_text_to_a_package(cli, python, data, gold, tmp_path):
    page = "docs/new-language.md"
    shutil.copy(data / "text.txt", tmp_path)
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line.replace("WORD", "ta"))
        if program == "pip":
            # Unpacked where the next process finds it, and the tests' environment stays clean.
            with zipfile.ZipFile(tmp_path / arguments[-1]) as wheel:
                wheel.extractall(tmp_path)
            continue
        cli(*arguments)
        if arguments[0] == "suggest":
            header, *rows = (row.cells for row in read_rows(tmp_path / arguments[-1]))
            filled = ([word, gold[word], *rest] for word, _, *rest in rows)
            write_table(tmp_path / arguments[-1], header, filled)
    (code,) = blocks(page, "python")
    printed = python("-c", code.replace("TEXT", "ta zzzlar zzziyor"))
    assert printed.strip() == "['DET', 'NOUN', 'VERB']"
