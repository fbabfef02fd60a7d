"""Workers that die, scripts with no main guard, and writers that meet."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from spacy_posinduce import InputError
from spacy_posinduce.files.atomic import atomic_path, write_lines
from spacy_posinduce.util.parallel import read_ahead

UNGUARDED_SCRIPT = """
import os, time
from spacy_posinduce import InputError
from spacy_posinduce.util.processes import process_map

print("started")
try:
    process_map(lambda n: os._exit(9) if n else time.sleep(3600), [0, 1], jobs=2)
except InputError as error:
    print(error)
print(process_map(lambda n: (os.getpid() != PARENT, n), [1, 2, 3], jobs=2))
"""


def test_a_dead_worker_is_an_error_and_the_script_never_runs_again(python, tmp_path):
    (tmp_path / "script.py").write_text("import os; PARENT = os.getpid()" + UNGUARDED_SCRIPT)
    started, error, results = python("script.py").splitlines()
    assert started == "started" and "a worker process was killed" in error
    assert results == "[(True, 1), (True, 2), (True, 3)]"


def test_two_writers_both_end_and_the_file_is_ones_whole(tmp_path, python):
    with atomic_path(tmp_path / "out") as draft:
        draft.write_text("first")
        other = "from spacy_posinduce.files.atomic import *; write_output(Path('out'), b'second')"
        python("-c", other)
        assert (tmp_path / "out").read_text() == "second"
    assert [path.read_text() for path in tmp_path.iterdir()] == ["first"]


def test_many_writers_of_one_folder(tmp_path):
    def write(n):
        with atomic_path(tmp_path / "out") as draft:
            draft.mkdir()
            for name in "ab":
                (draft / name).write_text(str(n))

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(write, range(60)))
    (folder,) = tmp_path.iterdir()
    assert (folder / "a").read_text() == (folder / "b").read_text()


def test_the_draft_of_a_killed_writer_is_cleared(tmp_path):
    with subprocess.Popen([sys.executable, "-c", ""]) as ended:
        (tmp_path / f".out.{ended.pid}.0123abcd.part").touch()
    write_lines(tmp_path / "out", ["whole"])
    assert len(list(tmp_path.iterdir())) == (1 if os.name == "posix" else 2)


def test_reading_ahead_keeps_order_empty_items_and_errors():
    def items():
        yield from (1, None, 0, [])
        raise InputError("cut short")

    found = []
    with pytest.raises(InputError, match="cut short"):
        found.extend(read_ahead(items()))
    assert found == [1, None, 0, []]
    assert list(read_ahead([])) == []


def test_ctrl_c_reaches_the_parent_and_no_worker(python):
    script = (
        "from signal import *; from spacy_posinduce.util.processes import process_map;"
        "signal(SIGINT, default_int_handler);"  # A background job starts with it ignored.
        "print([h == SIG_IGN for h in [*process_map(getsignal, [SIGINT] * 2, 2), "
        "getsignal(SIGINT)]])"
    )
    assert python("-c", script).strip() == "[True, True, False]"


LOGGING_SCRIPT = """
import logging
from spacy_posinduce.util.processes import process_map

def say(name):
    log = logging.getLogger("spacy_posinduce.test")
    log.info("%s-info", name)
    log.warning("%s-warning", name)

ours = logging.getLogger("spacy_posinduce")
process_map(say, ["default"] * 2, 2)
ours.addHandler(logging.NullHandler())
process_map(say, ["null"] * 2, 2)
logging.basicConfig(level=logging.INFO)
process_map(say, ["verbose"] * 2, 2)
logging.root.handlers[0].setLevel(logging.WARNING)
process_map(say, ["handler"] * 2, 2)
ours.setLevel(logging.ERROR)
process_map(say, ["silent"] * 2, 2)
"""


def test_workers_log_only_what_the_caller_would(python):
    printed = python("-c", LOGGING_SCRIPT, with_log=True)
    said = {line.split()[-1] for line in printed.splitlines()}
    assert said == {"default-warning", "verbose-info", "verbose-warning", "handler-warning"}
