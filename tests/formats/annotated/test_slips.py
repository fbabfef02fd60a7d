"""Slips in annotation are named and kept out of what is learnt. A scheme of one's own is not."""

import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading import load, readings, save

from spacy_posinduce import InputError
from spacy_posinduce.formats.annotated.checks import check_completable
from spacy_posinduce.formats.annotated.conllu import Record, Token, read_records, write_records
from spacy_posinduce.formats.annotated.slips import find_slips
from spacy_posinduce.formats.hints import Hints
from spacy_posinduce.formats.tags.slips import edits
from spacy_posinduce.project.preparing import convert_treebank
from spacy_posinduce.project.workspace import Workspace
from spacy_posinduce.treebanks.vetting import read_vetted

WORDS = [
    Token("my", "DET", "PRP$", "Number[psor]=Sing|Poss=Yes", 3, "det:poss"),
    Token("two", "NUM", "CD", "NumType=Card", 3, "nummod"),
    Token("aunts", "NOUN", "NNS", "Gender=Fem|Number=Plur", 5, "nsubj"),
    Token("are", "AUX", "VBP", "Tense=Pres", 5, "cop"),
    Token("tall", "ADJ", "JJ", "", 0, "root"),
]


def sentences(*changes, n=8, words=WORDS):
    """Sound sentences, of which the first few each have one word changed."""
    records = [Record(list(words)) for _ in range(max(n, len(changes)))]
    for record, (place, cells) in zip(records, changes, strict=False):
        record.words[place] = words[place]._replace(**cells)
    return records


def vetted(tmp_path, records, **hints):
    write_records(tmp_path / "a.conllu", records)
    (file,) = read_vetted([tmp_path / "a.conllu"], Hints(**hints))
    return [[word._replace(line=0) for word in record.words] for record in file.records]


@pytest.mark.parametrize(
    ("place", "column", "written", "meant"),
    [
        *[(1, "deprel", typed, "nummod") for typed in ("numod", "nunmod", "num mod", "num")],
        *[(3, "deprel", typed, "cop") for typed in ("Cop", "cpo", "copula", "cop:", "cip")],
        *[(0, "deprel", x, "det:poss") for x in ("det: poss", "det_poss", "poss:det", "det:pos")],
        (4, "deprel", "rooot", "root"),
        (2, "feats", "Gender=Fem|Number=Plural", "Number=Plur"),
        (2, "feats", "Gender=Fem|Number=Pl", "Number=Plur"),
        (2, "feats", "Gender=Fem|Numbre=Plur", "Number=Plur"),
        (2, "feats", "Gender=Fem|Plur=Number", "Number=Plur"),
        (2, "feats", "Gender=Fem| Number = Plur", "Number=Plur"),
        (2, "feats", "gender=fem|Number=Plur", "Gender=Fem"),
        (0, "feats", "Number[psro]=Sing|Poss=Yes", "Number[psor]=Sing"),
        (0, "feats", "Number[psor]=Sing|Poss=True", "Poss=Yes"),
        *[(2, "xpos", typed, "NNS") for typed in ("NN S", "nns", "NSN", "NNSS")],
    ],
)
def test_a_sure_slip_is_named_and_its_label_learnt(tmp_path, caplog, place, column, written, meant):
    assert vetted(tmp_path, sentences((place, {column: written}))) == [WORDS] * 8
    said = rf"a\.conllu, line {place + 1}: .* did you mean {re.escape(meant)}\? \(learnt as"
    assert re.search(said, caplog.text) and "has 1 likely slip" in caplog.text


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ((2, {"xpos": "NMS"}), "did you mean NNS?"),
        ((2, {"deprel": "theme"}), "'theme' is not in UD"),
        ((3, {"feats": "Tense=Fem"}), "did you mean Gender=Fem?"),
        ((3, {"feats": "Tense=Past|Tense=Pres"}), "'Tense' is given twice"),
    ],
)
def test_an_unsure_one_is_named_and_learnt_as_it_stands(tmp_path, caplog, change, said):
    records = sentences(change)
    assert vetted(tmp_path, records) == [record.words for record in records]
    assert said in caplog.text and "learnt as it stands" in caplog.text


def test_a_habit_is_named_briefly_and_kept(tmp_path, caplog):
    records = sentences(*[(1, {"deprel": "numod"})] * 8, n=12)
    assert sum(words[1].deprel == "numod" for words in vetted(tmp_path, records)) == 8
    assert caplog.text.count("did you mean nummod?") == 5 and "3 more follow" in caplog.text


def test_a_comment_says_that_a_label_is_meant(tmp_path, caplog):
    records = sentences((1, {"deprel": "numod"}), (3, {"deprel": "Cop"}))
    records[5] = records[5]._replace(comments=["# own_labels = numod Case=Xyz"])
    first, second, *_ = vetted(tmp_path, records)
    assert (first[1].deprel, second[3].deprel) == ("numod", "cop") and "numod" not in caplog.text


def test_one_error_lists_every_slip_if_a_label_cannot_be_read(tmp_path):
    changes = [(2, {"upos": "NUON"}), (1, {"deprel": "numod"}), (3, {"feats": "Tense:Pres"})]
    changes += [(4, {"upos": "JJ", "xpos": "ADJ"}), (3, {"upos": "aux"})]
    with pytest.raises(InputError) as caught:
        vetted(tmp_path, sentences(*changes))
    found = re.findall(r"a\.conllu, line (\d+): .*did you mean (.*)\?", str(caught.value))
    wanted = {"3": "NOUN", "8": "nummod", "16": "Tense=Pres", "23": "ADJ", "28": "AUX"}
    assert wanted.items() <= set(found)


@pytest.mark.parametrize(
    ("relations", "feats"),
    [
        (["Atr", "Atr", "Sb", "AuxV", "Pred"], "num=pl|gen=f"),
        (["DET", "NUMMOD", "NSUBJ", "COP", "ROOT"], "Gender=F|Number=Pl"),
        (["det", "mod", "subj", "comp:pred", "root"], "Case=Obl|Noun[io]=Cl7"),
        (["det:own", "nummod:gov", "nsubj:cop", "cop:loc", "root"], "VerbForm=PartFut"),
    ],
)
def test_a_scheme_of_ones_own_is_no_slip(tmp_path, caplog, relations, feats):
    words = [w._replace(deprel=name) for w, name in zip(WORDS, relations, strict=True)]
    words[2] = words[2]._replace(feats=feats, xpos="n pl")
    words[1] = words[1]._replace(xpos="num card")
    assert vetted(tmp_path, sentences(words=words)) == [words] * 8
    assert "slip" not in caplog.text


def test_an_own_scheme_has_slips_of_its_own_and_families_of_labels():
    names = ["possessor", "count", "actor", "link", "top"]
    words = [w._replace(deprel=name) for w, name in zip(WORDS, names, strict=True)]
    changes = [(2, {"deprel": name}) for name in ("Actor", "acotr", "actor2", "factor", "obj")]
    slips = find_slips({Path(): sentences(*changes, n=20, words=words)})
    assert [(s.label, s.guess.meant) for s in slips] == [("Actor", "actor"), ("acotr", "actor")]


@pytest.mark.parametrize(
    ("place", "cells", "cause"),
    [
        (3, {"deprel": "root"}, "line 4: the relation 'root' needs the head 0"),
        (3, {"head": 0}, "line 4: the head 0 needs the relation 'root'"),
        (3, {"head": 0, "deprel": "root"}, "line 5: this is a second root, after line 4"),
    ],
)
def test_an_arc_that_fits_no_tree_is_named_and_not_learnt(tmp_path, caplog, place, cells, cause):
    first, *rest = vetted(tmp_path, sentences((place, cells)))
    assert cause in caplog.text and rest == [WORDS] * 7
    assert sum(word.head is None and not word.deprel for word in first) == 1
    with pytest.raises(InputError, match=cause):
        check_completable(next(read_records(tmp_path / "a.conllu")).words, Path("a.conllu"))


def test_the_project_learns_no_slip_and_scores_test_as_it_stands(tmp_path, caplog):
    for split in ("train", "dev", "test"):
        write_records(tmp_path / f"in/{split}.conllu", sentences((3, {"deprel": "Cop"})))
    before = (tmp_path / "in/train.conllu").read_bytes()
    convert_treebank(tmp_path / "in", workspace := Workspace(tmp_path / "project"))
    found = {name: records[0].words[3].deprel for name, records in workspace.read_splits().items()}
    assert found == {"train": "cop", "dev": "Cop", "test": "Cop"}
    assert re.search(r"test\.conllu, line 4: .*scored as it stands", caplog.text)
    assert (tmp_path / "in/train.conllu").read_bytes() == before


def test_a_treebank_given_as_a_seed_is_checked_too(tmp_path):
    write_records(tmp_path / "a.conllu", sentences((2, {"feats": "gender=fem|Number=Plur"})))
    seed = load(tmp_path, (tmp_path / "a.conllu").read_text())
    assert readings(seed)["aunts"] == "NOUN|Gender=Fem|Number=Plur"


def test_a_tag_map_gives_parts_of_speech_to_fine_tags(tmp_path, caplog):
    tag_map = save(tmp_path, "NNS\tNOUN|Case=Nom|Number=Sing\nJJ\tADJ\nCD\tNUM\n", "map.tsv")
    words = [word._replace(upos="") for word in WORDS]
    words[1] = words[1]._replace(upos="CD", xpos="")
    found = vetted(tmp_path, sentences(words=words), tag_map=tag_map)[0]
    assert [word.upos for word in found] == ["", "NUM", "NOUN", "", "ADJ"]
    assert [word.xpos for word in found] == [word.xpos for word in WORDS]
    assert found[2].feats == "Case=Nom|Gender=Fem|Number=Plur" and "VBP (8)" in caplog.text
    seed = load(tmp_path, (tmp_path / "a.conllu").read_text(), tag_map=tag_map)
    assert readings(seed)["tall"] == "ADJ"


def test_a_different_fine_tag_on_every_word_is_no_tagset(tmp_path, caplog):
    records = [Record([w._replace(xpos=f"{w.form}{i}") for w in WORDS]) for i in range(20)]
    assert vetted(tmp_path, records) == [[word._replace(xpos="") for word in WORDS]] * 20
    assert "line 1: XPOS has 100 values on 100 words" in caplog.text
    with pytest.raises(InputError, match="no tagset, and there is no UPOS"):
        vetted(tmp_path, [Record([w._replace(upos="") for w in r.words]) for r in records])


@given(st.text("abc", max_size=4), st.text("abc", max_size=4))
def test_one_edit_is_what_trying_every_edit_finds(first, second):
    cuts = [(first[:i], first[i:]) for i in range(len(first) + 1)]
    near = {a + c + b[n:] for a, b in cuts for c in ("", *"abc") for n in (0, 1)}
    near |= {a + b[1::-1] + b[2:] for a, b in cuts}
    assert (edits(first, second) <= 1) == (second in near)


def test_a_tagset_of_one_width_shows_a_dropped_letter_and_minds_case():
    words = [w._replace(xpos=f"{w.upos[0]}s-{w.form[:2].upper()}") for w in WORDS]
    changes = [(2, {"xpos": "NsAU", "feats": ""}), (4, {"xpos": "AS-TA"}), (4, {"xpos": "AS-TA"})]
    slips = find_slips({Path(): sentences(*changes, words=words)})
    assert [(slip.label, slip.guess.meant) for slip in slips] == [("NsAU", "Ns-AU")]
