"""Which tokens are several words, on treebanks of a few lines."""

from dataclasses import replace

import pytest
from tokens import record

from spacy_posinduce.tokenizing.fit_multiwords import learn_multiwords
from spacy_posinduce.tokenizing.multiwords import Clitics, Multiwords, find_clitics, recase

LO, WA = Clitics(True, "lo", "e", ("lo",)), Clitics(False, "wal", "al", ("wa", "x"))
BLANK = Multiwords({}, frozenset(), frozenset(), [LO, WA], {}, frozenset(), {}, {}, {})


def learn(*lines, counts=(), seed=(), tags=()):
    records = [record(line) for line in lines]
    records = [
        r._replace(words=[w._replace(upos=dict(tags).get(w.form, "")) for w in r.words])
        for r in records
    ]
    return Multiwords.from_parts(learn_multiwords(records, dict(counts), dict(seed)).to_parts())


@pytest.mark.parametrize(
    ("token", "words", "rule"),
    [
        ("farlo", ("fare", "lo"), LO),
        ("walbayt", ("wa", "x", "albayt"), Clitics(False, "w", "", ("wa", "x"))),
        ("ybet", ("ya", "abet"), Clitics(False, "y", "a", ("ya",))),
        ("abcd", ("ab", "cd"), Clitics(True, "cd", "", ("cd",))),
        ("del", ("di", "il"), None),
        ("ab", ("ab", "c"), None),
    ],
)
def test_the_rule_behind_a_split(token, words, rule):
    assert find_clitics(token, words) == rule
    assert rule is None or rule.split(token) == words


@pytest.mark.parametrize(
    ("token", "words", "expected"),
    [
        ("DEL", "di il", "DI IL"),
        ("À", "a a", "A a"),
        ("Del", "di il", "Di il"),
        ("iPhonemi", "iphone mi", "iPhone mi"),
        ("Au", "à le", "À le"),
        ("Nel", "in il", "In il"),
    ],
)
def test_the_words_take_the_tokens_capitals(token, words, expected):
    assert " ".join(recase(tuple(words.split()), token)) == expected


def test_a_token_goes_as_the_treebank_has_it_more_often():
    model = learn(
        "des des des=de,les", "del del=di,il Del=di,il del=de,il", "au au=à,le", "l’a=l’,a"
    )
    found = [" ".join(model.split(token)) for token in ("des", "Del", "au", "l'a", "other")]
    assert found == ["des", "Di il", "à le", "l' a", "other"]
    assert model.ambiguous == {"des", "del", "au"}
    assert not learn("del", *["del=di,il"] * 33).ambiguous
    assert learn_multiwords([record("no split")], {}, {}) is None


def test_what_a_treebank_teaches_of_new_tokens():
    model = learn(
        "farlo=fare,lo fare fare nella=ne,la solo",
        counts={"Fare": 3, "fare": 1, "d’a": 1},
        seed={"Polo": "NOUN", "fare": "NOUN", "casa": "NOUN"},
        tags={"fare": "VERB", "ne": "ADP"},
    )
    assert model.rules == [LO] and model.whole == {"solo", "polo"}
    assert model.frequencies == {"fare": 3, "d'a": 1}
    assert (model.tags["fare"], model.tags["polo"]) == ("VERB", "NOUN")


def test_a_new_token_needs_a_stem_a_positive_score_and_if_capitalised_a_known_host():
    model = replace(
        BLANK,
        weights={"": 1},
        whole=frozenset({"solo"}),
        tags={"dire": "V"},
        frequencies={"dare": 1},
    )
    model = Multiwords.from_parts(model.to_parts())
    tokens = ["amarlo", "alo", "solo", "Carlo", "Dirlo", "Darlo", "walab"]
    found = [" ".join(model.split(token)) for token in tokens]
    assert found == ["amare lo", "alo", "solo", "Carlo", "Dire lo", "Dare lo", "wa x alab"]
    model = replace(model, weights={"tag V": 1, "rule wal al wa x": 0.5})
    assert [len(model.split(token)) for token in ("dirlo", "darlo", "walablo")] == [2, 1, 3]


def test_a_host_that_only_its_own_token_shows_is_hidden_in_training():
    assert "listed True" not in learn("farlo=fare,lo dirlo=dire,lo").weights
    assert learn("farlo=fare,lo dirlo=dire,lo fare").weights["listed True"] > 0
    assert learn("farlo=fare,lo solo", seed={"soe": "X"}).weights["tag X"] < 0


def test_saved_weights_still_find_their_features():
    model = replace(BLANK, frequencies={"considerare": 9, "considerarlo": 7}, tags={"a": "DET"})
    name = "lo e lo"
    assert model.features("Considerarlo", LO, "VERB") == [
        *(f"rule {name}", "clitics lo", "shape title", "length 8", "affix 2", "listed True"),
        *("tag VERB", "tag VERB lo", "text 6", "text 1 lo", "lead 2"),
        *("host e", "host er", "host era", "host erar", "host erared"),
        *("host e lo", "host er lo", "host era lo", "host erar lo"),
        *(f"token olr {name}", f"token olra {name}", f"token olrare {name}"),
    ]
    new = set(model.features("walbayt", WA, None))
    assert {"listed False", "text 0", "lead 0", "host alb wa x", "token walb wal al wa x"} <= new
    for counted, lead in {"fare": "lead 3", "farlo": "lead -3"}.items():
        assert lead in replace(BLANK, frequencies={counted: 9}).features("farlo", LO, None)
    around = ["shape title", "-2 tag None", "-2 word ", "-1 tag DET", "-1 word a", "-1 ending a"]
    around += ["1 tag None", "1 word mare", "1 ending re", "2 tag None", "2 word "]
    found = model.context_features(["A", "Des", "Mare"], 1)
    assert found == [*around, "des ", *(f"des {feature}" for feature in around)]


def test_with_no_evidence_from_its_context_a_token_stays_whole():
    model = replace(BLANK, listed={"des": ("de", "les")}, context_weights={"-1 word ne": 0.5})
    assert model.split_in_context(["ne", "Des"], 1) == ("De", "les")
    assert model.split_in_context(["vi", "Des"], 1) == ("Des",)
