import json
import os
import zipfile

import pytest

from spacy_posinduce import InputError, read_lexicon
from spacy_posinduce.files import native
from spacy_posinduce.files.atomic import write_lines
from spacy_posinduce.files.tables import read_rows, write_table


def test_count_cluster_seed_propagate_evaluate(cli, data, tmp_path, corpus):
    treebank = data / "treebank"
    cli("count", "--text", data / "text.txt", "--text", treebank, "-o", "counts")
    cli("cluster", "--text", "counts", "-k", "8", "--method", "exchange", "-o", "clusters.tsv")
    assert {row.cells[0] for row in read_rows(tmp_path / "clusters.tsv")} >= set(corpus.words)
    cli("seed", treebank / "xx_toy-ud-train.conllu", "-o", "seed.tsv")
    cli(
        "propagate",
        "--seed",
        "seed.tsv",
        "--text",
        "counts",
        "--clusters",
        "clusters.tsv",
        "-o",
        "out.tsv",
    )
    printed = cli(
        "evaluate", "out.tsv", "--gold", treebank, "--seed", "seed.tsv", "-o", "scores.json"
    )
    assert json.loads((tmp_path / "scores.json").read_text())["f1"] > 95 and "Tense" in printed
    assert "one_to_1" in cli(
        "evaluate", "clusters.tsv", "--gold", treebank, "--measure", "clusters"
    )


def test_a_second_sheet_offers_new_words_with_guesses(cli, data, tmp_path, gold):
    text = ["--text", data / "text.txt"]
    cli("suggest", *text, "-n", "50", "-o", "first.tsv")
    header, *rows = (row.cells for row in read_rows(tmp_path / "first.tsv"))
    assert len(rows) == 50 and all(row[1] == "" and f"[{row[0]}]" in row[4] for row in rows)
    assert "NOUN NUM PART" in header[-1]
    filled = ([w, gold[w].split("|")[0], *rest] for w, _, *rest in rows)
    write_table(tmp_path / "saved.tsv", header, filled)
    (tmp_path / "saved.tsv").replace(tmp_path / "first.tsv")
    assert "first.kept-1.tsv" in cli("suggest", *text, "-o", "first.tsv", with_log=True)
    cli("suggest", *text, "--seed", "first.kept-1.tsv", "-n", "20", "-o", "second.xlsx")
    second = [row.cells for row in read_rows(tmp_path / "second.xlsx")[1:]]
    assert not {row[0] for row in second} & {row[0] for row in rows}
    assert sum(gold[row[0]].startswith(row[2]) for row in second if row[2]) >= 17


def test_explain(cli, data, lexicon, seed):
    word = next(word for word in lexicon.words[::-1] if word.endswith("dus") and word not in seed)
    printed = cli("explain", word, "--lexicon", data / "toy.lexicon")
    assert (
        "POS=VERB|Tense=Past" in printed and word[:-3] + "iyor" in printed and "Evidence" in printed
    )
    assert "[/b]zlar (guessed)" in cli("explain", "[/b]zlar", "--lexicon", data / "toy.lexicon")


@pytest.mark.parametrize(
    ("seed", "text", "output", "message"),
    [
        ("missing.tsv", "text.txt", "old.tsv", "missing.tsv: no such file"),
        ("empty", "text.txt", "old.tsv", "empty: the lexicon is empty"),
        ("seed.tsv", "empty", "old.tsv", "empty: the text holds no words"),
        ("seed.tsv", "text.txt", "./seed.tsv", "the output is also an input"),
    ],
)
def test_bad_input_leaves_every_file_as_it_was(cli, tmp_path, seed, text, output, message):
    files = {"seed.tsv": "a\tDET\n", "text.txt": "a b", "empty": "", "old.tsv": "earlier"}
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    assert message in cli("propagate", "--seed", seed, "--text", text, "-o", output, fails=True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "full"), InputError)],
)
def test_a_fault_while_writing_leaves_the_earlier_output(tmp_path, fault, raised):
    def lines():
        yield "half"
        raise fault

    write_lines(tmp_path / "out", ["whole"])
    with pytest.raises(raised):
        write_lines(tmp_path / "out", lines())
    assert os.listdir(tmp_path) == ["out"] and (tmp_path / "out").read_text() == "whole\n"  # noqa: PTH208


def test_damaged_newer_and_oversized_native_files_are_named(lexicon, data, tmp_path, monkeypatch):
    whole = (data / "toy.lexicon").read_bytes()
    for size in (10, 100, len(whole) - 30):
        (tmp_path / "cut").write_bytes(whole[:size])
        with pytest.raises(InputError, match="cut: the file is damaged or cut short"):
            read_lexicon(tmp_path / "cut")
    with zipfile.ZipFile(tmp_path / "newer", "w") as archive:
        archive.writestr("posinduce.json", '{"format": "lexicon", "version": 99}')
    with pytest.raises(InputError, match="written by a newer"):
        read_lexicon(tmp_path / "newer")
    monkeypatch.setattr(native, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to over"):
        read_lexicon(data / "toy.lexicon")


def test_loops_compile_where_no_cache_can_be_written(monkeypatch):
    from numba.core.caching import CacheImpl

    from spacy_posinduce.util.compiled import compiled

    monkeypatch.setattr(CacheImpl, "_locator_classes", [])
    assert compiled(lambda x: x + 1)(1) == 2


def test_a_dictionarys_ambiguous_words_are_asked_about_once(cli, tmp_path):
    (tmp_path / "text.txt").write_text("we fish big fish\nwe swim\n" * 5)
    (tmp_path / "words.txt").write_text("^fish/fish<n>/fish<vblex>$ ^we/we<prn>$ ^big/big<adj>$\n")
    (tmp_path / "answers.tsv").write_text("word\tattributes\nfish\tnoun or verb\n")

    def asked(name, *more):
        cli("suggest", "--text", "text.txt", "--seed", "words.txt", *more, "-o", name)
        return {line.split("\t")[0] for line in (tmp_path / name).read_text().splitlines()[1:]}

    assert asked("first.tsv") == {"fish", "swim"}
    assert asked("second.tsv", "--seed", "answers.tsv") == {"swim"}
