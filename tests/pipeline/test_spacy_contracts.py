"""What people do with spaCy, done with our parts."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import spacy
import toy_treebank
from spacy.tokens import Span
from spacy.training import Corpus, Example
from spacy.training.initialize import init_nlp
from spacy.util import load_config
from tokens import learnt_from, words

from spacy_posinduce.pipeline.layers import embedded_lexicon, find_layers
from spacy_posinduce.tokenizing import chunk_rules
from spacy_posinduce.tokenizing.tokenization import Tokenization

CONFIG = Path(__file__).parents[2] / "configs/graph_parser.cfg"
STATIC_VECTORS = {
    "@architectures": "spacy.MultiHashEmbed.v2",
    "width": 128,
    "attrs": ["NORM"],
    "rows": [500],
    "include_static_vectors": True,
}


@pytest.fixture(scope="module")
def tokenizer():
    return learnt_from(toy_treebank.records(150))


def multiwords(doc):
    return [(span.text, [t.norm_ for t in span]) for span in doc.spans["multiword_tokens"]]


def test_multiword_tokens_follow_the_text_when_entities_are_merged(trained):
    nlp = spacy.load(trained)
    nlp.add_pipe("entity_ruler", first=True).add_patterns([{"label": "X", "pattern": "aa bb cc"}])
    nlp.add_pipe("merge_entities", after="entity_ruler")
    doc = nlp("ta aa bb cc qqqiyor nun yyylar.")
    assert words(doc) == ["ta", "aa bb cc", "qqqiyor", "ne", "un", "yyylar", "."]
    assert multiwords(doc) == [("nun", ["ne", "un"])] and doc[3].pos_ == "ADP"


def test_merging_and_splitting_at_a_multiword_token(tokenizer):
    doc = pickle.loads(pickle.dumps(tokenizer("ab nun c nun d")))
    with doc.retokenize() as retokenizer:
        retokenizer.merge(Span(doc, 4, 6))
        retokenizer.split(doc[0], ["a", "b"], heads=[(doc[0], 0)] * 2)
    assert [token.text for token in doc] == ["a", "b", "n", "un", "c", "nun", "d"]
    assert (
        multiwords(doc) == [("nun", ["ne", "un"])] and doc.spans["multiword_tokens"][0].start == 2
    )


def config_for(project, **paths):
    corpus = project.folder / "corpus"
    paths = {"train": corpus / "train.spacy", "dev": corpus / "dev.spacy"} | paths
    paths["lexicon"] = project.folder / "lexicons/propagation.lexicon"
    overrides = {f"paths.{name}": str(path) for name, path in paths.items()}
    return load_config(CONFIG, overrides, interpolate=False)


def test_static_vectors_add_to_the_lexicon(project, tmp_path):
    blank = spacy.blank("xx")
    blank.vocab.set_vector("zzz", np.ones(8, "f"))
    blank.to_disk(tmp_path)
    config = config_for(project, vectors=tmp_path)
    config["components"]["tok2vec"]["model"]["embed"]["embed"] = STATIC_VECTORS
    nlp = init_nlp(config)
    nlp.update(list(Corpus(project.folder / "corpus/dev.spacy")(nlp)))
    before = nlp("ta zzz").tensor
    nlp.vocab.set_vector("zzz", -np.ones(8, "f"))
    assert len(embedded_lexicon(nlp)) and not np.allclose(nlp("ta zzz").tensor, before)


def test_pretrained_weights_and_the_lexicon_are_both_used(project, tmp_path):
    config = config_for(project)
    config["paths"]["lexicon"], config["system"]["seed"] = None, 7
    encoder = init_nlp(config).get_pipe("tok2vec").model
    (tmp_path / "model0.bin").write_bytes(encoder.to_bytes())
    config = config_for(project, init_tok2vec=tmp_path / "model0.bin")
    config["pretraining"] = {"component": "tok2vec", "layer": ""}
    config = spacy.util.load_config(spacy.language.DEFAULT_CONFIG_PRETRAIN_PATH).merge(config)
    nlp = init_nlp(config)
    (layer,) = find_layers(nlp, "lexicon_embed")
    (pretrained,) = (node for node in encoder.walk() if node.name == "lexicon_embed")
    assert len(embedded_lexicon(nlp)) > 100
    assert layer.layers[0].to_bytes() == pretrained.layers[0].to_bytes()
    assert nlp("ta zzz").has_annotation("DEP")


def test_spacys_converter_gets_a_warning_and_ours_does_not(
    cli, python, trained, tmp_path, full_data
):
    test, nlp = full_data / "treebank/xx_toy-ud-test.conllu", spacy.load(trained)
    python("-m", "spacy", "convert", test, ".")
    with pytest.warns(UserWarning, match="posinduce convert"):
        nlp.evaluate(list(Corpus(tmp_path / "xx_toy-ud-test.spacy")(nlp)))
    cli("convert", test, "-o", "ours.spacy")
    scores = nlp.evaluate(list(Corpus(tmp_path / "ours.spacy")(nlp)))
    assert scores["dep_las"] > 0.95


def test_the_tokenizer_scores_tokens_and_sentences(tokenizer):
    gold = {"words": ["ta", "ab.", "un", "b"], "sent_starts": [1, -1, -1, -1]}
    gold["spaces"] = [True, True, True, False]
    scores = tokenizer.score([Example.from_dict(tokenizer("ta ab. un b"), gold)])
    assert (scores["token_p"], scores["token_r"], scores["sents_f"]) == (3 / 5, 3 / 4, 0)


@pytest.mark.parametrize("factory", ["posinduce_tagger", "posinduce_parser"])
def test_an_uninitialised_component_says_so(factory):
    nlp = spacy.blank("xx")
    nlp.add_pipe(factory)
    with pytest.raises(ValueError, match="E109"):
        nlp("a b")


def test_the_rules_keep_no_string_for_good(monkeypatch):
    monkeypatch.setattr(chunk_rules, "MOST_ENTRIES", 300)
    rules = Tokenization().prior_rules()
    at_first = len(rules.tokenizer.vocab.strings)
    for start in range(0, 5000, 100):
        assert rules.cuts([f"({n:05})" for n in range(start, start + 100)]) == [[1, 6]] * 100
    assert len(rules.tokenizer.vocab.strings) < at_first + 1500
