"""The short cuts of `annotate`, beside the plain way."""

import sys
from pathlib import Path

import pytest
import spacy

from spacy_posinduce import annotate
from spacy_posinduce.annotation import analysis, writing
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


@pytest.mark.parametrize("name", ["v3-pipeline", "v4-pipeline", "v3.lexicon"])
def test_plain_python_gives_a_brief_text_what_numba_would(name, monkeypatch):
    monkeypatch.setattr(analysis, "_CHARACTERS_A_BATCH", 1)
    found = set()
    for characters in (0, len(TEXT) // 2, 2 * len(TEXT)):
        monkeypatch.setattr(writing, "_BRIEF_CHARACTERS", characters)
        found.add(annotate(RELEASED / name, TEXT, confidence=True, jobs=1))
    assert len(found) == 1


@pytest.mark.slow
@pytest.mark.parametrize(("times", "starts_numba"), [(1, False), (20, True)])
def test_numba_starts_only_for_a_longer_text(times, starts_numba, python):
    call = f"annotate({str(RELEASED / 'v4-pipeline')!r}, {times * TEXT!r}, jobs=1)"
    script = f"import sys; from spacy_posinduce import annotate; {call}; print(*sys.modules)"
    assert ("numba" in python("-c", script).split()) == starts_numba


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
