"""Fitting the support to a language's relations and word order."""

from random import Random

import pytest
import toy

from spacy_posinduce import Lexicon
from spacy_posinduce.crosslingual.trees import Support
from spacy_posinduce.formats.annotated.conllu import Token
from spacy_posinduce.training import adaptation
from spacy_posinduce.training.adaptation import adapt, can_use_support

SUPPORT = Support([toy.sentences(20)])
LEXICON = Lexicon.from_dict({"a": "NOUN", "b": "CONJ"})
OBJECT_FIRST = [Token("a", "NOUN", head=2, deprel="obj"), Token("c", "VERB", head=0, deprel="root")]


def test_support_needs_a_propagated_lexicon_with_uds_tags(lexicon):
    assert [can_use_support(each) for each in (lexicon, LEXICON, None)] == [True, False, False]
    assert adapt(None, LEXICON, [], [], "") is adapt(SUPPORT, None, [], [], "") is None


def test_the_order_is_estimated_from_tagged_sentences_five_times_and_the_text_once(monkeypatch):
    asked = []
    monkeypatch.setattr(adaptation, "estimate_sides", lambda *given: asked.extend(given) or {})
    train = [[Token("a", "VERB")], [Token("a", "VERB"), Token("b")]]
    adapt(SUPPORT, LEXICON, train, [["b", "a"], ["a"]], "VSO")
    trees, tagged, given = asked
    assert len(trees) == 20 and tagged == [["VERB"]] * 5 + [["CCONJ", "NOUN"], ["NOUN"]]
    assert given == {"subjects": 0.05, "objects": 0.05, "obliques": 0.05}


@pytest.mark.parametrize(
    ("train", "text", "order", "source", "warning"),
    [
        ([OBJECT_FIRST], [], "", "as in your trees", ""),
        ([OBJECT_FIRST], [], "SVO", "as in your trees", "so SVO is not used"),
        ([], [], "", "(a guess)", "No sentence shows"),
        ([], [], "SOV", "(as you said)", ""),
        ([], [["a"]], "", "(estimated from the tags)", ""),
        ([], [["a"]], "SOV", "(as you said, and estimated from the tags)", ""),
    ],
)
def test_it_says_where_the_order_comes_from(train, text, order, source, warning, caplog):
    assert adapt(SUPPORT, LEXICON, train, text, order).description.endswith(source)
    assert warning in caplog.text and bool(caplog.text) == bool(warning)


def test_support_trees_take_the_users_order_and_lose_what_the_language_lacks():
    fitted, rng = adapt(SUPPORT, LEXICON, [OBJECT_FIRST] * 200, [], ""), Random(0)
    trees = [[node.pos for node in fitted.adapt(tree, rng).nodes] for tree in SUPPORT.trees]
    assert sum(tags[-2] == "VERB" for tags in trees) >= 18
    assert sum(tags.count("DET") for tags in trees) < 10
