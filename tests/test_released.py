"""Files that released versions wrote, from the toy language. They must open for ever."""

import shutil
from pathlib import Path

import pytest
import spacy
from conftest import run_all
from spacy.tokens import Doc

from spacy_posinduce import Corpus, read_lexicon
from spacy_posinduce.annotation.loading import load_pipeline
from spacy_posinduce.cli import app
from spacy_posinduce.lexicon.explain import explain_word
from spacy_posinduce.lexicon.storage import read_treebank_lexicon

RELEASED = Path(__file__).parent / "released"


def test_counts_version_1():
    corpus = Corpus.from_disk(RELEASED / "v1.counts")
    assert corpus.counts[corpus.index["."]] == 40
    assert corpus.counts[corpus.index["ta"]] + corpus.counts[corpus.index["un"]] == 80


def test_lexicon_version_1():
    lexicon = read_lexicon(RELEASED / "v1.lexicon")
    assert lexicon.readings("ta") == [("POS=DET", 1, "seed")]
    assert lexicon.readings("zzzlar", guess=True)[0].attributes == "POS=NOUN|Number=Plur"
    assert explain_word(lexicon, lexicon.words[-1])["evidence"]


@pytest.mark.filterwarnings("ignore:.*W095")
def test_pipeline_version_1():
    doc = spacy.load(RELEASED / "v1-pipeline")("ta zzzlar zzziyor")
    assert [token.tag_ for token in doc] == ["D", "N", "V"]
    assert [token.pos_ for token in doc] == ["DET", "NOUN", "VERB"]


def test_counts_and_lexicon_version_2():
    assert Corpus.from_disk(RELEASED / "v2.counts").tokenization.multiwords.split("nun") == (
        "ne",
        "un",
    )
    doc = load_pipeline(str(RELEASED / "v2.lexicon"))("nun zzzlar.")
    assert [(token.lemma_, token.pos_) for token in doc[:3]] == [
        ("ne", "ADP"),
        ("un", "DET"),
        ("zzz", "NOUN"),
    ]


@pytest.mark.filterwarnings("ignore:.*W095")
def test_pipeline_with_the_graph_parser():
    doc = spacy.load(RELEASED / "graph-pipeline")("ta zzzlar qqqdus nun yyy. un")
    assert [(token.lemma_, token.tag_, token.head.i) for token in doc[:7]] == [
        *[("ta", "D", 1), ("zzz", "N", 2), ("qqq", "V", 2)],
        *[("ne", "R", 5), ("un", "D", 5), ("yyy", "N", 2), (".", ".", 2)],
    ]


@pytest.mark.parametrize(
    ("name", "min_count"), [("v1-project", 2), ("v2-project", 1), ("v3-project", 1)]
)
def test_a_released_project_file_still_runs(name, min_count, data, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(RELEASED / name, tmp_path / "project"))
    run_all(treebank=(data / "treebank").as_posix(), max_steps=8, jobs=1)
    seed = read_lexicon("lexicons/seed.tsv")
    expected = read_treebank_lexicon([data / "treebank/xx_toy-ud-train.conllu"], min_count)
    assert set(seed) == set(expected) and Path("report.html").exists()
    assert spacy.load("training/propagation-0")("ta zzzlar")[1].pos_ == "NOUN"


@pytest.mark.filterwarnings("ignore:.*W095")
def test_counts_lexicon_and_pipeline_with_tokenizer_version_2():
    assert Corpus.from_disk(RELEASED / "v3.counts").tokenization.version == 2
    nlp = spacy.load(RELEASED / "v3-pipeline")
    assert nlp.get_pipe("tagger").prior is not None
    for pipeline in (nlp, load_pipeline(str(RELEASED / "v3-pipeline/lexicon"))):
        doc = pipeline("ta zzzlar qqqdus nun yyy.")
        assert [(t.lemma_, t.pos_) for t in doc[1:4]] == [
            ("zzz", "NOUN"),
            ("qqq", "VERB"),
            ("ne", "ADP"),
        ]
    assert [token.text for token in nlp("a’b")] == ["a’", "b"]


@pytest.mark.filterwarnings("ignore:.*W095")
@pytest.mark.parametrize("name", ["v1-pipeline", "graph-pipeline", "v3-pipeline", "v4-pipeline"])
def test_a_pipeline_analyses_words_as_the_version_that_saved_it_did(name):
    """The sentences are word salad, so that a slight change in a layer shows."""
    nlp = spacy.load(RELEASED / name)
    for sentence in (RELEASED / f"{name}.tsv").read_text(encoding="utf-8").strip().split("\n\n"):
        rows = [line.split("\t") for line in sentence.split("\n")]
        starts = [not i for i in range(len(rows))]
        doc = nlp(Doc(nlp.vocab, [row[0] for row in rows], sent_starts=starts))
        found = [[t.text, t.lemma_, t.pos_, t.tag_, t.morph, t.dep_, t.head.i] for t in doc]
        assert [list(map(str, row)) for row in found] == rows


def test_lexicon_version_3_guesses_from_relatives():
    lexicon = read_lexicon(RELEASED / "v3.lexicon")
    best = [lexicon.readings(word, guess=True)[0].attributes for word in ("bidabxx", "zzzzzxx")]
    assert best == ["POS=VERB|Tense=Past", "POS=NOUN|Number=Plur"]


@pytest.mark.filterwarnings("ignore:.*W095")
def test_a_long_job_that_version_1_began_is_resumed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(RELEASED / "v1-annotated", "out")
    for name in ("a.txt", "b.txt"):
        Path(name).write_text("un zzz.")
    options = ["--text", "a.txt", "--text", "b.txt", "-o", "out/"]
    app(["annotate", str(RELEASED / "v3-pipeline"), *options], standalone_mode=False)
    assert "qqqdus" in Path("out/a.conllu").read_text() and Path("out/b.conllu").exists()


@pytest.mark.filterwarnings("ignore:.*W095")
def test_pipeline_with_encoder_version_1():
    pytest.importorskip("transformers")
    nlp = spacy.load(RELEASED / "encoder-pipeline")
    vector = nlp.get_pipe("encoder")(nlp.make_doc("ta zzzlar")).tensor[1, :3]
    # Processors differ in the precision that they encode in.
    assert vector == pytest.approx([-1.15, -0.04, -0.58], abs=0.1)
    assert [(t.pos_, t.head.i) for t in nlp("ta zzzlar qqqdus un yyy.")[:3]] == [
        ("DET", 1),
        ("NOUN", 2),
        ("VERB", 2),
    ]


def test_counts_and_lexicon_version_4():
    corpus = Corpus.from_disk(RELEASED / "v4.counts")
    assert corpus.counts.sum() == 540 and corpus.counts[corpus.index["."]] == 70
    doc = load_pipeline(str(RELEASED / "v4-pipeline/lexicon"))("nun zzzlar.")
    assert [token.pos_ for token in doc] == ["ADP", "DET", "NOUN", "PUNCT"]


@pytest.mark.filterwarnings("ignore:.*W095")
def test_pipeline_with_glosser_version_1():
    doc = spacy.load(RELEASED / "glosser-pipeline")("ta sorlarde masordu.")
    assert [t._.glosses for t in doc[1:3]] == [["lake", "PL", "=also"], ["NEG", "ask", "PST"]]
