"""What differs on macOS and Windows, as far as Linux can show it."""

import os
import sqlite3
from contextlib import closing
from pathlib import PureWindowsPath

from marisa_trie import Trie
from platformdirs import user_cache_path

from morphology.tries import mapped_keys, save
from storage.database import uri_of
from tests.serving import article

SYSTEM = """
import multiprocessing, os, signal, sys

multiprocessing.set_start_method("spawn")
sys.modules["uvloop"] = sys.modules["resource"] = None
del os.fork, os.sched_getaffinity, signal.alarm
"""


def test_a_harvest_needs_neither_fork_nor_uvloop_nor_a_shell_nor_a_plain_home(cli):
    (home := cli.folder / "Hélène d’Arc").mkdir()
    (home / "sitecustomize.py").write_text(SYSTEM, encoding="utf-8")
    (home / "été 1.html").write_text(article("requêt"), encoding="cp1252")
    path = os.pathsep.join(filter(None, [str(home), os.environ.get("PYTHONPATH")]))
    system = os.environ | {"HOME": str(home), "PYTHONPATH": path, "PYTHONIOENCODING": "cp1252"}
    system.setdefault("WEBAFFIX_CACHE", str(user_cache_path("webaffix")))

    result = cli("harvest", "~/été 1.html", "--db=~/mots à voir.db", env=system)

    assert "requêtage ← requêter" in result.stdout, result.stderr
    assert (home / "mots à voir.db").exists()


def test_a_trie_outlives_its_file_object_under_a_name_with_accents(tmp_path):
    path = tmp_path / "Hélène"
    save(Trie(["été"]), path)

    assert list(mapped_keys(path)) == ["été"]


def test_a_windows_share_is_a_uri_that_sqlite_takes(tmp_path):
    first, *rest = tmp_path.parts[1:]
    share = PureWindowsPath(f"//{first}/{'/'.join(rest)}/mots é.db")

    with closing(sqlite3.connect(uri_of(share, "mode=rwc"), uri=True)) as db:
        db.execute("CREATE TABLE words (word)")

    assert (tmp_path / "mots é.db").exists()
