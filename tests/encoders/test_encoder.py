"""Loading an encoder, and the vectors that it gives."""

import json
import os
import pickle
import shutil

import numpy as np
import pytest
import tiny_encoders
import toy
from conftest import serving
from tiny_encoders import torch, transformers

from spacy_posinduce import InputError
from spacy_posinduce.corpus.cache import caching
from spacy_posinduce.encoders import loading, store
from spacy_posinduce.encoders.encoder import Encoder
from spacy_posinduce.encoders.vectors import Vectors
from spacy_posinduce.util.parallel import using_jobs

pytestmark = pytest.mark.xdist_group("encoder")
SENTENCES = [[word.form for word in words] for words in toy.sentences(40)]


@pytest.fixture(scope="module", params=[tiny_encoders.bert, tiny_encoders.xlm_r])
def encoder(request, tmp_path_factory):
    return Encoder.open(str(request.param(tmp_path_factory.mktemp("tiny"))))


@pytest.fixture
def folder(tmp_path):
    return tiny_encoders.bert(tmp_path / "tiny")


def test_a_word_is_the_mean_of_its_pieces_in_the_middle_layer(encoder):
    words = ["ta", "bid", "un", "kep"]
    tokenizer = transformers.AutoTokenizer.from_pretrained(encoder.source)
    pieces = tokenizer(words, is_split_into_words=True, return_tensors="pt")
    with torch.no_grad():
        model = transformers.AutoModel.from_pretrained(encoder.source)
        layer = model(**pieces, output_hidden_states=True).hidden_states[2][0].numpy()
    naive = [layer[np.array(pieces.word_ids()) == i].mean(axis=0) for i in range(len(words))]
    assert encoder.encode([words])[0] == pytest.approx(np.array(naive), abs=0.05)
    assert encoder.credit["license"] == "cc0-1.0" and len(encoder.credit["revision"]) == 64


def test_a_sentence_has_the_same_vectors_in_any_batch_and_thread(encoder):
    with using_jobs(2):
        together = encoder.encode(SENTENCES)
    assert all(
        (encoder.encode([s])[0] == v).all() for s, v in zip(SENTENCES, together, strict=True)
    )


def test_a_long_sentence_is_read_in_windows(encoder):
    (whole,) = encoder.encode([["ta"] * 38 + ["un", "bid"]])
    assert (whole == np.concatenate(encoder.encode([["ta"] * 38, ["un", "bid"]]))).all()


def test_every_odd_word_gets_a_vector_of_its_own(encoder):
    words = ["\u200b", "a" * 5000, "[SEP]", "</s>", "two words", "字", "ta"]
    vectors, nothing = encoder.encode([words, []])
    assert vectors.shape == (7, 32) and nothing.shape == (0, 32) and np.isfinite(vectors).all()
    assert len(np.unique(vectors, axis=0)) == 7


def test_a_pickle_leaves_the_weights_behind_and_loads_them_again(encoder):
    saved = pickle.dumps(encoder)
    assert len(saved) < 1000
    assert (pickle.loads(saved).encode([["ta"]])[0] == encoder.encode([["ta"]])[0]).all()


def test_only_new_sentences_are_encoded_again(encoder, tmp_path, monkeypatch):
    def note(self, sentences):
        encoded.extend(sentences)
        return encode(self, sentences)

    encoded, encode = [], Encoder.encode
    expected = np.concatenate(encoder.encode(SENTENCES[:9]))
    monkeypatch.setattr(Encoder, "encode", note)
    monkeypatch.setattr(store, "_SENTENCES_A_COMMIT", 2)
    monkeypatch.setenv("POSINDUCE_CACHE", str(tmp_path))
    with caching():
        store.stored_vectors(encoder, SENTENCES[2:7], "")
        assert (store.stored_vectors(encoder, SENTENCES[:9], "") == expected).all()
        assert sorted(encoded) == sorted(SENTENCES[:9])
        (entry,) = tmp_path.iterdir()
        entry.write_text("damaged")
        assert (store.stored_vectors(encoder, SENTENCES[:9], "") == expected).all()


def test_vectors_are_standardised_whether_remembered_or_new(encoder):
    vectors = Vectors.fit(encoder, SENTENCES, "")
    remembered = vectors.of(SENTENCES).astype(float)
    assert remembered.mean(axis=0) == pytest.approx(0, abs=0.01)
    assert remembered.std(axis=0) == pytest.approx(1, abs=0.01)
    del vectors.known[tuple(SENTENCES[1])]
    assert (vectors.of(SENTENCES) == remembered).all()


def edit_config(folder, **changes):
    config = json.loads((folder / "config.json").read_text())
    (folder / "config.json").write_text(json.dumps(config | changes))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda f: (f / "config.json").unlink(), "has no config.json"),
        (lambda f: transformers.GPT2Config().save_pretrained(f), "gpt2 model, and not a text enc"),
        (lambda f: transformers.BartConfig().save_pretrained(f), "bart model, and not a text enc"),
        (lambda f: edit_config(f, num_hidden_layers=9), "the weights lack"),
        (lambda f: (f / "model.safetensors").write_text("cut short"), "cannot be loaded"),
        (lambda f: (f / "model.safetensors").rename(f / "pytorch_model.bin"), "safetensors"),
        (lambda f: [path.unlink() for path in f.glob("tokenizer*")], "tokenizer"),
        (shutil.rmtree, "is neither a folder nor the name"),
    ],
)
def test_a_bad_folder_is_refused_by_name(spoil, message, folder):
    spoil(folder)
    with pytest.raises(InputError, match=f"tiny: .*{message}"):
        Encoder.open(str(folder))


def test_a_models_own_code_is_not_run(folder, tmp_path):
    (folder / "own.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    edit_config(folder, model_type="own", auto_map={"AutoConfig": "own.A", "AutoModel": "own.B"})
    with pytest.raises(InputError, match="cannot be loaded"):
        Encoder.open(str(folder))
    assert not (tmp_path / "ran").exists()


def test_a_missing_extra_is_named(folder, monkeypatch):
    monkeypatch.setattr(loading, "find_spec", lambda name: name != "torch")
    with pytest.raises(InputError, match=r"\[encoder\]"):
        Encoder.open(str(folder))


def test_an_unknown_name_is_refused(cli, data, tmp_path):
    options = ["--seed", data / "seed.tsv", "--text", data / "text.txt", "-o", "out"]
    with serving(tmp_path) as hub:
        env = os.environ | {"HF_ENDPOINT": hub, "HF_HOME": str(tmp_path / "home")}
        said = cli("propagate", *options, "--encoder", "no/such", fails=True, env=env)
    assert "no/such: is no folder, and cannot be fetched" in said and "Counted" not in said
