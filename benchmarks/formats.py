"""Whether a corpus gives the same findings in each format, and in flat memory.

python -m benchmarks.formats CORPUS.jsonl      # its lines have a date, a url and a text
"""

import csv
import json
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.sax.saxutils import escape

from benchmarks import measure

Records = list[dict[str, str]]


def write_json_lines(path: Path, records: Records) -> None:
    path.write_text("".join(json.dumps(record) + "\n" for record in records))


def write_csv(path: Path, records: Records) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([records[0], *map(dict.values, records)])


def write_parquet(path: Path, records: Records) -> None:
    import pyarrow.parquet

    pyarrow.parquet.write_table(pyarrow.Table.from_pylist(records), path)


def write_tei(path: Path, records: Records) -> None:
    def text(record: dict[str, str]) -> str:
        source = f'<bibl><date when="{record["date"]}"/><idno>{escape(record["url"])}</idno></bibl>'
        body = "".join(f"<p>{escape(line)}</p>\n" for line in record["text"].splitlines())
        return f"<TEI><teiHeader><sourceDesc>{source}</sourceDesc></teiHeader><text><body>{body}</body></text></TEI>\n"

    path.write_text(f"<teiCorpus>{''.join(map(text, records))}</teiCorpus>", "utf-8")


WRITERS: dict[str, Callable[[Path, Records], None]] = {
    "jsonl": write_json_lines,
    "csv": write_csv,
    "parquet": write_parquet,
    "xml": write_tei,
}


def harvest(records: Records, extension: str) -> tuple[measure.Cost, set[tuple[str, str, int]]]:
    with TemporaryDirectory() as folder:
        path, db = Path(folder, f"corpus.{extension}"), Path(folder, "webaffix.db")
        WRITERS[extension](path, records)
        cost = measure.run(*measure.WEBAFFIX, "harvest", path, "--db", db, "--jobs", 1)
        rows = map(json.loads, measure.output("export", "candidates", "--db", db, "--format", "jsonl").splitlines())
        return cost, {(row["word"], row["first_seen"], row["occurrences"]) for row in rows}


def compare(corpus: Path) -> None:
    with corpus.open(encoding="utf-8") as lines:
        records = list(map(json.loads, lines))
    expected = None
    for extension in WRITERS:
        (tenth, _), (whole, found) = harvest(records[::10], extension), harvest(records, extension)
        expected = expected or found
        print(f"{extension}: {len(found):,} candidates; unlike in JSON Lines: {sorted(found ^ expected)}")
        measure.show("the whole", whole, len(records))
        measure.ratio("its memory against a tenth's", whole.megabytes / tenth.megabytes)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    compare(Path(sys.argv[1]))
