import gzip
import json
import re
import shutil
from pathlib import Path

import pytest
import toy
from conftest import serving

from spacy_posinduce import InputError
from spacy_posinduce.experiments import public_data
from spacy_posinduce.formats.annotated.conllu import read_conllu, write_conllu

COMMIT = "0123456789" * 4
PLAIN = ["ta zzzlar zzziyor.", "un qqq qqqdus."]


def sentence(words):
    return " ".join(word.form for word in words)


@pytest.fixture
def sources(tmp_path):
    """The table of a treebank and its text, which lie in `site` as they would on GitHub."""
    test = toy.sentences(10, 3)
    for split, sentences in {"train": toy.sentences(20, 1), "test": test}.items():
        write_conllu(tmp_path / f"UD_Toy/xx_toy-ud-{split}.conllu", sentences)
    shutil.make_archive(tmp_path / f"site/ud/UD_Toy/archive/{COMMIT}", "zip", tmp_path, "UD_Toy")
    raw = tmp_path / f"site/someone/text/raw/{COMMIT}"
    raw.mkdir(parents=True)
    lines = [PLAIN[0], sentence(test[0]).upper(), "", PLAIN[1]]
    (raw / "a.gz").write_bytes(gzip.compress("\n".join(lines).encode()))
    (raw / "b.conll").write_text("Two O\nwords B-X\n\n\nThen O\n")
    rows = [
        public_data.Source._fields,
        ("text", "xx", "someone/text", COMMIT, "lines", "a.gz", ""),
        ("text", "yy", "someone/text", COMMIT, "columns", "b.conll", ""),
        ("tiny", "xx_toy", "ud/UD_Toy", COMMIT, "whole", "", ""),
    ]
    (tmp_path / "sources.tsv").write_text("".join("\t".join(row) + "\n" for row in rows))
    return tmp_path / "sources.tsv"


def test_the_data_is_fetched_once_and_serves_the_experiment(sources, cli, tmp_path):
    command = ["experiment", "--data", "data", "--jobs", 1]
    with serving(tmp_path / "site") as url:
        cli(*command, "public-data", "--sources", sources, "--url", url)
    public_data.fetch_public_data(public_data.read_sources(sources), tmp_path / "data", url)
    assert (tmp_path / "data/text/xx.txt").read_text().splitlines() == PLAIN
    assert (tmp_path / "data/text/yy.txt").read_text().splitlines() == ["Two words", "Then"]
    assert len(list(read_conllu(tmp_path / "data/tiny/xx_toy/xx_toy-ud-test.conllu"))) == 10
    cli(
        *command,
        "few-sentences",
        "--treebanks",
        "xx_toy",
        "--sentences",
        0,
        "--conditions",
        "ruler",
    )
    table = json.loads((tmp_path / "experiments/few-sentences-0-ruler.json").read_text())
    assert table["xx_toy-held-out"]["upos"] > 80


def test_a_missing_file_is_named_and_leaves_no_text(sources, tmp_path):
    (tmp_path / f"site/someone/text/raw/{COMMIT}/a.gz").unlink()
    with serving(tmp_path / "site") as url, pytest.raises(InputError, match=r"a\.gz.*404"):
        public_data.fetch_public_data(public_data.read_sources(sources), tmp_path / "data", url)
    assert not (tmp_path / "data/text").exists()


def test_a_test_sentence_is_found_however_it_is_tokenized_and_inside_a_longer_line():
    held_out = ["It's a long sentence, with many letters.", "Yes."]
    lines = ["it 's a long sentence , with many letters", "YES !", "Yes, he said."]
    lines += ["He said: “It’s a long sentence, with many letters.” So it is.", "It's a long one."]
    assert public_data.without_sentences(lines, held_out) == ["Yes, he said.", "It's a long one."]


def test_every_source_is_pinned_and_the_project_asks_for_those_treebanks():
    sources = public_data.read_sources(public_data.SOURCES)
    assert all(re.fullmatch("[0-9a-f]{40}", source.commit) for source in sources)
    project = (
        (Path(__file__).parents[2] / "project.yml").read_text().partition("name: tiny-table")[2]
    )
    for option, folder in {"--treebanks": "tiny", "--support": "ud"}.items():
        asked = re.search(rf"{option} (\S+)", project)[1].split(",")
        assert asked == [source.name for source in sources if source.folder == folder]
