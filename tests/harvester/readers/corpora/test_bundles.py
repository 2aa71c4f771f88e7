import json
import random
from contextlib import suppress

import pytest

from harvester.errors import TaskError
from harvester.readers.corpora import zips
from tests.corpora import PACKINGS, Read, docx, parquet, pdf, tarred, xlsx, zipped

TEXT = "Le requêtage est lent."
FILES = {
    "a.csv": f"id,text\n1,{TEXT}\n".encode(),
    "a.json": json.dumps([{"text": TEXT}]).encode(),
    "a.jsonl": json.dumps({"text": TEXT}).encode(),
    "a.xlsx": xlsx([["text"], [TEXT]]),
    "a.parquet": parquet([{"text": TEXT}]),
    "a.xml": f"<TEI><text><p>{TEXT}</p></text></TEI>".encode(),
    "a.conllu": f"# text = {TEXT}\n1\tLe\n".encode(),
    "a.vrt": "<s>\nLe\nrequêtage\nest\nlent\n.\n</s>\n".encode(),
    "a.pdf": pdf([TEXT]),
    "a.docx": docx(f"<w:p><w:t>{TEXT}</w:t></w:p>"),
    "a.mbox": f"From a Sat May 16 10:00:00 2020\nTo: b\n\n{TEXT}\n".encode(),
    "a.srt": f"1\n00:00:01,000 --> 00:00:02,000\n{TEXT}\n".encode(),
    "a.html": f"<p>{TEXT}</p>".encode(),
}


@pytest.mark.parametrize("packing", PACKINGS)
def test_every_format_compressed(packing):
    for name, data in FILES.items():
        assert (name, Read(PACKINGS[packing](data), f"{name}.{packing}".removesuffix(".plain")).texts) == (name, [TEXT])


@pytest.mark.parametrize("bundle", [zipped, tarred])
def test_every_format_in_a_bundle_and_from_any_cursor(bundle):
    long = ("id,text\n" + f"1,{TEXT}\n" * 5).encode() + b"\n" * 100_000
    files = FILES | {"long.csv": long, "inner.zip": zipped(FILES), "a.doc": b"\xd0\xcf\x11\xe0\0", "a.png": b""}
    data = bundle(files)

    whole = Read(data, "bundle", careful=100)

    assert (whole.texts, whole.skipped) == ([TEXT] * (2 * len(FILES) + 5), {"not-text .png": 1})
    assert [(one.location, one.reason) for one in whole.failures] == [("file:///bundle/a.doc", "unsupported-format")]
    assert whole.parts[-1].cursor == (len(files), 0)
    urls = [page.url for page in whole.pages]
    suspects = [part.suspect for part in whole.parts if part.suspect and part.suspect.url in urls]
    for done, suspect in list(enumerate(suspects, 1))[::3]:
        assert [page.url for page in Read(data, "bundle", start=suspect.end).pages] == urls[done:]


LAUGHS = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 4}">' for level in range(20))
PAST_A_LIMIT = {
    "swollen.zip": lambda: zipped({"a.txt": bytes(40 << 20)}),
    "swollen.docx": lambda: docx(" " * (40 << 20)),
    "deep.xml": lambda: "<a>" * 100_000,
    "laughs.xml": lambda: f'<!DOCTYPE a [<!ENTITY e0 "ha ha ha ha">{LAUGHS}]><a>&e20;</a>',
    "tag.xml": lambda: '<a b="' + "c " * 6_000_000,
    "deep.json": lambda: "[" * 100_000,
    "swollen.pdf": lambda: pdf(b" " * (11 << 20)),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_a_file_past_a_limit_is_refused(name):
    with pytest.raises(TaskError, match=r"too-(large|deep)"):
        Read(PAST_A_LIMIT[name](), name)


def test_archives_within_archives_have_a_limit():
    data = FILES["a.csv"]
    for name in ("a.csv", "b.zip", "c.zip", "d.zip"):
        data = zipped({name: data})

    assert [failure.reason for failure in Read(data, "e.zip").failures] == ["too-deep"]


def test_a_zip_of_too_many_files_is_refused_before_they_are_listed(monkeypatch):
    monkeypatch.setattr("zipfile.ZIP_FILECOUNT_LIMIT", 2)
    monkeypatch.setattr(zips, "MAX_FILES", 5)

    with pytest.raises(TaskError, match="more than 5 files"):
        Read(zipped(FILES), "a.zip")


@pytest.mark.parametrize("name", FILES)
def test_random_damage_is_read_or_refused_and_never_a_crash(name):
    rng, outcomes = random.Random(name), 0
    for _ in range(40):
        data = bytearray(FILES[name])
        at = rng.randrange(len(data))
        data[at : at + rng.choice([0, 1, 5, len(data)])] = rng.randbytes(rng.randrange(4))
        with suppress(TaskError):
            outcomes += len(Read(bytes(data), name).pages) <= 2
            continue
        outcomes += 1

    assert outcomes == 40
