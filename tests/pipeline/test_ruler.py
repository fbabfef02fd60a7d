import pickle
import unicodedata
from itertools import product

import numpy as np
import pytest
import spacy
import toy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc
from spacy.training import Example

from spacy_posinduce import Corpus, InputError, Lexicon, propagate, read_lexicon
from spacy_posinduce.lexicon.hmm.model import Transitions
from spacy_posinduce.lexicon.lemmas.model import Lemmas
from spacy_posinduce.lexicon.ranking import Ranking
from spacy_posinduce.pipeline.decisions import Decider, decide
from spacy_posinduce.pipeline.patterns import to_patterns

TABLE = """word	attributes	confidence
házak	POS=NOUN|TAG=NNS|Number=Plur	1
games	POS=NOUN|Number=Plur	0.7
games	POS=VERB|Number=Sing|Tense=Pres	0.3
sheep	POS=NOUN|Number=Sing	0.45
sheep	POS=NOUN|Number=Plur	0.45
bag	POS=NOUN,VERB|Number=Sing|Tense=Pres	1
seven	Class=7	1
"""


@pytest.fixture
def table(tmp_path):
    (tmp_path / "lexicon.tsv").write_text(TABLE, encoding="utf-8")
    return read_lexicon(tmp_path / "lexicon.tsv")


def pipeline(lexicon, **config):
    nlp = spacy.blank("xx")
    nlp.add_pipe("posinduce_ruler", config=config).initialize(lexicon=lexicon)
    return nlp


def annotations(doc):
    return [(token.pos_, token.tag_, str(token.morph)) for token in doc]


def test_only_what_the_lexicon_decides_is_set(table):
    doc = pipeline(table)(unicodedata.normalize("NFD", "házak games sheep bag seven other"))
    decided = [("NOUN", "NNS", "Number=Plur"), ("NOUN", "", "Number=Plur"), ("NOUN", "", "")]
    assert annotations(doc) == decided + [("", "", "")] * 3
    assert [token._.lexicon_attributes for token in doc[3:]] == [
        ["POS=NOUN", "POS=VERB", "Number=Sing", "Tense=Pres"],
        ["Class=7"],
        [],
    ]


def test_the_threshold_can_be_changed(table):
    nlp = pipeline(table, threshold=0.8)
    assert nlp("games")[0].pos_ == ""
    nlp.get_pipe("posinduce_ruler").threshold = 0.7
    assert nlp("games")[0].pos_ == "NOUN"


@pytest.mark.parametrize(
    ("overwrite", "expected"),
    [
        (False, [("VERB", "", "Number=Sing|Tense=Pres"), ("ADJ", "", "Degree=Pos")]),
        (True, [("NOUN", "", "Number=Plur"), ("NOUN", "", "")]),
    ],
)
def test_readings_are_never_mixed_with_existing_annotation(table, overwrite, expected):
    nlp = pipeline(table, overwrite=overwrite)
    doc = Doc(nlp.vocab, words=["games", "sheep"], pos=["VERB", "ADJ"], morphs=["", "Degree=Pos"])
    assert annotations(nlp(doc)) == expected


def test_the_ruler_survives_saving_and_pickling(table, tmp_path):
    nlp = pipeline(table)
    expected = annotations(nlp("games házak"))
    nlp.to_disk(tmp_path / "nlp")
    copies = [
        spacy.load(tmp_path / "nlp"),
        pipeline(None).from_bytes(nlp.to_bytes()),
        pickle.loads(pickle.dumps(nlp)),
    ]
    assert [annotations(copy("games házak")) for copy in copies] == [expected] * 3


def test_a_sourced_ruler_writes_to_the_new_vocabulary(table):
    source, nlp = pipeline(table), spacy.blank("xx")
    nlp.add_pipe("posinduce_ruler", source=source)
    assert annotations(source("házak")) == annotations(nlp("házak"))


@pytest.mark.skipif(not hasattr(spacy.Language, "memory_zone"), reason="needs spaCy 3.8")
def test_annotation_outlives_a_memory_zone(table):
    nlp = pipeline(table)
    for _ in range(2):
        with nlp.memory_zone():
            assert annotations(nlp("házak")) == [("NOUN", "NNS", "Number=Plur")]


def test_an_empty_ruler_warns(table):
    nlp = pipeline(table)
    pipe = nlp.get_pipe("posinduce_ruler")
    assert len(pipe) == 5 and "games" in pipe and "Tense=Pres" in pipe.labels
    pipe.clear()
    with pytest.warns(UserWarning, match="has no lexicon"):
        assert nlp("games")[0].pos_ == ""


def test_guesses_are_cached_within_a_bound(lexicon, monkeypatch):
    monkeypatch.setattr("spacy_posinduce.util.caches.MOST_ENTRIES", 10)
    nlp = pipeline(lexicon)
    assert {nlp(f"z{'z' * n}iyor")[0].pos_ for n in range(35)} == {"VERB"}
    assert len(nlp.get_pipe("posinduce_ruler")._table) <= 11
    assert pipeline(lexicon, guess=False)("zziyor")[0].pos_ == ""


def test_exported_patterns_annotate_as_the_ruler_does(table):
    stock = spacy.blank("xx")
    stock.add_pipe("attribute_ruler").add_patterns(to_patterns(table))
    text = "házak games sheep bag seven"
    assert annotations(stock(text)) == annotations(pipeline(table)(text))


def test_context_chooses_among_readings(table):
    corpus = Corpus.from_sentences(
        [["the", "dog", "ran"], ["the", "dog", "games"], ["the", "dog"]] * 50
    )
    seed = Lexicon.from_dict({"the": "DET", "dog": "NOUN", "ran": "VERB", "games": "NOUN,VERB"})
    nlp = pipeline(propagate(corpus, seed), in_context=True)
    assert [nlp(text)[-1].pos_ for text in ("the games", "the dog games")] == ["NOUN", "VERB"]
    assert [token.pos_ for token in nlp("the dog  games")[2:]] == ["SPACE", "VERB"]
    with pytest.raises(InputError, match="needs a native lexicon"):
        pipeline(table, in_context=True)


def test_context_ends_with_a_doc_and_reaches_over_white_space():
    """Every word is ambiguous, and word order matters greatly. Lemmas tell the best reading."""
    rng, readings = np.random.default_rng(0), ["NOUN|Case=Nom", "NOUN|Case=Acc", "VERB"]
    lexicon = Lexicon.from_dict(dict.fromkeys("abc", readings))
    lexicon.transitions = Transitions(np.arange(3), rng.random((4, 4)) ** 3 + 0.01)
    lexicon.lemmas = Lemmas({(word, r): r for word in lexicon for r in lexicon.inventory})
    nlp = pipeline(lexicon, in_context=True, threshold=0.7)
    texts = [" ".join(rng.choice(lexicon.words, n)) for n in rng.integers(1, 6, 40)]

    def analyses(docs):
        return [(t.pos_, str(t.morph), t.lemma_) for doc in docs for t in doc if not t.is_space]

    expected = analyses(map(nlp, texts))
    assert len(set(expected)) > 3
    assert analyses(nlp.pipe(texts)) == expected
    assert analyses(nlp.pipe(text.replace(" ", " \n") for text in texts)) == expected


def test_forward_backward_equals_summing_over_paths():
    rng = np.random.default_rng(0)
    affinity, priors = rng.random((3, 3)), rng.random((4, 2))
    expected = np.zeros((4, 2))
    for path in product(range(2), repeat=4):
        expected[range(4), path] += (
            affinity[[2, *path], [*path, 2]].prod() * priors[range(4), path].prod()
        )
    rows = [list(enumerate(row)) for row in priors]
    found = Transitions(np.arange(2), affinity).rerank(Ranking.from_rows([*rows, [], *rows]))
    expected /= expected.sum(axis=1, keepdims=True)
    np.testing.assert_allclose(found.weights.reshape(2, 4, 2), [expected] * 2, rtol=1e-5)


INVENTORY = [
    "POS=NOUN|Number=Sing",
    "POS=NOUN|Number=Plur",
    "POS=VERB",
    "POS=VERB|Class=1",
    "Class=2",
]
ranked = st.dictionaries(st.integers(0, 4), st.sampled_from([0.125, 0.25, 0.5])).map(dict.items)


@given(st.lists(ranked), st.sampled_from([0, 0.3, 0.5]))
def test_deciding_for_many_words_equals_deciding_for_each(words, threshold):
    decider = Decider(INVENTORY)
    found = [decider.annotations[i] for i in decider.many(Ranking.from_rows(words), threshold)]
    assert found == [decide([(INVENTORY[i], p) for i, p in word], threshold) for word in words]
    ordered = [sorted(word, key=lambda pair: -pair[1]) for word in words]
    chosen = decider.many(Ranking.from_rows(ordered), threshold)
    best = decider.best_agreeing(Ranking.from_rows(ordered), chosen)
    assert [decider.one(w, threshold) for w in ordered] == list(zip(chosen, best, strict=True))


@pytest.mark.parametrize("in_context", [False, True])
def test_a_batch_is_annotated_as_its_docs_are(lexicon, in_context):
    texts = ["ta zzzish", "", "zzz  un", " ", "zzz", *toy.text(20).splitlines()]
    batched, single = (pipeline(lexicon, in_context=in_context, threshold=0.9) for _ in range(2))
    docs, expected = list(batched.pipe(texts)), list(map(single, texts))
    assert list(map(annotations, docs)) == list(map(annotations, expected))
    assert [doc.user_data for doc in docs] == [doc.user_data for doc in expected]


@pytest.mark.parametrize(
    ("morph", "expected"),
    [
        ("Case=Nom|Number=Plur", ("NOUN", "NNS", "Case=Nom|Number=Plur")),
        ("Case=Nom", ("NOUN", "NNS", "Case=Nom|Number=Plur")),
        ("Case=Nom|Number=Sing", ("", "", "Case=Nom|Number=Sing")),
    ],
)
def test_existing_features_are_compared_one_by_one(table, morph, expected):
    nlp = pipeline(table)
    assert annotations(nlp(Doc(nlp.vocab, words=["házak"], morphs=[morph]))) == [expected]


def test_a_ruler_alone_is_scored(table):
    nlp = pipeline(table)
    gold = {"pos": ["NOUN", "VERB"], "tags": ["NNS", "V"], "morphs": ["Number=Plur"] * 2}
    scores = nlp.evaluate([Example.from_dict(nlp.make_doc("házak games"), gold)])
    assert [scores[name] for name in ("pos_acc", "morph_acc")] == [0.5, 1] and scores["tag_acc"]
