"""`annotate` into a folder."""

import gzip
import os

import pytest

from spacy_posinduce import InputError
from spacy_posinduce.annotation.analysis import AnalysisOptions
from spacy_posinduce.annotation.folder import annotate_into
from spacy_posinduce.annotation.inputs import InputOptions
from spacy_posinduce.annotation.writing import Pipeline
from spacy_posinduce.formats.annotated.conllu import read_records
from spacy_posinduce.util.parallel import split_by_size


@pytest.fixture
def run(data, lexicon, tmp_path):
    (tmp_path / "in/more").mkdir(parents=True)
    (tmp_path / "in/a.txt").write_text("ta zzzlar. un yyy.")
    (tmp_path / "in/empty.txt").write_text("")
    (tmp_path / "in/more/b.txt.gz").write_bytes(gzip.compress(b"un zzz."))
    (tmp_path / "in/news.2020").write_text("ta qqq.")

    def run(*inputs, output="out", **settings):
        pipeline = Pipeline(str(data / "toy.lexicon"), **settings)
        paths = [tmp_path / name for name in inputs or ["in"]]
        annotate_into(tmp_path / output, pipeline, paths, InputOptions(), jobs=1)

    return run


def test_each_input_gets_a_file_whose_ids_lead_back_to_it(run, cli, data, tmp_path):
    cli("annotate", data / "toy.lexicon", "--text", "in", "-o", "out/")
    found = {
        path.relative_to(tmp_path / "out").as_posix(): path.read_text()
        for path in (tmp_path / "out").rglob("*.conllu")
    }
    assert set(found) == {"a.conllu", "empty.conllu", "more/b.conllu", "news.2020.conllu"}
    assert found["a.conllu"].startswith("# newdoc id = a.txt\n") and not found["empty.conllu"]
    records = read_records(tmp_path / "out/a.conllu")
    assert [r.comment("sent_id") for r in records] == ["a.txt-1", "a.txt-2"]


def test_a_job_that_failed_goes_on_and_leaves_finished_files_alone(run, tmp_path, caplog):
    (tmp_path / "in/z.txt").write_bytes(b'{"text": 1}')
    with pytest.raises(InputError, match=r"z\.txt, line 1"):
        run()
    assert not (tmp_path / "out/z.conllu").exists()
    (tmp_path / "out/a.conllu").write_text("corrected")
    os.utime(tmp_path / "out/a.conllu", (0, 0))
    (tmp_path / "in/z.txt").write_text("ta zzz.")
    run()
    assert (tmp_path / "out/a.conllu").read_text() == "corrected"
    assert "\tzzz\t" in (tmp_path / "out/z.conllu").read_text()
    assert "has changed since it gave" in caplog.text and "b.conllu;" not in caplog.text


def test_another_runs_files_are_not_taken_for_finished(run):
    run()
    with pytest.raises(InputError, match="did not write with these options"):
        run(options=AnalysisOptions(confidence=True))


def test_outputs_that_clash_or_lie_among_the_inputs_are_refused(run, tmp_path):
    with pytest.raises(InputError, match="lies in the input folder"):
        run(output="in/out")
    (tmp_path / "A.txt").write_text("ta")
    with pytest.raises(InputError, match="would be written here"):
        run("in", "A.txt")
    assert not (tmp_path / "out").exists()


def test_a_file_over_one_workers_share_is_shared(tmp_path):
    a, b, c = files = [tmp_path / name for name in "abc"]
    for path, size in zip(files, (1, 6, 3), strict=True):
        path.write_bytes(bytes(size))
    assert [split_by_size(files, n) for n in (1, 2)] == [([b, c, a], []), ([c, a], [b])]
