"""A large dictionary beside a sheet."""

import pytest

from spacy_posinduce import Lexicon, propagate, read_lexicon, write_lexicon
from spacy_posinduce.formats.seeds.entries import Kind
from spacy_posinduce.lexicon.seeds.merging import Part, merge
from spacy_posinduce.lexicon.seeds.weighing import only_in_dictionary

FILLER = {f"w{n}": "NOUN|Number=Sing" for n in range(1200)}
SHEET = {f"s{n}": "ADV" for n in range(60)}
MANY_VERBS = [f"VERB|Person={n}" for n in (1, 2, 3)]


def parts(dictionary, sheet):
    return [
        Part("dictionary", Kind.DICTIONARY, Lexicon.from_dict(FILLER | dictionary)),
        Part("sheet", Kind.TABLE, Lexicon.from_dict(sheet)),
    ]


@pytest.mark.parametrize("order", [1, -1])
def test_many_readings_of_a_dictionary_do_not_outvote_the_sheet(order):
    seed = merge(parts({"for": MANY_VERBS}, SHEET | {"for": ["ADP", "VERB"]})[::order])
    best, *others = seed.readings("for")
    assert best.attributes == "POS=ADP" and len(others) == 3
    assert [reading.confidence / best.confidence for reading in others] == pytest.approx([0.7] * 3)


def test_the_dictionarys_words_are_still_known_after_saving_a_table(tmp_path):
    write_lexicon(merge(parts({"for": MANY_VERBS}, SHEET | {"w0": "NOUN"})), tmp_path / "seed.tsv")
    seed = read_lexicon(tmp_path / "seed.tsv")
    marked = {word for word, is_so in zip(seed, only_in_dictionary(seed), strict=True) if is_so}
    assert marked == {*FILLER, "for"} - {"w0"}


def test_beside_a_few_words_a_dictionary_is_an_ordinary_seed():
    assert merge(parts({}, {"a": "DET"})).readings("w0")[0].confidence == 1


def test_the_text_ranks_a_dictionarys_readings_and_the_sheet_teaches_the_classes(corpus, gold):
    pos = {word: reading.partition("|")[0] for word, reading in gold.items()}
    sheet = {word: pos[word] for word in corpus.words[:120]}
    verbs = [word for word in corpus.words[120:] if pos[word] == "POS=VERB"]
    # The dictionary has only nouns, but for one verb that it lists as a noun first.
    dictionary = {word: gold[word] for word in corpus.words[120::2] if pos[word] == "POS=NOUN"}
    dictionary |= {verbs[0]: ["NOUN|Number=Sing", gold[verbs[0]]], verbs[1]: "NOUN|Number=Sing"}
    lexicon = propagate(corpus, merge(parts(dictionary, sheet)), jobs=1)
    ranked, overruled = lexicon.readings(verbs[0]), lexicon.readings(verbs[1])
    assert (ranked[0].attributes, ranked[0].source, len(ranked)) == (gold[verbs[0]], "seed", 2)
    assert [r.attributes[:8] for r in overruled] == ["POS=VERB", "POS=NOUN"]
    assert overruled[0].source == "propagated"
    assert all(lexicon.readings(word)[0].attributes.startswith("POS=VERB") for word in verbs[2:])
    plurals = [w for w in corpus.words[121::2] if gold[w] == "POS=NOUN|Number=Plur"]
    assert plurals and all(lexicon.readings(w)[0].attributes == gold[w] for w in plurals)
