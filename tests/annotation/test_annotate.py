"""`posinduce annotate`, and our scores, checked by UD's own validator and scorer."""

import gc
import random
import unicodedata
import weakref

import pytest
import spacy
import toy_treebank
from conftest import ud_tool
from hypothesis import given
from hypothesis import strategies as st

from spacy_posinduce import InputError
from spacy_posinduce.annotation import passages, workers, writing
from spacy_posinduce.annotation.analysis import analyse
from spacy_posinduce.annotation.annotate import annotate_files
from spacy_posinduce.annotation.writing import Pipeline
from spacy_posinduce.evaluation.ud_measures import score_records
from spacy_posinduce.files import decoding
from spacy_posinduce.formats.annotated.conllu import Multiword, Record, read_records, write_records

ODD_TEXT = (
    "ta zzzlar qqqdusmi un yyy.  un\tzzz qqqiyor\u00a0nun yyylar.\n\n \n"
    "# _ a|b=c \u200e x\u2028y\r\n"
    "e\u0301 \u0301 ሰው፡ነው።\u200b«nun»😀\n" + "z." * 400 + "\n" + "x" * 300
)


def letters(text):
    return "".join(unicodedata.normalize("NFC", text).replace("\u200b", " ").split())


@pytest.fixture(scope="module")
def nlp(trained):
    return spacy.load(trained)


def test_odd_text_comes_back_as_valid_conllu(cli, trained, tmp_path):
    (tmp_path / "a.txt").write_bytes(ODD_TEXT.encode("utf-16"))
    (tmp_path / "a.conllu").write_text(
        cli("annotate", trained, "--text", "a.txt"), encoding="utf-8"
    )
    ud_tool("udvalidate", "--lang", "ud", "--level", "2", tmp_path / "a.conllu")
    records = list(read_records(tmp_path / "a.conllu"))
    assert letters("".join(record.text() for record in records)) == letters(ODD_TEXT)
    assert records[0].comments[:3] == [
        "# newpar",
        "# sent_id = 1",
        "# text = ta zzzlar qqqdusmi un yyy.",
    ]
    assert records[1].multiwords == [Multiword(3, 5, "nun")] and not records[1].opens_paragraph()


@given(
    st.text(st.sampled_from("a. \n\t\xad\u200b") | st.characters(categories=["L", "P", "S", "Z"]))
)
def test_any_text_comes_back_whatever_the_passages(nlp, text):
    text = unicodedata.normalize("NFC", "a" + text.replace("\n", "\na"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(passages, "LONGEST_PASSAGE", 12)
        records = analyse(nlp, passages.split_passages([text[:5], text[5:]], lambda: nlp))
        found = "".join(record.text() for record in records)
    assert letters(found).replace("\xad", "") == letters(text).replace("\xad", "")


def test_a_long_line_is_cut_between_sentences(nlp, monkeypatch):
    gold = toy_treebank.records(30, seed=5)
    monkeypatch.setattr(passages, "LONGEST_PASSAGE", 200)
    cut = list(passages.split_passages([record.text() for record in gold], lambda: nlp))
    assert len(cut) > 5 and [r.text() for r in analyse(nlp, cut)] == [r.text() for r in gold]


def test_conllu_keeps_its_words_and_lines_and_none_of_its_labels(cli, trained, tmp_path):
    gold = toy_treebank.records(20, seed=5)
    wrong = {"upos": "X", "xpos": "?", "feats": "A=B", "lemma": "?", "head": 0, "deprel": "root"}
    spoilt = [r._replace(words=[word._replace(**wrong) for word in r.words]) for r in gold]
    write_records(tmp_path / "in.conllu", spoilt)
    cli("annotate", trained, "--text", "in.conllu", "-o", "out.conllu")
    found = list(read_records(tmp_path / "out.conllu"))
    kept = [(r.text(), r.multiwords, r.comments[:-1]) for r in found]
    assert kept == [(r.text(), r.multiwords, r.comments) for r in gold]
    assert min(score_records(gold, found).values()) > 90


def test_the_output_does_not_depend_on_jobs(trained, full_data, tmp_path, monkeypatch):
    monkeypatch.setattr("spacy_posinduce.annotation.analysis._CHARACTERS_A_BATCH", 100)
    lines = (full_data / "text.txt").read_text(encoding="utf-8").splitlines(keepends=True)
    (tmp_path / "a.txt").write_text("".join(lines[:80]), encoding="utf-8")
    one, two = (
        list(annotate_files(Pipeline(str(trained)), [tmp_path / "a.txt"], jobs=n)) for n in (1, 2)
    )
    assert one == two and "# sent_id = 80\n" in one[-1]


def test_a_lexicon_tags_and_gives_lemmas(project, tmp_path):
    (tmp_path / "a.txt").write_text("nun zzzlar. ta")
    lexicon = Pipeline(str(project.folder / "lexicons/propagation.lexicon"))
    first, _ = annotate_files(lexicon, [tmp_path / "a.txt"])
    assert "1-2\tnun\t" in first and "3\tzzzlar\tzzz\tNOUN\t" in first


@pytest.mark.parametrize(
    ("pipeline", "text", "message"),
    [
        ("missing", "a", "missing: is not a pipeline's folder"),
        (None, " \n", "holds no words"),
        (None, "2-3\tab" + "\t_" * 8 + "\n1\ta" + "\t_" * 8, "line 1: the range 2-3"),
    ],
)
def test_bad_input_is_named(trained, tmp_path, pipeline, text, message):
    (tmp_path / "a").write_text(text)
    with pytest.raises(InputError, match=message):
        list(annotate_files(Pipeline(pipeline or str(trained)), [tmp_path / "a"]))


def misanalysed(record, rng):
    """With other tokens, words and labels at random, as a chain of heads."""
    words, ranges = [], []
    for token in record.tokens():
        own = [w._replace(misc="") for w in record.words[token.start : token.end]]
        chance, halves = rng.random(), [token.form[:2], token.form[2:]]
        if chance < 0.1:
            own = [own[0]._replace(form=token.form)]
        elif chance < 0.3 and halves[1]:
            own = [own[0]._replace(form=rng.choice([half, own[-1].form])) for half in halves]
        elif chance < 0.4 and halves[1]:
            words += [own[0]._replace(form=half) for half in halves]
            continue
        if len(own) > 1:
            ranges.append(Multiword(len(words), len(words) + len(own), token.form))
        words += own
    changes = [
        {},
        {"upos": "X"},
        {"lemma": "x"},
        {"xpos": "x"},
        {"feats": "Own=Yes"},
        {"deprel": "det:x"},
    ]
    heads = [*range(2, len(words) + 1), 0]
    return Record(
        [w._replace(head=h, **rng.choice(changes)) for w, h in zip(words, heads, strict=True)],
        ranges,
    )


def joined(first, second):
    n = len(first.words)
    words = [word._replace(head=word.head + n) for word in second.words]
    ranges = [r._replace(start=r.start + n, end=r.end + n) for r in second.multiwords]
    return Record(first.words + words, [*first.multiwords, *ranges])


def test_our_scores_are_udevals(tmp_path):
    gold, rng = toy_treebank.records(200), random.Random(0)
    found = [misanalysed(record, rng) for record in gold]
    found[:20] = map(joined, found[0:20:2], found[1:20:2])
    write_records(tmp_path / "gold", gold)
    write_records(tmp_path / "found", found)
    table = ud_tool("udeval", "-v", tmp_path / "gold", tmp_path / "found").splitlines()[2:]
    theirs = {row.split("|")[0].strip().lower(): float(row.split("|")[3]) for row in table}
    ours = score_records(gold, found)
    assert ours == pytest.approx({name: theirs[name] for name in ours}, abs=0.006)
    assert len(set(ours.values())) == len(ours) and max(ours.values()) < 100


@pytest.mark.parametrize(
    ("text", "flags"),
    [("Vitamin C", []), ("TCP/IP", []), ("<p> opens one", ["--plain"]), ("1\tta", ["--plain"])],
)
def test_text_that_looks_like_another_format_loses_nothing(
    cli, data, lexicon, tmp_path, text, flags
):
    (tmp_path / "a.txt").write_text(text)
    cli("annotate", data / "toy.lexicon", "--text", "a.txt", "-o", "a.conllu", *flags)
    assert letters("".join(r.text() for r in read_records(tmp_path / "a.conllu"))) == letters(text)


def test_a_long_text_does_not_pile_up_in_the_vocab(data, lexicon, tmp_path, monkeypatch, request):
    (tmp_path / "a.txt").write_text("".join(f"ta z{n}lar.\n" for n in range(600)))
    pipeline, loads, load = Pipeline(str(data / "toy.lexicon")), [], writing.load_pipeline
    expected = list(annotate_files(pipeline, [tmp_path / "a.txt"], jobs=1))

    def load_once_the_last_is_gone(*arguments):
        assert not any(segmenter() for segmenter in loads)
        nlp = load(*arguments)
        loads.append(weakref.ref(nlp.tokenizer.segmenter))
        return nlp

    monkeypatch.setattr(writing, "load_pipeline", load_once_the_last_is_gone)
    monkeypatch.setattr("spacy_posinduce.annotation.analysis._CHARACTERS_A_BATCH", 2000)
    monkeypatch.setattr(writing, "_MOST_NEW_LEXEMES", 100)
    monkeypatch.setattr(workers, "_BATCHES_A_JOB", 1)
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 1000)
    # The commands collect garbage seldom.
    request.addfinalizer(gc.enable)
    gc.disable()
    assert list(annotate_files(pipeline, [tmp_path / "a.txt"], jobs=1)) == expected
    assert len(loads) > 2
