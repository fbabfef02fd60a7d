"""Updating a trained pipeline with labels that it lacks, and running it without its encoder."""

from pathlib import Path

import numpy as np
import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_posinduce import InputError
from spacy_posinduce.pipeline.trainable import skipping_unknown_labels

pytestmark = pytest.mark.filterwarnings("ignore:.*W095")
PIPELINE = Path(__file__).parents[1] / "released/v3-pipeline"
WORDS = ["ta", "zzz", "qqqdus"]
DUAL = "POS=NOUN|TAG=N|Number=Dual"


@pytest.fixture
def nlp():
    return spacy.load(PIPELINE)


def example(nlp, feats="Gender=Fem|Number=Sing", relation="nsubj"):
    tags = {
        "pos": ["DET", "NOUN", "VERB"],
        "tags": list("DNV"),
        "morphs": ["", feats, "Tense=Past"],
    }
    gold = Doc(nlp.vocab, WORDS, **tags, heads=[1, 2, 2], deps=["det", relation, "ROOT"])
    return Example(Doc(nlp.vocab, WORDS), gold)


@pytest.mark.parametrize(
    ("new", "label"), [({"feats": "Number=Dual"}, DUAL), ({"relation": "vocative"}, "vocative")]
)
def test_an_unknown_label_is_an_error_unless_it_is_to_be_skipped(nlp, new, label):
    with skipping_unknown_labels(nlp):
        nlp.update([example(nlp, **new)])
    with pytest.raises(InputError) as error:
        nlp.update([example(nlp, **new)])
    assert f"add_label({label!r})" in str(error.value)


def test_partial_annotation_has_no_unknown_label(nlp):
    gold = Doc(nlp.vocab, WORDS, pos=["", "NOUN", ""], heads=[1, 1, 2], deps=["_", "", "root"])
    assert nlp.update([Example(Doc(nlp.vocab, WORDS), gold)])["tagger"] > 0


def test_an_added_label_changes_nothing_until_it_is_learnt_and_is_saved(nlp, tmp_path):
    optimizer, tagger, parser = nlp.resume_training(), *map(nlp.get_pipe, ["tagger", "parser"])
    nlp.update([example(nlp)], sgd=optimizer)  # The optimizer now has the old shapes.
    doc, tagger.prior = nlp("un zzzlar qqqiyor ta yyy."), None
    tagger.cfg["lexicon_weight"], before = 0.0, next(tagger.logits([doc]))
    added = [tagger.add_label(DUAL), parser.add_label("vocative")]
    assert (
        added == [1, 1]
        and tagger.add_label("Number=Dual|noun|TAG=N") == parser.add_label("det") == 0
    )
    expected = np.column_stack([before, before.mean(axis=1)])
    assert next(tagger.logits([doc])) == pytest.approx(expected, abs=1e-3)
    assert [t.dep_ for t in nlp(doc.text)] == [t.dep_ for t in doc]
    optimizer.learn_rate = 0.02
    for _ in range(30):
        nlp.update([example(nlp, "Number=Dual", "vocative")], sgd=optimizer)
    nlp.to_disk(tmp_path)
    word = spacy.load(tmp_path)(" ".join(WORDS))[1]
    assert (str(word.morph), word.dep_) == ("Number=Dual", "vocative")


def test_the_lexicon_still_has_its_say_after_a_label_is_added(nlp):
    before = [token.morph for token in nlp("un zzzlar qqqiyor")]
    nlp.get_pipe("tagger").add_label("INTJ")
    assert [t.morph for t in nlp("un zzzlar qqqiyor")] == before and nlp.get_pipe("tagger").prior


def test_labels_added_before_initializing_stay():
    nlp = spacy.blank("xx")
    tagger, parser = nlp.add_pipe("posinduce_tagger"), nlp.add_pipe("posinduce_parser")
    tagger.add_label(DUAL)
    parser.add_label("vocative")
    nlp.initialize(lambda: [example(nlp)])
    assert min(nlp.update([example(nlp, "Number=Dual", "vocative")]).values()) > 0


@pytest.mark.parametrize(("name", "label"), [("tagger", "POS=Thing"), ("parser", "a b")])
def test_a_label_that_no_token_can_have_is_refused(nlp, name, label):
    with pytest.raises(InputError, match="cannot be"):
        nlp.get_pipe(name).add_label(label)


@pytest.mark.parametrize("other", ["tagger", "parser"])
def test_a_pipeline_without_its_tok2vec_says_so(other):
    with pytest.raises(InputError, match="tok2vec"):
        spacy.load(PIPELINE, exclude=["tok2vec", other])("ta zzz")
