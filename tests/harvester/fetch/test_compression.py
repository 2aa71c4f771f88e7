import gzip
import tracemalloc
import zlib
from contextlib import suppress

import brotli
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harvester.errors import TaskError
from harvester.fetch.compression import decompress, zstd

PACKERS = {
    "gzip": gzip.compress,
    "deflate": zlib.compress,
    "br": lambda body: brotli.compress(body, quality=1),
    "zstd": zstd.compress,
    "gzip, br": lambda body: brotli.compress(gzip.compress(body), quality=1),
}


@pytest.mark.parametrize("encoding", PACKERS)
def test_a_bomb_is_cut_off_at_the_limit_in_flat_memory(encoding):
    bomb = PACKERS[encoding](bytes(20_000_000))
    tracemalloc.start()
    size = len(decompress(bomb, encoding, 100_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert size > 100_000
    assert peak < 2_000_000


def test_reads_a_gzip_body_in_several_members_or_without_its_trailer():
    assert decompress(gzip.compress(b"un ") + gzip.compress(b"deux")[:-8], "GZIP", 100) == b"un deux"


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.sampled_from(list(PACKERS)), st.binary(max_size=50), st.integers(0, 60), st.binary(max_size=5))
def test_a_body_comes_back_whole_and_a_damaged_one_fails_by_name(encoding, body, cut, damage):
    packed = PACKERS[encoding](body)
    assert decompress(packed, encoding, 100) == body
    with suppress(TaskError):
        decompress(packed[:cut] + damage, encoding, 100)
