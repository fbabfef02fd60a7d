"""Files that released versions wrote, from the toy language. They must open for ever."""

from pathlib import Path

import pytest
import spacy

from spacy_posinduce import Corpus, read_lexicon
from spacy_posinduce.labelling.explain import explain_word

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
