"""Pages that break parsers. Each is large enough for a quadratic reader to run into the test's time limit."""

import gzip
import random

import pytest

from tests.scanning import read, words

SENTENCE = "<p>Le requêtage est lent.</p>"
MIME = "MIME-Version: 1.0\nContent-Type: "

READ = {
    "nested elements": lambda: "<div>" * 5000 + SENTENCE,
    "a long table with no end tag": lambda: (
        "<table>" + "<tr><td><font size=2>a<td><span>b</td>" * 20_000 + "</table>" + SENTENCE
    ),
    "a script full of comparisons": lambda: "<script>" + "if(i<n)i++;" * 50_000 + "</script>" + SENTENCE,
    "a large drawing": lambda: "<svg>" + "<path d='M0'/>" * 50_000 + "</svg>" + SENTENCE,
    "no space": lambda: SENTENCE + "age" * 300_000,
    "hyphens": lambda: SENTENCE + "age-" * 200_000,
    "open comments": lambda: SENTENCE + "<!--" * 200_000,
    "open quotes": lambda: SENTENCE + '<a b="' * 200_000,
    "scripts that write scripts": lambda: SENTENCE + "<script>" + "<!--<script " * 100_000,
    "long number": lambda: SENTENCE + "&#" + "9" * 100_000 + ";",
    "pile of accents": lambda: SENTENCE + "e" + "\u0301\u0316" * 300_000,
    "MIME parameters": lambda: MIME + "text/html" + '; a="b;' * 200_000 + "\n\n" + SENTENCE,
}

REFUSED = {
    "20 MB with no space": ("too-large", lambda: "<p>" + "a" * 20_000_000),
    "millions of tags": ("too-large", lambda: "<b>" * 2_000_000),
    "nested tag soup": ("too-deep", lambda: SENTENCE + "<div>" * 300_000 + "<code>"),
    "nesting that is closed": ("too-deep", lambda: "<div>" * 100_000 + SENTENCE + "</div>" * 100_000),
    "nesting behind end tags that close nothing": ("too-deep", lambda: "<span><div></span>" * 100_000),
    "nesting of elements that only look empty": ("too-deep", lambda: "<DIV/>" * 100_000),
    "nested inline elements": ("too-deep", lambda: "<span lang=fr>" * 100_000 + SENTENCE),
    "formatting to copy": ("too-deep", lambda: "".join(f'<p><b id={n} title="{"x" * 3000}">' for n in range(600))),
    "attributes": ("too-large", lambda: "<a " + " ".join(f"a{n}=1" for n in range(300_000)) + ">"),
    "gzip bomb": ("too-large", lambda: gzip.compress(bytes(1 << 20)) * 1000),
    "MIME parts": ("too-large", lambda: MIME + "multipart/mixed; boundary=b\n\n" + "--b\n\n" * 100_000),
    "MIME in MIME": ("too-deep", lambda: (MIME + "message/rfc822\n\n") * 2000),
    "broken gzip": ("damaged", lambda: b"\x1f\x8b\x08" + b"\xff" * 50),
    "PDF": ("binary", lambda: "\n%PDF-1.7\n" + SENTENCE),
    "PNG": ("binary", lambda: b"\x89PNG\r\n\x1a\n"),
    "JPEG": ("binary", lambda: b"\xff\xd8\xff\xe0"),
    "WebP": ("binary", lambda: b"RIFF\x24\0\0\0WEBPVP8 \x18\0\0\0"),
    "unknown format": ("binary", lambda: random.Random(1).randbytes(5000)),
    "property list": ("binary", lambda: b"bplist00 and nothing"),
}


@pytest.mark.parametrize("case", READ)
def test_a_pathological_page_is_read(case):
    assert words(READ[case](), links=True) == {"requêtage"}


@pytest.mark.parametrize("case", REFUSED)
def test_what_cannot_be_read_has_a_reason(case):
    reason, body = REFUSED[case]

    reading = read(body(), content_type="text/html")

    assert (reading.failure.reason, reading.findings) == (reason, None)
    assert reading.failure.detail


@pytest.mark.parametrize("unit", ["[", "*a **b ", "{{< ", "{% ", "\n!!! a", "[a]("])
def test_pathological_markdown_is_read(unit):
    assert words("Le requêtage est lent.\n\n" + unit * 50_000, "a.md") == {"requêtage"}


@pytest.mark.parametrize("content_type", ["application/json", "text/css", "application/ld+json", "text/javascript"])
def test_code_is_not_prose(content_type):
    assert read('{"a": "le requêtage"}', content_type=content_type).failure.reason == "not-prose"
