from statistics import fmean, stdev

import pytest

from spacy_posinduce.experiments import unsupervised
from spacy_posinduce.experiments.setting import Setting


def test_bootstrapping_is_averaged_over_random_seeds(data, tmp_path, monkeypatch):
    f1 = [70.0, 72.0, 77.0]
    monkeypatch.setattr(unsupervised, "_bootstrap", lambda _, n: {"stage": {"f1": f1[n]}})
    setting = Setting(data / "treebank", None, tmp_path)
    assert unsupervised.bootstrap_rows(setting) == {"stage": {"f1": 70}}
    found = unsupervised.bootstrap_rows(setting, 3)["stage"]
    assert found == pytest.approx({"f1": fmean(f1), "f1 sd": stdev(f1)})
