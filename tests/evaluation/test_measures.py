from dataclasses import replace

import numpy as np
import pytest
import spacy

from spacy_posinduce import Lexicon
from spacy_posinduce.evaluation.clusters import compare_taggings, score_clusters
from spacy_posinduce.evaluation.lexicons import calibration, out_of_fold_accuracy, score_lexicon
from spacy_posinduce.evaluation.pipelines import score_pipeline, score_tokens
from spacy_posinduce.evaluation.tags import PENN_OPEN, gold_tags, score_type_tags
from spacy_posinduce.formats.annotated.conllu import Record, Token
from spacy_posinduce.lexicon.ranking import Ranking


def test_attribute_scores():
    gold = Lexicon.from_dict({"a": ["NOUN|Number=Sing", "VERB"], "b": "ADJ"})
    scores = score_lexicon(Lexicon.from_dict({"a": "NOUN|Number=Plur"}), gold, ["a", "b"])
    assert [scores[key] for key in ("precision", "recall", "f1", "coverage")] == [
        50,
        25,
        33.3333,
        50,
    ]
    assert {name: row["f1"] for name, row in scores["by_feature"].items()} == {
        "POS": 50,
        "Number": 0,
    }


def test_calibration_error():
    found = calibration(np.array([0.9, 0.9, 0.9, 0.3]), np.array([True, True, False, False]))
    assert found["calibration_error"] == pytest.approx((3 * (0.9 - 2 / 3) + 0.3) / 4, abs=1e-3)


def test_cluster_scores():
    scores = compare_taggings(list("NNNNVV"), list("112233"))
    assert (scores["many_to_1"], scores["one_to_1"]) == (100, 66.6667)
    assert scores["v"] == pytest.approx(200 * 0.6365 / (0.6365 + np.log(3)), abs=0.01)
    assert compare_taggings(list("NV"), list("11"))["nvi"] == 1


def test_tag_scores():
    tokens = [
        Token("crowd", xpos="NN"),
        Token("crowd", xpos="VBP"),
        Token("ran", xpos="VBD"),
        Token("of", xpos="IN"),
    ]
    gold = gold_tags(tokens, "xpos", PENN_OPEN, None)
    scores = score_type_tags(
        Lexicon.from_dict({"crowd": ["TAG=VB", "TAG=JJ", "TAG=RB"]}), gold, "xpos"
    )
    assert (scores["precision"], scores["recall"], scores["labelled"]["recall"]) == (
        33.3333,
        33.3333,
        50,
    )
    assert scores["by_tag"]["VB"]["f1"] == 100


def test_pipeline_scores_leave_punctuation_out_of_attachment():
    def sentence(tags, heads, relations):
        columns = zip("ab.", tags.split(), heads, relations.split(), strict=True)
        return [Token(form, pos, "", "", head, deprel) for form, pos, head, deprel in columns]

    gold = sentence("NOUN VERB PUNCT", [2, 0, 2], "nsubj root punct")
    found = sentence("VERB VERB PUNCT", [2, 0, 1], "obj root punct")
    scores = score_tokens(list(zip(found, gold, strict=True)))
    assert [scores[key] for key in ("pos", "macro_f1", "uas", "las")] == [66.6667, 55.56, 100, 50]


def test_morph_is_an_exact_match_of_all_features():
    found = ["Case=Nom|Number=Sing", "Case=Nom", "Number=Sing|Case=Nom", ""]
    pairs = [(Token("a", feats=feats), Token("a", feats="Case=Nom|Number=Sing")) for feats in found]
    assert score_tokens(pairs)["morph"] == 50


def test_unseen_words_are_those_that_training_lacks():
    nlp = spacy.blank("xx")
    nlp.add_pipe("posinduce_ruler").initialize(lexicon=Lexicon.from_dict({"a": "DET"}))
    gold = [Record([Token("a", "DET"), Token("a", "DET"), Token("b", "NOUN")])]
    scores = score_pipeline(nlp, gold, seen={"a"})
    assert (scores["all"], scores["unseen"]) == (
        {"words": 3, "pos": 66.6667},
        {"words": 1, "pos": 0},
    )


def test_the_best_reading_must_be_a_gold_one_whole():
    gold = Lexicon.from_dict({"a": ["NOUN|Number=Sing", "VERB"], "b": "NOUN|Number=Sing"})
    found = Lexicon.from_dict({"a": "VERB", "b": "NOUN"})
    assert score_lexicon(found, gold, ["a", "b"])["best_reading_accuracy"] == 50


def test_clusters_are_scored_with_and_without_punctuation():
    tokens = [Token("a", "NOUN"), Token("b", "VERB"), Token(".", "PUNCT"), Token(".", "PUNCT")]
    scores = score_clusters({"a": "1", "b": "1", ".": "2"}, tokens, "upos")
    assert [scores[f"{way}_punctuation"]["many_to_1"] for way in ("without", "with")] == [50, 75]


def test_a_word_is_guessed_only_when_asked(lexicon):
    gold = Lexicon.from_dict({"zzzlar": "NOUN|Number=Plur"})
    assert score_lexicon(lexicon, gold, ["zzzlar"])["coverage"] == 0


def test_a_seed_word_is_right_out_of_fold_if_its_best_tag_is_one_of_its_own():
    seed = Lexicon.from_dict({f"w{n}": ["NOUN|A=B", "VERB"] if n else "NOUN" for n in range(50)})
    noun, verb = map(seed.inventory.index, ["POS=NOUN", "POS=VERB"])
    scores = Ranking.from_rows([[(verb, 0.6), (noun, 0.4)], *[[(noun, 1)], [(verb, 1)]] * 24, []])
    assert out_of_fold_accuracy(replace(seed, scores=scores)) == 96
    assert out_of_fold_accuracy(seed) is None


def test_confidences_fall_into_ten_bins():
    found = calibration(np.array([0.09, 0.1, 0.15, 0.9, 1]), np.array([0, 1, 0, 1, 1]) > 0)
    assert [list(each.values()) for each in found["calibration"]] == [
        *[[1, 0.09, 0], [2, 0.125, 0.5], [2, 0.95, 1]]
    ]
    assert found["calibration_error"] == 0.188
