import gzip

import pytest
import spacy

from spacy_posinduce import InputError
from spacy_posinduce.annotation.analysis import DEFAULT_OPTIONS
from spacy_posinduce.annotation.inputs import InputOptions, read_items
from spacy_posinduce.files.decoding import list_files, read_as_saved
from spacy_posinduce.files.memory import in_memory

CONLLU = "# text = Hé\n1\tHé\t_\tINTJ\t_\t_\t0\troot\t_\t_\n\n"


def items(path):
    found = read_items(path, InputOptions(), DEFAULT_OPTIONS, lambda: spacy.blank("xx"))
    return [(located.row, located.item) for located in found]


@pytest.mark.parametrize(
    "text",
    [
        "Één kat.\r\nTwee katten.",
        CONLLU,
        "the/DET dog/NOUN barks/VERB\n",
        '{"id": "a", "text": "One."}\n',
        '<html><meta charset="cp1251"><p>Één kat.</p></html>',
    ],
)
def test_a_string_is_read_as_its_file_is(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # What has the same name on disk is never opened.
    (tmp_path / "the text").mkdir()
    (tmp_path / "saved").write_bytes(gzip.compress(text.encode()))
    [path] = list_files([in_memory(text)])
    assert items(path) == items(tmp_path / "saved") != []
    assert "".join(read_as_saved(path, None)) == text


def test_errors_give_the_name_and_the_line():
    with pytest.raises(InputError, match=r"^my string, line 4: word ID '3'"):
        items(in_memory(CONLLU + "3" + CONLLU.splitlines()[1][1:], "my string"))
    with pytest.raises(InputError, match=r"^the text, line 2: holds half of a surrogate pair"):
        in_memory("one\ntw\ud800o")
