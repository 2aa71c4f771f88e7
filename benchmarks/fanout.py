"""The fan-out on the embedded engine: its time, and its share of what a direct scan of the same pages finds.

python -m benchmarks.fanout DATA
"""

import json
import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory


def webaffix(*arguments: object) -> str:
    command = [sys.executable, "-m", "harvester", *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode:
        sys.exit(result.stderr)
    return result.stdout


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(label: str, *arguments: object) -> None:
    start, cpu = time.perf_counter(), cpu_seconds()
    webaffix(*arguments)
    print(f"{label:32} {time.perf_counter() - start:6.1f} s {cpu_seconds() - cpu:6.1f} s of CPU", flush=True)


def exported(table: str, db: Path, *fields: str) -> set[tuple[str, ...]]:
    rows = map(json.loads, webaffix("export", table, "--db", db, "--format", "jsonl").splitlines())
    return {tuple(row[field] for field in fields) for row in rows}


def main(data: Path) -> None:
    pages = data / "pages"
    with TemporaryDirectory() as folder:
        direct, indexed = Path(folder, "direct.db"), Path(folder, "indexed.db")
        webaffix("harvest", Path(__file__).parents[1] / "examples" / "pages", "--db", Path(folder, "warm-up.db"))
        timed("direct scan", "harvest", pages, "--db", direct)
        timed("indexing", "index", pages, "--db", indexed)
        print(f"{'size of the index':32} {indexed.stat().st_size / 1e6:6.0f} MB")
        timed("indexing again, unchanged", "index", pages, "--db", indexed)
        timed("fan-out, scans and confirmation", "harvest", "--engine", "local", "--db", indexed)
        for table, fields in [("candidates", ["word"]), ("pairs", ["word", "base"])]:
            wanted, found = exported(table, direct, *fields), exported(table, indexed, *fields)
            both = len(wanted & found)
            print(f"{table:32} {both} of {len(wanted)} ({both / len(wanted):.1%}), and {len(found - wanted)} others")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
