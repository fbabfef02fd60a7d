from dataclasses import replace

import pympi
import pytest
from glossed import EAF, WORDS, eaf, speaker, view

from spacy_posinduce import InputError
from spacy_posinduce.formats.annotated.glossed import Analysis
from spacy_posinduce.formats.interlinear.choices import choosing_tiers
from spacy_posinduce.formats.interlinear.elan import ElanText
from spacy_posinduce.formats.reading import read_document

TEXT = ("said", "top", "", "", [(0, 9, "Evlerde magel")])
BARE = [(form, "", "", "") for form, *_ in WORDS]


@pytest.fixture
def save(tmp_path):
    def save(*tiers):
        (tmp_path / "a.eaf").write_text(eaf(*tiers))
        return tmp_path / "a.eaf"

    return save


@pytest.mark.parametrize(
    "names",
    [
        "q1 q2 q3 q4 q5 q6",
        "phrase-txt-x word-txt-x morph-txt-x morph-gls-en word-pos-en phrase-gls-en",
    ],
)
def test_tiers_of_any_names_find_their_roles_and_speakers_take_turns(names, save):
    notes = ("notes", "top", "", "", [(0, 9, "A dog barks here")])
    unglossed = ("said@C", "top", "", "C", [(7, 8, "Evlerde magel")])
    path = save(*speaker(names, "A", start=20), *speaker(names, "B"), notes, unglossed)
    document = read_document(path)
    assert view(path) == [WORDS, BARE, WORDS] and document.unread == ["notes"]
    assert [phrase.speaker for phrase in document.phrases] == ["B", "C", "A"]
    assert document.phrases[0].translations == {"en": "Nor do the houses come."}


def test_two_tiers_that_may_be_the_text_must_be_told_apart(save):
    path = save(TEXT, ("other", "top", "", "", [(1, 8, "Nor do the houses come.")]))
    with pytest.raises(InputError, match="said, other may hold the text; choose with --tier text="):
        view(path)
    with choosing_tiers(["text=said", "translation=other"]):
        assert view(path) == [BARE]
        assert read_document(path).phrases[0].translations == {"en": "Nor do the houses come."}


def test_words_may_be_aligned_with_time_and_show_their_own_morphemes(save, caplog):
    words = ("q", "within", "said", "", [(5, 8, "ma-gel"), (1, 4, "Ev-ler-de")])
    path = save(TEXT, words, ("r", "one", "q", "", [["NEG-come"], ["house-PL"]]))
    assert view(path) == [[("Evlerde", "Ev-ler-de", "house-PL", ""), (*WORDS[1][:3], "")]]
    assert "line 10: the morphemes and glosses of 'Evlerde' differ" in caplog.text


def test_a_tier_that_is_its_own_ancestor_is_refused(tmp_path):
    (path := tmp_path / "a.eaf").write_text(EAF.replace('PARENT_REF="tx@A"', 'PARENT_REF="mb@A"'))
    with pytest.raises(InputError, match="its own ancestor"):
        view(path)


LAYOUTS = {
    "text alone": [TEXT],
    "empty tiers": [
        TEXT,
        ("word", "parts", "said", "", []),
        ("mb", "parts", "word", "", []),
        ("ge", "one", "mb", "", []),
    ],
    "some glosses": [
        *speaker("tx word mb ge ps ft")[:3],
        ("ge@A", "one", "mb@A", "A", [["house"]]),
    ],
    "whole lines": [TEXT, ("mb", "one", "said", "", [["ev-ler=de ma-gel"]])],
    "no words": [TEXT, ("mb", "parts", "said", "", [["ev", "-ler", "=de", "ma-", "gel"]])],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_gaps_are_filled_and_another_reader_finds_all_that_was_there(layout, save):
    document = read_document(path := save(*LAYOUTS[layout]))
    before = pympi.Eaf(str(path))
    guessed, (phrase,) = frozenset(["morphemes", "glosses", "tags"]), document.phrases
    words = [
        replace(word, analysis=Analysis.parse(morphemes, glosses), tag=tag, guessed=guessed)
        for word, (_, morphemes, glosses, tag) in zip(phrase.words, WORDS, strict=True)
    ]
    document.fill([replace(phrase, words=words)])
    path.write_bytes(document.to_bytes())
    after = pympi.Eaf(str(path))
    assert view(path) == [WORDS] and after.media_descriptors == before.media_descriptors
    for name, (timed, linked, *_) in before.tiers.items():
        assert timed == after.tiers[name][0] and linked.items() <= after.tiers[name][1].items()
    new = [tier for name, tier in after.tiers.items() if name.startswith("tags")]
    assert new[0][2]["ANNOTATOR"] == "posinduce (guesses)"
    assert len(after.annotations) == path.read_text().count("ANNOTATION_ID")


def test_a_new_file_has_each_speakers_phrases_in_turn(save, tmp_path):
    names = "tx word mb ge ps ft"
    phrases = read_document(save(*speaker(names, "A"), *speaker(names, "B", 9))).phrases
    (path := tmp_path / "new.eaf").write_bytes(ElanText.new(path, phrases, "xx").to_bytes())
    found = pympi.Eaf(str(path))
    assert found.get_annotation_data_for_tier("text@B") == [(1000, 2000, "Evlerde magel.")]
    assert view(path) == [WORDS, WORDS] and "ANNOTATOR" not in path.read_text()
