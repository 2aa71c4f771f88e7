"""The same pages by three routes: as a folder, packed as a WARC file, and on a cluster that loses a worker halfway.

python -m benchmarks.routes DATA
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from benchmarks import measure
from benchmarks.corpus import files_of
from tests.clusters import running_cluster
from tests.warcs import members, response

_TABLES = ("candidates", "pairs", "evidence", "rejections", "words")
_CLOCK = {"first_seen": None, "last_seen": None, "fetched_at": None}


def compare(pages: Path) -> None:
    print("The same pages by other routes")
    with TemporaryDirectory() as name:
        folder = Path(name)
        measure.output("harvest", pages, "--db", folder / "local.db")
        local = _exports(folder / "local.db")
        packed = _exports(_as_a_warc(pages, folder))
        clustered = _exports(_on_a_cluster(pages, folder))
    words, packed_words = ({row["word"] for row in found["candidates"]} for found in (local, packed))
    print(
        f"  as a WARC file: {len(words & packed_words)} of {len(words)} candidates, {len(packed_words - words)} others"
    )
    different = [table for table in _TABLES if local[table] != clustered[table]]
    print(f"  on a cluster: {f'{different} differ' if different else 'every export is the same'}")
    if different or words != packed_words:
        sys.exit(1)


def _exports(db: Path) -> dict[str, list[dict[str, object]]]:
    lines = {table: measure.output("export", table, "--db", db, "--format", "jsonl").splitlines() for table in _TABLES}
    return {table: [json.loads(line) | _CLOCK for line in lines[table]] for table in _TABLES}


def _as_a_warc(pages: Path, folder: Path) -> Path:
    with (folder / "pages.warc.gz").open("wb") as file:
        for path in files_of(pages):
            site, _, rest = path.relative_to(pages).as_posix().partition("/")
            kind = {".md": "text/markdown", ".txt": "text/plain"}.get(path.suffix, "text/html")
            file.write(members([response(f"https://{site}.example/{quote(rest)}", path.read_bytes(), 200, kind)]))
    measure.output("harvest", folder / "pages.warc.gz", "--db", folder / "packed.db")
    return folder / "packed.db"


def _on_a_cluster(pages: Path, folder: Path) -> Path:
    db, half = folder / "cluster.db", len(files_of(pages)) // 2
    with running_cluster(folder) as (address, _, victim, _):
        command = [*measure.WEBAFFIX, "harvest", pages, "--cluster", address, "--db", db]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as harvest:
            while (scanned := _pages_in(db)) < half and harvest.poll() is None:
                time.sleep(0.1)
            if harvest.poll() is not None:
                sys.exit("the harvest ended before a worker could be killed")
            victim.kill()
            print(f"  a worker was killed after {scanned:,} pages")
    return db


def _pages_in(db: Path) -> int:
    shown = subprocess.run([*measure.WEBAFFIX, "status", "--db", db, "--format", "json"], capture_output=True)
    return 0 if shown.returncode else json.loads(shown.stdout)["totals"]["pages"]


if __name__ == "__main__":
    measure.main(compare, __doc__)
