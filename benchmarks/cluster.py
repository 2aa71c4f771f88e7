"""The coordinator's CPU for each page of a WET run on a Dask cluster.

    python -m benchmarks.cluster DATA [--other PATH/TO/ANOTHER/python]

Each WET file holds the texts of all the pages, with a number added so that none counts as a copy of another.
"""

import argparse
import json
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import measure
from benchmarks.corpus import pages_in
from benchmarks.wet import member, texts_of

FILES = 8
_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextmanager
def cluster(python: str, folder: Path) -> Iterator[str]:
    with ExitStack() as stack:

        def start(role: str, *arguments: object) -> None:
            command = [python, "-m", f"distributed.cli.dask_{role}", *_LOOPBACK, *map(str, arguments)]
            stack.callback(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL).kill)

        start("scheduler", "--port", 0, "--scheduler-file", note := folder / "scheduler.json")
        while not (note.exists() and note.read_text().endswith("}")):
            time.sleep(0.1)
        address = json.loads(note.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--no-nanny", "--nthreads", 1)
        yield address


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--other", help="the Python of another release")
    arguments = parser.parse_args()
    texts = list(texts_of(pages_in(arguments.data)))
    with TemporaryDirectory() as wets:
        for number in range(FILES):
            records = (member(f"{url}/{number}", "fra", b"%b%d" % (text, number)) for url, text in texts)
            Path(wets, f"{number}.warc.wet.gz").write_bytes(b"".join(records))
        for name, python in ({"other": arguments.other} if arguments.other else {}).items() | {
            ("this", sys.executable)
        }:
            with TemporaryDirectory() as folder, cluster(python, Path(folder)) as address:
                cost = measure.run(
                    python, "-P", "-m", "harvester", "harvest", wets, "--cluster", address, "--db", f"{folder}/a.db"
                )
            measure.show(name, cost, FILES * len(texts))
            measure.ratio("the coordinator, ms of CPU a page", 1000 * cost.own_cpu / (FILES * len(texts)))


if __name__ == "__main__":
    main()
