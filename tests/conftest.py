import os
import shlex
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest
import toy
import toy_treebank
from hypothesis import HealthCheck, settings
from selenium import webdriver
from weasel.util import load_project_config

from spacy_posinduce import count_text, propagate, read_lexicon, write_lexicon
from spacy_posinduce.cli import app
from spacy_posinduce.formats.annotated.conllu import write_conllu
from spacy_posinduce.lexicon.storage import read_treebank_lexicon

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests that need the trained project share a process, so that it is trained once."""
    for item in items:
        if "project" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("project"))
        if {"project", "python"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("POSINDUCE_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy data")
    for seed, (split, size) in enumerate({"train": 150, "dev": 30, "test": 60}.items(), 1):
        write_conllu(folder / "treebank" / f"xx_toy-ud-{split}.conllu", toy.sentences(size, seed))
    (folder / "text.txt").write_text(toy.text(6000), encoding="utf-8")
    seed = read_treebank_lexicon([folder / "treebank/xx_toy-ud-train.conllu"], min_count=2)
    write_lexicon(seed, folder / "seed.tsv")
    return folder


@pytest.fixture(scope="session")
def gold():
    return {token.form: toy.reading(token) for s in toy.sentences(6000) for token in s}


@pytest.fixture(scope="session")
def corpus(data):
    return count_text(data / "text.txt")


@pytest.fixture(scope="session")
def seed(data):
    return read_lexicon(data / "seed.tsv")


@pytest.fixture(scope="session")
def lexicon(data, corpus, seed):
    propagated = propagate(corpus, seed, jobs=2)
    write_lexicon(propagated, data / "toy.lexicon")
    return propagated


@pytest.fixture(scope="session")
def full_data(tmp_path_factory):
    return toy_treebank.write(tmp_path_factory.mktemp("toy treebank"))


@pytest.fixture(scope="session")
def server(full_data, tmp_path_factory):
    """The toy treebank, laid out as a UD repository's release archive."""
    root = tmp_path_factory.mktemp("server")
    archive = root / "UD_Toy-Test/archive/refs/tags/r2.15"
    shutil.make_archive(archive, "zip", full_data, "treebank")
    with serving(root) as url:
        yield url


@contextmanager
def serving(folder):
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as http:
        threading.Thread(target=http.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{http.server_port}"
        finally:
            http.shutdown()


@pytest.fixture(scope="session")
def project(full_data, server, tmp_path_factory):
    """A copy of the project in which `all` has been run."""
    folder = tmp_path_factory.mktemp("project") / "my project"
    run_python(folder.parent, "-m", "spacy_posinduce", "init", folder)
    chosen = {"treebank": "UD_Toy-Test", "url": server, "text": full_data / "text.txt"}
    chosen |= {"held_out": "true", "max_steps": 50}
    overrides = [part for name, value in chosen.items() for part in (f"--vars.{name}", value)]
    command = ["-m", "spacy", "project", "run", "all", folder, *overrides]
    printed = run_python(folder, *command)
    return SimpleNamespace(folder=folder, command=command, printed=printed)


@pytest.fixture(scope="session")
def trained(project):
    return project.folder / "training/propagation-0"


def run_python(folder, *arguments, fails=False, with_log=False, **options):
    command = [sys.executable, *map(str, arguments)]
    options = {"cwd": folder, "capture_output": True, "encoding": "utf-8"} | options
    done = subprocess.run(command, check=False, timeout=600, **options)
    output = done.stderr + done.stdout
    assert bool(done.returncode) == fails and "Traceback" not in output, output
    return output if fails or with_log else done.stdout


def ud_tool(name, *arguments):
    program = shutil.which(name, path=Path(sys.executable).parent) or name
    done = subprocess.run([program, *arguments], capture_output=True, text=True, check=False)
    assert not done.returncode, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def python(tmp_path):
    """Run a new Python process in the test's folder."""
    return partial(run_python, tmp_path)


@pytest.fixture
def cli(python):
    return lambda *arguments, **options: python("-m", "spacy_posinduce", *arguments, **options)


@pytest.fixture
def browser(tmp_path):
    if not shutil.which("chromedriver"):
        pytest.skip("needs Chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or ""
    flags = ["headless", "disable-gpu", "disable-background-networking", "disable-component-update"]
    flags += [
        "disable-quic",
        "disable-sync",
        "no-first-run",
        f"user-data-dir={tmp_path / 'profile'}",
    ]
    for flag in flags + ["no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


def run_all(**chosen):
    """The current folder's project, in this process, which saves starting Python for each step."""
    project = load_project_config(Path(), overrides={f"vars.{k}": v for k, v in chosen.items()})
    scripts = {command["name"]: command["script"] for command in project["commands"]}
    for line in (line for name in project["workflows"]["all"] for line in scripts[name]):
        app(shlex.split(line)[3:], standalone_mode=False)
