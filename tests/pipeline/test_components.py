"""The encoder, tagger, parser and lemmatizer as spaCy parts."""

import json
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import spacy
import toy_treebank
from spacy.tokens import Doc, DocBin
from spacy.training import Example
from spacy.training.initialize import init_nlp
from spacy.training.loop import train
from spacy.util import fix_random_seed, load_config

from spacy_posinduce import InputError, Lexicon
from spacy_posinduce.formats.seeds.entries import Entry
from spacy_posinduce.lexicon.lexicon import from_entries
from spacy_posinduce.ml.entry_features import EntryFeatures
from spacy_posinduce.ml.spelling_embed import spelling_embed

CONFIGS = Path(__file__).parents[2] / "configs"
TEXT = "ta zzzlar qqqdusmi un xxxish yyy. un zzz qqqiyor nun yyylar."
IN_PROCESSES = """
import json, multiprocessing, sys, spacy

if __name__ == "__main__":
    multiprocessing.set_start_method("spawn")
    docs = spacy.load(sys.argv[1]).pipe([sys.argv[2]] * 2, n_process=2, batch_size=1)
    print(json.dumps([[doc.to_json(), [t.norm_ for t in doc]] for doc in docs]))
"""


@pytest.fixture(scope="module")
def nlp(trained):
    return spacy.load(trained)


def analysis(doc):
    words = [token for token in doc if token.pos_ != "SPACE"]
    return [(t.norm_, t.lemma_, t.pos_, str(t.morph), t.dep_, words.index(t.head)) for t in words]


def test_raw_text_is_analysed_in_full(nlp):
    doc = nlp(TEXT)
    assert doc.text == TEXT and [len(sentence) for sentence in doc.sents] == [8, 7]
    assert [(t.norm_, t.lemma_, t.tag_, t.dep_, t.head.i) for t in doc[10:14]] == [
        ("qqqiyor", "qqq", "V", "ROOT", 10),
        ("ne", "ne", "R", "case", 13),
        ("un", "un", "D", "det", 13),
        ("yyylar", "yyy", "N", "obj", 10),
    ]


@pytest.mark.parametrize("space", ["  ", "\n", " \n\n\t", "\u200b", "\u00a0"])
def test_white_space_heads_nothing_and_changes_nothing(nlp, space):
    doc = nlp(space + TEXT.replace(" ", space) + space)
    blanks = [token for token in doc if token.pos_ == "SPACE"]
    assert analysis(doc) == analysis(nlp(TEXT)) and len(list(doc.sents)) == 2
    assert len(blanks) == TEXT.count(" ") + 2 and not any(any(t.children) for t in blanks)


def test_empty_blank_and_one_word_docs(nlp):
    texts = ["", "ta", " ", "", TEXT]
    for docs in (list(nlp.pipe(texts)), list(map(nlp, texts))):
        assert [[t.dep_ for t in doc] for doc in docs[:4]] == [[], ["ROOT"], ["ROOT"], []]
        assert analysis(docs[4]) == analysis(nlp(TEXT))


def test_a_very_long_sentence_is_one_tree_in_bounded_memory(nlp):
    doc = Doc(nlp.vocab, words=["ta", "zzz", "qqqdus", "un"] * 3000)
    nlp("ta zzz")  # compiling the loops is very slow while memory is traced
    tracemalloc.start()
    doc = nlp(doc)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    (root,) = (token for token in doc if token.head == token)
    assert len(list(root.subtree)) == len(doc) and root.dep_ == "ROOT"
    # The scores of all pairs of words would take 576 MB.
    assert peak < 150e6


def test_components_can_be_sourced_and_given_their_own_encoders(trained, nlp):
    source, other = spacy.load(trained), spacy.blank("xx")
    for name in ("tagger", "parser"):
        source.replace_listeners("tok2vec", name, ["model.tok2vec"])
    for name in ("tagger", "parser", "lemmatizer"):
        other.add_pipe(name, source=source)
    other.add_pipe("sentencizer", first=True)
    text = "ta zzzlar qqqdus un yyy. un zzz qqqiyor ta yyylar."
    assert analysis(other(text)) == analysis(nlp(text))


def test_processes_and_bytes_give_the_same_analysis(trained, nlp, python, tmp_path):
    (tmp_path / "run.py").write_text(IN_PROCESSES)
    doc = nlp(TEXT)
    expected = json.loads(json.dumps([doc.to_json(), [t.norm_ for t in doc]]))
    assert json.loads(python("run.py", trained, TEXT)) == [expected] * 2
    copy = spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    assert analysis(copy(TEXT)) == analysis(doc)


@pytest.mark.skipif(not hasattr(spacy.Language, "memory_zone"), reason="needs spaCy 3.8")
def test_memory_zones(trained, nlp):
    fresh = spacy.load(trained)
    for _ in range(2):
        with fresh.memory_zone():
            assert analysis(fresh(TEXT)) == analysis(nlp(TEXT))


def test_a_stock_tagger_trains_beside_frozen_and_annotating_components(project, trained, nlp):
    paths = {f"paths.{s}": str(project.folder / f"corpus/{s}.spacy") for s in ("train", "dev")}
    config = load_config(CONFIGS / "graph_parser.cfg", overrides=paths)
    listener = config["components"]["tagger"]["model"]["tok2vec"]
    stock = {
        "factory": "tagger",
        "model": {"@architectures": "spacy.Tagger.v2", "tok2vec": listener},
    }
    kept = ["tok2vec", "parser"]
    config["components"] = {name: {"source": str(trained)} for name in kept} | {"tagger": stock}
    config["training"].update(frozen_components=kept, annotating_components=kept)
    config["training"].update(max_steps=10, eval_frequency=10)
    config["nlp"]["pipeline"] = [*kept, "tagger"]
    new, _ = train(init_nlp(config))
    assert new.meta["performance"]["tag_acc"] > 0.9
    assert new.get_pipe("parser").model.to_bytes() == nlp.get_pipe("parser").model.to_bytes()


def test_the_components_learn_alone_from_docs_of_many_sentences_cut_otherwise(project):
    fix_random_seed(0)
    nlp = spacy.blank("xx")
    encoder = {"@architectures": "spacy-posinduce.SentenceEncoder.v1", "width": 32, "depth": 1}
    encoder["embed"] = {
        "@architectures": "spacy-posinduce.SpellingEmbed.v1",
        "width": 16,
        "rows": 900,
    }
    nlp.add_pipe("sentencizer")
    for name in ("posinduce_tagger", "posinduce_parser"):
        nlp.add_pipe(name, config={"model": {"tok2vec": encoder}})
    docs = list(DocBin().from_disk(project.folder / "corpus/dev.spacy").get_docs(nlp.vocab))
    references = [Doc.from_docs(docs[i : i + 3]) for i in range(0, len(docs), 3)]
    examples = [Example(nlp.make_doc(r.text.replace("ne un", "neun")), r) for r in references]
    examples.append(Example(nlp.make_doc(""), nlp.make_doc("")))
    optimizer = nlp.initialize(lambda: examples)
    optimizer.learn_rate = 0.01
    for _ in range(40):
        nlp.update(examples, sgd=optimizer, annotates=["sentencizer"])
    scores = nlp.evaluate([Example(nlp.make_doc(r.text), r) for r in references])
    assert scores["pos_acc"] > 0.9 and scores["dep_las"] > 0.8


@pytest.mark.parametrize("name", ["posinduce_tagger", "posinduce_parser"])
def test_training_data_with_no_annotation_is_named(name):
    nlp = spacy.blank("xx")
    nlp.add_pipe(name)
    with pytest.raises(InputError, match=r"found no .* in the training data"):
        nlp.initialize(lambda: [Example(nlp.make_doc("a"), nlp.make_doc("a"))])


def test_a_training_token_never_sees_what_it_alone_put_in_the_lexicon():
    counted = [("once", "NOUN", 1), ("both", "NOUN", 4), ("both", "VERB", 1), ("mine", "VERB", 0)]
    features = EntryFeatures(from_entries(Entry(w, f"POS={pos}", n) for w, pos, n in counted))
    docs = [spacy.blank("xx")("once both mine other")]
    trained, tested = (features(docs, is_train)[:, :2] for is_train in (True, False))
    np.testing.assert_allclose(trained, [[0, 0], [3 / 4, 0], [0, 2 / 3], [0, 0]], atol=0.01)
    np.testing.assert_allclose(tested, [[1 / 2, 0], [4 / 6, 1 / 6], [0, 2 / 3], [0, 0]], atol=0.01)


def test_a_seed_words_scores_are_out_of_fold(full_data):
    from spacy_posinduce import count_text, propagate

    stems = toy_treebank.toy.NOUNS[:100]
    noise = {stem: f"NOUN|Noise={i % 2}" for i, stem in enumerate(stems)}
    lexicon = propagate(count_text(full_data / "text.txt"), Lexicon.from_dict(noise))
    best = [lexicon.inventory[lexicon.scores[lexicon.index[stem]][0][0]] for stem in stems]
    assert np.mean([found == f"POS={noise[s]}" for found, s in zip(best, stems, strict=True)]) < 0.7


def test_a_feature_earns_a_row_in_its_second_doc():
    model, make = spelling_embed(4, 100).initialize(), spacy.blank("xx")
    for _ in range(2):
        model.begin_update([make("aaaaa aaaaa")])
    assert not model.predict([make("aaaaa")])[0].any()
    model.begin_update([make("aaaaa .")])
    assert model.predict([make("aaaaa")])[0].all() and not model.predict([make(".")])[0].any()
