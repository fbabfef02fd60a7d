"""The project trains as `spacy train` does, but for levelling off."""

from pathlib import Path

import numpy as np
import pytest
import spacy
import toy_treebank
from layers import CONFIGS, small_config
from spacy.training.initialize import init_nlp
from spacy.util import registry

from spacy_posinduce.annotation.loading import load_pipeline
from spacy_posinduce.project.conditions import Run, Training, train
from spacy_posinduce.project.preparing import convert_treebank
from spacy_posinduce.project.workspace import Workspace
from spacy_posinduce.training.corpora import write_docbin
from spacy_posinduce.training.early_stopping import Trainer, has_levelled_off

seen = []


@registry.callbacks("test.note_weights")
def note_weights():
    return lambda nlp, info: seen.append(bias(nlp).copy())


@registry.loggers("test.note_weights")
def log_weights():
    return lambda nlp, *streams: (lambda info: seen.append(bias(nlp).copy()), lambda: None)


@registry.callbacks("test.sign")
def sign():
    return lambda nlp: nlp.meta.update(author="signed") or nlp


@registry.loggers("test.logger")
def logger():
    return lambda nlp, stdout, stderr: (lambda info: stdout.write("x" * bool(info)), lambda: None)


def bias(nlp):
    return nlp.get_pipe("tagger").model.layers[1].layers[1].get_param("b")


@pytest.fixture
def docbin(tmp_path):
    write_docbin(tmp_path / "a.spacy", [record.words for record in toy_treebank.records(20)])
    return str(tmp_path / "a.spacy")


@pytest.fixture
def run(docbin, tmp_path):
    def run(**settings):
        config = small_config(train=docbin, dev=docbin)
        config["training"].update(settings)
        trainer = Trainer(init_nlp(config), "test")
        with (tmp_path / "log").open("w") as stream:
            return trainer.run(stream), trainer.curve

    return run


def test_training_stops_when_gains_are_slight():
    assert not has_levelled_off([(0, 0.1), (100, 0.7), (200, 0.71)], patience=100)
    assert has_levelled_off([(0, 0.1), (100, 0.7), (200, 0.701)], patience=100)


def test_no_patience_means_no_early_stop_and_callbacks_and_loggers_run(run, tmp_path):
    still = {"@optimizers": "SGD.v1", "learn_rate": 0.0}
    own = {"before_to_disk": {"@callbacks": "test.sign"}, "logger": {"@loggers": "test.logger"}}
    nlp, curve = run(optimizer=still, patience=0, eval_frequency=2, max_steps=6, **own)
    assert [step for step, _ in curve] == [0, 2, 4, 6] and nlp.meta["author"] == "signed"
    assert "xxxx" in (tmp_path / "log").read_text()


def test_slight_gains_stop_what_spacys_patience_would_not(run, monkeypatch):
    monkeypatch.setattr("spacy_posinduce.training.early_stopping.LEAST_GAIN", 1)
    _, curve = run(patience=4, eval_frequency=4, max_steps=100)
    assert [step for step, _ in curve] == [0, 4] and curve[1][1] > curve[0][1]


def test_few_epochs_save_the_trained_and_averaged_weights(run):
    seen.clear()
    callback = {"@callbacks": "test.note_weights"}
    nlp, curve = run(max_epochs=8, before_update=callback, logger={"@loggers": "test.note_weights"})
    assert curve[-1][1] > curve[0][1] + 0.1 and nlp.config["training"]["before_update"] == callback
    raw = seen[1::2]  # after each step; the callback's are from before it
    average = 0
    for step, weights in enumerate(raw, 1):
        average += 9 / (10 + step) * (weights - average)
    assert np.allclose(bias(nlp), average, atol=1e-6) and not np.allclose(
        average, raw[-1], atol=1e-4
    )


def test_the_stock_config_gives_a_whole_pipeline_too(full_data, tmp_path):
    workspace = Workspace(tmp_path)
    convert_treebank(full_data / "treebank", workspace)
    run = Run(workspace, "none")
    train(Training(run, CONFIGS / "tagger_parser.cfg", "xx", max_steps=12))
    doc = spacy.load(run.pipeline)("ta zzzlar qqqdus nun zzz. ta zzz qqqdus ta zzz.")
    assert [len(sentence) for sentence in doc.sents] == [7, 6] and doc[1].lemma_ == "zzz"


def test_a_parser_with_spacys_tokenizer_is_given_a_sentencizer(run, tmp_path):
    nlp, _ = run(max_steps=1)
    nlp.config["nlp"]["tokenizer"] = {"@tokenizers": "spacy.Tokenizer.v1"}
    nlp.tokenizer = spacy.blank("xx").tokenizer
    nlp.to_disk(tmp_path / "pipeline")
    assert len(list(load_pipeline(str(tmp_path / "pipeline"))("ta zzz. un yyy.").sents)) == 2


@pytest.mark.parametrize("name", sorted(path.name for path in CONFIGS.iterdir()))
def test_spacy_debug_passes_every_config(name, docbin, data, capsys):
    from spacy.cli.debug_config import debug_config
    from spacy.cli.debug_data import debug_data

    paths = {"paths.train": docbin, "paths.dev": docbin}
    debug_config(CONFIGS / name, overrides=paths)
    assert "Config is valid" in capsys.readouterr().out
    if "parser" in name:
        write_docbin(Path(docbin), [record.words for record in toy_treebank.records(120)])
        debug_data(CONFIGS / name, config_overrides=paths, silent=False)
        assert "Pipeline can be initialized with data" in capsys.readouterr().out


def test_dev_has_levelled_off_only_after_the_patience_and_by_its_best_score():
    curve = [(0, 0.5), (100, 0.7), (200, 0.1)]
    assert [has_levelled_off(curve, n) for n in (0, 100, 101, 201)] == [False, True, False, False]


@pytest.mark.parametrize(
    ("settings", "scores", "best"),
    [
        # Five epochs are about 15 steps, and here the config's patience is shorter.
        ({"patience": 4}, [0.1, 0.5, 0.501, 0.5015], 0.5015),
        ({"patience": 100, "eval_frequency": 20}, [0.1, 0.5, 0.4, 0.3], 0.5),
        ({"patience": 100}, [0.1, 0.5, *[0.4] * 8], 0.5),
        # The untrained weights are never kept.
        ({"max_steps": 4}, [0.9, 0.3, 0.2], 0.3),
    ],
)
def test_the_best_weights_are_kept_when_the_scores_level_off(
    settings, scores, best, run, monkeypatch
):
    def evaluation(nlp, *_):
        def evaluate():
            weights[score := next(left)] = bias(nlp).copy()
            return len(weights), {
                "pos_acc": score - 0.065,
                "dep_las": score + 0.015,
                "tag_acc": 0,
            }

        return evaluate

    left, weights = iter(scores), {}
    monkeypatch.setattr("spacy.training.loop.create_evaluation_callback", evaluation)
    nlp, curve = run(**{"eval_frequency": 2} | settings)
    assert [score for _, score in curve] == pytest.approx(scores)
    assert (bias(nlp) == weights[best]).all()
    assert nlp.meta["performance"]["dep_las"] == pytest.approx(best + 0.015)
