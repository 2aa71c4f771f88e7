"""Parquet, a few rows at a time."""

from collections.abc import Iterator
from typing import Any, BinaryIO

from harvester.readers.corpora.corpus import Corpus, Entries
from harvester.readers.corpora.tables.nesting import rows_of_value
from harvester.readers.corpora.tables.rows import Row, table_entries
from harvester.readers.refusal import Refusal

_BATCH = 128


def parquet_entries(file: BinaryIO, corpus: Corpus) -> Entries:
    return table_entries(lambda: _rows(file), corpus)


def _rows(file: BinaryIO) -> Iterator[Row]:
    try:
        import pyarrow
        from pyarrow.parquet import ParquetFile
    except ImportError:
        raise Refusal("unsupported-format", "Parquet needs an extra: pip install 'webaffix[parquet]'") from None
    try:
        # With a buffer, a column is read page by page instead of a whole group of rows at once.
        batches = ParquetFile(file, buffer_size=1 << 20, pre_buffer=False).iter_batches(_BATCH, use_threads=False)
        for number, record in enumerate((record for batch in batches for record in _records(batch)), 1):
            yield from rows_of_value(record, f"row={number}")
    except (pyarrow.ArrowException, ValueError, OverflowError) as error:
        raise Refusal("damaged-archive", f"Parquet: {error}") from None


def _records(batch: Any) -> Any:
    """Times are cut to seconds in UTC: Python has no nanoseconds, and on Windows no time zones."""
    import pyarrow

    for number, column in enumerate(batch.schema):
        if pyarrow.types.is_timestamp(column.type):
            in_utc = batch.column(number).cast(pyarrow.timestamp("s"), safe=False)
            batch = batch.set_column(number, column.name, in_utc)
    return batch.to_pylist()
