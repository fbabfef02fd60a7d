"""Wherever annotating cuts its work into batches or pieces, the cut changes nothing."""

from pathlib import Path
from random import Random

import numpy as np
import pytest
import spacy
import toy_treebank
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from spacy_posinduce import Lexicon
from spacy_posinduce.annotation import analysis, passages, workers
from spacy_posinduce.annotation.passages import Passage, split_passages
from spacy_posinduce.api.annotating import annotate
from spacy_posinduce.ml import pieces
from spacy_posinduce.pipeline import parser, tagger
from spacy_posinduce.pipeline.component import component_cfg
from spacy_posinduce.pipeline.gold_trees import gold_trees
from spacy_posinduce.suggesting import sentences
from spacy_posinduce.tokens.words import bare_doc

pytestmark = pytest.mark.filterwarnings("ignore:.*W095")
PIPELINE = Path(__file__).parents[1] / "released/v3-pipeline"
GOLD = toy_treebank.records(12, seed=5)


@pytest.fixture(scope="module")
def nlp():
    return spacy.load(PIPELINE)


def analysed(nlp, **options):
    """The labels and the confidences, where each sentence has one odd tag and one odd arc given."""
    docs = [bare_doc(nlp.vocab, record.forms()) for record in GOLD]
    for doc in docs:
        doc[1].pos_, doc[2].head, doc[2].dep_ = "VERB", doc[0], "own"
    settings = component_cfg(nlp, overwrite=False, confidence=True)
    tokens = [token for doc in nlp.pipe(docs, component_cfg=settings, **options) for token in doc]
    labels = [(t.text, t.pos_, t.tag_, str(t.morph), t.lemma_, t.head.i, t.dep_) for t in tokens]
    return labels, np.array([(t._.pos_confidence, t._.head_confidence) for t in tokens])


@pytest.mark.parametrize("cut", ["tagger", "parser", "pipe"])
def test_small_batches_give_what_one_large_one_does(nlp, monkeypatch, cut):
    labels, confidences = analysed(nlp)
    assert nlp.get_pipe("tagger").prior and len(labels) > 50
    if cut == "tagger":
        monkeypatch.setattr(tagger, "_TOKENS_A_BATCH", 7)
    if cut == "parser":
        monkeypatch.setattr(pieces, "_WORDS_A_BATCH", 10)
    found = analysed(nlp, batch_size=5 if cut == "pipe" else 100)
    assert found[0] == labels and found[1] == pytest.approx(confidences, abs=1e-4)


def test_a_sentence_in_pieces_is_one_tree_and_keeps_an_arc_across_them(nlp, monkeypatch):
    monkeypatch.setattr(pieces, "LONGEST_PIECE", 6)
    monkeypatch.setattr(parser, "LONGEST_PIECE", 6)
    words = ["ta", "zzzlar", "qqqdus", "un", "yyy", "."] * 3
    assert sum(token.head == token for token in nlp(bare_doc(nlp.vocab, words))) == 1
    doc = bare_doc(nlp.vocab, words)
    doc[0].head, doc[0].dep_ = doc[16], "own"
    doc = nlp(doc, component_cfg={"parser": {"overwrite": False}})
    assert doc[0].head.i == 16 and sum(token.head == token for token in doc) == 1


def test_a_gold_arc_across_two_pieces_is_not_taught(monkeypatch):
    monkeypatch.setattr(pieces, "LONGEST_PIECE", 2)
    gold = Doc(Vocab(), list("abcd"), heads=[1, 1, 1, 2], deps=["x", "ROOT", "x", "x"])
    _, trees = gold_trees([Example(bare_doc(gold.vocab, list("abcd")), gold)], ["ROOT", "x"])
    assert trees.heads.tolist() == [1, 1, -1, 2]


def test_docs_of_two_vocabularies_can_share_a_batch():
    ruler = spacy.blank("xx").add_pipe("posinduce_ruler")
    ruler.initialize(lexicon=Lexicon.from_dict({"a": "NOUN|TAG=N1", "b": "VERB|TAG=V1"}))
    docs = [Doc(Vocab(), [word]) for word in "abab"]
    assert [doc[0].tag_ for doc in ruler.pipe(docs, batch_size=3)] == ["N1", "V1"] * 2


def test_a_text_in_many_batches_gives_what_one_batch_does(nlp, monkeypatch):
    text = "".join(f'{{"id": "r{i}", "text": "{r.text()}"}}\n' for i, r in enumerate(GOLD))
    expected = annotate(nlp, text)
    monkeypatch.setattr(analysis, "_CHARACTERS_A_BATCH", 50)
    monkeypatch.setattr(workers, "_BATCHES_A_JOB", 2)
    assert annotate(nlp, text) == expected and "# sent_id = r11-1" in expected


def test_a_line_is_joined_across_blocks_and_only_its_first_passage_opens_it(nlp, monkeypatch):
    monkeypatch.setattr(passages, "LONGEST_PASSAGE", 10)
    found = split_passages(["ta z", "zz un ", " yyy\nq", "qq"], lambda: nlp)
    assert list(found) == [
        Passage("ta zzz un ", True),
        Passage("yyy ", False),
        Passage("qqq ", True),
    ]


def test_a_sample_of_a_long_text_is_drawn_evenly(monkeypatch):
    monkeypatch.setattr(sentences, "_CHARACTERS", 4 * 200)
    kept = sentences._sample((Passage(f"{n:04}", True) for n in range(4000)), Random(0))
    by_quarter = np.bincount([int(passage.text) // 1000 for passage in kept])
    assert 80 < len(kept) <= 200 and by_quarter.max() < 2 * by_quarter.min()
