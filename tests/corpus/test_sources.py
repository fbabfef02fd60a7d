"""Several files of different kinds as one Corpus."""

import pytest
from reading import save
from tokens import record

from spacy_posinduce import InputError, count_text
from spacy_posinduce.corpus.sources import Text, count, read_sentences

CONLLU = "1\té'\t_\tX\t_\t_\t_\t_\t_\t_\n2\ta\t_\tX\t_\t_\t_\t_\t_\t_\n"


def counted(corpus):
    return dict(zip(corpus.words, corpus.counts.tolist(), strict=True))


@pytest.fixture
def files(tmp_path):
    """Running text and a treebank in a code page, and counts that were split at spaces alone."""
    count_text(save(tmp_path, "a, b", "old.txt"), tokenized=True).to_disk(tmp_path / "old.counts")
    text, words = (t.encode("mac-roman") for t in ("é, a\nb", CONLLU))
    return save(tmp_path, text, "a.txt"), save(tmp_path, words, "b.conllu"), tmp_path / "old.counts"


def test_the_counts_add_up_and_running_text_says_how_to_tokenize(files, caplog):
    corpus = count_text(map(str, files), encoding="mac-roman")
    assert counted(corpus) == {"a": 2, "b": 2, ",": 1, "a,": 1, "é": 1, "é'": 1}
    assert not corpus.tokenization.tokenized
    assert f"{files[2]} was tokenized in another way" in caplog.text
    caplog.clear()
    assert count_text(files[1:], encoding="mac-roman").tokenization.tokenized and not caplog.text


def test_sentences_are_read_as_they_were_counted(files):
    text = Text(list(files), encoding="mac-roman")
    assert list(read_sentences(text)) == [["é'", "a"], ["é", ",", "a"], ["b"]]
    text = Text([save(files[0].parent, "don't, go\n")], "en")
    assert list(read_sentences(text)) == [["do", "n't", ",", "go"]]
    text.tokenized = True
    assert list(read_sentences(text)) == [["don't,", "go"]]


def test_the_vocabulary_is_bounded_and_an_empty_one_is_refused(tmp_path):
    path = save(tmp_path, "a a a b b c", "a.txt")
    assert counted(count_text(path, min_count=2)) == {"a": 3, "b": 2}
    assert counted(count_text(path, max_words=1)) == {"a": 3}
    with pytest.raises(InputError, match=r"a\.txt: no word occurs 4 times"):
        count_text(path, min_count=4)
    with pytest.raises(InputError, match=r"a\.txt: the text holds no words"):
        count_text(save(tmp_path, " ", "a.txt"))


def test_a_treebank_splits_the_texts_tokens_and_learns_their_frequencies(tmp_path):
    text = Text([save(tmp_path, "del mar, del")], treebank=[record("del=di,il mar+.")])
    text.seed_tags = {"mar": "NOUN", "sol": "NOUN"}
    corpus = count(text)
    assert counted(corpus) == {"di": 2, "il": 2, "mar": 1, ",": 1}
    multiwords = corpus.tokenization.multiwords
    assert multiwords.frequencies == {"del": 2, "mar": 1, ",": 1} and "sol" in multiwords.tags


def test_a_line_with_no_line_end_is_one_sentence(tmp_path):
    text = Text([save(tmp_path, "the cat sat")])
    assert list(read_sentences(text)) == [["the", "cat", "sat"]]
