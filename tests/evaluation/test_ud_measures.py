"""UD's measures on analyses that are small enough to score by hand."""

import pytest
from tokens import record

from spacy_posinduce import InputError
from spacy_posinduce.evaluation.ud_measures import score_records
from spacy_posinduce.formats.annotated.conllu import Record, Token

UD_FEATURES = """Abbr Animacy Aspect Case Definite Degree Evident Foreign Gender Mood NumType Number
Person Polarity Polite Poss PronType Reflex Tense VerbForm Voice"""


def annotated(line, **columns):
    plain = record(line)
    cells = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    return plain._replace(words=[w._replace(**c) for w, c in zip(plain.words, cells, strict=True)])


def scores(gold, found, *names):
    table = score_records(gold, found)
    return [round(table[name], 1) for name in names]


@pytest.mark.parametrize("feature", UD_FEATURES.split())
def test_each_of_uds_features_counts(feature):
    gold = annotated("a b", upos=["X", "X"], feats=[f"{feature}=A|Own=A"] * 2)
    found = annotated("a b", upos=["X", "X"], feats=[f"{feature}=B|Own=A", f"{feature}=A|Own=B"])
    assert scores([gold], [found], "ufeats", "upos") == [50, 100]


def test_each_column_is_scored_by_itself():
    gold = annotated("a b c d", upos="NNNN", xpos="nnnn", lemma="abcd")
    found = annotated("a b c d", upos="NNNV", xpos="nnvv", lemma="axxx")
    assert scores([gold], [found], "upos", "xpos", "lemmas") == [75, 50, 25]


def test_a_relation_needs_its_head_and_not_its_subtype():
    first = annotated("x", head=[0], deprel=["root"])
    gold = annotated("a b c d", head=[2, 0, 2, 2], deprel=["nsubj:pass", "root", "obj", "punct"])
    found = annotated("a b c d", head=[2, 0, 2, 3], deprel=["nsubj:own", "root", "obl", "punct"])
    assert scores([first, gold], [first, found], "uas", "las") == [80, 60]


def test_heads_are_matched_across_wrong_words_and_sentences():
    gold = [annotated("a b", head=[2, 0], deprel="xx"), annotated("cd e", head=[0, 1], deprel="xx")]
    found = [annotated("a b c d e", head=[2, 0, 2, 2, 3], deprel="xxxxx")]
    # Of 4 gold words and 5 found, a, b and e match. The head of e is a word that gold lacks.
    assert scores(gold, found, "tokens", "words", "sentences", "uas") == [66.7, 66.7, 0, 44.4]
    found = [record("a b"), record("cd"), record("e")]
    assert scores(gold, found, "words", "sentences", "uas") == [100, 40, 0]


def test_a_blank_cell_counts_neither_for_nor_against():
    gold = annotated("a b c", upos=["X", "", "X"], lemma=["a", "", ""], head=[0, 1, None])
    gold.words[0] = gold.words[0]._replace(deprel="root")
    found = annotated("a b c", upos="XYY", lemma="azz", head=[0, 3, 1], deprel=["root", "x", "x"])
    assert scores([gold], [found], "upos", "lemmas", "uas", "las") == [50, 100, 50, 100]


def test_any_lemma_will_do_for_the_rest_of_a_split_word():
    gold = annotated("a b", lemma=["ab", ""], deprel=["root", "goeswith"])
    assert scores([gold], [annotated("a b", lemma="ab")], "lemmas") == [50]


@pytest.mark.parametrize(
    ("gold", "found", "tokens", "words"),
    [
        ("Del=Di,il mar", "Del=di,IL mar", 100, 100),
        ("del=di,il mar", "del mar", 100, 40),
        ("del mar", "del=di,il mar", 100, 40),
        ("del=di,il mar", "del=de,il mar", 100, 66.7),
        ("x abc=a,b,c", "x abc=b,c,a", 100, 75),
        ("x abc=a,b,c", "x abc=z,z,a,c", 100, 66.7),
        ("ab=a,b c", "a b c", 40, 100),
        ("ab=a,b c d", "a bc=b,c d", 33.3, 100),
        ("ab=a,b cd=c,d", "ab=a,c cd=b,d", 100, 50),
        ("abcd=a,b,c,d", "a bc=b,c d", 0, 100),
        ("ab=a,bc c", "a bc", 0, 40),
    ],
)
def test_words_in_multiword_tokens_match_by_their_spelling(gold, found, tokens, words):
    assert scores([record(gold)], [record(found)], "tokens", "words") == [tokens, words]


def test_spaces_inside_a_word_are_ignored_and_other_letters_refused():
    gold = [Record([Token("10\xa0000")])]
    assert scores(gold, [record("10000")], "words") == [100]
    with pytest.raises(InputError, match="not of the gold file's text"):
        score_records(gold, [record("10001")])
