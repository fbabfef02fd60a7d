import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from reading import load, readings, save, saved_as, words

from spacy_posinduce import InputError
from spacy_posinduce.formats.seeds.suffix_sheets import read_sheet


def table(heading, *labels):
    return f"word\t{heading}\n" + "".join(f"w{i}\t{label}\n" for i, label in enumerate(labels))


def labels_read(folder, text, **options):
    return list(readings(load(folder, text, **options)).values())


def test_labels_are_read_as_meant(tmp_path):
    meant = {
        "V": "VERB",
        "adv.": "ADV",
        "Preposition": "ADP",
        "proper noun": "PROPN",
        "ADJ or ADV": "ADJ ADV",
        "N.PL/V": "NOUN|Number=Plur VERB",
        "V.3SG.PST": "VERB|Number=Sing|Person=3|Tense=Past",
        "n.|Case=Gen": "NOUN|Case=Gen",
        "ＡＤＪ": "ADJ",
    }
    assert labels_read(tmp_path, table("label", *meant, "?", "n/a")) == list(meant.values())


def test_every_doubtful_label_is_in_one_message(tmp_path):
    text = table("label", "POS=VREB", "NOUN|case=gen", "ADJ", "Tense=Past,NOUN", "adjetive")
    with pytest.raises(InputError) as caught:
        load(tmp_path, text)
    advice = {2: "POS=VERB?", 3: "Case=Gen?", 5: "before NOUN", 6: "mean ADJ?"}
    for (line, end), said in zip(advice.items(), str(caught.value).splitlines(), strict=False):
        assert f"line {line}:" in said and said.endswith(end)
    assert len(load(tmp_path, text, tagset="ud")) == 4


def test_a_languages_own_features_pass_and_a_likely_typo_is_remarked_on(tmp_path, caplog):
    labels = ["NOUN|Case=Obl|Clusivity[io]=In", "NOUN|Number=Plural"]
    assert labels_read(tmp_path, table("label", *labels)) == labels
    assert "which has Number=Plur" in caplog.text and "Obl" not in caplog.text


def test_a_tag_column_gets_one_decision(tmp_path, caplog):
    assert labels_read(tmp_path, table("tag", "ADP", "ADJ,ADV")) == ["ADP", "ADJ ADV"]
    own = table("tag", "V", "ADV", "V/ADV", ",")
    assert labels_read(tmp_path, own) == ["TAG=V", "TAG=ADV", "TAG=V TAG=ADV", "TAG=%2C"]
    assert "a tagset of their own" in caplog.text
    assert labels_read(tmp_path, own, tagset="ud")[:2] == ["VERB", "ADV"]
    with pytest.raises(InputError, match=r"line 3: 'VREB'.*did you mean VERB"):
        load(tmp_path, table("tag", "ADP", "VREB"))


def test_an_own_tagset_sets_token_tag(tmp_path):
    nlp = spacy.blank("xx")
    ruler = nlp.add_pipe("posinduce_ruler")
    ruler.initialize(lambda: [], lexicon=load(tmp_path, "ny\tDT\nalika\tNN\n,\t,\n"))
    assert [token.tag_ for token in nlp("ny alika ,")] == ["DT", "NN", ","]


def test_translations_are_not_taken_for_a_tagset(tmp_path):
    with pytest.raises(InputError, match="'hund' is neither"):
        load(tmp_path, "dog\thund\ncat\tkatt\nhouse\thus\n")


def test_a_map_extends_the_names_and_the_unmapped_are_counted(tmp_path, caplog):
    text = table("pos", "IDEO", "n", "A", "V.APPL", "FOC", "FOC", "adj", "adv", "v", "prep", "?")
    with pytest.raises(InputError, match=r"'FOC' \(2 times\)"):
        load(tmp_path, text)
    tag_map = save(tmp_path, "tag,UD\nideo,adverb\nA,AUX|Mood=Ind\n", "map.csv")
    found = labels_read(tmp_path, text, tag_map=tag_map)
    assert found[:5] == ["ADV", "NOUN", "AUX|Mood=Ind", "VERB", "ADJ"]
    assert "FOC (2), APPL (1)" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [("A\tADJ\nB\tNUON\n", "line 2: 'NUON'"), ("A\tADJ\nA\tADV\n", "line 2: 'A' is already")],
)
def test_bad_maps_are_named(tmp_path, text, message):
    with pytest.raises(InputError, match=f"map.tsv, {message}"):
        load(tmp_path, "a\tA\n", tag_map=save(tmp_path, text, "map.tsv"))


def test_a_suffix_sheet_takes_the_same_names(tmp_path):
    path = save(tmp_path, "class\tsuffix\tlabel\n1\ts\tn.pl\n2\ted\t?\n")
    assert [row.label for row in read_sheet(path)] == ["POS=NOUN|Number=Plur", ""]


@pytest.mark.parametrize(
    ("bundle", "reading"),
    [
        ("N;IN+ESS(PL;DEF)", "NOUN|Case=Ine|Definite=Def|Number=Plur"),
        ("V;NOM(1,SG);ACC(3)", "VERB|Number=Sing|Person=1|Person[obj]=3"),
        ("N;DAT(PSS(2,PL);SG)", "NOUN|Case=Dat|Number=Sing|Number[psor]=Plur|Person[psor]=2"),
        ("N;PSS3P;INST", "NOUN|Case=Ins|Number[psor]=Plur|Person[psor]=3"),
        ("V;FUT+RMT;REFL", "VERB|Reflex=Yes|Tense=Fut"),
        ("N;ESS", "NOUN|Case=Loc"),
        ("N;FRML", "NOUN|Case=Ess"),
    ],
)
def test_unimorph_bundles(tmp_path, bundle, reading):
    found = load(tmp_path, f"stem\tstems\t{bundle}\n")
    assert readings(found) == {"stems": reading} and found.lemma("stems") == "stem"


def test_unimorph_may_have_few_broken_rows(tmp_path, caplog):
    sound = "ox\toxen\tN;PL\n" * 3
    assert list(load(tmp_path, sound + "ox ox\tN;SG\n")) == ["oxen"] and "line 4" in caplog.text
    with pytest.raises(InputError, match=r"line 4: .* 2 rows lack one"):
        load(tmp_path, sound + "ox ox\tN;SG\n" * 2)


@given(st.lists(words, min_size=1, unique=True), st.sampled_from("\t,"), saved_as)
def test_unimorph_however_it_is_saved(tmp_path, stems, separator, encode):
    text = "".join(f"{stem}\t{stem}s\tN;GEN;PL\n\n" for stem in stems).replace("\t", separator)
    found = load(tmp_path, encode(text))
    assert readings(found) == {f"{stem}s": "NOUN|Case=Gen|Number=Plur" for stem in stems}
