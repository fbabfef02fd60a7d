import csv
import gzip
import html
import io
import json
import logging
import random
import tarfile
import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading import save, saved_as, words

from spacy_posinduce import InputError
from spacy_posinduce.formats.reading import kind_of, read_running_text

UKRAINIAN = "Її сестра їде до міста, і там на неї чекає вся родина. Це є дуже гарне місце.\n"
RUSSIAN = "Моя сестра едет в город, и там её ждёт вся семья. Это очень красивое место.\n"


def lines_of(path):
    assert kind_of(path) == "text"
    return [line.strip() for line in "".join(read_running_text(path)).split("\n") if line.strip()]


def as_table(lines, **dialect):
    text = io.StringIO()
    rows = [["id", "Sentence", "speaker"], *([i, line, "B"] for i, line in enumerate(lines))]
    csv.writer(text, lineterminator="\n", **dialect).writerows(rows)
    return text.getvalue()


def as_cues(lines, number="{}\n"):
    times = "00:00:01,000 --> 00:00:02,500\n"
    return "".join(f"{number.format(i)}{times}<i>{x}</i>\n\n" for i, x in enumerate(lines, 1))


def as_html(lines):
    body = "".join(f"<p id='a'><b>{x[0]}</b>{html.escape(x[1:])}\n</p>" for x in lines)
    return f"<!DOCTYPE html>\n<script>var a = '<p>';</script>{body}"


def as_tar():
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        archive.addfile(tarfile.TarInfo("a.txt"))
    return gzip.compress(data.getvalue())


WRITERS = {
    "csv": as_table,
    "semicolons": lambda lines: "Recorded in May\n" + as_table(lines, delimiter=";"),
    "tsv": lambda lines: as_table(lines, delimiter="\t"),
    "srt": as_cues,
    "vtt": lambda lines: "WEBVTT\n\nNOTE a remark\n\n" + as_cues(lines, ""),
    "html": as_html,
    "json": lambda lines: "".join(json.dumps({"id": 1, "text": x}) + "\n" for x in lines),
    "wiki": lambda lines: "".join(f'<doc id="1">\n{html.escape(x)}\n</doc>\n' for x in lines),
}
sentences = st.tuples(words, st.sampled_from([",", '"', "&", ";"]), words).map(" ".join)


@pytest.mark.parametrize("name", WRITERS)
@given(st.lists(sentences, min_size=1, max_size=4), saved_as)
def test_the_text_is_known_by_content(tmp_path, name, lines, encode):
    assert lines_of(save(tmp_path, encode(WRITERS[name](lines)), "no-ending")) == lines


@pytest.mark.parametrize(
    "text",
    [
        'Title, text, and more\nHe said "no.\nAnd then, he left',
        "<s> we fish </s>\n<s> they swim </s>",
        "{sighs} well then\n[laughs] yes",
        "GOOD MORNING\nSLEEP WELL",
        "I AM\nWE GO\nHE IS",
        "a a\nb a",
        "\n".join(["the dog runs ."] * 30),
        "\n".join(f"w{i} dog" for i in range(30)),
        "take a bow\nname a price",
    ],
)
def test_prose_stays_as_it_is(tmp_path, text):
    assert lines_of(save(tmp_path, text)) == text.split("\n")


def prose(rng, n_sentences, stop="."):
    vocabulary = ["we", "fish", "river", "yesterday", "they", "swim", "a", "canoe"]
    return " ".join(
        " ".join(rng.choices(vocabulary, k=rng.randint(5, 25))) + stop for _ in range(n_sentences)
    )


@pytest.mark.parametrize("stop", [".", "?”", "।"])
@pytest.mark.parametrize("width", [50, 72, 120])
def test_wrapped_lines_are_joined_into_their_paragraphs(tmp_path, caplog, width, stop):
    caplog.set_level(logging.INFO, "spacy_posinduce")
    rng = random.Random(0)
    paragraphs = [prose(rng, rng.randint(2, 8), stop) for _ in range(8)]
    filled = [textwrap.fill(text, width, subsequent_indent="  ") for text in paragraphs]
    unwrapped = prose(rng, 9)
    text = "A title\n" + "\n\n".join(filled) + f"\n\n{unwrapped}\nThe end"
    path = save(tmp_path, text.replace("\n", "\r\n").encode())
    assert lines_of(path) == ["A title", *paragraphs, unwrapped, "The end"]
    assert "as wrapped at about" in caplog.text


RUNS_ON = "They swim in the river. We fish from the canoe every day and"


@pytest.mark.parametrize(
    "lines",
    [
        [RUNS_ON, RUNS_ON.replace(" and", ".")],
        [RUNS_ON.replace(".", "")],
        ["They swim. We fish and"],
        [RUNS_ON, "a short post"],
    ],
    ids=["stops at line ends", "no stops", "narrow", "uneven"],
)
def test_lines_that_are_not_wrapped_stay_apart(tmp_path, lines):
    assert lines_of(save(tmp_path, "\n".join(lines * 10))) == lines * 10


def test_a_table_with_no_known_heading_is_read_with_a_warning(tmp_path, caplog):
    path = save(tmp_path, "a1,we fish here,B\na2,they swim,C\n", "a.csv")
    assert lines_of(path) == ["we fish here", "they swim"] and "column 2" in caplog.text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<TEI>\n<text>a b</text></TEI>", "is XML"),
        ("{\\rtf1\\ansi a b}", "is an RTF"),
        (b"PAR1\x15\x04\xff", "is a Parquet"),
        (as_tar(), "is a tar archive"),
        ('[{"text": "a b"}]', "is JSON of a kind"),
        ("id,text,who\n1,a b,C\n2,a b,C\n3,a, b,C\n", "line 4: has 4 columns"),
    ],
    ids=range(6),
)
def test_other_formats_are_named(tmp_path, content, message):
    with pytest.raises(InputError, match=f"seed.txt.*{message}"):
        lines_of(save(tmp_path, content))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [(UKRAINIAN, "koi8_u"), (RUSSIAN, "mac_cyrillic"), (RUSSIAN, "cp1251"), (RUSSIAN, "koi8_r")],
    ids=lambda value: value if value.isascii() else "",
)
def test_a_cyrillic_code_page_is_read_right_or_offered(tmp_path, text, encoding):
    try:
        assert lines_of(save(tmp_path, text.encode(encoding))) == [text.strip()]
    except InputError as error:
        assert f"in {encoding}" in str(error)
