import bz2
import gzip
import json
import lzma
import unicodedata
from collections import Counter
from itertools import pairwise

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import DocBin

from spacy_posinduce import Corpus, InputError, count_text
from spacy_posinduce.files import decoding

TEXT = "Az őz és a kutya fut.\nA kutya ugat, az őz nem.\n"
VARIANTS = {
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 without a mark": TEXT.encode("utf-16-be"),
    "utf-32": TEXT.encode("utf-32"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "blank lines": ("\n" + TEXT.replace("\n", "  \n \t\n")).encode(),
    "no final newline": TEXT.strip().encode(),
    "nfd": unicodedata.normalize("NFD", TEXT).encode(),
    "leipzig": "".join(f"{i}\t{line}\n" for i, line in enumerate(TEXT.splitlines(), 1)).encode(),
    "gz": gzip.compress(TEXT.encode()),
    "bz2": bz2.compress(TEXT.encode()),
    "xz": lzma.compress(TEXT.encode()),
}


def count(folder, content, name="a text.txt", **options):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return count_text(folder / name, **options)


def bigrams(corpus):
    words, pairs = [*corpus.words, None], corpus.bigrams.tocoo()
    return {
        (words[a], words[b]): n for a, b, n in zip(pairs.row, pairs.col, pairs.data, strict=True)
    }


def naive_bigrams(sentences):
    return Counter(pair for words in sentences if words for pair in pairwise([None, *words, None]))


@pytest.mark.parametrize("variant", VARIANTS)
def test_variants_give_the_clean_counts(tmp_path, variant):
    assert count(tmp_path, VARIANTS[variant]) == count(tmp_path, TEXT)


def test_a_code_page_that_is_not_in_doubt_is_read_with_a_warning(tmp_path, caplog):
    text = "Die Tür ist groß, das Café nicht."
    assert count(tmp_path, text.encode("cp1252")) == count(tmp_path, text)
    assert "reading it as cp1252" in caplog.text
    with pytest.raises(InputError, match="in doubt"):
        count(tmp_path, text.encode("cp850"))


def test_a_doubtful_code_page_is_refused_until_named(tmp_path):
    with pytest.raises(InputError, match=r"line 2: .*'őz' in cp1250.*--encoding"):
        count(tmp_path, "plain\nőz".encode("cp1250"))
    assert count(tmp_path, TEXT.encode("cp1250"), encoding="cp1250") == count(tmp_path, TEXT)
    assert count(tmp_path, TEXT, encoding="cp1250") == count(tmp_path, TEXT)


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        (b"", "a.txt", "holds no words"),
        ("éé ééé\nok\n".encode() + b"\xff x\n", "a.txt", "line 3: is not valid utf-8"),
        (gzip.compress(TEXT.encode() * 50)[:-20], "a.gz", "cut short"),
        (b"some words\nand \0 more", "a.txt", "line 2: holds a NUL"),
        (b"a\n" + b"x" * 10_001, "a.txt", "line 2: .* over 10,000 characters"),
        (b'{"text": "a"}\n{"body": 1}', "a.jsonl", 'line 2: the record has no "text"'),
        (b"1\ta\t_\n", "a.conllu", "line 1: CoNLL-U needs 10"),
        (b"not a docbin", "a.spacy", "not a spaCy DocBin"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_text_is_named(tmp_path, content, name, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        count(tmp_path, content, name)


def test_json_lines_docbins_and_folders_agree_with_plain_text(tmp_path):
    expected = count(tmp_path, TEXT)
    records = "\n".join(json.dumps({"text": line}) for line in TEXT.splitlines())
    assert count(tmp_path, records, "a.jsonl") == expected
    (tmp_path / "folder").mkdir()
    (tmp_path / "folder/.hidden").write_text("not counted")
    (tmp_path / "folder/README.md").write_text("not counted")
    DocBin(docs=spacy.blank("xx").pipe(TEXT.splitlines())).to_disk(tmp_path / "folder/a.spacy")
    assert count_text(tmp_path / "folder") == expected


@pytest.mark.parametrize("lang", ["en", "es", "zh"])
def test_counts_equal_the_tokenizers(tmp_path, lang):
    lines = ["Don't go (e.g. to EE. UU.), it's 5km :) away!", '我爱你。 well-known  a.b@c.de "x"']
    words = [[t.text for t in doc if not t.is_space] for doc in spacy.blank(lang).pipe(lines)]
    assert bigrams(count(tmp_path, "\n".join(lines), lang=lang)) == naive_bigrams(words)


@given(st.text("abé \n\r", max_size=120), st.integers(8, 30))
def test_block_boundaries_lose_no_bigram(tmp_path, text, block):
    text = "start here " + text
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(decoding, "BLOCK_BYTES", block)
        found = count(tmp_path, text.encode("utf-8-sig"), tokenized=True)
    assert bigrams(found) == naive_bigrams(line.split() for line in text.splitlines())


@given(st.lists(st.lists(st.sampled_from("abcd"), min_size=1), min_size=2), st.data())
def test_saved_shards_merge_to_the_whole(tmp_path, sentences, data):
    cut = data.draw(st.integers(1, len(sentences) - 1))
    Corpus.from_sentences(sentences[:cut]).to_disk(tmp_path / "first")
    Corpus.from_sentences(sentences[cut:]).to_disk(tmp_path / "second")
    merged = count_text([tmp_path / "first", tmp_path / "second"])
    assert merged == Corpus.from_sentences(sentences)
    assert bigrams(merged) == naive_bigrams(sentences)


def test_pruning_keeps_the_counts_of_the_words_kept(tmp_path):
    pruned = count(tmp_path, "a b a c a b", min_count=2)
    assert (pruned.words, pruned.counts.tolist()) == (["a", "b"], [3, 2])
    assert count(tmp_path, "a b a c a b", max_words=1).words == ["a"]
