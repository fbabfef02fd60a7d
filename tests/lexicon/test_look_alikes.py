"""Which listed word stands for a spelling with other apostrophes, quotes or hyphens."""

import random

from spacy_posinduce.formats.seeds.entries import SOURCES, Entry
from spacy_posinduce.lexicon.lexicon import from_entries
from spacy_posinduce.util.look_alikes import fold_marks, typewriter


def entry(word, count=0, source="seed"):
    return Entry(word, "POS=X", count, None, source)


def test_a_seed_word_wins_and_then_the_one_seen_most_and_then_the_first():
    grown = [entry(word, source=SOURCES[1]) for word in ("l'a", "o’", "o'", "n‐a")]
    lexicon = from_entries([*grown, entry("lʼa"), entry("d’a", 1), entry("d'a", 2), entry("—")])
    asked = ["l’a", "d’a", "o'", "n-a", "--", "new’s"]
    assert list(map(lexicon.usual_spelling, asked)) == ["lʼa", "d'a", "o’", "n‐a", "—", "new's"]


def test_the_table_of_spellings_agrees_with_a_search_of_the_whole_lexicon():
    rng = random.Random(0)
    words = sorted({"".join(rng.choices("aé'’ʼ-–—`…", k=rng.randint(1, 3))) for _ in range(900)})
    entries = [entry(w, rng.randrange(3), rng.choice(SOURCES[:2])) for w in rng.sample(words, 200)]
    lexicon = from_entries(entries)
    for word in words:
        rivals = [e for e in entries if fold_marks(e.word) == fold_marks(word)]
        rivals.sort(key=lambda e: (SOURCES.index(e.source), -e.count_))
        assert lexicon.usual_spelling(word) == (rivals[0].word if rivals else fold_marks(word))


def test_typewriter_marks_take_the_same_places():
    assert typewriter("«l’été» – ʼa—b") == "\"l'été\" - 'a—b"
