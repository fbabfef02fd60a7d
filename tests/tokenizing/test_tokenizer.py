"""Tokens, words and sentences: by rule in any script, and as a treebank has them."""

import sys
import unicodedata
from collections import Counter, defaultdict

import pytest
import toy
import toy_treebank
from hypothesis import given
from hypothesis import strategies as st
from tokens import learnt_from, record, tokenizer_for, words

from spacy_posinduce import Corpus, Lexicon, count_text, propagate, write_lexicon
from spacy_posinduce.annotation.loading import load_pipeline
from spacy_posinduce.corpus.sources import Text, count, read_sentences
from spacy_posinduce.tokenizing.tokenization import Tokenization

STOPS = ".!?։።။।؟۔。។"
# Uncased and lower-case letters, by the first word of their names, which is the script's.
SCRIPTS = defaultdict(list)
for letter in map(chr, range(min(sys.maxunicode, 0x1FFFF))):
    if unicodedata.category(letter) in ("Ll", "Lo") and unicodedata.is_normalized("NFC", letter):
        SCRIPTS[unicodedata.name(letter, "? ").split()[0]].append(letter)


@pytest.fixture(scope="module")
def by_rule():
    return tokenizer_for(Tokenization())


@pytest.fixture(scope="module")
def learnt():
    return learnt_from(toy_treebank.records(150))


@given(st.data())
def test_marks_leave_the_words_of_every_script(by_rule, data):
    for name in data.draw(st.lists(st.sampled_from(sorted(SCRIPTS)), min_size=15, max_size=15)):
        word = data.draw(st.text(SCRIPTS[name], min_size=5, max_size=6))
        word += data.draw(st.sampled_from(["", "\u0301", "\u0bcd"]))
        stop, comma = data.draw(st.sampled_from(STOPS)), data.draw(st.sampled_from(",،፣、՝"))
        doc = by_rule(f"{word}{comma} «{word}»{stop} ({word}) {word}{stop}")
        assert [words(sentence.as_doc()) for sentence in doc.sents] == [
            [word, comma, "«", word, "»", stop],
            ["(", word, ")", word, stop],
        ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ልጅ፡ቤት፡አለ፡፡ ልጅ", "ልጅ ፡ ቤት ፡ አለ ፡፡ / ልጅ"),
        ("ផ្ទះ\u200bធំ។\u200bផ្ទះ", "ផ្ទះ ធំ ។ / ផ្ទះ"),
        ("Ποιος ήρθε; Ένας. So; on", "Ποιος ήρθε ; / Ένας . / So ; on"),
        ('"Stop!" he said. "Why?" She left', '" Stop ! " he said . / " Why ? " / She left'),
        ("\ufeffco\xadop\u200e. mi\u200cxa", "\ufeffco\xadop\u200e . / mi\u200cxa"),
    ],
)
def test_separators_stops_and_layout_marks(by_rule, text, expected):
    assert " / ".join(" ".join(words(s.as_doc())) for s in by_rule(text).sents) == expected


ODD_TEXT = st.lists(
    st.sampled_from(
        ["nun", "zzzdusmi", ".", " ", "  ", "\n", "\u200b", "\xad", "፡", "e\u0301", "İ"]
    )
    | st.text(st.characters(exclude_categories=["Cs"]), max_size=3)
).map("".join)


@given(ODD_TEXT)
def test_the_docs_text_is_the_input(by_rule, learnt, text):
    assert by_rule(text).text == learnt(text).text == text


@pytest.mark.parametrize("lang", ["xx", "en", "es"])
@pytest.mark.parametrize("way", ["rules", "tokenized", "learnt"])
def test_counting_examples_and_the_pipeline_cut_alike(tmp_path, lang, way):
    lines = ["Don't (ja'.) EE. UU. nun zzzdusmi.", "ሰው፡ነው። a\u200bb, so\xadft 5km", "ja' x-y"]
    (tmp_path / "a.txt").write_text("\n".join(lines), encoding="utf-8")
    text = Text([tmp_path / "a.txt"], lang, way == "tokenized", seed_tags={"ja'": "NOUN"})
    text.treebank = toy_treebank.records(60) if way == "learnt" else []
    count(text).to_disk(tmp_path / "counts")
    corpus = Corpus.from_disk(tmp_path / "counts")
    found = [words(tokenizer_for(corpus.tokenization)(line)) for line in lines]
    assert corpus == Corpus.from_sentences(found)
    assert corpus == Corpus.from_sentences(read_sentences(text, corpus.tokenization))
    assert ("ne" in corpus.words) == (way == "learnt") and "soft" in corpus.words
    assert corpus.counts[corpus.index["ja'"]] == (1 if way == "tokenized" else 2)


@pytest.mark.parametrize("tokenized", [False, True])
def test_a_lexicons_pipeline_cuts_as_its_text_was_cut(tmp_path, tokenized):
    (tmp_path / "a.txt").write_text("ri ja' xpe.\n" * 5)
    seed = Lexicon.from_dict({"ja'": "NOUN", "ri": "DET"})
    corpus = count_text(tmp_path / "a.txt", tokenized=tokenized, keep_whole=seed)
    write_lexicon(propagate(corpus, seed), tmp_path / "a.lexicon")
    doc = load_pipeline(str(tmp_path / "a.lexicon"))("ri Ja' xpe.")
    assert words(doc) == ["ri", "Ja'", *(["xpe."] if tokenized else ["xpe", "."])]


def test_counts_that_cut_up_a_seed_word_are_named(tmp_path, caplog):
    (tmp_path / "a.txt").write_text("ri ja' xpe")
    count_text(tmp_path / "a.txt").to_disk(tmp_path / "counts")
    count_text(tmp_path / "counts", keep_whole=["ja'"])
    assert 'counted with seed words such as "ja\'" split' in caplog.text


def test_a_script_with_no_spaces_gets_a_warning(tmp_path, caplog):
    (tmp_path / "a.txt").write_text("ฉัน ไป โรงเรียน", encoding="utf-8")
    count_text(tmp_path / "a.txt")
    assert not caplog.text
    (tmp_path / "a.txt").write_text("ฉันไปโรงเรียนทุกวัน", encoding="utf-8")
    count_text(tmp_path / "a.txt")
    assert "no spaces between its words" in caplog.text and "--tokenized" in caplog.text


def test_listed_words_are_found_through_layout_marks_but_not_joiners():
    lexicon = Lexicon.from_dict({"coop": "NOUN", "mi\u200cxa": "VERB"})
    assert all(word in lexicon for word in ("co\xadop", "coop\u200e", "\ufeffcoop", "mi\u200cxa"))
    assert "mixa" not in lexicon and "co\u200dop" not in lexicon


def test_a_treebanks_tokens_are_followed():
    def line(i):
        first, second = toy.NOUNS[i : i + 2]
        return f"L'+{first} {i}. {second}-{first}+, Dr. {second.title()} {first}+."

    doc = learnt_from([record(line(i)) for i in range(80)])("L'zzz 99. yyy-zzz, Dr. Yyy zzz. L'yyy")
    assert words(doc) == ["L'", "zzz", "99.", "yyy-zzz", ",", "Dr.", "Yyy", "zzz", ".", "L'", "yyy"]
    assert [len(sentence) for sentence in doc.sents] == [9, 2]


def test_sentences_with_no_final_mark_are_learnt():
    records = [record(f"Ta {noun} {noun.title()} ke") for noun in toy.NOUNS[:80]]
    doc = learnt_from(records)("Ta zzz Yyy ke Ta yyy Zzz ke")
    assert [len(sentence) for sentence in doc.sents] == [4, 4]


def test_a_treebank_with_no_spaces_teaches_where_words_end():
    names = ["".join(SCRIPTS["CJK"][i : i + 2]) for i in range(0, 20, 2)]
    records = [record(f"{a}+的+{b}+。") for a in names for b in names if a != b]
    assert words(learnt_from(records)(names[0] + "的" + names[0])) == [names[0], "的", names[0]]


def test_listed_and_unseen_multiword_tokens(learnt):
    doc = learnt("Nun zzzdusmi zzzlar NUN.")
    assert words(doc) == ["Ne", "un", "zzzdus", "mi", "zzzlar", "NE", "UN", "."]
    assert [span.text for span in doc.spans["multiword_tokens"]] == ["Nun", "zzzdusmi", "NUN"]


def test_the_lexicon_tells_a_host_from_a_word_that_only_ends_alike():
    verbs, nouns = toy.VERBS[:40], toy.NOUNS[:40]
    records = [record(f"{v}mi={v},mi {v} {n}mi+.") for v, n in zip(verbs, nouns, strict=True)]
    tokenization = Tokenization().learn_from(records).with_multiwords(records, {}, {"zzzzz": ""})
    assert words(tokenizer_for(tokenization)("zzzzzmi yyyyymi")) == ["zzzzz", "mi", "yyyyymi"]


def test_clitics_before_the_host():
    records = [record(f"wa{noun}=wa,{noun} {noun}+.") for noun in toy.NOUNS[:40]]
    assert words(learnt_from(records)("wazzzzz")) == ["wa", "zzzzz"]


def test_context_decides_an_ambiguous_token_and_one_letter_can_be_two_words():
    lines = ["vou à=a,a casa+.", "ne des=de,les casa+.", "vi des casa+."]
    doc = learnt_from(list(map(record, lines * 20)))("vi des casa, ne des à casa")
    assert words(doc) == ["vi", "des", "casa", ",", "ne", "de", "les", "a", "a", "casa"]
    assert Counter(token.text for token in doc)[" "] == 1
