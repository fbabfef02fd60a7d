import json

from layers import small_config

from spacy_posinduce.experiments.correcting import correcting_tables
from spacy_posinduce.experiments.setting import Setting
from spacy_posinduce.formats.annotated.conllu import read_records


def test_each_round_adds_new_training_sentences_up_to_its_budget(full_data, tmp_path, monkeypatch):
    monkeypatch.setattr("spacy_posinduce.training.recipe._LEAST_STEPS", 2)
    small_config().to_disk(tmp_path / "small.cfg", interpolate=False)
    setting = Setting(full_data / "treebank", None, tmp_path, True, 1, sentences=5)
    tables = correcting_tables([setting], [500], 1, tmp_path / "small.cfg", jobs=1)

    def sentences(path):
        return [tuple(record.forms()) for record in read_records(path)]

    start, added = sentences(setting.workspace.conllu("train")), []
    for way, rows in tables.items():
        folder = setting.workspace.root / f"{way}-500-0"
        train = sentences(folder / "corpus/train.conllu")
        assert train[:5] == start and len(set(train)) == len(train)
        assert set(train) <= set(sentences(full_data / "treebank/xx_toy-ud-train.conllu"))
        assert sum(map(len, train[:-1])) < 500 <= sum(map(len, train))
        scores = json.loads((folder / "metrics/runs/propagation-0.json").read_text())
        assert rows[setting.name]["500 words"] == scores["gold_words"]["las"]
        added.append(train[5:])
    assert added[0] != added[1]
