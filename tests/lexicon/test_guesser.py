"""Words that the lexicon does not list."""

from dataclasses import replace

import numpy as np
import pytest
import toy
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from spacy_posinduce import Lexicon
from spacy_posinduce.lexicon.explain import explain_word
from spacy_posinduce.lexicon.guesser.fit import fit_guesser
from spacy_posinduce.lexicon.guesser.model import (
    alphabetical_order,
    find_relatives,
    weigh_by_relatives,
)
from spacy_posinduce.lexicon.lexicon import attribute_matrix
from spacy_posinduce.lexicon.listing import worth_listing
from spacy_posinduce.lexicon.packing import lexicon_from_native, lexicon_to_bytes
from spacy_posinduce.propagation.decoding import Decoder, Logits

INVENTORY = ["POS=NOUN|Number=Plur", "POS=NOUN|Number=Sing", "POS=VERB|Number=Sing", "POS=ADJ"]


def test_an_ending_is_smoothed_towards_the_shorter_one():
    guesser = fit_guesser(["ab", "cb", "d", "ed"], sparse.csr_array(np.eye(2)[[0, 0, 1, 0]]))
    found = {key: dict(guesser.ranking[i]) for i, key in enumerate(guesser.endings)}
    assert found["lower "] == pytest.approx({0: 3 / 4, 1: 1 / 4}, abs=0.001)
    assert found["lower d"][1] == pytest.approx((1 + 1.5 / 4) / (2 + 1.5), abs=0.001)
    assert "lower ab" not in found and guesser.longest_ending("zab") == "lower b"


def test_unlisted_words_are_guessed_from_their_beginnings_too():
    words = [start + stem for stem in toy.NOUNS[:50] for start in ("um", "ku")]
    guesser = fit_guesser(words, sparse.csr_array(np.tile(np.eye(2, dtype="f"), (50, 1))))
    assert [guesser.guess(word, [])[0][0] for word in ("umzzz", "kuzzz")] == [0, 1]


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("gardens", ["garden", "Gardener"]),
        ("gardenia", ["garden", "Gardener"]),
        ("gardeners", ["Gardener"]),
        ("gardz", []),
        ("zebras", ["zebra"]),
        ("aaaaaa", []),
    ],
)
def test_relatives_share_the_longest_start_of_five_letters_or_more(word, expected):
    words = ["zebra", "Gardener", "the", "garden", "garlic", "gardant"]
    assert [words[i] for i in find_relatives(word, words, alphabetical_order(words))] == expected


def test_relatives_weigh_by_their_part_of_speech_alone():
    found = weigh_by_relatives([(2, 0.5), (0, 0.3)], [[(1, 1.0)], [(1, 0.8), (3, 0.2)]], INVENTORY)
    noun, verb = 0.3 * 1.0**0.75, 0.5 * 0.1**0.75
    assert dict(found) == pytest.approx(
        {0: 0.8 * noun / (noun + verb), 2: 0.8 * verb / (noun + verb)}
    )
    assert found[0][0] == 0


def test_a_saved_lexicon_guesses_by_relatives_and_an_earlier_one_does_not():
    tags = {"abcdex": "NOUN", "abcdfx": "VERB", "abcdgx": "VERB"}
    lexicon = Lexicon.from_dict(tags)
    lexicon.guesser = fit_guesser(lexicon.words, sparse.csr_array(np.eye(2)[[0, 1, 1]]))
    earlier = replace(lexicon, guesser=replace(lexicon.guesser, order=None))
    now, then = (lexicon_from_native(lexicon_to_bytes(each)) for each in (lexicon, earlier))
    assert [x.readings("abcdeyx", guess=True)[0][0] for x in (now, then)] == [
        "POS=NOUN",
        "POS=VERB",
    ]
    assert explain_word(now, "abcdeyx")["related"] == [("abcdex", "POS=NOUN", "seed")]


@given(st.lists(st.integers(1, 1000), min_size=4, max_size=4, unique=True))
def test_one_word_lists_what_many_do(weights):
    chances = np.array([weights]) / sum(weights)
    readings = attribute_matrix(INVENTORY, sorted({a for r in INVENTORY for a in r.split("|")}))
    ids, confidences, listed = Decoder(readings).decode(Logits(np.log(chances)))
    found = worth_listing(list(zip(ids[0], confidences[0], strict=True)), INVENTORY)
    assert [i for i, _ in found] == ids[listed].tolist()
