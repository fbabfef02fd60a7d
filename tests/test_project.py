import json
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from spacy_posinduce import InputError
from spacy_posinduce.formats.conllu import read_conllu
from spacy_posinduce.workflow.fetch import fetch_treebank
from spacy_posinduce.workflow.treebank import convert_treebank
from spacy_posinduce.workflow.workspace import Workspace


@pytest.fixture
def server(data, tmp_path_factory):
    """The toy treebank, laid out as a UD repository's release archive."""
    root = tmp_path_factory.mktemp("server")
    shutil.make_archive(root / "UD_Toy-Test/archive/refs/tags/r2.15", "zip", data, "treebank")
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=root)
    ) as http:
        threading.Thread(target=http.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{http.server_port}"
        http.shutdown()


def test_the_workflows_run_and_finished_steps_are_skipped(cli, python, server, data, tmp_path):
    cli("init", "my project")
    project = tmp_path / "my project"
    settings = {
        "treebank": "UD_Toy-Test",
        "url": server,
        "text": data / "text.txt",
        "max_steps": 12,
        "k": 7,
    }
    overrides = [part for name, value in settings.items() for part in (f"--vars.{name}", value)]

    def run(workflow):
        return python("-m", "spacy", "project", "run", workflow, project, *overrides)

    assert "Propagation" in run("all")
    scores = json.loads((project / "metrics/comparison.json").read_text())
    assert list(scores) == ["none", "seed", "propagation"]
    assert scores["propagation"]["unseen"]["pos"]["mean"] > 90
    assert run("all").count("Skipping") == 7

    run("unsupervised")
    assert len(json.loads((project / "metrics/bootstrap.json").read_text())) == 3
    assert "Clusters by tag" in (project / "report.html").read_text(encoding="utf-8")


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


def test_one_file_is_split_and_spare_sentences_lose_their_labels(data, tmp_path):
    shutil.copy(data / "treebank/xx_toy-ud-train.conllu", tmp_path / "mine.conllu")
    workspace = Workspace(tmp_path / "work")
    convert_treebank(tmp_path, workspace, sentences=20)
    sizes = [len(list(read_conllu(workspace.conllu(split)))) for split in ("train", "dev", "test")]
    spare = list(read_conllu(workspace.spare_text))
    assert sizes == [20, 15, 15] and len(spare) == 100
    assert not any(token.upos for sentence in spare for token in sentence)


@pytest.mark.parametrize(
    ("upos", "head", "message"),
    [("NN", 0, "not a UD part"), ("X", 5, "outside"), ("X", 1, "cycle")],
)
def test_a_bad_treebank_line_is_named(tmp_path, upos, head, message):
    (tmp_path / "a.conllu").write_text(f"# comment\n1\ta\t_\t{upos}\t_\t_\t{head}\tdep\t_\t_\n")
    with pytest.raises(InputError, match=f"a.conllu, line 2: .*{message}"):
        convert_treebank(tmp_path, Workspace(tmp_path))
