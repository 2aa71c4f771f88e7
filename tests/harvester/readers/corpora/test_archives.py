import gzip
import json
import random

import pytest

from harvester.errors import TaskError
from tests.corpora import PACKINGS, Read
from tests.warcs import conversion, members, numbered, record, response

LAYOUTS = {"members": members} | {
    name: lambda records, pack=pack: pack(b"".join(records)) for name, pack in PACKINGS.items()
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_warc_is_read_however_it_is_packed_and_from_any_cursor(layout):
    data = LAYOUTS[layout](numbered(200))

    whole = Read(data)

    assert (whole.numbers, whole.failures) == (list(range(200)), [])
    assert (whole.pages[3].site, whole.pages[3].fetched_at) == ("site3.example", "2019-03-04T05:06:07Z")
    assert Read(data, start=whole.parts[1].cursor).numbers == list(range(128, 200))


def test_only_pages_in_the_language_reach_the_scanner():
    zipped = gzip.compress(b"<p>deux</p>")
    chunked = b"%x\r\n%s\r\n0\r\n\r\n" % (len(zipped), zipped)
    read = Read(
        members(
            [
                record("", "software: x", "warcinfo"),
                response("<http://a.example/1>", "<p>un</p>"),
                response(
                    "http://a.example/2", chunked, more="Transfer-Encoding: chunked\r\nContent-Encoding: gzip\r\n"
                ),
                response("http://a.example/3", "<p>trois</p>", more="Content-Encoding: gzip\r\n"),
                response("http://a.example/4", "introuvable", status=404),
                response("http://a.example/5", "PNG", content_type="image/png"),
                response("http://a.example/6", gzip.compress(bytes(10_000_000)), more="Content-Encoding: gzip\r\n"),
                conversion("http://a.example/7", "seven", "eng"),
                conversion("http://user:secret@a.example/8", "huit", "eng,fra"),
            ]
        )
    )

    assert [page.body for page in read.pages] == [b"<p>un</p>", b"<p>deux</p>", b"<p>trois</p>", b"huit"]
    assert read.pages[-1].url == "http://a.example/8"
    assert read.skipped == {"not-a-page": 1, "error-page": 1, "not-text": 1, "too-large": 1, "other-language": 1}


BREAKS = {
    "garbage": lambda one: b"\x00garbage\r\n" * 9,
    "no length": lambda one: one.replace(b"Content-Length: ", b"Content-Length: x"),
    "no version": lambda one: one.replace(b"WARC/1.0", b"WXRC/1.0"),
    "length past the end": lambda one: one.replace(b"Content-Length: ", b"Content-Length: 99"),
    "length too long": lambda one: one.replace(b"Content-Length: ", b"Content-Length: 1"),
}


@pytest.mark.parametrize("layout", ["plain", "members"])
@pytest.mark.parametrize("kind", BREAKS)
def test_a_broken_record_is_reported_and_the_whole_ones_are_read(layout, kind):
    records = numbered(5)
    records[2] = BREAKS[kind](records[2])

    read = Read(LAYOUTS[layout](records))

    assert [number for number in read.numbers if number != 2] == [0, 1, 3, 4]
    assert {(failure.location, failure.reason) for failure in read.failures} == {("file:///a.warc", "damaged-archive")}


@pytest.mark.parametrize("layout", ["gz", "bz2"])
def test_a_broken_record_inside_one_compressed_stream(layout):
    records = numbered(5)
    records[2] = BREAKS["garbage"](records[2])

    read = Read(LAYOUTS[layout](records))

    assert (read.numbers, len(read.failures)) == ([0, 1, 3, 4], 1)


@pytest.mark.parametrize("layout", ["plain", "members"])
def test_an_archive_cut_anywhere_gives_its_whole_records_and_a_warning(layout):
    pieces = [LAYOUTS[layout]([one]) for one in numbered(3)]
    for kept in range(2, len(pieces[2]) - 16):
        read = Read(pieces[0] + pieces[1] + pieces[2][:kept])

        assert (kept, read.numbers, len(read.failures)) == (kept, [0, 1], 1)


@pytest.mark.parametrize("seed", range(40))
def test_random_damage_spares_the_other_members(seed):
    rng = random.Random(seed)
    pieces = [bytearray(members([one])) for one in numbered(6)]
    hurt = rng.randrange(6)
    at = rng.randrange(10, len(pieces[hurt]) - 10)
    pieces[hurt][at : at + rng.randrange(9)] = rng.randbytes(rng.randrange(1, 9))

    urls = [page.url for page in Read(b"".join(pieces), "a.warc.gz").pages]

    assert all(urls.count(f"https://site{n}.example/{n}") == 1 for n in range(6) if n != hurt)


@pytest.mark.parametrize("packing", PACKINGS)
def test_json_lines_of_the_usual_corpora(packing):
    lines = [
        {"text": "FineWeb", "url": "https://a.example/1", "date": "2014-01-02T03:04:05Z", "dump": "2014-10"},
        {"content": "OSCAR", "warc_headers": {"warc-target-uri": "https://a.example/2"}},
        {"index": {"_id": "7"}},
        {"text": "Dump", "title": "Été indien", "wiki": "frwiki", "namespace": 0},
        {"text": "English", "language": "en"},
        {"text": "Bare \ud800", "url": "javascript:alert(1)"},
    ]
    data = "\ufeff" + "\r\n".join([*map(json.dumps, lines[:3]), "", '{"text": "cut', *map(json.dumps, lines[3:])])

    read = Read(PACKINGS[packing](data.encode()), "a.jsonl")

    assert [page.url for page in read.pages] == [
        "https://a.example/1",
        "https://a.example/2",
        "https://fr.wikipedia.org/wiki/%C3%89t%C3%A9_indien",
        "file:///a.jsonl#line=8",
    ]
    assert read.pages[0].fetched_at == "2014-01-02T03:04:05Z"
    assert [failure.detail[:6] for failure in read.failures] == ["line 5"]


def test_a_corpus_without_the_text_field_says_which_it_has():
    data = b'{"id": 1, "post": {"said": "bonjour"}}\n'

    with pytest.raises(TaskError, match=r"--text-field, give one of id, post\.said"):
        Read(data, "a.jsonl")
    assert Read(data, "a.jsonl", text_field="post.said").pages[0].body == b"bonjour"


def test_a_long_text_is_read_in_parts_and_an_endless_line_is_refused():
    text = b"Une phrase du corpus.\n" * 20_000

    read = Read(text + b"x" * 200_000 + b"\nFin.\n", "corpus.txt")

    assert b"".join(page.body for page in read.pages) == text + b"Fin.\n"
    assert (len(read.pages), [failure.reason for failure in read.failures]) == (5, ["too-large"])


@pytest.mark.parametrize("seed", range(30))
def test_skimming_a_wet_file_gives_what_reading_it_whole_does(seed):
    rng = random.Random(seed)
    records = [record("", "software: x", "warcinfo")]
    for number in range(40):
        url = f"https://a.example/{'x' * rng.choice([0, 0, 0, 900])}/{number}"
        text = rng.randbytes(rng.choice([0, 50, 3000, 90_000])) + members(numbered(rng.random() < 0.02))
        records.append(conversion(url, text, rng.choice(["eng", "eng", "deu,eng", "fra", "eng,fra"])))
    # From some point on, a member may hold several records.
    cut = rng.randrange(len(records) + 10)

    skimmed = Read(members([*records[:cut], b"".join(records[cut : cut + 3]), *records[cut + 3 :]]))
    whole = Read(b"".join(records))

    assert (skimmed.pages, skimmed.failures) == (whole.pages, [])
    assert skimmed.parts[-1].cursor == whole.parts[-1].cursor == (41, 0)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_corpus_as_another_system_saved_it(encoding, line_end):
    texts = ["Le requêtage est lent.", "L’été, au cœur de la forêt."]
    data = "".join(json.dumps({"text": text}, ensure_ascii=False) + line_end for text in texts).encode(encoding)

    assert [page.body.decode() for page in Read(gzip.compress(data), "a.json.gz").pages] == texts
