"""What all the interlinear formats have in common."""

import gzip
import unicodedata

import glossed
import pytest
from glossed import FILES, WORDS, view
from hypothesis import given
from hypothesis import strategies as st

from spacy_posinduce import InputError, count_text, read_lexicon
from spacy_posinduce.cli import app
from spacy_posinduce.formats.annotated.conllu import Token, read_records
from spacy_posinduce.formats.annotated.glossed import Analysis, analysis_of, with_analysis
from spacy_posinduce.formats.interlinear.labels import Labeller
from spacy_posinduce.formats.tags.tag_map import TagMap

each_format = pytest.mark.parametrize("name", FILES)


def convert(*arguments):
    app(["convert", *map(str, arguments)], standalone_mode=False)


@each_format
def test_a_file_is_a_text_a_seed_and_sentences(name, tmp_path, caplog):
    (path := tmp_path / name).write_text(FILES[name])
    assert view(path)[0][:2] == WORDS and "Its tiers: " in caplog.text
    assert set(count_text(path).words) - {"."} == {"Evlerde", "magel"}
    assert read_lexicon(path).readings("magel")[0].attributes == "POS=VERB|Polarity=Neg"
    convert(path, "-o", tmp_path / "out.conllu")
    (record,) = read_records(tmp_path / "out.conllu")
    assert record.words[0][:4] == ("Evlerde", "NOUN", "n", "Number=Plur")
    assert record.words[0].misc == "Gloss=house|MSeg=ev-ler=de|MGloss=house-PL=also"
    assert "houses" in record.comment("text_en") and record.comment("text").startswith("Evlerde m")


@each_format
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: unicodedata.normalize("NFD", text).encode(),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_a_file_saved_another_way_reads_the_same_whatever_its_name(name, save, tmp_path):
    (path := tmp_path / "export").write_bytes(save(FILES[name].replace("gel", "gél")))
    assert view(path)[0][:2] == [WORDS[0], ("magél", "ma-gél", "NEG-come", "v")]


@each_format
@pytest.mark.parametrize("kind", ["flextext", "eaf", "toolbox"])
def test_any_format_converts_to_any_other_and_marks_stay_text(name, kind, tmp_path):
    odd = "c&amp;o&lt;m\\e" if name[2:] in ("flextext", "eaf") else "c&o<m\\e"
    (source := tmp_path / name).write_text(FILES[name].replace("come", odd, 1 + (name == "a.csv")))
    convert(source, "--format", kind, "-o", target := tmp_path / "out")
    words = [(form.strip("."), *rest) for form, *rest in view(target)[0][:2]]
    assert words == [WORDS[0], ("magel", "ma-gel", "NEG-c&o<m\\e", "v")]
    is_same = name[2:] == kind.replace("toolbox", "txt")
    assert (target.read_bytes() == source.read_bytes()) == is_same


@pytest.mark.parametrize("name", ["a.flextext", "a.eaf"])
@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda x: x[:-40], r"line \d+: is cut short"),
        (lambda x: x.replace("?>\n", '?>\n<!DOCTYPE d [<!ENTITY a "b">]>'), "line 2: declares"),
        (
            lambda x: x.replace("?>\n", '?><!DOCTYPE d SYSTEM "d">').replace("gel", "&x;"),
            "entities",
        ),
        (lambda x: x.replace("house<", "<a>" * 100 + "</a>" * 100 + "<"), "nested over 100"),
    ],
)
def test_damaged_or_hostile_xml_is_refused(name, damage, cause, tmp_path):
    (path := tmp_path / name).write_text(damage(FILES[name]))
    with pytest.raises(InputError, match=cause):
        view(path)


@each_format
def test_a_tier_can_be_left_out_and_must_exist(name, tmp_path):
    (path := tmp_path / name).write_text(FILES[name])
    assert read_lexicon(path, tier="glosses=").readings("magel")[0].attributes == "POS=VERB"
    with pytest.raises(InputError, match=r"has no tier 'zip' for glosses\. Its tiers are"):
        read_lexicon(path, tier={"glosses": "zip"})
    with pytest.raises(InputError, match="ROLE=NAME"):
        read_lexicon(path, tier=["gloss=ge"])


@pytest.mark.parametrize(
    ("tag", "glosses", "expected"),
    [
        ("Intransitive verb", "3SG-go-PST", ("VERB", "Number=Sing|Person=3|Tense=Past")),
        ("n", "dog-1SG.POSS-PL", ("NOUN", "Number=Plur|Number[psor]=Sing|Person[psor]=1")),
        ("post", "all", ("ADP", "")),
        ("v", "1SG-3SG-see=NEG", ("VERB", "Number=Sing")),
        ("pro", "1pl.erg", ("PRON", "Case=Erg|Number=Plur|Person=1")),
        ("", "go.PST", ("", "Tense=Past")),
    ],
)
def test_tags_and_abbreviations_become_uds(tag, glosses, expected):
    assert Labeller(TagMap()).labels(tag, Analysis.parse("", glosses), True) == expected


def test_what_has_no_counterpart_is_listed_and_a_map_settles_it(tmp_path, caplog):
    words = [glossed.HOUSES] * 2 + [glossed.flex_word("zo", [("zo", "WIT")], "ideo")]
    (path := tmp_path / "a.flextext").write_text(glossed.flex(*words))
    assert read_lexicon(path).readings("zo")[0].attributes == "POS=X"
    assert "--tag-map): ideo (1)" in caplog.text and "--tag-map): WIT (1)" in caplog.text
    (tmp_path / "map.tsv").write_text("ideo\tADV\nWIT\tEvident=Fh\n")
    mapped = read_lexicon(path, tag_map=tmp_path / "map.tsv")
    assert mapped.readings("zo")[0].attributes == "POS=ADV|Evident=Fh"


def test_tags_that_are_mostly_unknown_are_a_tagset_of_their_own(tmp_path):
    (path := tmp_path / "a.txt").write_text("\\tx a b c\n\\ps ism fiil n\n")
    assert read_lexicon(path).readings("c")[0].attributes == "TAG=n"


pieces = st.from_regex(r"[a-z]([a-z |=<>~-]?[A-Z]){0,2}", fullmatch=True)


@given(st.lists(st.tuples(pieces, pieces), min_size=1, max_size=4))
def test_any_pieces_survive_a_cell_of_conllu(pairs):
    analysis = Analysis(*zip(*pairs, strict=True))
    assert analysis_of(with_analysis(Token("w", misc="A=b"), analysis)) == analysis


def test_a_clitic_keeps_its_mark_and_an_infix_or_reduplication_stays_whole():
    found = Analysis.parse("i=s<um>ulat-ta~tak=de", "DEF=write<AV>-RED~PL=also")
    assert found.morphemes == ("i=", "s<um>ulat", "ta~tak", "=de")
    assert found.marked(found.glosses) == ["DEF=", "write<AV>", "-RED~PL", "=also"]
