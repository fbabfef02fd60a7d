"""`read_conllu` and `to_conllu`."""

import pickle
import re
from pathlib import Path

import pytest
import spacy
import toy_treebank
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from spacy_posinduce import InputError
from spacy_posinduce.api.annotating import annotate
from spacy_posinduce.api.conllu import read_conllu, to_conllu
from spacy_posinduce.formats.annotated.conllu import Token, write_records

pytestmark = pytest.mark.filterwarnings("ignore:.*W095")

ODD = """\
# a comment that stands alone

# sent_id = 1
# text = Nel cafe\u0301.
1-2|Nel|in+il|ADP+DET|_|_|_|_|_|Note=range
1|In|in|ADP|E|_|3|case|3:case|Gloss=in
2|il|il|DET|_|Number=Sing¦Definite=Def|3|_|3:det|_
2.1|è|_|_|_|_|_|_|3:cop|_
3|cafe\u0301|cafe\u0301|N|_|plural|0|_|0:root|SpaceAfter=No
4|.|_|?|_|?|?|punct|_|_


1|a|_|_|_|_|2|x|_|_
2|cycle|_|_|_|_|1|x|_|_

1|two|_|X|_|_|0|root|_|_
2|roots|_|X|_|_|0|other|_|_

# the last line, with no end""".replace("|", "\t").replace("¦", "|")


@pytest.fixture(scope="module")
def nlp():
    return spacy.load(Path(__file__).parents[1] / "released/v3-pipeline")


@pytest.fixture
def read(nlp, tmp_path):
    def read(text=ODD):
        (tmp_path / "a.conllu").write_bytes(text.encode())
        return read_conllu(str(tmp_path / "a.conllu"), nlp.vocab)

    return read


def stored(docs):
    data = DocBin(store_user_data=True, docs=docs).to_bytes()
    return DocBin(store_user_data=True).from_bytes(data).get_docs(Vocab())


def unmarked(conllu):
    return re.sub("# model_analysis.*\n", "", conllu)


def test_a_doc_has_its_sentences_annotation_as_far_as_it_can(read, caplog):
    first, cycle, _ = read()
    assert first.text == "In il café. " and [t.pos_ for t in first] == ["ADP", "DET", "", ""]
    assert (first[0].lemma_, first[0].tag_, first[0].dep_) == ("in", "E", "case")
    assert first[1].head == first[2] and str(first[1].morph) == "Definite=Def|Number=Sing"
    assert not cycle.has_annotation("DEP")
    assert "3 words" in caplog.text and "the first on line 9" in caplog.text


@pytest.mark.parametrize("text", [ODD, "\ufeff" + ODD.replace("\n", "\r\n"), ODD + "\n\n\n", ""])
def test_a_file_comes_back_byte_for_byte(read, text):
    docs = read(text)
    assert to_conllu(docs) == to_conllu(stored(docs)) == text
    assert to_conllu(pickle.loads(pickle.dumps(docs))) == text


def test_only_the_cells_that_changed_are_written(read):
    docs = read()
    first = docs[0]
    first[0].lemma_, first[1].dep_, first[2].pos_, first[3].head = "a\tb", "det", "NOUN", first[2]
    first[0].set_morph("NumType=Card|Number=Plur")
    changes = {
        "in\tADP\tE\t_": "a b\tADP\tE\tNumber=Plur|NumType=Card",
        "3\t_\t3:det": "3\tdet\t3:det",
        "\tN\t": "\tNOUN\t",
        "?\tpunct": "3\tpunct",
    }
    expected = ODD
    for old, new in changes.items():
        expected = expected.replace(old, new)
    assert to_conllu(docs) == to_conllu(stored(docs)) == expected


def test_a_pipeline_fills_the_cells_as_the_command_does(nlp, tmp_path):
    def half_done(word):
        return Token(word.form, head=word.head, misc=word.misc or "Gloss=x")

    records = toy_treebank.records(12, seed=5)
    path = tmp_path / "in.conllu"
    write_records(path, [r._replace(words=list(map(half_done, r.words))) for r in records])
    expected = unmarked(annotate(nlp, path))
    assert to_conllu(nlp.pipe(read_conllu(path, nlp.vocab))) == expected
    assert to_conllu(stored(nlp.pipe(read_conllu(path, nlp.vocab)))) == expected
    assert to_conllu(nlp.pipe(read_conllu(path, nlp.vocab), n_process=2, batch_size=5)) == expected


def test_sentences_of_several_files_stay_apart(nlp, tmp_path):
    line = "1\ta" + "\t_" * 8
    for name, end in zip("abc", ["", "\n", "\n\n"], strict=True):
        (tmp_path / f"{name}.conllu").write_bytes(f"{line}{end}".encode())
    docs = read_conllu([tmp_path, tmp_path / "a.conllu"], nlp.vocab)
    assert to_conllu(docs) == f"{line}\n\n" * 3 + line


def test_a_retokenized_sentence_keeps_its_comments_and_the_other_words_misc(read, caplog):
    doc = read()[0]
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[1:3])
    found = to_conllu(doc)
    assert "# sent_id = 1\n# text = In il café.\n" in found and "\tGloss=in\n2\til café\t" in found
    assert "loses any DEPS" in caplog.text


@given(st.lists(st.sampled_from([" ", "  ", "\n", "\t ", "\xa0", " \u200b"]), min_size=9))
def test_white_space_in_a_doc_changes_nothing(nlp, gaps):
    chunks = ["", "ta", "zzzlar", "qqqdus", "nun", "yyy.", "un", "zzz", "qqqiyor."]
    text = "".join(chunk + gap for chunk, gap in zip(chunks, gaps, strict=False))
    expected = unmarked(annotate(nlp, " ".join(chunks)))
    assert to_conllu(nlp(text)) == to_conllu(stored([nlp(text.rstrip())])) == expected
    assert "4-5\tnun\t" in expected and "# sent_id = 2" in expected


def test_a_head_that_is_white_space_gives_way_to_its_own():
    words, heads = ["a", "\n", "b\nc", "\n", "d", "e"], [0, 0, 1, 3, 3, 3]
    doc = Doc(Vocab(), words, [False] * 6, heads=heads, deps=["ROOT", "x", "y", "ROOT", "z", "w"])
    found = to_conllu([Doc(Vocab()), doc, Doc(Vocab(), ["\n"])]).replace("\t_", "")
    assert found.replace("\t", "|").splitlines() == [
        *("# newpar", "# sent_id = 1", "# text = a b c", "1|a|0|root", "2|b c|1|y", ""),
        *("# sent_id = 2", "# text = de", "1|d|0|root|SpaceAfter=No", "2|e|1|dep", ""),
    ]


def test_bad_arguments_are_named(nlp, read):
    with pytest.raises(InputError, match=r"missing\.conllu: no such file"):
        read_conllu("missing.conllu", nlp.vocab)
    with pytest.raises(InputError, match="holds no sentence"):
        read("# only this\n")
    with pytest.raises(TypeError, match="vocab must be Vocab, not"):
        read_conllu(__file__, nlp)
    with pytest.raises(TypeError, match="path must be"):
        read_conllu(None, nlp.vocab)
    for docs in ("text", ["text"], None, nlp("ta zzz")[:1]):
        with pytest.raises(TypeError, match="must be Doc, not"):
            to_conllu(docs)
