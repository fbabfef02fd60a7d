import os
import signal

from distributed import Client, LocalCluster

from spacy_posinduce import count_text
from spacy_posinduce.corpus import distributed, running_text
from spacy_posinduce.files import decoding


def test_counts_are_identical_when_a_worker_is_killed(data, corpus, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 2000)
    split_shards = running_text.split_shards
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        victim = min(client.run(os.getpid).values())

        def shards_with_a_killing(*arguments):
            for number, shard in enumerate(split_shards(*arguments)):
                if number == 40:
                    os.kill(victim, signal.SIGKILL)
                yield shard

        monkeypatch.setattr(running_text, "split_shards", shards_with_a_killing)
        assert count_text(data / "text.txt", scheduler=cluster.scheduler_address) == corpus
        assert victim not in client.run(os.getpid, on_error="ignore").values()


def test_a_cluster_with_no_workers_costs_only_time(data, corpus, monkeypatch, caplog):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 2000)
    monkeypatch.setattr(distributed, "_PATIENCE_SECONDS", 0.2)
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster:
        assert count_text(data / "text.txt", scheduler=cluster.scheduler_address) == corpus
    assert "counting the rest here" in caplog.text
