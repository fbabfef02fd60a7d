"""The short cuts of `annotate`, beside the plain way."""

import sys
from pathlib import Path

import pytest
import spacy

from spacy_posinduce import annotate
from spacy_posinduce.annotation import analysis
from spacy_posinduce.annotation.loading import reads_by_sentences
from spacy_posinduce.cli import starting

RELEASED = Path(__file__).parents[1] / "released"
TEXT = "ta zzzlar qqqdus nun yyy. un\nta\nTA ZZZLAR QQQDUS UN YYY.\n\nun zz\xadz qqqdusmi. ta yyy\n"
pytestmark = pytest.mark.filterwarnings("ignore:.*W095")


@pytest.mark.parametrize("name", ["v3-pipeline", "v4-pipeline", "glosser-pipeline", "v3.lexicon"])
def test_paragraphs_in_one_doc_get_what_each_would_alone(name, monkeypatch):
    joined = annotate(RELEASED / name, TEXT, confidence=True, jobs=1)
    monkeypatch.setattr(analysis, "reads_by_sentences", lambda _: False)
    source = RELEASED / name if name.endswith("lexicon") else spacy.load(RELEASED / name)
    assert joined == annotate(source, TEXT, confidence=True) and joined.count("# newpar") == 4


def test_another_component_gets_each_paragraph_alone():
    nlp = spacy.load(RELEASED / "v4-pipeline")
    assert reads_by_sentences(nlp)
    nlp.add_pipe("attribute_ruler")
    assert not reads_by_sentences(nlp)


@pytest.mark.parametrize(
    ("name", "hides"), [("v4-pipeline", True), ("encoder-pipeline", False), ("v1-pipeline", False)]
)
def test_pytorch_is_hidden_only_from_a_pipeline_that_cannot_need_it(name, hides, monkeypatch):
    seen = []
    monkeypatch.delitem(sys.modules, "torch", raising=False)
    monkeypatch.setattr(starting, "import_module", lambda _: seen.append(sys.modules["torch"]))
    starting.start_spacy_for([str(RELEASED / name)])
    assert seen == [None] * hides and "torch" not in sys.modules
