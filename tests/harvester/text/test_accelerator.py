"""With and without the C accelerator, a page gives the same result."""

import json
import random
import shutil
import sysconfig
from pathlib import Path

import pytest

from harvester.text import accelerator
from harvester.text.tags import Tags
from harvester.text.word_counts import counts_as_json
from tests.conftest import EXAMPLES
from tests.scanning import read

needs_it = pytest.mark.skipif(not accelerator.enabled, reason="the accelerator was not built")

MARKUP = [
    *(
        "<",
        ">",
        "</",
        "/>",
        "<p>",
        "</p>",
        "<a href=",
        "</a>",
        "<b>",
        "<BLOCKQUOTE ",
        "<x-y ",
        "=",
        '"',
        "'",
        " ",
        "\v",
    ),
    *("<!--", "-->", "--!>", "-", "<!", "<?", "<script>", "<SCRIPT ", "</script", "</script>", "<style>", "</style "),
    *("<textarea>", "</textarea>", "<pre>", "</pre>", "<code>", "</code>", "<svg/>", "<br>", " lang=en", "script"),
]
TEXT = [
    *(
        " le requêtage ",
        "requêter",
        "Requêtages",
        "auto-",
        "-là",
        "l’",
        "re",
        "tion",
        ".",
        ". ",
        "@",
        "7",
        "cœur",
        "😀",
    ),
    *("&amp;", "&#30;", "&#xD800;", "\0", "\x01", "\xad", "-\n", "\n", "\t", "\xa0", "Ã", "©", "\u0301", "ﬁ", "a" * 60),
]


def both_ways(monkeypatch, compute):
    results = []
    for enabled in (True, False):
        monkeypatch.setattr(accelerator, "enabled", enabled)
        results.append(compute())
    return results


def soup(seed, parts):
    rng = random.Random(seed)
    return "".join(rng.choices(parts, k=rng.randrange(40))).encode()


def test_it_is_built_where_there_is_a_compiler():
    compiler = (sysconfig.get_config_var("CC") or "-").split()[0]
    if not (shutil.which(compiler) and Path(sysconfig.get_path("include"), "Python.h").exists()):
        pytest.skip("no C compiler")
    assert accelerator.enabled


@needs_it
@pytest.mark.parametrize("is_xml", [False, True])
def test_the_tags_of_any_soup(monkeypatch, is_xml):
    def tags(page):
        found = Tags(page, is_xml=is_xml)
        return found.starts.tolist(), found.ends.tolist(), found.kinds.tolist()

    pages = [soup(seed, MARKUP) for seed in range(3000)]

    fast, plain = both_ways(monkeypatch, lambda: {page: tags(page) for page in pages})

    assert [page for page in pages if fast[page] != plain[page]] == []


@needs_it
@pytest.mark.parametrize("name", ["a.html", "a.txt"])
def test_the_findings_of_any_soup(monkeypatch, name):
    pages = [soup(seed, MARKUP + 4 * TEXT) for seed in range(400)]

    fast, plain = both_ways(monkeypatch, lambda: {page: read(page, name) for page in pages})

    assert [page for page in pages if fast[page] != plain[page]] == []
    assert sum(bool(one.findings and one.findings.verdicts) for one in fast.values()) > 50


@needs_it
def test_the_findings_of_the_examples(monkeypatch):
    paths = [path for path in EXAMPLES.rglob("*.*") if path.is_file()]

    fast, plain = both_ways(monkeypatch, lambda: [read(path.read_bytes(), path.name) for path in paths])

    assert fast == plain


@needs_it
@pytest.mark.parametrize("pages", [0, 1, 300])
def test_the_counts_of_words(monkeypatch, pages):
    rng = random.Random(pages)
    vocabularies = [
        " ".join("".join(rng.choices("aéœ-я", k=rng.randrange(8))) for _ in range(99)) for _ in range(pages)
    ]

    fast, plain = both_ways(monkeypatch, lambda: json.loads(counts_as_json(vocabularies)))

    assert fast == plain
    assert sum(fast.values()) == len(" ".join(vocabularies).split())
