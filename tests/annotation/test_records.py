"""From Docs to the lines of CoNLL-U."""

from pathlib import Path

import pytest
from reading import save
from spacy.tokens import Doc
from tokens import VOCAB, record, tokenizer_for

from spacy_posinduce import InputError
from spacy_posinduce.annotation.numbering import Numbering, short_names
from spacy_posinduce.annotation.offsets import Aligner
from spacy_posinduce.annotation.records import doc_records, fill_record
from spacy_posinduce.formats.annotated.conllu import Multiword, Record, Token
from spacy_posinduce.tokenizing.tokenization import Tokenization

JOINED = "SpaceAfter=No"


@pytest.fixture
def doc():
    doc = Doc(
        VOCAB,
        words=["A", "b", "C", "d"],
        spaces=[True, True, False, True],
        pos=["DET", "NOUN", "VERB", "PUNCT"],
        tags=["D", "N", "V", "P"],
        lemmas=["a", " b ", "e\u0301", ""],
        morphs=["NumType=Card|Number=Plur|X=AZ,Ab", "", "", ""],
        heads=[1, 1, 2, 2],
        deps=["det", "ROOT", "ROOT", "_"],
    )
    doc[0]._.pos_confidence, doc[0]._.head_confidence, doc[2]._.head_confidence = 0.971, 0.5, 0.0
    return doc


def test_each_sentence_counts_its_heads_from_one(doc):
    first, second = doc_records(doc)
    assert first.words == [
        Token("A", "DET", "D", "Number=Plur|NumType=Card|X=Ab,AZ", 2, "det", lemma="a"),
        Token("b", "NOUN", "N", "", 0, "root", lemma="b"),
    ]
    assert second.words == [
        Token("C", "VERB", "V", "", 0, "root", lemma="é", misc=JOINED),
        Token("d", "PUNCT", "P", "", 1, ""),
    ]
    assert (first.comments, second.comments) == (["# text = A b"], ["# text = Cd"])


def test_confidences_follow_the_other_fields(doc):
    found = [word.misc for each in doc_records(doc, confidence=True) for word in each.words]
    assert found == ["PosConf=0.97|HeadConf=0.50", "", f"{JOINED}|HeadConf=0.00", ""]


def test_the_range_line_says_whether_a_space_follows_and_its_words_do_not():
    tokenization = Tokenization().with_special_case("del", ["di", "il"])
    tokenizer = tokenizer_for(tokenization.with_special_case("à", ["a", "a"]))
    _, second = doc_records(tokenizer("Ecco del. Poi del, à del mare"))
    assert second.multiwords == [
        Multiword(1, 3, "del", JOINED),
        Multiword(4, 6, "à"),
        Multiword(6, 8, "del"),
    ]
    assert second.forms() == ["Poi", "di", "il", ",", "a", "a", "di", "il", "mare"]
    assert [word.misc for word in second.words] == [""] * 8 + [JOINED]
    assert {word.head for word in second.words} == {None}


@pytest.fixture
def given():
    old = Token("Á", "PRON", head=0, line=9, misc="Gloss=x|PosConf=0.10", deps="0:root")
    return Record([old, *map(Token, "bCd")], comments=["# mine"], empty_nodes=["1.1"])


def test_a_given_sentence_is_analysed_afresh_as_one_tree(given, doc):
    found = fill_record(given, doc)
    assert found.words[0] == Token(
        "Á", "DET", "D", "Number=Plur|NumType=Card|X=Ab,AZ", 2, "det", 9, "a", "Gloss=x"
    )
    assert [(w.head, w.deprel) for w in found.words[1:]] == [(0, "root"), (2, "dep"), (3, "")]
    assert (found.comments, found.empty_nodes) == (["# mine"], ())


def test_keeping_fills_only_empty_cells(given, doc):
    found = fill_record(given, doc, keep=True)
    filled = {"xpos": "D", "feats": found.words[0].feats, "deprel": "det", "lemma": "a"}
    assert found.words[0] == given.words[0]._replace(**filled) and found.empty_nodes == ["1.1"]
    misc = fill_record(given, doc, keep=True, confidence=True).words[0].misc
    assert misc == "Gloss=x|PosConf=0.97|HeadConf=0.50"


A, B = Path("top/my a.txt"), Path("top/sub/b.conllu")


def test_ids_count_on_within_one_file_and_its_rows():
    numbering = Numbering(short_names([A]), names_files=False)
    assert numbering.comments(["# newdoc", "# newpar", "# text = a"], A, "", False) == [
        *("# newdoc", "# newpar", "# sent_id = 1", "# text = a")
    ]
    found = [numbering.comments([], A, row, False) for row in ("", "r7", "r7")]
    assert found == [["# sent_id = 2"], ["# sent_id = r7-1"], ["# sent_id = r7-2"]]
    assert numbering.comments([], A, "", True) == ["# sent_id = my_a.txt-1"]


def test_several_files_are_named_and_no_id_comes_twice():
    numbering = Numbering(short_names([A, B]), names_files=True)
    own = ["# x", "# sent_id = my_a.txt-r-1"]
    assert numbering.comments(own, B, "", True) == ["# newdoc id = sub/b.conllu", *own]
    assert numbering.comments(own, B, "", True) == [
        "# x",
        "# sent_id = sub_b.conllu-my_a.txt-r-1-1",
    ]
    assert numbering.comments(["# newdoc"], A, "r", False) == [
        "# newdoc",
        "# sent_id = my_a.txt-r-2",
    ]
    numbering.comments(own, A, "", True)
    assert numbering.renamed == 2


def test_offsets_and_spaces_rebuild_the_file(tmp_path):
    aligner = Aligner(save(tmp_path, "\t e\u0301 del,\xa0x\r\n\u200by"), None)
    found = aligner.align(record("é del=di,il+, x"))
    assert [token.misc for token in found.tokens()] == [
        r"SpacesBefore=\t\s|TokenRange=2:4",
        f"{JOINED}|TokenRange=5:8",
        r"SpacesAfter=\u00A0|TokenRange=8:9",
        r"SpacesAfter=\r\n\u200B|TokenRange=10:11",
    ]
    assert found.words[1].misc == "" and len(found.multiwords) == 1
    with pytest.raises(InputError, match=r"seed\.txt: the token 'z' cannot be found"):
        aligner.align(record("z"))


def test_offsets_count_on_through_a_long_file(tmp_path, monkeypatch):
    monkeypatch.setattr("spacy_posinduce.files.decoding.BLOCK_BYTES", 8)
    monkeypatch.setattr("spacy_posinduce.annotation.offsets._AHEAD", 4)
    found = Aligner(save(tmp_path, "ab\n" * 20), None).align(record("ab " * 20))
    places = [word.misc.partition("TokenRange=")[2] for word in found.words]
    assert places == [f"{n}:{n + 2}" for n in range(0, 60, 3)]
