import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from morphology.cache import cached, cached_file


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("WEBAFFIX_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_is_built_once_for_each_key():
    builds = []

    def fetch(key):
        return cached_file("table", key, lambda path: (builds.append(key), path.write_text(key))).read_text()

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(fetch, "ababab")) == list("ababab")
    assert sorted(builds) == ["a", "b"]


def start(build):
    script = f"""
import os, time
from morphology.cache import cached_file
def build(path):
    path.mkdir()
    (path / "owner").write_text(str(os.getpid()))
    {build}
print((cached_file("table", "a", build) / "owner").read_text())
"""
    return subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True)


def test_processes_that_start_together_share_one_build_after_a_killed_one():
    killed = start("os.kill(os.getpid(), 9)")
    assert killed.communicate() == ("", None)

    processes = [start("time.sleep(0.3)") for _ in range(3)]

    (owner,) = {int(process.communicate()[0]) for process in processes}
    assert owner in [process.pid for process in processes]


def test_a_failed_build_leaves_nothing(folder):
    def fail(path):
        path.write_text("half")
        raise KeyError

    with pytest.raises(KeyError):
        cached_file("table", "a", fail)
    assert [path for path in folder.iterdir() if path.suffix != ".lock"] == []


def test_a_damaged_file_is_built_again():
    cached_file("number", "a", lambda path: path.write_text("garbage"))
    assert cached("number", "a", lambda path: path.write_text("7"), lambda path: int(path.read_text())) == 7


def test_falls_back_on_the_temporary_folder(folder, tmp_path, monkeypatch):
    folder.write_text("a file where the folder should be")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert cached_file("table", "a", lambda path: path.write_text("kept")).read_text() == "kept"
