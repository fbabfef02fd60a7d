"""Field dictionaries: as seeds, and with their glosses and affixes for the glosser."""

import pytest

from spacy_posinduce import count_text, read_lexicon, train

MDF = """\\_sh v3.0  400  MDF 4.0

\\lx kitap
\\a kitab
\\ps n
\\ge book
\\gn libro
\\xv Kitap burada.
\\se kitapsa
\\ps adj
\\ge bookish

\\lx -im
\\ps sfx
\\ge 1SG.POSS
"""


def entry(form, kind, gloss, more=""):
    return (
        f'<entry><lexical-unit><form lang="x"><text>{form}</text></form></lexical-unit>'
        f'<trait name="morph-type" value="{kind}"/>{more}<sense><grammatical-info value="Noun"/>'
        f'<gloss lang="en"><text>{gloss}</text></gloss></sense></entry>'
    )


VARIANT = '<variant><form lang="x"><text>kitab</text></form></variant>'
LIFT = f"<lift>{entry('kitap', 'stem', 'book', VARIANT)}{entry('im', 'suffix', '1SG.POSS')}</lift>"


def test_a_toolbox_dictionary_is_a_seed_and_its_examples_are_text(tmp_path):
    (path := tmp_path / "a.db").write_text(MDF)
    lexicon = read_lexicon(path)
    assert {word: lexicon.readings(word)[0].attributes for word in lexicon} == {
        **dict.fromkeys(["kitap", "kitab"], "POS=NOUN"),
        "kitapsa": "POS=ADJ",
    }
    assert lexicon.lemma("kitab", "POS=NOUN") == "kitap"
    assert set(count_text(path).words) == {"Kitap", "burada", "."}


@pytest.mark.parametrize(
    "text", [MDF, LIFT, "\\lx kitap\n\\a kitab\n\\g_Eng book\n\\lx -im\n\\g_Eng 1SG.POSS\n"]
)
def test_stems_allomorphs_and_affixes_gloss_a_word_that_no_text_had(text, tmp_path):
    (path := tmp_path / "dictionary").write_text(text)
    (token,) = train(seed=path, jobs=1)("kitabim")
    assert (token._.morphemes, token._.glosses) == (["kitap", "im"], ["book", "1SG.POSS"])
