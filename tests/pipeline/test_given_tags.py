"""Given tags steer the parser, given relations steer the tags, and a person's cells stay."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_posinduce import Lexicon
from spacy_posinduce.ml.entry_features import EntryFeatures
from spacy_posinduce.ml.ud_rules import Word, judge
from spacy_posinduce.pipeline.joint_choice import learn_scheme
from spacy_posinduce.pipeline.tag_choices import given_tags
from spacy_posinduce.tokens.told import tags_of, tell, told_tags
from spacy_posinduce.training.telling import with_told_tags

pytestmark = pytest.mark.filterwarnings("ignore:.*W095")
RELEASED = Path(__file__).parents[1] / "released"
KEEP = {"tagger": {"overwrite": False}, "parser": {"overwrite": False}}
WORDS = ["ta", "zzz", "qqqdus", "un", "yyy", "."]
TAGS = ["DET", "NOUN", "VERB", "DET", "NOUN", "PUNCT"]
HEADS, RELATIONS = [1, 2, 2, 4, 2, 2], ["det", "nsubj", "ROOT", "det", "obj", "punct"]
ODD_TAGS = ["NOUN", "VERB", "DET", "NOUN", "PUNCT", "PUNCT"]


@pytest.fixture
def nlp():
    """A released pipeline, given the settings that training gives a new one."""
    nlp = spacy.load(RELEASED / "v3-pipeline")
    gold = Doc(nlp.vocab, WORDS, pos=TAGS, heads=HEADS, deps=RELATIONS)
    parser = nlp.get_pipe("parser")
    parser.cfg |= learn_scheme(parser.labels, [gold] * 50)
    return nlp


def doc(nlp, words=WORDS, **given):
    return Doc(nlp.vocab, words, sent_starts=[not i for i in range(len(words))], **given)


def tree(doc):
    return [(token.head.i, token.dep_) for token in doc]


def breaches(doc):
    words = [Word(t.pos_, t.dep_.lower(), t.head.i) for t in doc]
    return [rule for rule, is_kept in judge(words) if not is_kept]


def test_word_salad_keeps_the_rules_only_in_a_new_pipeline(nlp):
    text = (RELEASED / "v3-pipeline.tsv").read_text(encoding="utf-8").strip()
    salad = [[row.split("\t")[0] for row in rows.split("\n")] for rows in text.split("\n\n")]
    assert not any(map(breaches, nlp.pipe(doc(nlp, words) for words in salad)))
    nlp.from_disk(RELEASED / "v3-pipeline")
    assert any(map(breaches, nlp.pipe(doc(nlp, words) for words in salad)))


@pytest.mark.parametrize("how", [{"component_cfg": KEEP}, {"disable": ["tagger"]}])
def test_tags_that_stay_reach_the_parsers_encoder(nlp, how):
    nlp.get_pipe("parser").cfg["rules"] = []
    found = nlp(doc(nlp, pos=ODD_TAGS), **how)
    assert [t.pos_ for t in found] == ODD_TAGS and tree(found) != tree(nlp(doc(nlp)))
    assert np.array_equal(found.tensor, nlp(doc(nlp)).tensor) and not found.user_data
    copy = pickle.loads(pickle.dumps(nlp))
    assert tree(copy(doc(copy, pos=ODD_TAGS), **how)) == tree(found)


def test_tags_that_the_tagger_overwrites_change_nothing(nlp):
    found = nlp(doc(nlp, pos=ODD_TAGS, lemmas=["."] * 6), component_cfg=None)
    assert tree(found) == list(zip(HEADS, RELATIONS, strict=True))
    tagged = nlp(doc(nlp, pos=ODD_TAGS), disable=["parser"])
    assert given_tags(tagged) is None


def test_a_released_parser_minds_no_tags():
    old = spacy.load(RELEASED / "v3-pipeline")
    assert tree(old(doc(old, pos=ODD_TAGS), component_cfg=KEEP)) == tree(old(doc(old)))


def test_a_given_relation_decides_the_tag_and_its_features(nlp):
    given = doc(nlp, deps=["", "", "", "", "det", ""], heads=list(range(6)))
    found = nlp(given, component_cfg={**KEEP, "tagger": {"overwrite": False, "confidence": True}})
    assert (found[4].pos_, found[4].tag_, str(found[4].morph)) == ("DET", "D", "")
    assert found[4]._.pos_confidence < 0.5 < found[1]._.pos_confidence


def test_a_persons_cells_win_over_the_rules(nlp):
    relations, tags = ["nsubj", "nsubj", "ROOT", "aux", "", ""], ["", "", "", "NOUN", "", ""]
    found = nlp(doc(nlp, pos=tags, heads=[2, 2, 2, 2, 4, 5], deps=relations), component_cfg=KEEP)
    assert tree(found)[:4] == [(2, "nsubj"), (2, "nsubj"), (2, "ROOT"), (2, "aux")]
    assert found[3].pos_ == "NOUN"
    assert found[4].dep_ != "nsubj" and found[4].head.i != 3


def test_a_tag_that_was_changed_after_the_tagger_stays(nlp):
    tagged = nlp(doc(nlp), disable=["parser"])
    tagged[0].pos_ = "VERB"
    found = nlp.get_pipe("parser")(tagged)
    assert found[0].pos_ == "VERB" and found[0].dep_ != "det"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, {"POS=NOUN": 1 / 3, "POS=VERB": 1 / 3, "Number=Plur": 1 / 3}),
        ({"pos": ["NOUN"]}, {"POS=NOUN": 1, "Number=Plur": 1 / 9}),
        ({"pos": ["DET"]}, {"POS=DET": 1}),
        ({"pos": ["VERB"], "morphs": ["Number=Sing"]}, {"POS=VERB": 1, "Number=Sing": 1}),
        ({"lemmas": ["be"]}, {"POS=NOUN": 0.043, "POS=VERB": 0.62, "Number=Plur": 1 / 3}),
    ],
)
def test_told_tags_replace_the_entry(given, expected):
    words = {"runs": ["NOUN|Number=Plur", "VERB"], "be": "VERB|Number=Sing", "a": "DET"}
    lexicon, one = Lexicon.from_dict(words), Doc(spacy.blank("xx").vocab, ["runs"], **given)
    features = EntryFeatures(lexicon)
    blind = features([one]).copy()
    tell(one, tags_of(one))
    entry = dict(zip(lexicon.attribute_names, features([one])[0].tolist(), strict=False))
    assert {name: share for name, share in entry.items() if share} == pytest.approx(expected, 0.05)
    tell(one, None)
    assert np.array_equal(features([one]), blind)


def test_training_tells_some_sentences_their_tags_anew_each_time(nlp):
    gold = doc(nlp, pos=TAGS, morphs=["Number=Sing"] * 6, lemmas=WORDS)
    example, told = Example(doc(nlp), gold), []
    for _ in with_told_tags([(0, [example])] * 400, random_seed=0):
        tags = told_tags(example.predicted)
        told.append(() if tags is None else tuple(tags.any(axis=0).tolist()))
    assert set(told) == {(), (True, False, False, False), (True, False, True, False)}
    assert 300 < told.count(()) < 370
