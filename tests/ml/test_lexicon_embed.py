import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import spacy
import toy
from spacy.training import Example
from spacy.util import fix_random_seed, load_config, load_model_from_config, registry

from spacy_posinduce import InputError, Lexicon
from spacy_posinduce.ml.entry_features import LexiconFeatures

CONFIGS = Path(__file__).parents[2] / "configs"
TEXT = "ta zzzlar qqqdus un xxxish yyy ."
IN_A_NEW_PROCESS = """
import json, multiprocessing, sys
import spacy

def show(doc):
    return [[t.pos_, str(t.morph), t.head.i, t._.lexicon_attributes] for t in doc]

if __name__ == "__main__":
    multiprocessing.set_start_method("spawn")
    nlp, text = spacy.load("pipeline"), sys.argv[1]
    from_bytes = spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    sourced = spacy.blank("xx", vocab=nlp.vocab)
    for name in nlp.pipe_names:
        sourced.add_pipe(name, source=nlp)
    docs = [nlp(text), from_bytes(text), sourced(text)]
    docs += nlp.pipe([text] * 2, n_process=2, batch_size=1)
    print(json.dumps([[show(doc), round(float(doc.tensor.sum()), 1)] for doc in docs]))
"""


def untrained(lexicon_path):
    overrides = {"paths.lexicon": lexicon_path and str(lexicon_path)}
    config = load_config(CONFIGS / "tagger_parser.cfg", overrides=overrides)
    return load_model_from_config(config, auto_fill=True)


def examples_for(nlp, n):
    return [
        Example.from_dict(
            spacy.tokens.Doc(nlp.vocab, words=[t.form for t in s]),
            {
                "pos": [t.upos for t in s],
                "morphs": [t.feats for t in s],
                "heads": [t.head - 1 if t.head else i for i, t in enumerate(s)],
                "deps": [t.deprel if t.head else "ROOT" for t in s],
            },
        )
        for s in toy.sentences(n)
    ]


def test_a_trained_pipeline_needs_neither_the_lexicon_file_nor_an_import(
    lexicon, data, tmp_path, python
):
    fix_random_seed(0)
    nlp = untrained(shutil.copy(data / "toy.lexicon", tmp_path / "gone"))
    examples = examples_for(nlp, 20)
    optimizer = nlp.initialize(lambda: examples)
    layer = nlp.get_pipe("tok2vec").model.get_ref("embed")
    before = layer.get_param("W").copy()
    for _ in range(15):
        nlp.update(examples, sgd=optimizer)
    assert not np.allclose(layer.get_param("W"), before)

    weights = nlp.get_pipe("tok2vec").to_bytes(exclude=["vocab"])
    nlp.add_pipe("posinduce_ruler").initialize(lexicon=tmp_path / "gone")
    assert nlp.get_pipe("tok2vec").to_bytes(exclude=["vocab"]) == weights
    doc = nlp(TEXT)
    assert [token.pos_ for token in doc] == ["DET", "NOUN", "VERB", "DET", "ADJ", "NOUN", "PUNCT"]

    nlp.replace_listeners("tok2vec", "morphologizer", ["model.tok2vec"])
    assert nlp(TEXT).to_json() == doc.to_json()

    nlp.to_disk(tmp_path / "pipeline")
    (tmp_path / "gone").unlink()
    (tmp_path / "load.py").write_text(IN_A_NEW_PROCESS)
    expected = [[t.pos_, str(t.morph), t.head.i, t._.lexicon_attributes] for t in doc]
    found = json.loads(python("load.py", TEXT))
    assert [tokens for tokens, _ in found] == [expected] * 5
    assert [total for _, total in found] == pytest.approx([doc.tensor.sum()] * 5, abs=0.2)


def test_features_hold_listed_attributes_scores_and_source():
    features = LexiconFeatures(Lexicon.from_dict({"a": ["NOUN", "VERB"], "b": "VERB"}))
    expected = [[1, 1, 0.5, 0.5, 1, 0, 0], [0, 1, 0, 1, 1, 0, 0], [0] * 7]
    np.testing.assert_allclose(features([spacy.blank("xx")("a b c")]), expected, atol=0.01)


def test_with_no_lexicon_the_layer_is_the_embedding_it_wraps():
    embed = registry.architectures.get("spacy.MultiHashEmbed.v2")(8, ["NORM"], [50], False)
    layer = registry.architectures.get("spacy-posinduce.LexiconEmbed.v1")(embed)
    docs = [spacy.blank("xx")("a b")]
    assert (layer.initialize(X=docs).predict(docs)[0] == embed.predict(docs)[0]).all()


def test_a_missing_lexicon_is_named(tmp_path):
    nlp = untrained(tmp_path / "missing.tsv")
    with pytest.raises(InputError, match=r"missing\.tsv: no such file"):
        nlp.initialize(lambda: examples_for(nlp, 5))


@pytest.mark.parametrize("name", ["propagation", "prototypes", "bootstrap"])
def test_spacy_assemble_induces(name, data, python, tmp_path):
    paths = ["--paths.text", data / "text.txt", "--paths.seed", data / "seed.tsv"]
    python("-m", "spacy", "assemble", CONFIGS / f"{name}.cfg", "out", *paths)
    assert spacy.load(tmp_path / "out")(toy.VERBS[100] + "iyor")[0].pos_ == "VERB"


def test_having_us_installed_loads_nothing_heavy(python):
    script = "import spacy, sys; spacy.blank('en'); print(*sys.modules)"
    loaded = set(python("-c", script).split())
    assert "spacy_posinduce.pipeline.factories" in loaded
    assert not loaded & {"numba", "sklearn", "matplotlib", "spacy_posinduce.lexicon"}
