"""Which words are scored, and against what."""

import pytest
from reading import readings, save

from spacy_posinduce import Corpus, InputError, Lexicon
from spacy_posinduce.evaluation import protocol
from spacy_posinduce.formats.annotated.conllu import Token, write_conllu

TRAIN = [Token("é", "DET", "DT"), Token("run", "NOUN", "NN")]
TEST = [Token("run", "VERB", "VBP"), Token("é", "DET", "DT"), Token("Ann", "PROPN", "NNP")]


@pytest.fixture(params=["utf-8", "mac-roman"])
def encoding(request):
    return request.param


@pytest.fixture
def files(tmp_path, encoding):
    paths = [tmp_path / "test.conllu", tmp_path / "train.conllu"]
    for path, words in zip(paths, [TEST, TRAIN], strict=True):
        write_conllu(path, [words])
        path.write_bytes(path.read_text(encoding="utf-8").encode(encoding))
    return paths


def test_gold_has_every_reading_of_every_split(files, encoding):
    gold = protocol.read_gold(files, encoding)
    assert readings(gold) == {"run": "VERB NOUN", "é": "DET", "Ann": "PROPN"}


def test_the_words_scored_are_the_splits_own_outside_the_seed(files, encoding):
    gold, seed = protocol.read_gold(files, encoding), Lexicon.from_dict({"run": "X"})
    assert protocol.words_to_score(gold, seed, files[1], encoding) == ["é"]
    assert sorted(protocol.words_to_score(gold, seed)) == ["Ann", "é"]
    found = Lexicon.from_dict({"é": "DET", "run": "NOUN"})
    scores = protocol.attribute_scorer(files, seed, files[1], False, encoding)(found)
    assert (scores["words"], scores["f1"]) == (1, 100)
    with pytest.raises(InputError, match="no gold word is left"):
        protocol.attribute_scorer(files, gold, None, False, encoding)(found)


def test_unlisted_words_are_guessed_only_when_asked(lexicon, tmp_path):
    gold = [save(tmp_path, "zzzlar\tNOUN|Number=Plur\n")]
    scores = [protocol.attribute_scorer(gold, None, None, g, None)(lexicon) for g in (False, True)]
    assert [(s["coverage"], s["f1"]) for s in scores] == [(0, 0), (100, 100)]


def test_a_folder_gives_its_conllu_or_else_all_its_files(files, tmp_path):
    other = save(tmp_path, "a/DET", "notes.txt")
    assert protocol.gold_files([tmp_path, other]) == [*files, other]
    for path in files:
        path.unlink()
    assert protocol.gold_files([tmp_path]) == [other]


def test_classes_are_scored_against_the_column_asked_for(files, encoding, tmp_path):
    classes = Lexicon.from_dict({"é": "Class=1", "run": "Class=2|POS=X", "Ann": "PROPN"})
    for column, tags in {None: "DET NOUN PROPN VERB", "xpos": "DT NN NNP VBP"}.items():
        tokens = protocol.read_tokens(files, encoding)
        table = protocol.cluster_scorer(tokens, column)(classes)["map"]
        assert table == {
            "tags": tags.split(),
            "classes": ["1", "2", "POS=PROPN"],
            "tokens": [[2, 0, 0], [0, 1, 0], [0, 0, 1], [0, 1, 0]],
        }
    own = [save(tmp_path, "é/N run/V\n".encode(encoding))]
    tokens = protocol.read_tokens(own, encoding, tagset="own")
    assert protocol.cluster_scorer(tokens, None)(classes)["map"]["tags"] == ["N", "V"]


def test_open_classes_merge_names_with_nouns_and_leave_out_the_rest(files, encoding):
    found = Lexicon.from_dict({"Ann": "POS=NOUN|TAG=NN", "run": "POS=VERB|TAG=VB"})

    def scores(column, open_classes):
        tokens = protocol.read_tokens(files, encoding)
        table = protocol.tag_scorer(tokens, column, open_classes, None)(found)
        return [table[name] for name in ("words", "precision", "recall")]

    assert scores(None, True) == scores("xpos", True) == [2, 100, 66.6667]
    assert scores(None, False) == [3, 50, 25]


def test_with_a_text_only_the_words_that_bootstrapping_labels_are_scored(tmp_path):
    common = [f"w{n}" for n in range(500)] * 6
    corpus = Corpus.from_sentences([common, ["often"] * 5 + ["seldom"] * 4])
    gold = [save(tmp_path, "w1/NOUN often/ADV seldom/ADV\n")]
    scores = protocol.tag_scorer(protocol.read_tokens(gold), None, True, corpus)(
        Lexicon.from_dict({"often": "ADV"})
    )
    assert (scores["words"], scores["f1"]) == (1, 100)
