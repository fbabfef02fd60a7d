"""What the readers' tests share."""

import gzip
import unicodedata

from hypothesis import strategies as st

from spacy_posinduce.lexicon.lexicon import to_entries
from spacy_posinduce.lexicon.storage import read_lexicons

words = st.text("abcéñжω", min_size=2, max_size=6).map("q".__add__)
saved_as = st.sampled_from(
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode("utf-16"),
        lambda text: gzip.compress(text.encode()),
        lambda text: unicodedata.normalize("NFD", text).rstrip("\n").encode(),
    ]
)


def save(folder, content, name="seed.txt"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def load(folder, *contents, **options):
    paths = [save(folder, content, f"seed{i}.txt") for i, content in enumerate(contents, 1)]
    return read_lexicons(paths, **options)


def readings(lexicon):
    """Each word's readings, best first and without `POS=`."""
    listed = {word: " ".join(r.attributes for r in lexicon.readings(word)) for word in lexicon}
    return {word: text.replace("POS=", "") for word, text in listed.items()}


def counts(lexicon, word):
    found = (entry for entry in to_entries(lexicon) if entry.word == word)
    return {entry.attributes.replace("POS=", ""): entry.count_ for entry in found}
