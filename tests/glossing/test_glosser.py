import pickle
from collections import Counter
from itertools import pairwise, product

import glossed
import numpy as np
import pytest
import spacy
from scipy.optimize import approx_fprime
from spacy.tokens import Doc
from spacy.training import Example

from spacy_posinduce.evaluation.glosses import score_glosses
from spacy_posinduce.formats.annotated.glossed import Analysis
from spacy_posinduce.glossing import ranker
from spacy_posinduce.glossing.fit import fit_glosser
from spacy_posinduce.glossing.lattice import gloss_paths
from spacy_posinduce.glossing.model import Knowledge
from spacy_posinduce.glossing.morphs import BOUNDARY, Morphs
from spacy_posinduce.glossing.sentences import Sentence
from spacy_posinduce.glossing.spellings import cuts, spelling_table
from spacy_posinduce.pipeline import glosser as component
from spacy_posinduce.tokens.glosses import set_analysis

NOUN, MEANING = glossed.NOUNS[0]


@pytest.fixture(scope="module")
def glosser():
    return fit_glosser(glossed.sentences(200), Knowledge())


@pytest.fixture(scope="module")
def nlp(glosser):
    nlp = spacy.blank("xx")
    nlp.add_pipe("posinduce_glosser").glosser = glosser
    return nlp


def gloss(glosser, text, translation="", **given):
    forms = text.split()
    analyses = [Analysis.parse(*given.get(form, ("", ""))) for form in forms]
    return [own.analysis.lines() for own in glosser.gloss(Sentence(forms, analyses, translation))]


def test_new_words_get_their_underlying_morphemes_and_context_settles_a_homonym(glosser):
    gold = glossed.sentences(100, seed=1)
    bare = (Sentence(sentence.forms, [Analysis()] * 4) for sentence in gold)
    found = [[own.analysis for own in glosser.gloss(sentence)] for sentence in bare]
    assert min(score_glosses([sentence.analyses for sentence in gold], found).values()) > 96
    assert [line[1] for line in gloss(glosser, "ta sor sor .")] == ["DEF", "lake", "ask", ""]


def test_a_new_stem_gets_its_affixes_and_the_translations_word_or_a_mark(glosser):
    assert gloss(glosser, "ta wuwularde")[1] == ("wuwu-lar=de", "***-PL=also")
    assert gloss(glosser, "ta wuwular sor", "The otter ask.")[1] == ("wuwu-lar", "otter-PL")
    sure, unsure = glosser.gloss(Sentence(["ta", "wuwu"], [Analysis()] * 2))
    assert sure.confidence > 0.9 and unsure.confidence == 0


def test_the_translation_chooses_between_a_stems_senses():
    senses = ["bank", "shore", "bank"] * 20
    taught = [Sentence(["ko"], [Analysis(("ko",), (sense,))], f"a {sense}") for sense in senses]
    glosser = fit_glosser(taught, Knowledge())
    assert [gloss(glosser, "ko", text)[0][1] for text in ("the shores", "")] == ["shore", "bank"]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ((f"{NOUN}lar", ""), (f"{NOUN}lar", "***")),
        ((f"{NOUN}-lar", "***-many"), (f"{NOUN}-lar", f"{MEANING}-many")),
        (("", "mine-PL"), (f"{NOUN}-lar", "mine-PL")),
        (("a<x>b-c~c-lar", "A-B"), ("a<x>b-c~c-lar", "A-B")),
    ],
)
def test_what_is_given_stays_and_steers_the_rest(glosser, given, expected):
    found = gloss(glosser, f"ta {NOUN}lar", **{f"{NOUN}lar": given})[1]
    assert found == expected or (expected[1] == "***" and found[0] == expected[0])


def test_very_long_or_ambiguous_words_get_an_analysis():
    words = [Analysis(("a",) * n, ("X", "Y", "z")[:n]) for n in (1, 2, 3)]
    glosser = fit_glosser([Sentence(["a" * len(w.glosses)], [w]) for w in words * 3], Knowledge())
    short, long = gloss(glosser, f"{'a' * 79} {'a' * 1000}")
    assert short[0].count("a") >= 40 and long[0] == "a" * 1000


def test_the_beam_finds_what_trying_every_gloss_does():
    pairs = [("a-b", "x-P"), ("a-b", "y-Q"), ("b-a", "Q-x"), ("a", "y"), ("b-b", "P-Q")]
    morphs = Morphs(Counter((m.replace("-", ""), Analysis.parse(m, g)) for m, g in pairs))
    naive = {
        tuple(unit.gloss for unit in units): sum(
            morphs.steps[a][b] for a, b in pairwise([BOUNDARY, *units, BOUNDARY])
        )
        for units in product(*map(morphs.units, "abb"))
    }
    assert {p.analysis.glosses: p.score for p in gloss_paths(morphs, "abb", ())} == pytest.approx(
        naive
    )


def test_a_change_at_an_edge_spreads_to_morphemes_that_never_showed_it():
    assert cuts("evyi", ("ev", "i")) == [("ev", "yi"), ("evy", "i")]
    table = spelling_table({"bak": {"bag": 1}, "tok": {"tog": 1}, "suk": {"suk": 1}, "sun": {}})
    assert table["sug"].keys() == {"suk"} and table["sug"]["suk"] < table["suk"]["suk"]


def test_the_rankers_gradient_is_that_of_its_loss():
    rng = np.random.default_rng(0)
    keys = ranker.key_table([["a", "z"], ["b", "z"], ["a", "b", "z"]])
    choices = [
        ranker.Choice(rng.normal(size=(3, 2)).astype("f"), *keys, ranker.hashes(own))
        for own in ("pq", "pr", "qr")
    ]
    problem = ranker._Problem(choices, np.array([1, 0, 0, 0, 1, 1, 0, 1, 0], bool), np.ones(2, "f"))
    point = rng.normal(size=2 + len(problem.slots))
    expected = approx_fprime(point, lambda x: problem.loss(x)[0], 1e-3)
    assert len(point) == 8 and problem.loss(point)[1] == pytest.approx(expected, abs=0.01)


def test_a_missed_morpheme_shifts_the_rest_of_its_sentence():
    gold = [Analysis.parse("a-b", "x-P"), Analysis(), Analysis.parse("c", "y")]
    found = [Analysis.parse("ab", "x"), Analysis.parse(".", "."), Analysis.parse("c", "y")]
    assert score_glosses([gold], [found]) == pytest.approx(
        {"word": 50, "morpheme": 33.3333, "segmentation": 50}
    )


def test_it_saves_pickles_and_runs_in_other_processes(nlp, tmp_path):
    def analyses(docs):
        return [[(token._.morphemes, token._.glosses) for token in doc] for doc in docs]

    texts = [f"ta {NOUN}larde  masordu.", "", "ta wuwular sor"]
    expected = analyses(nlp.pipe(texts))
    assert expected[0][1:3] == [([NOUN, "lar", "=de"], [MEANING, "PL", "=also"]), (None, None)]
    nlp.to_disk(tmp_path)
    for other in (spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        assert analyses(other.pipe(texts)) == expected and other.to_bytes() == nlp.to_bytes()
    assert analyses(nlp.pipe(texts, n_process=2)) == expected


def test_a_long_sentence_is_glossed_in_parts(nlp, monkeypatch):
    monkeypatch.setattr(component, "_LONGEST_SENTENCE", 2)
    assert [token._.glosses for token in nlp("ta ta ta ta ta")] == [["DEF"]] * 5


def test_it_learns_from_examples_scores_itself_and_overwrites_if_asked():
    nlp, examples = spacy.blank("xx"), []
    for forms, analyses, _ in glossed.sentences(30):
        examples.append(Example(Doc(nlp.vocab, forms), gold := Doc(nlp.vocab, forms)))
        list(map(set_analysis, gold, analyses))
    pipe = nlp.add_pipe("posinduce_glosser")
    nlp.initialize(lambda: examples)
    assert nlp.evaluate(examples)["gloss_acc"] > 0.9
    (doc := nlp.make_doc("ta"))[0]._.glosses = ["mine"]
    assert pipe(doc)[0]._.glosses == ["mine"] and pipe(doc, overwrite=True)[0]._.glosses == ["DEF"]
