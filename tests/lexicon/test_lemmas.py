import pytest
import spacy
import toy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_posinduce import Corpus, propagate, read_lexicon, write_lexicon
from spacy_posinduce.lexicon.explain import explain_word
from spacy_posinduce.lexicon.lemmas.features import apply_edits, find_rule
from spacy_posinduce.lexicon.lemmas.fit import fit_lemmas
from spacy_posinduce.lexicon.lemmas.ranker import Ranker

TABLE = """word	attributes	confidence	lemma
saw	POS=VERB	0.6	see
saw	POS=NOUN	0.4	saw
left	POS=VERB	0.5	leave
left	POS=ADJ	0.5	left
"""


@pytest.mark.parametrize(
    ("word", "lemma", "other", "expected"),
    [
        ("cities", "city", "ponies", "pony"),
        ("Gemacht", "machen", "gesagt", "sagen"),
        ("Romában", "Roma", "Goában", "Goa"),
    ],
)
def test_a_rule_carries_over(word, lemma, other, expected):
    start, end = find_rule(word, lemma)
    assert apply_edits(other.lower() if lemma.islower() else other, start, end) == expected


def test_lemmas_extend_through_prefixes_and_suffixes_never_seen_together():
    shapes = [
        ("ba", "a", "Person=1"),
        ("ndi", "ile", "Person=2|Tense=Past"),
        ("u", "a", "Person=3"),
    ]
    known = {
        (start + stem + end, f"POS=VERB|{features}"): f"uku{stem}a"
        for start, end, features in shapes
        for stem in toy.VERBS[:30]
    }
    lemmas = fit_lemmas(known)
    assert lemmas.find("bazzzile", "POS=VERB|Person=1|Tense=Past") == "ukuzzza"
    assert lemmas.find("bazzzile", "POS=NOUN") == "bazzzile"


affixes = st.text("ab", max_size=3)
edits = st.dictionaries(affixes, st.lists(affixes, min_size=1, max_size=2), max_size=4)


@given(st.text("ab", min_size=1, max_size=5), edits, edits)
def test_the_candidates_come_from_every_edit_that_fits(word, starts, ends):
    def pairs(table):
        return [("", ""), *((old, new) for old, news in table.items() for new in news)]

    expected = [
        before + word[len(start) : len(word) - len(end)] + after
        for start, before in pairs(starts)
        for end, after in pairs(ends)
        if word.startswith(start) and word.endswith(end) and len(start + end) < len(word)
    ]
    ranker = Ranker(*({("X", old): new for old, new in t.items()} for t in (starts, ends)))
    assert sorted(lemma for lemma, _ in ranker.candidates(word, "POS=X", bool)) == sorted(expected)


def test_the_ruler_sets_the_lemma_of_the_reading_that_holds(tmp_path):
    (tmp_path / "a.tsv").write_text(TABLE)
    nlp = spacy.blank("xx")
    nlp.add_pipe("posinduce_ruler").initialize(lexicon=tmp_path / "a.tsv")
    assert [token.lemma_ for token in nlp("saw left other")] == ["see", "", ""]
    doc = Doc(nlp.vocab, ["saw", "left", "saw"], pos=["NOUN", "VERB", ""], lemmas=["", "", "own"])
    assert [token.lemma_ for token in nlp(doc)] == ["saw", "leave", "own"]


@pytest.mark.parametrize("name", ["out.tsv", "out.lexicon"])
def test_propagated_words_get_lemmas_that_survive_saving(full_data, tmp_path, name):
    seed = read_lexicon(full_data / "treebank/xx_toy-ud-train.conllu")
    corpus = Corpus.from_sentences([word.form for word in words] for words in toy.sentences(400))
    write_lexicon(propagate(corpus, seed), tmp_path / name)
    lexicon = read_lexicon(tmp_path / name)
    new = [word for word in lexicon if word not in seed and len(word) > 5]
    assert sum(lexicon.lemma(word) == word[:5] for word in new) > 0.95 * len(new) > 300
    assert explain_word(lexicon, new[0])["lemmas"] == [new[0][:5]]
