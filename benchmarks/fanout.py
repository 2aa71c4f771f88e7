"""The fan-out on the embedded engine: its time, and its share of what a direct scan of the same pages finds.

python -m benchmarks.fanout DATA
"""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import measure


def timed(label: str, *arguments: object) -> None:
    cost = measure.run(*measure.WEBAFFIX, *arguments)
    print(f"  {label:36} {cost.seconds:7.1f} s {cost.cpu:7.1f} s of CPU", flush=True)


def exported(table: str, db: Path, *fields: str) -> set[tuple[str, ...]]:
    rows = map(json.loads, measure.output("export", table, "--db", db, "--format", "jsonl").splitlines())
    return {tuple(row[field] for field in fields) for row in rows}


def compare(pages: Path) -> None:
    print("The embedded engine")
    with TemporaryDirectory() as folder:
        direct, indexed = Path(folder, "direct.db"), Path(folder, "indexed.db")
        timed("direct scan", "harvest", pages, "--db", direct)
        timed("indexing", "index", pages, "--db", indexed)
        print(f"  {'size of the index':36} {indexed.stat().st_size / 1e6:7.0f} MB")
        timed("fan-out, scans and confirmation", "harvest", "--engine", "local", "--db", indexed)
        for table, fields in [("candidates", ["word"]), ("pairs", ["word", "base"])]:
            wanted, found = exported(table, direct, *fields), exported(table, indexed, *fields)
            both = len(wanted & found)
            print(f"  {table:36} {both} of {len(wanted)} ({both / len(wanted):.1%}), and {len(found - wanted)} others")


if __name__ == "__main__":
    measure.main(compare, __doc__)
