"""Annotation in progress: what a person gave stays, and guides the rest."""

import re
from itertools import product

import numpy as np
import pytest
import spacy
import toy_treebank
from hypothesis import given
from hypothesis import strategies as st
from reading import save

from spacy_posinduce import InputError
from spacy_posinduce.annotation.analysis import AnalysisOptions, analyse
from spacy_posinduce.annotation.annotate import annotate_files
from spacy_posinduce.annotation.records import given_cells
from spacy_posinduce.annotation.writing import Pipeline
from spacy_posinduce.formats.annotated.checks import check_completable
from spacy_posinduce.formats.annotated.conllu import Record, Token, write_records
from spacy_posinduce.formats.annotated.model_mark import CELLS
from spacy_posinduce.ml.trees import best_tree
from spacy_posinduce.pipeline.given_arcs import NOT_ROOT, UNKNOWN, constrain

KEEP = AnalysisOptions(keep=True)
FORMS = ["ta", "zzzlar", "qqqdus", "un", "yyy", "."]


@pytest.fixture(scope="module")
def keeping(trained):
    return spacy.load(trained)


def filled(nlp, **cells):
    """`w2={...}` gives the cells of the second word."""
    words = [Token(form, **cells.get(f"w{n}", {})) for n, form in enumerate(FORMS, 1)]
    return next(analyse(nlp, [Record(words)], KEEP)).words


@st.composite
def half_done(draw):
    """Any tree and any labels, of which any cells are blank."""
    order = draw(st.permutations(range(1, draw(st.integers(1, 9)) + 1)))
    heads = {n: draw(st.sampled_from(order[:i])) if i else 0 for i, n in enumerate(order)}
    words = []
    for _, head in sorted(heads.items()):
        cells = {
            "lemma": draw(st.sampled_from(["a", "Zz z"])),
            "upos": draw(st.sampled_from(["NOUN", "VERB", "INTJ"])),
            "xpos": draw(st.sampled_from(["N", "q,="])),
            "feats": draw(st.sampled_from(["Number=Plur", "Foo=Bar|Tense=Past"])),
            "head": head,
            "deprel": draw(st.sampled_from(["obj", "nmod:own"])) if head else "root",
        }
        kept = draw(st.sets(st.sampled_from(CELLS)))
        words.append(Token(draw(st.sampled_from(FORMS)), **{name: cells[name] for name in kept}))
    return Record(words)


@given(half_done())
def test_no_given_cell_changes_and_the_result_is_one_tree(keeping, record):
    (found,) = analyse(keeping, [record], KEEP)
    for old, new in zip(record.words, found.words, strict=True):
        assert given_cells(old).items() <= given_cells(new).items()
        assert new.upos and new.lemma and new.deprel and (new.head == 0) == (new.deprel == "root")
    check_completable(found.words, "found")


def is_tree(heads):
    reached = np.array(heads)
    for _ in heads:
        reached = reached[reached]
    return len(set(reached)) == 1 and heads[reached[0]] == reached[0]


@given(st.integers(1, 5), st.integers(0, 10_000))
def test_the_constrained_decoder_agrees_with_brute_force(n, seed):
    rng, places = np.random.default_rng(seed), np.arange(n)
    arcs = (300 * rng.normal(size=(n, n))).astype(np.float32)
    trees = np.array(list(filter(is_tree, product(range(n), repeat=n))))
    gold = rng.choice(trees)
    vague = np.where((gold != places) & (rng.random(n) < 0.5), NOT_ROOT, UNKNOWN)
    fixed = np.where(rng.random(n) < 0.4, gold, vague)
    fits = (trees == fixed) | (fixed == UNKNOWN) | ((fixed == NOT_ROOT) & (trees != places))
    best = max(trees[fits.all(axis=1)], key=lambda heads: arcs[places, heads].sum())
    assert best_tree(constrain(arcs, fixed, places)).tolist() == best.tolist()


def test_a_given_tag_narrows_the_features_and_a_given_root_moves_the_tree(keeping):
    assert [(w.upos, w.head) for w in filled(keeping)[1:3]] == [("NOUN", 3), ("VERB", 0)]
    as_verb = filled(keeping, w2={"upos": "VERB"})[1]
    assert as_verb.feats.startswith("Tense=") and as_verb.xpos == "V"
    heads = [word.head for word in filled(keeping, w5={"head": 0})]
    assert heads.count(0) == 1 and heads[4] == 0


def test_the_components_keep_what_a_doc_has(trained):
    config = {f"components.{name}.overwrite": False for name in ("tagger", "parser")}
    nlp = spacy.load(trained, config=config)
    doc = nlp.make_doc("ta zzzlar qqqdus un yyy.")
    doc[0].pos_, doc[0].head, doc[0].dep_ = "PRON", doc[4], "nmod"
    doc = nlp(doc)
    assert (doc[0].pos_, doc[0].head.i, doc[0].dep_, doc[1].dep_) == ("PRON", 4, "nmod", "nsubj")


@pytest.mark.parametrize(
    ("heads", "message"),
    [
        ([None, 3, 2], "line 2: the heads form a cycle"),
        ([0, None, 0], "line 3: this is a second root"),
        ([None, 7, None], "line 2: the head 7 is outside"),
    ],
)
def test_arcs_that_no_tree_can_hold_are_named(trained, tmp_path, heads, message):
    write_records(tmp_path / "a.conllu", [Record([Token("ta", head=head) for head in heads])])
    with pytest.raises(InputError, match=message):
        list(annotate_files(Pipeline(str(trained), options=KEEP), [tmp_path / "a.conllu"]))


def annotated(trained, paths, analysis=None, **options):
    pipeline = Pipeline(str(trained), options=analysis or AnalysisOptions())
    return "\n".join(annotate_files(pipeline, paths, jobs=1, **options)) + "\n"


def test_overwritten_cells_are_counted(trained, tmp_path, caplog):
    words = [Token("ta", "NOUN", lemma="x"), Token("zzzlar", "NOUN"), *map(Token, FORMS[2:])]
    write_records(tmp_path / "a.conllu", [Record(words)])
    assert "\tta\tx\tNOUN\t" in annotated(trained, [tmp_path / "a.conllu"], KEEP)
    assert "--keep" not in caplog.text
    annotated(trained, [tmp_path / "a.conllu"])
    assert "in 2 cells that it had filled; --keep" in caplog.text


def test_confidences_are_written_and_lower_for_word_salad(cli, trained):
    text = "ta zzzlar qqqdus un yyy.\nun un ta qqqdus qqqdus ta un\n"
    printed = cli("annotate", trained, "--text", "-", "--confidence", input=text)
    chances = np.array(re.findall(r"PosConf=([\d.]+)\|HeadConf=([\d.]+)", printed), float)
    assert len(chances) == 13 and 0 < chances.min() <= chances.max() <= 1
    assert chances[:6, 1].min() > chances[6:, 1].min()
    nlp = spacy.load(trained, config={"components.parser.confidence": True})
    token = nlp(text.split("\n")[0])[0]
    assert round(token._.head_confidence, 2) == chances[0, 1] and token._.pos_confidence is None


def test_each_sentence_leads_back_to_its_file_and_row(trained, tmp_path):
    write_records(tmp_path / "in/bare.conllu", [Record(list(map(Token, FORMS)))])
    write_records(tmp_path / "in/own.conllu", toy_treebank.records(1))
    save(tmp_path / "in", "ta zzz qqqdus un yyy.\n", "plain.txt")
    save(tmp_path / "in", "id,text\nr7,ta zzz qqqdus un yyy. un zzz qqqdus ta yyy.\n", "rows.csv")
    found = annotated(trained, [tmp_path / "in"])
    assert re.findall("# newdoc id = (.*)", found) == sorted(p.name for p in tmp_path.glob("in/*"))
    assert re.findall("# sent_id = (.*)", found) == [
        "bare.conllu-1",
        "0-0",
        "plain.txt-1",
        "rows.csv-r7-1",
        "rows.csv-r7-2",
    ]
    assert found.count("# text = ") == 5
