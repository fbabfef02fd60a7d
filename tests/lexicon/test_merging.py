import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading import counts, load, readings, save

from spacy_posinduce import Lexicon
from spacy_posinduce.evaluation.protocol import read_gold
from spacy_posinduce.formats import notation
from spacy_posinduce.formats.seeds.entries import Entry, Kind
from spacy_posinduce.lexicon.lexicon import from_entries, to_entries
from spacy_posinduce.lexicon.seeds.coverage import report_coverage
from spacy_posinduce.lexicon.seeds.merging import Part, merge, settled_words

COUNTED = "word\tattributes\tcount\tlemma\nits\tDET|Poss=Yes\t40\tit\nits\tNOUN\t2\n"
SENTENCES = "we/PRON fish/VERB\nfish/NOUN swim/VERB\nbig/ADJ fish/NOUN\n"


def test_a_later_table_replaces_the_word(tmp_path, caplog):
    found = load(tmp_path, "up\tNOUN\nox\tNOUN\n", "up\tADP\nox\tNOUN\nwe\tPRON\n")
    assert readings(found) == {"up": "ADP", "ox": "NOUN", "we": "PRON"}
    assert "seed2.txt corrects 1 word: up" in caplog.text


def test_confirming_keeps_counts_features_and_lemmas(tmp_path):
    found = load(tmp_path, COUNTED, "its\tDET\n")
    assert counts(found, "its") == {"DET|Poss=Yes": 40} and found.lemma("its") == "it"
    found = load(tmp_path, COUNTED, "its\tDET|Person=3\nits\tPRON\n")
    assert counts(found, "its") == {"DET|Person=3|Poss=Yes": 40, "PRON": 1}


def test_a_corrected_feature_keeps_the_lemma(tmp_path):
    found = load(tmp_path, "word\tlemma\tlabel\nmen\tman\tN.SG\n", "men\tN.PL\n")
    assert readings(found) == {"men": "NOUN|Number=Plur"} and found.lemma("men") == "man"


def test_counted_tables_add_up(tmp_path):
    found = load(tmp_path, COUNTED, "its\tNOUN\t5\n")
    assert counts(found, "its") == {"DET|Poss=Yes": 40, "NOUN": 7}


@pytest.mark.parametrize("order", [1, -1])
def test_a_word_list_leaves_what_sentences_counted(tmp_path, order):
    found = load(tmp_path, *[SENTENCES, "fish\tVERB\nfish\tADJ\ncod\tNOUN\n"][::order])
    assert counts(found, "fish") == {"NOUN": 2, "VERB": 1, "ADJ": 1} and "cod" in found


def test_only_a_table_after_the_sentences_can_overrule_them(tmp_path, caplog):
    assert counts(load(tmp_path, "big\tADV\n", SENTENCES), "big") == {"ADJ": 1, "ADV": 1}
    assert not caplog.text
    assert counts(load(tmp_path, SENTENCES, "big\tADV\n"), "big") == {"ADV": 0}
    assert "give this file before it" in caplog.text


def test_dictionaries_and_gold_only_add(tmp_path):
    found = load(tmp_path, "saw\tNOUN\nsaw\tVERB\n", "see\tsaw\tV;PST\n")
    assert readings(found) == {"saw": "NOUN VERB|Tense=Past"}
    gold = [save(tmp_path, "saw\tNOUN\n", "a"), save(tmp_path, "saw\tVERB\n", "b")]
    assert readings(read_gold(gold)) == {"saw": "NOUN VERB"}


def test_an_induced_entry_never_overrules_a_label(tmp_path):
    assert readings(load(tmp_path, "up\tADP\n", "up\tNOUN\t\t0.9\tpropagated\n")) == {"up": "ADP"}


@pytest.mark.parametrize(
    "other",
    [
        "ny/DT alika/N mihinana/V\n",
        "ny\tDT\nno\tFOC\nalika\tN\n",
        "alika\tTAG=N\nhita\tV\n",
        "alika\tTAG=N\n",
    ],
)
def test_a_list_joins_the_tagset_of_the_file_beside_it(tmp_path, other):
    assert readings(load(tmp_path, "saka\tN\n", other))["saka"] == "TAG=N"


tables = st.dictionaries(st.sampled_from("klmn"), st.sampled_from(["NOUN", "ADP"]), min_size=1)


@given(st.lists(tables, min_size=2, max_size=4))
def test_the_last_label_wins(tmp_path, sheets):
    texts = ["".join(f"{word}\t{pos}\n" for word, pos in sheet.items()) for sheet in sheets]
    assert readings(load(tmp_path, *texts)) == {w: pos for s in sheets for w, pos in s.items()}


def test_a_seed_that_is_hardly_in_the_text_gets_a_warning(caplog):
    seed = Lexicon.from_dict(dict.fromkeys(["ox", "cod", "eel", "yak"], "NOUN"))
    assert report_coverage(seed, {"ox", "Cod"}) == 0.5 and not caplog.text
    assert report_coverage(seed, {"ox"}) == 0.25 and "Missing: 'cod'" in caplog.text


def part(kind, *rows):
    """Each row is of the word `a`: its reading, then its count, confidence, source and lemma."""
    return Part(
        "file", kind, from_entries(Entry("a", notation.standard(r), *rest) for r, *rest in rows)
    )


@pytest.mark.parametrize(
    ("earlier", "kind", "later", "expected"),
    [
        # A reading that was counted is not counted again for being listed.
        ([("NOUN", 3), ("VERB", 1)], Kind.DICTIONARY, [("NOUN",)], {"NOUN": 3, "VERB": 1}),
        ([("NOUN",)], Kind.TEXT, [("NOUN", 3)], {"NOUN": 3}),
        ([("NOUN", 3)], Kind.TABLE, [("NOUN",)], {"NOUN": 3}),
        ([("NOUN", 3)], Kind.TEXT, [("NOUN", 2)], {"NOUN": 5}),
        ([("NOUN", 3)], Kind.TEXT, [("NOUN|A=B", 2)], {"NOUN": 3, "NOUN|A=B": 2}),
        ([("NOUN",)], Kind.DICTIONARY, [("NOUN|A=B",), ("X",)], {"NOUN|A=B": 0, "X": 0}),
        # Two readings that confirm one do not each get its count.
        ([("NOUN", 4)], Kind.TABLE, [("NOUN|A=B",), ("NOUN|A=C",)], {"NOUN|A=B": 4, "NOUN|A=C": 1}),
        ([("X|A=B", 4), ("X|A=C", 2)], Kind.TABLE, [("X",)], {"X|A=B": 4, "X|A=C": 2}),
        ([("NOUN", 4), ("VERB", 2)], Kind.TABLE, [("VERB",)], {"VERB": 2}),
    ],
)
def test_each_use_is_counted_once(earlier, kind, later, expected):
    assert counts(merge([part(Kind.TABLE, *earlier), part(kind, *later)]), "a") == expected


def test_a_label_replaces_an_induced_entry_and_two_induced_ones_add():
    induced, other = (part(Kind.TABLE, (pos, 0, 1.0, "propagated")) for pos in ("NOUN|A=B", "ADJ"))

    def merged(later, correct=True):
        return [(r.attributes, r.source) for r in merge([induced, later], correct).readings("a")]

    assert merged(part(Kind.DICTIONARY, ("VERB",))) == [("POS=VERB", "seed")]
    assert merged(part(Kind.TABLE, ("NOUN",))) == [("POS=NOUN|A=B", "seed")]
    assert merged(other, False) == [("POS=NOUN|A=B", "propagated"), ("POS=ADJ", "propagated")]


@pytest.mark.parametrize("tag", ["POS", "TAG"])
def test_a_lemma_stays_with_its_tag_and_a_later_one_wins(tag):
    def row(reading, lemma=""):
        return f"{tag}={reading}", 0, None, "seed", lemma

    earlier = part(Kind.TABLE, row("NOUN|A=B", "old"))
    added = merge([earlier, part(Kind.DICTIONARY, row("NOUN|A=C"), row("VERB|A=B"))])
    assert [entry.lemma for entry in to_entries(added)][:2] == ["old", "old"]
    assert len(added.lemmas.given) == 2
    assert merge([earlier, part(Kind.TABLE, row("NOUN", "new"))]).lemma("a") == "new"


def test_a_word_is_worth_asking_about_if_only_dictionaries_list_it_under_two_tags():
    one, two = (part(Kind.DICTIONARY, ("NOUN|A=B",), (other,)) for other in ("NOUN|A=C", "VERB"))
    assert (settled_words([one]), settled_words([two])) == ({"a"}, set())
    assert settled_words([part(Kind.TABLE, ("X",)), two]) == {"a"}
    assert settled_words([Part("b", Kind.TEXT, Lexicon.from_dict({"b": "X"})), one]) == {"a", "b"}
