import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading import counts, load, readings, save, saved_as, words

from spacy_posinduce import InputError


def kaikki(*records):
    return "".join(json.dumps({"lang_code": "xx", **record}) + "\n" for record in records)


def form(text, system="xx"):
    return f'<form lang="{system}"><text>{text}</text></form>'


def entry(word, category, more="", attributes=""):
    sense = f'<sense><grammatical-info value="{category}"/></sense>'
    return f"<entry {attributes}><lexical-unit>{form(word)}</lexical-unit>{sense}{more}</entry>\n"


def lift(*entries, encoding="UTF-8"):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n<lift>\n{"".join(entries)}</lift>\n'


def test_kaikki_gives_headwords_and_inflections(tmp_path, caplog):
    forms = {"ко\u0301ты": "plural rare", "котик": "diminutive plural", "кошка": "feminine"}
    forms |= {"-": "dual", "те коты": "plural"}
    listed = [{"form": text, "tags": tags.split()} for text, tags in forms.items()]
    past = {"tags": ["form-of", "past"], "form_of": [{"word": "идти"}]}
    text = kaikki(
        {"word": "кот", "pos": "noun", "forms": listed, "senses": [{"tags": ["masculine"]}]},
        {"word": "шёл", "pos": "verb", "senses": [past]},
        {"word": "-ик", "pos": "suffix"},
        {"title": "Кот", "redirect": "кот"},
    )
    found = load(tmp_path, text)
    assert readings(found) == {
        "кот": "NOUN|Gender=Masc",
        "коты": "NOUN|Gender=Masc|Number=Plur",
        "шёл": "VERB|Tense=Past",
    }
    assert [found.lemma(word) for word in found] == ["кот", "кот", "идти"]
    assert "rare (1)" in caplog.text and "suffix" not in caplog.text


def test_kaikki_with_two_languages_asks_which(tmp_path):
    text = kaikki({"word": "a", "pos": "det"}, {"word": "b", "pos": "adv", "lang_code": "yy"})
    with pytest.raises(InputError, match=r"line 2: .*--seed-lang"):
        load(tmp_path, text)
    assert readings(load(tmp_path, text, lang="yy")) == {"b": "ADV"}


def test_apertium_stream(tmp_path):
    text = (
        r"[<b>]^lit/light²<vblex><pp>/lit<adj><pst>$ ^zq/*zq$ \^ ^a\/b/a\/b<np>$"
        "\n^sunhat/sun<n><cmp>+hat<n><pl>$ ^it's/it<prn>+be<vbser>$ ^sun/sun<n><cmp>$\n"
    )
    found = load(tmp_path, text * 2)
    assert readings(found) == {
        "lit": "VERB|Tense=Past|VerbForm=Part ADJ|Degree=Pos",
        "a/b": "PROPN",
        "sunhat": "NOUN|Number=Plur",
        "it's": "PRON",
    }
    assert found.lemma("lit") == "light" and counts(found, "it's") == {"PRON": 0}


def test_apertium_expansion(tmp_path):
    text = "oxen:ox<n><pl>\noxes:>:ox<n><pl>\noxs:<:ox<n><pl>\n"
    assert list(load(tmp_path, text)) == ["oxen", "oxes"]


def test_hfst_lookup(tmp_path):
    text = (
        "oxen\tox+N+Pl@D.Cmp@\t0,5\n\nzq\tzq+?\tinf\n\nzr\tzr\t+?\n\nOslo\tOslo+N+Prop\t0\n\n"
        "baker\tbake+V+Der/NomAg+N+Sg\t0\n\nran\trun+V+Prt+Sg3\t0\n\nhotdog\thot+A+Cmp#dog+N\t0\n"
    )
    found = load(tmp_path, text)
    assert readings(found) == {
        "oxen": "NOUN|Number=Plur",
        "Oslo": "PROPN",
        "baker": "NOUN|Number=Sing",
        "ran": "VERB|Number=Sing|Person=3|Tense=Past",
        "hotdog": "NOUN",
    }
    assert found.lemma("ran") == "run" and found.lemma("baker") != "bake"


def test_lift_gives_free_words(tmp_path, caplog):
    reversal = '<sense><reversal><grammatical-info value="Adverb"/></reversal></sense>'
    text = lift(
        entry("fam<span>b</span>", "Transitive verb", f"<citation>{form('kufamba')}</citation>"),
        entry("nyumba", "Noun", f"<variant>{form('numba')}</variant>{reversal}"),
        entry("wa", "Noun", '<trait name="morph-type" value="prefix"/>'),
        entry("gone", "Noun", attributes='dateDeleted="2020-01-01"'),
        entry("pyu", "Ideophone"),
    )
    found = load(tmp_path, text)
    assert readings(found) == {"kufamba": "VERB", "nyumba": "NOUN", "numba": "NOUN"}
    assert found.lemma("numba") == "nyumba" and "Ideophone (1)" in caplog.text
    assert "pyu" in load(tmp_path, text, tag_map=save(tmp_path, "Ideophone\tADV\n", "map"))


def test_lift_reads_subsenses_at_any_depth(tmp_path):
    def subsense(category, inner=""):
        return f'<subsense><grammatical-info value="{category}"/>{inner}</subsense>'

    nested = f"<sense>{subsense('Verb', subsense('Adjective'))}</sense>"
    found = readings(load(tmp_path, lift(entry("light", "Noun", nested))))
    assert sorted(found["light"].split()) == ["ADJ", "NOUN", "VERB"]


def test_lift_writing_systems_and_a_declared_encoding(tmp_path, caplog):
    both = entry("őz", "Noun").replace("</lexical-unit>", form("oez", "yy") + "</lexical-unit>")
    data = lift(both, encoding="iso-8859-2").encode("iso-8859-2")
    assert list(load(tmp_path, data)) == ["őz"] and "several writing systems" in caplog.text
    assert list(load(tmp_path, data, lang="yy")) == ["oez"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("^ox<n><sg>$\n", "line 1: .*lacks the word as written"),
        ("^ox/ox<n>$\n^oxen/ox<n\n", "line 2: .*not closed"),
        ("a\ta+N\nb\tb+N\nc c+N\n", "line 3: .*is a tab missing"),
        (kaikki({"word": "a", "pos": "det"}) + '{"word', "line 2: is not valid JSON"),
        (kaikki({"word": "a", "pos": "det", "forms": ["b"]}), "line 1: is not a kaikki record"),
        ('[\n{"word": "a",\n"pos": "det"}]', "is JSON of a kind"),
        (lift("<entry>\n"), "line 4: .* not well-formed"),
        ('<!DOCTYPE lift [<!ENTITY a "b">]>\n<lift>&a;</lift>', "declares or uses XML entities"),
        (lift(entry("a", "")), "empty.*no category"),
        ('<?xml version="1.0"?><dictionary/>', "only LIFT"),
    ],
)
def test_bad_dictionaries_are_named(tmp_path, text, message):
    with pytest.raises(InputError, match=f"seed1.txt.*{message}"):
        load(tmp_path, text)


WRITERS = {
    "kaikki": lambda pairs: kaikki(*({"word": word, "pos": pos} for word, pos in pairs)),
    "apertium": lambda pairs: " ".join(f"^{word}/{word}<{pos}>$" for word, pos in pairs),
    "hfst": lambda pairs: "".join(f"{word}\t{word}+{pos}\t0.0\n\n" for word, pos in pairs),
    "lift": lambda pairs: lift(*(entry(word, pos) for word, pos in pairs)),
}


@pytest.mark.parametrize("name", WRITERS)
@given(st.dictionaries(words, st.sampled_from(["adj", "adv", "num"]), min_size=1), saved_as)
def test_dictionaries_however_they_are_saved(tmp_path, name, labels, encode):
    found = load(tmp_path, encode(WRITERS[name](labels.items())))
    assert readings(found) == {word: pos.upper() for word, pos in labels.items()}
    assert all(found.lemma(word) == word for word in labels)


def listed(**forms):
    return [{"form": form, "tags": tags.split()} for form, tags in forms.items()]


@pytest.mark.parametrize(
    ("title", "canonical", "marked", "in_text"),
    [("rosa", "rŏsa", "rosārum", "rosarum"), ("كتاب", "كِتَاب", "كُتُب", "كتب")],
)
def test_kaikkis_marks_that_text_lacks_are_left_off(tmp_path, title, canonical, marked, in_text):
    forms = listed(**{canonical: "canonical", marked: "plural"})
    assert list(load(tmp_path, kaikki({"word": title, "pos": "noun", "forms": forms}))) == [
        title,
        in_text,
    ]


def test_kaikkis_marks_stay_where_titles_have_them(tmp_path):
    record = {"word": "māja", "pos": "noun", "forms": listed(mājās="plural")}
    assert list(load(tmp_path, kaikki(record))) == ["māja", "mājās"]


def test_kaikkis_derivation_is_not_inflection(tmp_path):
    agent = {"tags": ["agent", "form-of"], "form_of": [{"word": "lesen"}]}
    moods = {"tags": ["form-of", "indicative", "subjunctive"], "form_of": [{"word": "parler"}]}
    text = kaikki(
        {"word": "Leser", "pos": "noun", "senses": [agent], "forms": listed(Lesern="plural")},
        {"word": "делать", "pos": "verb", "forms": listed(сделать="perfective")},
        {"word": "parle", "pos": "verb", "senses": [moods]},
    )
    lexicon = load(tmp_path, text)
    assert lexicon.lemma("Lesern", "POS=NOUN|Number=Plur") == "Leser" and "сделать" not in lexicon
    assert readings(lexicon)["parle"] == "VERB|Mood=Ind VERB|Mood=Sub"


def test_an_analysers_tag_is_read_beside_its_part_of_speech(tmp_path):
    assert readings(load(tmp_path, "^Roma/Roma<np><loc>$ ^evde/ev<n><loc>$ ^cui/cui<rel>$")) == {
        "Roma": "PROPN",
        "evde": "NOUN|Case=Loc",
        "cui": "PRON|PronType=Rel",
    }
    giella = load(tmp_path, "muhtun\tmuhtun+Pron+Indef\t0.0\n\n")
    assert readings(giella) == {"muhtun": "PRON|PronType=Ind"}
