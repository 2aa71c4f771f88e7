"""Every command of the README and the guide runs in a shell, in order, and prints what the page shows."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest
from platformdirs import user_cache_dir

from tests.harvester.sources.engines.fake_cirrus import Cirrus

ROOT = Path(__file__).parents[1]
BIN = Path(sys.executable).parent
PAGE = "Il faut requêter la base avec soin, car le requêtage des tables est très lent dans ce cas."


@pytest.fixture
def checkout(tmp_path):
    """A copy of the project that counts as installed, and is its user's home."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copytree(ROOT / "examples" / "pages" / "jardin.example.org", tmp_path / "corpus")
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    (scripts := tmp_path / ".venv" / "bin").mkdir(parents=True)
    (scripts / "activate").write_text(f'export PATH="{BIN}:$PATH"')
    for name in ("webaffix", "pytest", "pip"):
        (scripts / name).symlink_to(BIN / name)
    for name in (".installed", ".dev"):
        (tmp_path / ".venv" / name).touch()
    # `make test` runs this very test, so the copy gets a suite of its own.
    (tmp_path / "tests").mkdir()
    (tmp_path / "tests" / "test_import.py").write_text("def test_it():\n    from harvester import harvest")
    return tmp_path


def steps(page):
    """Each command, with the output that the page shows under it."""
    for kind, block in re.findall(r"```(sh|console)\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL):
        if kind == "sh":
            yield from ((line, "") for line in block.splitlines())
        else:
            yield from re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)


def run(command, folder):
    cache = os.environ.get("WEBAFFIX_CACHE") or user_cache_dir("webaffix")
    own = {"HOME": str(folder), "PATH": f"{BIN}:{os.environ['PATH']}", "WEBAFFIX_PORT": "0", "WEBAFFIX_CACHE": cache}
    options = {"cwd": folder, "env": os.environ | own, "text": True, "stderr": subprocess.PIPE}
    if not command.startswith("webaffix serve"):
        done = subprocess.run(["bash", "-c", command], stdout=subprocess.PIPE, **options)
        assert done.returncode == 0, f"{command}\n{done.stderr}"
        return done.stdout
    with subprocess.Popen(["bash", "-c", f"exec {command}"], **options) as service:
        try:
            address = next(found[0] for line in service.stderr if (found := re.search(r"http://\S+/", line)))
            with build_opener(ProxyHandler({})).open(address) as home:
                return home.read().decode()
        finally:
            service.terminate()


def test_the_readme(checkout, site):
    site.reply("/", f"<p>{PAGE}</p>")
    printed = ""
    with Cirrus() as wiki:
        wiki.pages = {"Cour": "Nous avons voté le débitumage de la cour, et il faudra débitumer la rue."}
        # The public services become their imitations on loopback, and the long run a short one.
        stand_ins = {
            "https://blog.example.org/": site.url(),
            "wikipedia": f"{wiki.engine} --delay 0",
            "--max-pages 500": "--max-pages 1",
        }
        for command, _ in steps("README.md"):
            for public, own in stand_ins.items():
                command = command.replace(public, own)
            assert not re.search(r"https://|commoncrawl", command.partition("#")[0])
            printed += run(command, checkout)

    (shown,) = re.findall(r"```text\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL)
    assert shown in printed
    assert "/" in site.paths
    pairs = (checkout / "pairs.csv").read_text(encoding="utf-8")
    assert "requêtage,requêter" in pairs
    assert "débitumage,débitumer" in pairs


def test_the_guide(checkout):
    for command, shown in steps("docs/guide.md"):
        printed = "".join(line.rstrip() + "\n" for line in run(command, checkout).splitlines())
        if shown:
            assert re.fullmatch(".*".join(map(re.escape, shown.split("…\n"))), printed, re.DOTALL), printed

    assert "grelinage" in (checkout / "words.csv").read_text(encoding="utf-8-sig")
    assert "grelinage" not in run("webaffix export candidates", checkout)


def test_the_guides_python_example(checkout):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "guide.md").read_text(encoding="utf-8"), re.DOTALL)

    printed = subprocess.run([sys.executable, "-c", code], cwd=checkout, capture_output=True, text=True, check=True)

    assert "requêtage requêter" in printed.stdout
