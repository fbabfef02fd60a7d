import pytest
import spacy
from tokens import record

from spacy_posinduce.evaluation.measures import caveat, comparison_tables
from spacy_posinduce.evaluation.pipelines import (
    raw_text,
    score_analyses,
    score_pipeline,
    score_tokens,
)
from spacy_posinduce.formats.annotated.conllu import Record, Token
from spacy_posinduce.pipeline.tokenizer import set_tokenization
from spacy_posinduce.tokenizing.tokenization import Tokenization


def test_raw_text_shows_paragraphs_and_not_where_sentences_end():
    records = [record("A b+."), record("C+."), record("D"), record("E")]
    records[2] = records[2]._replace(comments=["# newpar"])
    records[3] = records[3]._replace(comments=["# newdoc id = 1"])
    assert "".join(raw_text(records)) == "A b. C. \nD \nE "


def test_a_pipeline_must_find_the_sentences_of_raw_text_itself():
    nlp = spacy.blank("xx")
    set_tokenization(nlp, Tokenization())
    scores = score_pipeline(nlp, [record("Aa bb+."), record("Cc dd"), record("Ee ff+.")], ())
    # The last two are found as one, so 1 of 2 is right, and 1 of 3 is found.
    assert scores["raw_text"] == {"tokens": 100, "sentences": 40, "words": 100}
    assert scores["gold_words"] == {}
    assert "raw_text" not in score_pipeline(nlp, [record("Aa bb .")], ())
    assert "raw_text" in score_pipeline(nlp, [Record([Token("a b")])], ())


def test_the_papers_measures():
    gold = [
        Token("a", "NOUN", "N", "Case=Nom", 2, "nsubj"),
        Token("b", "VERB", "V", "", 0, "root"),
        Token("c", "NOUN", "N", "Case=Acc", 2, "obj:x"),
        Token("d", "", "", "", 2, ""),
        Token("e", "", "", "", 2, "obl"),
        Token("f"),
    ]
    found = [
        Token("a", "NOUN", "V", "Case=Acc", 2, "nsubj"),
        Token("b", "VERB", "N", "", 0, "ROOT"),
        Token("c", "ADJ", "N", "Case=Acc", 2, "obj"),
        *[Token(form, "X", "X", "", 1, "obl") for form in "def"],
    ]
    assert score_tokens(list(zip(found, gold, strict=True))) == {
        "words": 3,
        "pos": 66.6667,
        "tag": 33.3333,
        "morph": 66.6667,
        "micro_f1": 60,  # 3 of 5 attributes
        "macro_f1": 58.33,  # NOUN 2/3, VERB 1, Nom 0, Acc 2/3
        "uas": 60,
        "las": 50,
    }
    assert set(score_tokens([]).values()) == {0}


def test_what_was_scored_is_counted_and_confidences_are_judged():
    gold = [
        Record([Token("a", "X", head=0, deprel="root"), Token("b", "X", head=1, deprel="dep")]),
        Record([Token("c", xpos="x"), Token("d")]),
    ]
    sure = "PosConf=0.90|HeadConf=0.80"
    found = [
        Record([Token("a", "X", head=0, misc=sure), Token("b", "SYM", head=1, misc=sure)]),
        Record([Token(form, "SYM", head=0, misc=sure) for form in "cd"]),
    ]
    scores = score_analyses(found, gold, [False, True, False, False])
    assert scores["scored"] == {"sentences": 2, "trees": 1, "words": 3, "blank": 1}
    assert scores["calibration"] == {"PosConf": 0.4, "HeadConf": 0.2}
    assert (scores["unseen"]["words"], scores["unseen"]["pos"]) == (1, 0)
    assert list(scores["gold_words"]) == ["upos", "xpos", "uas", "las"]


def test_the_sentences_shown_are_evenly_spaced_among_those_that_fit():
    records = [Record([Token(str(i))] * (5 if i % 2 else 6)) for i in range(18)]
    shown = score_analyses(records, records, [False] * 99)["sentences"]
    assert [words[0]["form"] for words in shown] == ["0", "4", "8", "12"]


@pytest.mark.parametrize(
    ("scored", "said"),
    [
        ({"sentences": 100, "trees": 0, "blank": 0}, ""),
        ({"sentences": 100, "trees": 1}, "only 1 gold trees"),
        ({"sentences": 99, "trees": 5}, "only 99 gold sentences"),
        ({"words": 1200, "blank": 3}, "Only the 1,200 annotated words count, and 3 are blank."),
    ],
)
def test_a_score_on_little_gold_says_so(scored, said):
    found = caveat({"scored": scored})
    assert said in found and bool(found) == bool(said)


def test_gold_words_lead_where_there_is_no_raw_text():
    def scores(las, sd):
        cell = {"mean": las, "sd": sd}
        return {"all": {"words": 9, "las": cell}, "gold_words": {"las": cell}, "folds": 5}

    first, second = comparison_tables({"none": scores(50, None), "seed": scores(61.26, 0.5)})
    assert first == (
        "On gold words, by UD's measures, in cross-validation",
        ["Lexicon", "LAS"],
        [["None", "50.0"], ["Seed", "61.3 ± 0.5"]],
    )
    assert second[0].startswith("All words")
