"""`annotate` from Python: the command's result, with options that last for one call."""

import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest
import spacy
import toy_treebank

from spacy_posinduce import InputError, Lexicon, write_lexicon
from spacy_posinduce.annotation import analysis, workers
from spacy_posinduce.annotation.analysis import AnalysisOptions, analyse
from spacy_posinduce.annotation.passages import Passage
from spacy_posinduce.api.annotating import annotate
from spacy_posinduce.cli import app
from spacy_posinduce.evaluation.pipelines import score_pipeline
from spacy_posinduce.formats.annotated.conllu import Record, Token, format_record

pytestmark = pytest.mark.filterwarnings("ignore:.*W095")
RELEASED = Path(__file__).parents[1] / "released"
PIPELINE = RELEASED / "v3-pipeline"
GOLD = toy_treebank.records(30, seed=5)
TEXT = "".join(record.text() + "\n" * (i % 2) for i, record in enumerate(GOLD))
# Every word is wrongly an X, so `keep` shows.
HALF_DONE = "".join(
    format_record(r._replace(words=[Token(w.form, "X", misc=w.misc) for w in r.words])) + "\n"
    for r in GOLD
)
CALLS = [
    (TEXT, {}),
    (TEXT, {"confidence": True, "offsets": True}),
    (TEXT, {"tokenized": True, "sentence_per_line": True}),
    (HALF_DONE, {"keep": True}),
    (HALF_DONE, {}),
]


@pytest.fixture(scope="module")
def nlp():
    return spacy.load(PIPELINE)


@pytest.mark.parametrize(("text", "options"), CALLS, ids=range(len(CALLS)))
def test_the_result_is_what_the_command_prints(nlp, text, options, tmp_path, capfdbinary):
    (path := tmp_path / "in").write_bytes(text.encode())
    flags = [f"--{name.replace('_', '-')}" for name in options]
    app(["annotate", str(PIPELINE), "--text", str(path), *flags], standalone_mode=False)
    printed = capfdbinary.readouterr().out.decode()
    assert printed.count("# text = ") >= 15
    assert annotate(nlp, text, **options) == annotate(PIPELINE, path, **options) == printed
    assert annotate(str(PIPELINE), [str(path)], **options) == printed


@pytest.mark.parametrize("tokenized", [False, True])
def test_a_pipeline_that_finds_no_sentences_gets_them_as_its_folder_does(tokenized):
    nlp = spacy.load(RELEASED / "v1-pipeline")
    before = list(nlp.pipe_names), nlp.tokenizer, nlp.config.to_str()
    found = annotate(nlp, "ta zzz . un yyy .", tokenized=tokenized)
    assert found == annotate(RELEASED / "v1-pipeline", "ta zzz . un yyy .", tokenized=tokenized)
    assert found.count("# text = ") == 2
    assert (nlp.pipe_names, nlp.tokenizer, nlp.config.to_str()) == before


def test_no_option_outlives_its_call():
    nlp = spacy.load(PIPELINE)
    first = annotate(nlp, HALF_DONE), annotate(nlp, TEXT)
    for text, options in CALLS:
        annotate(nlp, text, **options)
    score_pipeline(nlp, GOLD, ())
    assert (annotate(nlp, HALF_DONE), annotate(nlp, TEXT)) == first
    token = nlp("ta zzz.")[0]
    assert token._.pos_confidence is token._.head_confidence is None


def test_threads_share_a_pipeline_with_different_options(monkeypatch, request):
    monkeypatch.setattr(analysis, "_CHARACTERS_A_BATCH", 200)
    expected = [annotate(PIPELINE, text, **options) for text, options in CALLS]
    assert len(set(expected)) == len(CALLS)
    monkeypatch.setattr("spacy_posinduce.util.caches.MOST_ENTRIES", 5)
    request.addfinalizer(partial(sys.setswitchinterval, sys.getswitchinterval()))
    sys.setswitchinterval(1e-5)
    shared = spacy.load(PIPELINE)
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda call: annotate(shared, call[0], **call[1]), CALLS * 3)
    assert list(found) == expected * 3


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_lexicon_that_changed_is_read_anew(tmp_path, monkeypatch, jobs):
    monkeypatch.setattr(analysis, "_CHARACTERS_A_BATCH", 1)
    monkeypatch.setattr(workers, "_BATCHES_A_JOB", 2)
    for tag in ("NOUN", "VERB"):
        write_lexicon(Lexicon.from_dict({"run": tag}), tmp_path / "a.lexicon")
        found = annotate(tmp_path / "a.lexicon", "run\n" * 8, plain=True, jobs=jobs)
        assert found.count(f"\t{tag}\t") == 8


def test_the_tokenizer_tagger_or_parser_can_run_alone(nlp):
    def cells(item, **options):
        (record,) = analyse(nlp, [item], AnalysisOptions(**options))
        return [w[1:4] + w[7:8] for w in record.words], [w[4:6] + w[9:] for w in record.words]

    text = Passage("ta zzzlar qqqdus. ", True)
    tags, tree = cells(text)
    no_tags, no_tree = [("",) * 4] * 4, [(None, "", "")] * 4
    assert all(pos for pos, *_ in tags) and all(relation for _, relation, _ in tree)
    assert cells(text, tagger=False, parser=False) == (no_tags, no_tree)
    assert cells(text, parser=False) == (tags, no_tree)
    assert cells(text, tagger=False) == (no_tags, tree)
    forms = ["ta", "zzzlar", "qqqdus", "."]
    given = Record([Token(form, "X", head=0, deprel="own", deps="0:own") for form in forms])
    assert cells(given, parser=False) == (tags, [(0, "own", "0:own")] * 4)
    assert cells(given, tagger=False) == ([("X", "", "", "")] * 4, tree)


def test_a_component_refuses_a_setting_that_it_lacks(nlp):
    with pytest.raises(TypeError, match="GraphParser has no setting 'keep'"):
        list(nlp.pipe(["ta"], component_cfg={"parser": {"keep": True}}))


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"nlp": 3}, TypeError, "nlp must be a spaCy pipeline or a path, not int"),
        ({"nlp": "missing"}, InputError, "missing: is not a pipeline's folder"),
        ({"text": b"ta"}, TypeError, "text must be .* not bytes"),
        ({"text": None}, TypeError, "text must be .* not None"),
        ({"text": []}, InputError, "no file"),
        ({"text": Path("missing.txt")}, InputError, "missing.txt: no such file"),
        ({"text": " \n"}, InputError, "holds no words"),
        ({"keep": "yes"}, TypeError, "keep must be bool, not str"),
        ({"encoding": 8}, TypeError, "encoding must be str"),
        ({"jobs": -1}, InputError, "jobs must be 0"),
        ({"kepe": True}, TypeError, "kepe"),
        ({"scheduler": "inproc://none"}, InputError, "give its path"),
        ({"nlp": spacy.blank("xx"), "confidence": True}, InputError, "confidences need our"),
    ],
)
def test_bad_arguments_are_named(nlp, arguments, error, message):
    with pytest.raises(error, match=message):
        annotate(**{"nlp": nlp, "text": "ta"} | arguments)


def test_the_output_may_be_a_file_or_a_folder(nlp, tmp_path):
    output, text = tmp_path / "a.conllu", tmp_path / "in.txt"
    output.write_text("# my own")
    text.write_text("ta zzz.")
    assert annotate(nlp, "ta zzz.", output=output) == ""
    assert output.read_text() == annotate(nlp, "ta zzz.")
    assert [path.read_text() for path in tmp_path.glob("a.*.conllu")] == ["# my own"]
    annotate(PIPELINE, text, output=f"{tmp_path}/out/")
    assert "# text = ta zzz." in (tmp_path / "out/in.conllu").read_text()
    with pytest.raises(InputError, match="also an input"):
        annotate(nlp, output, output=output)
    with pytest.raises(InputError, match="as paths"):
        annotate(nlp, text, output=tmp_path / "out")
