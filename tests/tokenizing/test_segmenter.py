"""A Tokenization, applied to text after it has been saved."""

from dataclasses import replace

import pytest
import spacy
from tokens import record

from spacy_posinduce import InputError
from spacy_posinduce.formats.annotated.conllu import Record, Token
from spacy_posinduce.tokenizing.boundaries import Boundaries
from spacy_posinduce.tokenizing.orthography import Orthography
from spacy_posinduce.tokenizing.rules import words_split_by_rules
from spacy_posinduce.tokenizing.segmenter import Segmenter
from spacy_posinduce.tokenizing.sentences import Sentences
from spacy_posinduce.tokenizing.spaced_words import mostly_joined
from spacy_posinduce.tokenizing.tokenization import Tokenization

GLOTTAL = Orthography(apostrophe_is_letter=True)
AS_THE_RULES = Boundaries({"rule True": 1.0}, False)
SPLITS = [record("l'a=l',a des=de,les"), record("x des")]


def segmented(tokenization, text, own=None):
    """Spaces part tokens, + parts a token's words, and / opens a later sentence."""
    segmenter = Segmenter(Tokenization.from_parts(tokenization.to_parts()), own)
    paragraph = segmenter.paragraph(text)
    found = zip(
        segmenter.sentence_starts(paragraph), segmenter.words(paragraph.tokens), strict=True
    )
    return " ".join("/" * opens + "+".join(words) for opens, words in found)[1:]


@pytest.mark.parametrize(
    ("tokenization", "text", "expected"),
    [
        (Tokenization("en"), "I cannot, don’t.", "I can not , do n’t ."),
        (Tokenization("en").keeping(["cannot", "x’"]), "Cannot (x’) x'", "Cannot ( x’ ) x'"),
        (Tokenization("es"), "en EE. UU. hoy", "en EE. UU. hoy"),
        (Tokenization(), "ДОМ. Ж. Дом», дом、дом。", "ДОМ . /Ж. Дом » , дом 、 дом 。"),
        (Tokenization(), "(a-b@c-d.org) x-y", "( a-b@c-d.org ) x - y"),
        (Tokenization(), "Wait… Go", "Wait … /Go"),
        (Tokenization(tokenized=True).keeping(["a b"]), "a b, c . D", "a b, c . /D"),
        (Tokenization(orthography=GLOTTAL), "ja', 'a", "ja' , 'a"),
        (Tokenization(boundaries=AS_THE_RULES), "x-y, ja’", "x-y , ja ’"),
        (Tokenization("en", boundaries=AS_THE_RULES), "x-y don’t", "x - y do n’t"),
        (Tokenization(boundaries=AS_THE_RULES, orthography=GLOTTAL), "ja’,", "ja’ ,"),
        (Tokenization(whole=frozenset({"a,"}), boundaries=AS_THE_RULES), "a, b,", "a, b ,"),
        (Tokenization(boundaries=Boundaries({"": 1.0}, False)), "🇳🇬!", "🇳🇬 !"),
        (
            Tokenization(sentences=Sentences({'word 2 "': 1}, frozenset(), True)),
            "Aa. B «c",
            "Aa . B /« c",
        ),
        (Tokenization(), "Aa. b", "Aa . b"),
        # Version 1 knows no capitals, look-alikes or graphemes.
        (Tokenization(version=1), "Aa. b 🇳🇬 cʼ", "Aa . /b 🇳 🇬 cʼ"),
        (Tokenization(version=1), "a‐", "a‐"),
        (Tokenization(version=1), "a′", "a ′"),
        (
            Tokenization(version=1, sentences=Sentences({"rule False": 1}, frozenset(), True)),
            "aa. b",
            "aa /. b",
        ),
        (Tokenization(version=1, boundaries=Boundaries({"right ’": 1}, False)), "a’b'c", "a ’b'c"),
    ],
    ids=range(20),
)
def test_tokens_and_sentences(tokenization, text, expected):
    assert segmented(tokenization, text) == expected


def test_a_pipelines_own_tokenizer_stands_in_for_the_rules():
    own = spacy.blank("en").tokenizer
    own.add_special_case("gimme", [{"ORTH": "gim"}, {"ORTH": "me"}])
    assert segmented(Tokenization(), "gimme don't", own) == "gim me do n't"
    by_letters = spacy.blank("zh").tokenizer
    assert (
        segmented(Tokenization(), "我 们", by_letters)
        == segmented(Tokenization("zh"), "我们")
        == "我 们"
    )


def test_words_keep_the_tokens_own_marks_and_a_person_overrules_the_treebank():
    learnt = Tokenization(tokenized=False).keeping(["l'a"]).with_multiwords(SPLITS * 5, {}, {})
    assert segmented(learnt, "l’a des x des") == "l’+a de+les x des"
    assert segmented(learnt, "l’a Des x Des") == "l’+a De+les x Des"
    assert segmented(learnt.with_special_case("des", ["des"]), "l'a des") == "l'+a des"
    assert Tokenization(tokenized=True).with_multiwords(SPLITS, {}, {}).multiwords is None


def test_a_special_case_is_cut_out_of_the_marks_around_it():
    special = Tokenization().with_special_case("c’e\u0301", ["c’", "e\u0301"])
    special = special.with_special_case("qq.", ["qq."]).with_special_case("a-b", ["a", "bb"])
    assert segmented(special, '("C\'é"), Qq. The a-b. The') == '( " C\' é " ) , Qq. The a+bb . /The'
    saved = replace(special, sentences=Sentences({"": 1}, frozenset(), True))
    assert segmented(saved, "X Y qq. Z") == "X /Y qq. Z"
    assert segmented(replace(special, tokenized=True), "(a-b) a-b") == "(a-b) a+bb"


@pytest.mark.parametrize(
    ("token", "pieces"), [("", ["a"]), (" a", ["a"]), ("a", []), ("a", [" "]), ("a b", ["a", "b"])]
)
def test_a_special_case_that_cannot_work_is_refused(token, pieces):
    with pytest.raises(InputError, match=f"the special case {token!r}"):
        Tokenization().with_special_case(token, pieces)


def test_the_longest_listed_word_with_spaces_is_one_token():
    listed = Tokenization().keeping(["a b", "a b c", "c d"]).with_special_case("e f", ["e f"])
    tokens = Segmenter(Tokenization.from_parts(listed.to_parts())).tokens("A b c d a bb e f a b, c")
    assert tokens == ["A b c", "d", "a", "bb", "e f", "a b", ",", "c"]
    treebank = [Record(list(map(Token, ["a b", "a", "b", "c", "d", "g h"])))]
    assert mostly_joined(["a b", "c d", "e f", "a"], treebank) == {"a b", "e f", "g h"}


def test_a_treebank_teaches_cuts_only_if_it_records_its_spaces():
    spaced = Tokenization().learn_from([record("a-b ."), record("c .")], ["x'", "d e"])
    assert (spaced.boundaries, spaced.sentences.knows_spaces) == (None, False)
    assert (spaced.whole, spaced.spaced) == ({"a-b", "A-b", "x'", "X'"}, {"d e"})
    treebank = [record("a-b+."), record("c+-+d")]
    learnt = Tokenization().learn_from(treebank, ["x'", "c-d", "d e"])
    assert learnt.boundaries and learnt.sentences.knows_spaces
    assert (learnt.whole, learnt.spaced) == ({"a-b", "x'", "d e"}, {"d e"})
    given = Tokenization(tokenized=True).learn_from(treebank, ["d e"])
    assert not (given.boundaries or given.spaced or given.sentences.knows_spaces)


def test_only_words_that_the_rules_would_split_are_noted():
    words = ["dog", "cannot", "e.g.", "a, b", "x’"]
    assert words_split_by_rules("en", words) == ["cannot", "Cannot", "x’", "X’"]
    assert words_split_by_rules("zh", words) == []
    with pytest.raises(InputError, match="cannot tokenise 'qqq' here"):
        words_split_by_rules("qqq", words)


def test_a_long_text_reaches_the_languages_own_segmenter_in_pieces(monkeypatch):
    monkeypatch.setattr("spacy_posinduce.tokenizing.segmenter._LONGEST_CALL", 4)
    assert Segmenter(Tokenization("zh")).tokens("一二三 四五六七八九") == list("一二三四五六七八九")


def test_chunks_are_cut_alike_together_and_alone():
    chunks = ["(a)", "plain", "cannot", "b,", "(a)", "word", "don't!"]
    segmenter = Segmenter(Tokenization("en"))
    alone = [segmenter.tokenize_chunks([chunk])[0] for chunk in chunks]
    assert segmenter.tokenize_chunks(chunks) == alone
    assert list(map(len, alone)) == [3, 1, 2, 2, 3, 1, 3]
