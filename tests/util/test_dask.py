"""Counting and annotating on a real local cluster."""

import os
import shutil
import signal
import time
from functools import partial
from pathlib import Path

import pytest
from distributed import Client, LocalCluster, get_worker

from spacy_posinduce import InputError, count_text
from spacy_posinduce.annotation import analysis, annotate, folder
from spacy_posinduce.annotation.annotate import annotate_files
from spacy_posinduce.annotation.folder import annotate_into
from spacy_posinduce.annotation.inputs import InputOptions
from spacy_posinduce.annotation.writing import Pipeline
from spacy_posinduce.corpus import running_text, shards
from spacy_posinduce.files import decoding
from spacy_posinduce.util import dask

pytestmark = pytest.mark.xdist_group("dask")
LOCAL = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
GRAPH_PIPELINE = Path(__file__).parents[1] / "released/v3-pipeline"


@pytest.fixture(scope="module")
def client():
    with LocalCluster(n_workers=2, **LOCAL) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def address(client):
    client.wait_for_workers(2, timeout=120)
    return client.scheduler.address


@pytest.fixture
def texts(data, tmp_path):
    """A folder of four short files, one of them with numbered lines."""
    lines = (data / "text.txt").read_text(encoding="utf-8").splitlines(keepends=True)
    (tmp_path / "in/more").mkdir(parents=True)
    for n, name in enumerate(["a.txt", "b.txt", "more/a.txt"]):
        (tmp_path / "in" / name).write_text("".join(lines[40 * n :][:40]), encoding="utf-8")
    numbered = (f"{n}\t{line}" for n, line in enumerate(lines[:30], 1))
    (tmp_path / "in/numbered").write_text("".join(numbered), encoding="utf-8")
    return tmp_path / "in"


def interrupted(stream_of, after, act):
    """`stream_of`, but doing something once so many items have been taken."""

    def stream(*arguments):
        for number, item in enumerate(stream_of(*arguments)):
            if number == after:
                act()
            yield item

    return stream


def contents(top):
    return {p.relative_to(top): p.read_bytes() for p in top.rglob("*.conllu")}


def test_counts_are_identical_when_a_worker_is_killed(client, address, data, corpus, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 2000)
    victim = min(client.run(os.getpid).values())
    killing = interrupted(shards.split_shards, 40, lambda: os.kill(victim, signal.SIGKILL))
    monkeypatch.setattr(shards, "split_shards", killing)
    assert count_text(data / "text.txt", scheduler=address) == corpus
    assert victim not in client.run(os.getpid, on_error="ignore").values()


def test_workers_read_the_files_and_their_warnings_come_back(address, texts, monkeypatch, caplog):
    expected = count_text(texts)
    monkeypatch.setattr(shards, "split_shards", None)
    for _ in range(2):
        caplog.clear()
        assert count_text(texts, scheduler=address) == expected
        assert caplog.text.count("numbered lines") == 1 and "failed" not in caplog.text


def test_files_that_workers_lack_are_sent_as_text(address, texts, monkeypatch, caplog):
    expected = count_text(texts)
    monkeypatch.setattr(dask.Cluster, "sees", lambda *_: False)
    monkeypatch.setattr(running_text, "count_files", None)
    assert count_text(texts, scheduler=address) == expected
    assert "failed" not in caplog.text


def test_a_worker_that_has_another_file_of_that_name_does_not_read_it(tmp_path):
    (tmp_path / "a").write_text("a")
    with pytest.raises(OSError, match="same files"):
        dask._on_worker(list, [tmp_path / "a"], [(1, 0)])


@pytest.mark.filterwarnings("ignore:.*W095")
def test_annotation_is_identical_when_a_worker_is_killed(
    client, address, texts, tmp_path, monkeypatch, caplog
):
    monkeypatch.setattr(analysis, "_CHARACTERS_A_BATCH", 300)
    pipeline = Pipeline(str(shutil.copytree(GRAPH_PIPELINE, tmp_path / "pipeline")))
    expected = list(annotate_files(pipeline, [texts], jobs=1))
    victim = min(client.run(os.getpid).values())

    def kill():
        shutil.rmtree(tmp_path / "pipeline")  # so the workers can have only what they were sent
        os.kill(victim, signal.SIGKILL)

    monkeypatch.setattr(annotate, "batches", interrupted(analysis.batches, 6, kill))
    assert list(annotate_files(pipeline, [texts], scheduler=address)) == expected
    assert "failed" not in caplog.text and not (tmp_path / "pipeline").exists()
    left = client.run(lambda dask_worker: list(Path(dask_worker.local_directory).glob("posi*")))
    assert not any(left.values())


def test_workers_write_a_folder_as_one_core_does(
    address, data, lexicon, texts, tmp_path, monkeypatch, caplog
):
    pipeline = Pipeline(str(data / "toy.lexicon"))
    annotate_into(tmp_path / "here", pipeline, [texts], InputOptions(), jobs=1)
    monkeypatch.setattr(folder, "annotate", _refuse)
    annotate_into(tmp_path / "there", pipeline, [texts], InputOptions(), scheduler=address)
    assert contents(tmp_path / "there") == contents(tmp_path / "here") != {}
    assert "failed" not in caplog.text


def _refuse(*arguments):
    raise AssertionError("the calling process annotates")


def test_bad_input_on_a_worker_is_named(address, data, lexicon, texts, tmp_path, caplog):
    (texts / "b.txt").write_text('{"text": "a"}\n{"title": "b"}\n')
    with pytest.raises(InputError, match=r"b\.txt, line 2"):
        count_text(texts, scheduler=address)
    pipeline = Pipeline(str(data / "toy.lexicon"))
    with pytest.raises(InputError, match=r"b\.txt, line 2"):
        annotate_into(tmp_path / "out", pipeline, [texts], InputOptions(), scheduler=address)
    assert "failed" not in caplog.text


def test_what_only_a_worker_cannot_read_is_done_here(client, address, tmp_path, caplog):
    task = dask.Task(partial(decoding.check_file, tmp_path / "missing"), lambda: "done")
    assert list(dask.Cluster(client, address).run([task] * 2)) == ["done"] * 2
    assert caplog.text.count("doing the rest here") == 1


def test_workers_that_join_late_get_work(monkeypatch):
    monkeypatch.setattr(dask, "_SECONDS_BETWEEN_COUNTS", 0)

    def name_of_worker():
        time.sleep(0.05)
        return get_worker().name

    with (
        LocalCluster(n_workers=0, processes=False, protocol="tcp://", **LOCAL) as local,
        dask.connect(local.scheduler_address) as cluster,
    ):

        def join():
            local.scale(6)
            local.wait_for_workers(6, timeout=120)

        tasks = interrupted(lambda: [dask.Task(name_of_worker, None)] * 60, 1, join)
        waiting = tasks()
        results = cluster.run(waiting)
        names = {next(results)}
        assert len(list(waiting)) == 60 - 2 * 6  # Two for each thread were under way.
        assert len(names | set(results)) > 2


def test_a_cluster_with_no_workers_costs_only_time(data, corpus, monkeypatch, caplog):
    monkeypatch.setattr(dask, "_PATIENCE_SECONDS", 0.2)
    with LocalCluster(n_workers=0, **LOCAL) as cluster:
        assert count_text(data / "text.txt", scheduler=cluster.scheduler_address) == corpus
    assert "doing the rest here" in caplog.text


def test_a_lost_scheduler_costs_only_time(data, lexicon, texts, monkeypatch, caplog):
    monkeypatch.setattr(analysis, "_CHARACTERS_A_BATCH", 300)
    monkeypatch.setattr(dask, "_PATIENCE_SECONDS", 1)
    monkeypatch.setattr(dask, "_CONNECT_SECONDS", 1)
    pipeline = Pipeline(str(data / "toy.lexicon"))
    expected = list(annotate_files(pipeline, [texts], jobs=1))
    with LocalCluster(n_workers=1, processes=False, protocol="tcp://", **LOCAL) as cluster:
        monkeypatch.setattr(annotate, "batches", interrupted(analysis.batches, 6, cluster.close))
        found = annotate_files(pipeline, [texts], scheduler=cluster.scheduler_address)
        assert list(found) == expected
    assert "doing the rest here" in caplog.text


def test_results_keep_their_order_past_the_tasks_under_way(client, address):
    tasks = [dask.Task(partial(str, n), None) for n in range(11)]
    assert list(dask.Cluster(client, address).run(tasks)) == list(map(str, range(11)))
