"""We replace only what we wrote and nobody has touched since."""

import gzip
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from spacy_posinduce import InputError
from spacy_posinduce.files.atomic import atomic_path, write_bytes, write_json, write_lines
from spacy_posinduce.files.decoding import list_files
from spacy_posinduce.files.outputs import claim
from spacy_posinduce.project.workspace import read_json

posix = pytest.mark.skipif(sys.platform != "linux", reason="needs links and any bytes in names")


def contents(folder):
    files = filter(Path.is_file, folder.rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_text().strip() for path in files}


def write_folder(folder, **files):
    with atomic_path(folder) as draft:
        for name, text in files.items():
            write_bytes(draft / name.replace("_", "/"), text.encode())


def test_a_script_writes_over_its_own_output_with_no_copy_and_no_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("POSINDUCE_CACHE", "off")
    for n in range(3):
        write_lines(tmp_path / "a.txt", [str(n)])
    assert contents(tmp_path) == {"a.txt": "2"}


def edit_and_hide_it(path):
    before = path.stat()
    path.write_text("odd\n")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def copy_over(path):
    write_lines(other := path.with_name("other"), ["odd"])
    shutil.copy2(other, path)
    other.unlink()


@pytest.mark.parametrize(
    "touch", [lambda p: p.write_text("odd"), edit_and_hide_it, copy_over, lambda p: p.chmod(0o444)]
)
def test_a_touched_file_is_kept_once_and_the_user_is_told_where(touch, tmp_path, caplog):
    write_lines(path := tmp_path / "v1.2.txt", ["old"])
    touch(path)
    mine = path.read_text().strip()
    for text in ("new", "newer"):
        write_lines(path, [text])
    assert contents(tmp_path) == {"v1.2.txt": "newer", "v1.2.kept-1.txt": mine}
    assert caplog.text.count(str(tmp_path / "v1.2.kept-1.txt")) == 1


def test_no_kept_file_replaces_another_or_repeats_it(tmp_path):
    for mine in ("one", "two", "one", "", "new\n"):
        (tmp_path / "a").write_text(mine)
        write_lines(tmp_path / "a", ["new"])
    assert contents(tmp_path) == {"a": "new", "a.kept-1": "one", "a.kept-2": "two"}


def test_a_compressed_file_is_that_and_is_kept_under_both_its_endings(tmp_path):
    (tmp_path / "a.tsv.gz").write_text("mine")
    write_lines(tmp_path / "a.tsv.gz", ["new"])
    assert gzip.decompress((tmp_path / "a.tsv.gz").read_bytes()) == b"new\n"
    assert (tmp_path / "a.kept-1.tsv.gz").read_text() == "mine"


def test_a_file_that_is_saved_during_the_run_is_kept(tmp_path):
    with atomic_path(tmp_path / "a") as draft:
        draft.write_text("new")
        (tmp_path / "a").write_text("mine")
    assert contents(tmp_path) == {"a": "new", "a.kept-1": "mine"}


@posix
def test_a_link_is_written_through_and_what_it_led_to_is_kept(tmp_path):
    (tmp_path / "real").write_text("mine")
    (tmp_path / "link").symlink_to("real")
    for text in ("new", "newer"):
        write_lines(tmp_path / "link", [text])
    assert contents(tmp_path) == {"link": "newer", "real": "newer", "real.kept-1": "mine"}


def test_a_folder_keeps_a_persons_files_and_loses_our_old_ones(tmp_path, caplog):
    out = tmp_path / "out"
    write_folder(out, cfg="1", tagger_model="1", tagger_cfg="1", parser_model="1")
    (out / "tagger/notes").write_text("mine")
    (out / "tagger/cfg").write_text("edited")
    write_lines(out / "scores", ["asked for"])
    for text in "23":
        write_folder(out, cfg=text, tagger_model=text, tagger_cfg=text)
    assert contents(tmp_path) == {
        **dict.fromkeys(["out/cfg", "out/tagger/model", "out/tagger/cfg"], "3"),
        "out/tagger/notes": "mine",
        "out/scores": "asked for",
        "out.kept-1/tagger/cfg": "edited",
    }
    assert not (out / "parser").exists() and str(tmp_path / "out.kept-1") in caplog.text


@posix
def test_a_link_or_a_wrong_kind_of_file_in_a_folder_is_moved_and_not_followed(tmp_path):
    write_folder(tmp_path / "other", tagger_model="other")
    (tmp_path / "out/cfg").mkdir(parents=True)
    (tmp_path / "out/cfg/a").write_text("mine")
    (tmp_path / "out/vocab").write_text("words")
    (tmp_path / "out/tagger").symlink_to(tmp_path / "other/tagger")
    write_folder(tmp_path / "out", cfg="1", tagger_model="1", vocab_strings="1")
    assert set(contents(tmp_path / "out").values()) == {"1"}
    assert contents(tmp_path / "other") == {"tagger/model": "other"}
    assert contents(tmp_path / "out.kept-1") == {"cfg/a": "mine", "vocab": "words"}


def test_a_mount_point_is_never_moved_and_nothing_is_put_beside_it(tmp_path, monkeypatch):
    (out := tmp_path / "out").mkdir()
    (out / "cfg").write_text("mine")
    monkeypatch.setattr(os.path, "ismount", lambda path: path == out)
    inode = out.stat().st_ino
    with claim(out, is_folder=True), atomic_path(out) as draft:
        write_bytes(draft / "cfg", b"new")
        assert list(tmp_path.iterdir()) == [out]
    assert contents(tmp_path) == {"out/cfg": "new", "out/out.kept-1/cfg": "mine"}
    assert out.stat().st_ino == inode


HOLDER = """
import sys; from pathlib import Path; from spacy_posinduce.files.outputs import claim
with claim(Path(sys.argv[1])):
    print(flush=True); input()
"""


def test_a_second_run_is_refused_and_a_killed_one_leaves_no_lock(tmp_path):
    command = [sys.executable, "-c", HOLDER, tmp_path / "out"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as first:
        first.stdout.readline()
        with pytest.raises(InputError, match="another run"), claim(tmp_path / "x/../out"):
            pass
        with claim(tmp_path / "other"):
            first.kill()
    with claim(tmp_path / "out"):
        pass
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("output", "is_folder", "message"),
    [
        ("in", False, "is a folder"),
        ("in/a", True, "is a file"),
        ("in/a", False, "is also an input|lies in the input"),
        ("in/b", False, "lies in the input folder"),
        (".", True, "lies in the output"),
        ("a/b", False, "cannot be written"),
    ],
)
def test_an_output_that_cannot_be_is_refused_first(output, is_folder, message, tmp_path):
    write_folder(tmp_path / "in", a="1")
    (tmp_path / "a").touch()
    claimed = claim(tmp_path / output, [tmp_path / "in"], is_folder)
    with pytest.raises(InputError, match=message), claimed:
        pass


@posix
def test_the_longest_name_and_one_in_latin_1(tmp_path):
    (long := tmp_path / ("ж" * 125 + ".json")).write_text("mine")
    with claim(long):
        write_json(long, name := os.fsdecode(b"caf\xe9.txt"))
    assert read_json(long) == name
    (kept,) = tmp_path.glob("ж*.kept-1.json")
    assert kept.read_text() == "mine" and len(contents(tmp_path)) == 2


@posix
def test_litter_is_passed_over_links_are_followed_and_all_is_said(tmp_path, caplog):
    litter = ["Thumbs.db", "desktop.ini", "a.txt~", "~$a.docx", "a.bak", "README.md", "__MACOSX"]
    write_folder(tmp_path / "in", sub_b="", a="")
    write_folder(tmp_path / "far", c="")
    for name in litter:
        (tmp_path / "in" / name).touch()
    links = {"more": "../far", "twice": "../far", "up": "..", "within": "sub", "broken": "gone"}
    for name, place in links.items():
        (tmp_path / "in" / name).symlink_to(place)
    for _ in range(2):
        found = list_files([tmp_path / "in"])
    assert [str(path.relative_to(tmp_path / "in")) for path in found] == ["a", "more/c", "sub/b"]
    (said,) = caplog.messages
    assert set(said.split("passed over ")[1].split(", ")) == {*litter, *links} - {"more"}
