"""Prose that looks a little like some other format is still read whole."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from reading import save

from spacy_posinduce import InputError, Lexicon, count_text, write_lexicon
from spacy_posinduce.annotation.annotate import annotate_files
from spacy_posinduce.annotation.writing import Pipeline

PROSE = {
    "two words a line": "\n".join(
        "".join(f"{who} {verb}\n" for who in ["yo", "tú", "él", "ella", "todos"])
        for verb in ["va", "ve", "da", "lee", "cae", "oye"]
    ),
    "towns": "Leeds, UK\nYork, UK\nLyon, FR\nNice, FR\nBern, CH\nGraz, AT\nPisa, IT\nBonn, DE\n",
    "chapters": "".join(
        f"Book {n}\n" for n in ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
    ),
    "commas": "Rain, wind, snow\nSun, moon, stars\nHop, hop, hop\nSit down, stand up, go\n",
    "recipe": "Bread\n500\tg flour\n7\tg yeast\n1\tspoon of salt\n300\tml water\n",
    "timeline": "1066\tThe fleet landed.\n1215\tThe charter was sealed.\n1666\tThe city burned.\n",
    "graphemes": "<b> spells /b/, and <br> is a cluster.\nWe write <ny> for the palatal nasal.\n",
    "transcript": "<sigh> <pause> she came back\nand she ate\n",
}
HEADLINES = [
    "Mr. Okoro wins the long race in the rain on Friday",
    "Traders ask for new roads before the rains arrive",
    "Sen. Musa calls for calm after the vote is counted",
    "Rangers lose at home for the first time this year",
    "Clinics will open late until the end of the season",
    "Cost of maize rises in the towns along the border",
]


@pytest.fixture(scope="module")
def tagger(tmp_path_factory):
    path = tmp_path_factory.mktemp("tagger") / "a.lexicon"
    write_lexicon(Lexicon.from_dict({"a": "NOUN"}), path)
    return Pipeline(str(path))


def letters(text):
    return sorted(filter(str.isalnum, text))


def counted(path):
    corpus = count_text(path, jobs=1)
    return "".join(word * n for word, n in zip(corpus.words, corpus.counts.tolist(), strict=True))


def sentences(tagger, path):
    lines = "\n".join(annotate_files(tagger, [path], jobs=1)).splitlines()
    return [line.removeprefix("# text = ") for line in lines if line.startswith("# text = ")]


@pytest.mark.parametrize("shape", PROSE)
def test_prose_is_read_whole_and_in_silence(tagger, tmp_path, caplog, shape):
    path = save(tmp_path, PROSE[shape], "text.txt")
    assert letters(counted(path)) == letters(PROSE[shape])
    assert letters("".join(sentences(tagger, path))) == letters(PROSE[shape])
    assert "--plain" not in caplog.text


def test_headlines_are_not_wrapped_text(tagger, tmp_path):
    found = sentences(tagger, save(tmp_path, "\n".join(HEADLINES), "text.txt"))
    assert all(any(sentence.endswith(line[-12:]) for sentence in found) for line in HEADLINES)


vocabulary = st.lists(
    st.text("abekmoñж", min_size=1, max_size=6)
    | st.sampled_from(["I", "II", "TX", "Chapter", "Dr.", "7", "1914", "<ng>", "<p>", "and/or"]),
    min_size=2,
    max_size=12,
)


@st.composite
def prose(draw):
    """Regular lines of few words, as in verse, lists and word games."""
    word = st.sampled_from(draw(vocabulary))
    width, between = draw(st.integers(1, 5)), draw(st.sampled_from([" ", ", ", "; ", " - "]))
    line = st.lists(word, min_size=width, max_size=width + draw(st.integers(0, 1)))
    stanzas = draw(st.lists(st.lists(line, min_size=1, max_size=8), min_size=1, max_size=5))
    end = draw(st.sampled_from(["", ".", ","]))
    return "\n".join("".join(between.join(words) + end + "\n" for words in s) for s in stanzas)


@settings(max_examples=150)
@given(prose())
@example("a b\n" * 40)
@example("and/or and/or, and/or.\n" * 9)
def test_prose_of_any_shape_loses_no_letter(tagger, tmp_path_factory, text):
    path = save(tmp_path_factory.mktemp("prose"), text, "text.txt")
    assert letters(counted(path)) == letters(text)
    assert letters("".join(sentences(tagger, path))) == letters(text)


@pytest.mark.parametrize(
    ("text", "kept", "warning"),
    [
        ("dogs NOUN\nbark VERB\n\ncats NOUN\n", "dogsbarkcats", "left out 3 tags"),
        ("1\tab\n2\tcd\n", "abcd", "left out 4 characters"),
        ("<html><body>ab</body></html>", "ab", "as HTML, and left out"),
    ],
)
def test_a_reading_that_drops_anything_counts_it_and_can_be_undone(
    cli, tmp_path, caplog, text, kept, warning
):
    path = save(tmp_path, text, "text.txt")
    assert letters(counted(path)) == letters(kept)
    assert warning in caplog.text and "give --plain" in caplog.text
    cli("count", "--text", path, "--plain", "-o", "text.counts")
    assert letters(counted(tmp_path / "text.counts")) == letters(text)


def test_xml_is_refused_with_the_way_out(tmp_path):
    with pytest.raises(InputError, match=r"is XML.*--plain"):
        counted(save(tmp_path, '<?xml version="1.0"?>\n<a>b</a>', "text.txt"))
