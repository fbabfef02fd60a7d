import xml.etree.ElementTree as ET
from dataclasses import replace

import pytest
from glossed import FLEX, HOUSES, WORDS, flex, flex_word, item, view

from spacy_posinduce import read_lexicon
from spacy_posinduce.formats.annotated.glossed import Analysis
from spacy_posinduce.formats.interlinear.choices import choosing_tiers
from spacy_posinduce.formats.reading import read_document


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.flextext"


def test_other_languages_are_kept_and_can_be_chosen(path):
    second = FLEX.replace("house</item>", "house</item>" + item("gls", "casa", "es"))
    path.write_text(second.replace("</phrase>", item("gls", "Las casas.", "es") + "</phrase>"))
    (phrase,) = read_document(path).phrases
    assert phrase.translations == {"en": "The houses too.", "es": "Las casas."}
    assert phrase.words[0].analysis.glosses[0] == "house"
    with choosing_tiers(["glosses=es", "translation=phrase-gls-es"]):
        (phrase,) = read_document(path).phrases
    assert phrase.words[0].analysis.glosses == ("casa", "***", "=***")
    assert list(phrase.translations) == ["es", "en"]


def test_a_gloss_keeps_its_spaces_and_hyphens(path):
    path.write_text(flex(flex_word("ka ti", [("ka ti", "my mother-in-law"), ("-n", "PL")])))
    assert read_document(path).phrases[0].words[0].analysis.glosses == ("my mother-in-law", "PL")


def test_words_that_are_glossed_whole_are_read(path):
    path.write_text(flex(f"<word>{item('txt', 'ev', 'xyz')}{item('gls', 'house')}</word>"))
    assert view(path)[0][0] == ("ev", "", "house", "")


@pytest.mark.parametrize(("status", "number"), [("guess", ""), ("humanApproved", "|Number=Plur")])
def test_a_guess_is_not_learnt_from(path, status, number, caplog):
    path.write_text(
        flex(
            flex_word(
                "evler", [("ev", "house"), ("-ler", "PL")], "n", f' analysisStatus="{status}"'
            )
        )
    )
    assert read_lexicon(path).readings("evler")[0].attributes == f"POS=NOUN{number}"
    assert ("line 6: in this and 1 word in all" in caplog.text) == (status == "guess")


def test_gaps_are_filled_as_guesses_and_all_else_stays(path):
    half = flex_word("magel", [("ma-", ""), ("gel", "arrive")])
    path.write_text(original := flex(HOUSES, half, flex_word("magel"), after=item("note", "mine")))
    document = read_document(path)
    guess = {"analysis": Analysis.parse(*WORDS[1][1:3]), "tag": "v"}
    guess["guessed"] = frozenset(["morphemes", "glosses", "tags"])
    (phrase,) = document.phrases
    document.fill([replace(phrase, words=[replace(word, **guess) for word in phrase.words])])
    path.write_bytes(document.to_bytes())
    assert view(path) == [
        [WORDS[0], ("magel", "ma-gel", "NEG-arrive", "v"), WORDS[1], (".", "", "", "")]
    ]
    root = ET.parse(path).getroot()
    for parent in list(root.iter()):
        parent[:] = [child for child in parent if child.get("analysisStatus") != "guess"]
    assert ET.canonicalize(ET.tostring(root)) == ET.canonicalize(original)
    assert "<!-- mine -->" in path.read_text()
