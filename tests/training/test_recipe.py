"""What a pipeline is trained on, in what shares and for how long. No weight is trained here."""

from collections import Counter
from itertools import islice

import pytest
import toy
from layers import small_config
from spacy.tokens import DocBin
from spacy.vocab import Vocab

from spacy_posinduce.corpus.cache import FOLDER_VARIABLE, caching
from spacy_posinduce.crosslingual.trees import Support
from spacy_posinduce.formats.annotated.conllu import Token
from spacy_posinduce.tokens.delexicalised import is_delexicalised
from spacy_posinduce.training import distilling, pretraining, recipe
from spacy_posinduce.training.corpora import write_docbin
from spacy_posinduce.training.material import Material
from spacy_posinduce.training.recipe import train_pipeline

SUPPORT = Support([toy.sentences(10)])
TEXT = [["zzz", "qqqdus"]]
TREE = [Token("ta", "DET", head=2, deprel="det:own"), Token("un", "NOUN", head=0, deprel="root")]
TAGGED = [word._replace(head=None, deprel="") for word in TREE]


def kind(examples):
    if (example := next(examples, None)) is None:
        return "nothing"
    assert example.reference.has_annotation("POS") and not example.predicted.has_annotation("POS")
    if is_delexicalised(example.predicted):
        return "support"
    return {"ta un": "gold", "zzz qqqdus": "text"}[" ".join(t.text for t in example.predicted)]


@pytest.fixture
def stages(monkeypatch):
    """For each stage, its steps, the words of a batch that each source gives, and any decay."""
    noted = []

    def note(nlp, sources, steps, work, decay_from=None):
        shares = {kind(examples): words for examples, words in sources if words}
        noted.append((steps, shares, decay_from) if decay_from else (steps, shares))

    for module in (recipe, pretraining, distilling):
        monkeypatch.setattr(module, "train_for", note)
    return noted


@pytest.fixture
def train(lexicon, data, tmp_path, stages):
    def train(material, *settings, **training):
        write_docbin(tmp_path / "a.spacy", material.train[:3] or [TREE])
        paths = dict.fromkeys(["train", "dev"], tmp_path / "a.spacy")
        config = small_config(**paths, lexicon=data / "toy.lexicon")
        config["training"].update(training)
        material.lexicon = lexicon
        return train_pipeline(config, material, "test", *settings)[:2]

    return train


def temperatures(nlp):
    return [nlp.get_pipe(name).cfg["temperature"] for name in ("tagger", "parser")]


@pytest.mark.parametrize(
    ("sentences", "text", "max_steps", "expected"),
    [
        (10, [], 0, [(400, {"gold": 450})]),
        (1600, [], 0, [(800, {"gold": 450})]),
        (10, TEXT, 1, [(1, {"gold": 450})]),
        (10, TEXT, 2, [(1, {"gold": 450}), (1, {"gold": 202, "text": 248})]),
        (10, TEXT, 5, [(2, {"gold": 450}), (3, {"gold": 202, "text": 248})]),
    ],
)
def test_steps_grow_with_the_root_of_the_words_and_text_gets_half(
    sentences, text, max_steps, expected, train, stages
):
    nlp, notes = train(Material([TREE] * sentences, text=text), max_steps)
    assert stages == expected and notes == {"steps": sum(steps for steps, _ in expected)}
    assert temperatures(nlp) == [0.97, 2.8]


@pytest.mark.parametrize(
    ("sentences", "shares"),
    [
        ([TREE] * 750, {"gold": 225, "support": 225}),
        ([TREE] * 2250 + [TAGGED] * 100, {"gold": 338, "support": 112}),
        ([TREE], {"gold": 112, "support": 338}),
        ([], {"support": 450}),
    ],
    ids=range(4),
)
def test_the_more_trees_the_less_support(sentences, shares, train, stages):
    nlp, notes = train(Material(sentences, support=SUPPORT, word_order="SOV"), 3)
    assert stages == [(3, {"support": 500}), (3, shares)]
    assert temperatures(nlp) == [0.97, 2.2]
    assert ("in your trees" if sentences else "as you said") in notes["word_order"]
    own = "det:own" if sentences else "det"
    assert set(nlp.get_pipe("parser").labels) - {"ROOT", "dep"} == {
        "amod",
        own,
        "nsubj",
        "obj",
        "punct",
    }


@pytest.mark.parametrize(
    ("sentences", "dev", "stops_by_dev"),
    [
        ([TREE] * 2500, [TREE] * 500, True),
        ([TREE] * 2499 + [TAGGED], [TREE] * 500, False),
        ([TREE] * 2500, [TREE] * 499 + [TAGGED], False),
    ],
    ids=range(3),
)
def test_dev_chooses_the_weights_only_with_enough_trees(
    sentences, dev, stops_by_dev, train, stages
):
    nlp, notes = train(Material(sentences, dev), max_steps=3, eval_frequency=2)
    assert bool(stages) != stops_by_dev == (temperatures(nlp) != [0.97, 2.8])
    if stops_by_dev:
        assert [step for step, _ in notes["dev_curve"]] == [0, 2, 3] and notes["steps"] == 3


def test_support_is_learnt_for_forty_epochs_and_nearly_half_is_made_head_final(monkeypatch):
    noted = {}

    def note(nlp, sources, steps, work):
        ((examples, _),) = sources
        last = Counter(example.reference[-2].pos_ for example in islice(examples, 300))
        noted.update(steps=steps, head_final=last["VERB"] / 300)

    monkeypatch.setattr(pretraining, "train_for", note)
    support = Support([[s for s in toy.sentences(100) if len(s) == 6][:15]])
    pretraining.pretrained(small_config(), support)
    assert noted == {"steps": 8, "head_final": pytest.approx(0.43, abs=0.08)}


def test_a_student_learns_from_the_vote_and_finishes_on_gold_if_there_is_any(train, stages):
    material = Material([TREE])
    nlp, _ = train(material)
    agreed = [word._replace(form=form) for word, form in zip(TREE, TEXT[0], strict=True)]
    distilling.distil(nlp, material, [agreed], 25, "test")
    assert stages[1:] == [(19, {"gold": 250, "text": 250}, 1), (6, {"gold": 500}, 0.25)]
    distilling.distil(nlp, Material([]), [agreed], 25, "test")
    assert stages[3:] == [(25, {"nothing": 250, "text": 250}, 1)]


def test_what_is_not_annotated_is_left_unset_in_the_training_data(tmp_path):
    def saved(*sentences):
        write_docbin(tmp_path / "a.spacy", list(sentences))
        return list(DocBin().from_disk(tmp_path / "a.spacy").get_docs(Vocab()))

    typo = Token("teh", "DET", "D", "Typo=Yes", None, "det", lemma="the")
    first, second = saved([typo, TREE[1]._replace(lemma="one"), Token("x")], TAGGED)
    assert [(t.lemma_, t.dep_, t.has_morph()) for t in first] == [
        *[("", "", True), ("one", "ROOT", True), ("", "", False)]
    ]
    assert not second[0].has_morph() and saved(TAGGED)[0][0].has_morph()


def test_what_support_teaches_is_shared_by_every_language_and_random_seed(
    stages, tmp_path, monkeypatch
):
    def is_learnt_afresh(support=SUPPORT, max_steps=2, **overrides):
        stages.clear()
        config = small_config()
        for section, settings in overrides.items():
            config[section].update(settings)
        pretraining.pretrained(config, support, max_steps)
        return bool(stages)

    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    with caching():
        assert is_learnt_afresh()
        assert not is_learnt_afresh(nlp={"lang": "en"}, system={"seed": 1}, paths={"dev": "a"})
        assert is_learnt_afresh(training={"dropout": 0.5}) and is_learnt_afresh(max_steps=3)
        assert is_learnt_afresh(Support([toy.sentences(10, 1)]))
