import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading import counts, load, readings, save, saved_as, words
from typer.testing import CliRunner

from spacy_posinduce import InputError, count_text, read_lexicon
from spacy_posinduce.cli import app
from spacy_posinduce.formats.annotated.conllu import Token
from spacy_posinduce.formats.annotated.tagged import is_tagged
from spacy_posinduce.formats.hints import Hints
from spacy_posinduce.formats.reading import read_annotated_files
from spacy_posinduce.formats.start import Start
from spacy_posinduce.propagation import induce

COLUMNS = "we PRON\nfish VERB\n\nbig ADJ\nfish NOUN\n\nfish NOUN\nswim VERB\n"
OWN = "we/PP fish/VB ./.\nbig/ADJ fish/NN ./.\nfish/NN swim/VB ./.\n"


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).output


def read_tagged(paths, **hints):
    files = read_annotated_files(paths, Hints(**hints))
    return [[record.words for record in records] for _, _, records in files]


def test_tokens_have_their_tags_and_lines(tmp_path):
    path = save(tmp_path, "# id = 1\n1/2/NUM and\\/or/CCONJ\n\n//SYM\n")
    assert read_tagged([path]) == [
        [
            [Token("1/2", "NUM", line=2), Token("and/or", "CCONJ", line=2)],
            [Token("/", "SYM", line=4)],
        ]
    ]


def test_one_decision_holds_for_all_the_files(tmp_path):
    small, own = save(tmp_path, "big/ADJ old/ADJ\n", "a"), save(tmp_path, OWN, "b")
    assert read_tagged([small])[0][0][0] == Token("big", upos="ADJ", line=1)
    assert read_tagged([small, own])[0][0][0] == Token("big", xpos="ADJ", line=1)


def test_a_map_gives_parts_of_speech_and_features(tmp_path, caplog):
    tag_map = save(tmp_path, "NN\tNOUN|Number=Sing\n", "map")
    (sentences,) = read_tagged([save(tmp_path, OWN)], tag_map=tag_map)
    assert sentences[2][0] == Token("fish", "NOUN", feats="Number=Sing", line=3)
    assert sentences[0][0] == Token("we", line=1) and "PP (1)" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OWN + "fish/NN swim ./.\n", "line 4: 'swim' is not word/TAG"),
        (COLUMNS + "fish\n", "line 9: 'fish' is not a word and a tag"),
        (COLUMNS + "a DET b NOUN\n", "line 9: .* is not a word and a tag"),
        (COLUMNS + "fish NUON\n", "line 9: .*did you mean NOUN"),
        (COLUMNS * 3 + "pop IDEO\n", "line 25: 'IDEO' is neither"),
    ],
)
def test_bad_tagged_text_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=f"seed.txt, {message}"):
        read_tagged([save(tmp_path, text)])


@pytest.mark.parametrize(
    "text",
    [
        "we\tPRON\nfish\tNOUN\n",
        "we\tPRON\nyou\tPRON\n\nfish\tNOUN\ncat\tNOUN\n",
        "fish,NOUN|Number=Sing\ncat,NOUN|Number=Sing\n",
        "fish,NOUN/VERB\nswim,NOUN/VERB\n",
        "and/or is not a tag\n",
        "good morning\nsleep well\n\ngood night\nsee you\n",
    ],
)
def test_lists_and_prose_are_not_tagged_text(tmp_path, text):
    assert not is_tagged(Start(save(tmp_path, text)))


def test_as_a_seed_it_has_counts_and_keeps_rare_words(tmp_path):
    found = load(tmp_path, COLUMNS)
    assert counts(found, "fish") == {"NOUN": 2, "VERB": 1} and "swim" in found


def test_a_long_list_written_as_tagged_text_has_no_counts(tmp_path):
    assert counts(load(tmp_path, " ".join(f"w{i}|NN" for i in range(120))), "w7") == {"TAG=NN": 0}


@pytest.mark.parametrize(
    "text",
    [
        COLUMNS,
        OWN,
        "we PRP O\nfish VB O\nbig JJ B-NP\nswim NN I-NP\n\n" * 4,
        "we Pp1\nfish Vmip\nbig Afp\nfish Ncn\nswim Vmn\n\n" * 8,
    ],
    ids=["columns", "inline", "three columns", "tags in lower case"],
)
def test_as_text_it_gives_its_words(tmp_path, text):
    assert set(count_text(save(tmp_path, text)).words) - {"."} == {"we", "fish", "big", "swim"}


def test_seed_and_evaluate_take_an_own_tagset(tmp_path):
    gold, seed, scores = save(tmp_path, OWN), tmp_path / "seed.tsv", tmp_path / "scores.json"
    run("seed", gold, "-o", seed)
    assert readings(read_lexicon(seed))["we"] == "TAG=PP"
    run("seed", gold, "-o", seed, "--min-count", 2)
    for measure in ("attributes", "tags"):
        run("evaluate", seed, "--gold", gold, "--measure", measure, "-o", scores)
        assert json.loads(scores.read_text())["recall"] == 50


def test_options_reach_the_readers(tmp_path):
    seed, tag_map = save(tmp_path, "x\tpop\tIDEO\n"), save(tmp_path, "IDEO\tADV\n", "map")
    run("export", seed, "--tag-map", tag_map, "--columns", "-,word,tag", "-o", tmp_path / "a.csv")
    assert readings(read_lexicon(tmp_path / "a.csv")) == {"pop": "ADV"}


def test_propagate_says_how_much_of_the_seed_is_in_the_text(tmp_path, caplog, monkeypatch):
    monkeypatch.setattr(induce, "propagate", lambda corpus, seed, **options: seed)
    seed, text = save(tmp_path, OWN), save(tmp_path, "fish/NN eat/VB\n", "text")
    run("propagate", "--seed", seed, "--text", text, "--jobs", 1, "-o", tmp_path / "out.tsv")
    assert "Only 1 of the seed's 5 words" in caplog.text


tokens = st.tuples(words | st.sampled_from('",#|/'), st.sampled_from(["NOUN", "VERB", "PUNCT"]))


@given(st.lists(st.lists(tokens, min_size=2), min_size=1), st.sampled_from("\t /|_"), saved_as)
def test_every_layout_gives_the_sentences(tmp_path, more, separator, encode):
    sentences = [[("we", "PRON"), ("fish", "VERB")]] * 4 + more
    between, end = ("\n", "\n\n") if separator.isspace() else (" ", "\n")
    text = "".join(between.join(map(separator.join, s)) + end for s in sentences)
    path = save(tmp_path, encode(text))
    assert [[(t.form, t.upos) for t in s] for s in read_tagged([path])[0]] == sentences
    assert is_tagged(Start(path))
