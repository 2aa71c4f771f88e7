"""The fast scan agrees with the plain one."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.reference import PlainProse, differences
from harvester.text.prose import read_prose
from tests.conftest import EXAMPLES
from tests.scanning import page, read, scanner

WORDS = """
le la un de des et est il faut nous l' l’ qu’il lent grand ménage présentation the of with cœur слово 字 😀 2024 M.
requêtage requêtages Requêtage REQUÊTAGE requêtage-là auto-requêtage requêter requêtons Requêtez-les re quêtage
grelinage greliner désimperméabilisation désimperméabiliser requê&shy;tage requ&ecirc;tage requ&amp;ecirc;tage
reque\u0302tage requÃªtage modiﬁcation pr\ufffdsentation a.example/requêtage
"""
BETWEEN = [" "] * 12 + ["", "", "-", ". ", ", ", "\n", "\r\n\t", "&nbsp;", " > ", " < ", " &lt;b&gt; ", " & ", "\u200b"]
ATTRIBUTES = [""] * 6 + [' lang="en"', " LANG=fr", ' class="a b"', " title='a > b'", ' title="<p>"', " hidden"]
EMPTY = ["<br>", "<BR />", '<img alt="a>b">', "<wbr>", "<!-- <p> -->", "<script>a<b; '</p>'</script>", "<svg>a</svg>"]
INLINE = ["b", "em", "span", "code", "KBD", "sup", "x-card", "small"]
BLOCKS = [("div", "div"), ("blockquote", "h2"), ("ul", "li"), ("dl", "dd"), ("section", "pre"), ("article", "div")]


def line(draw, depth):
    def part():
        if draw.random() < 0.1:
            return draw.choice(EMPTY)
        if depth and draw.random() < 0.2:
            name = draw.choice(INLINE)
            return f"<{name}{draw.choice(ATTRIBUTES)}>{line(draw, depth - 1)}</{name}>"
        return draw.choice(WORDS.split()) + draw.choice(BETWEEN)

    return "".join(part() for _ in range(draw.randrange(9)))


def blocks(draw, depth):
    def part():
        if not depth or draw.random() < 0.5:
            return draw.choice(["{}", "{}", '<a href="/">{}</a>']).format(line(draw, 2))
        outer, inner = draw.choice(BLOCKS)
        return f"<{outer}{draw.choice(ATTRIBUTES)}><{inner}>{blocks(draw, depth - 1)}</{inner}></{outer}>"

    return "".join(part() for _ in range(draw.randrange(1, 6)))


def test_on_generated_pages():
    confirmed = 0
    for seed in range(150):
        generated = page(f"<!doctype html><body>{blocks(random.Random(seed), 3)}")
        fast, plain = read_prose(generated, scanner().lexicon), PlainProse(generated, scanner().lexicon)

        assert fast.text == plain.text, seed
        assert [fast.hit(*span) for span in plain.words] == [plain.hit(*span) for span in plain.words], seed
        assert differences(scanner(), generated) == {}, seed
        confirmed += bool(scanner().read(generated).findings.evidence)
    assert confirmed > 50


def test_on_the_example_pages():
    pages = [page(path.read_bytes(), path.name) for path in EXAMPLES.rglob("*.*") if path.is_file()]

    assert [differences(scanner(), one) for one in pages] == [{}] * 24


SOUP = [
    *("<", ">", "</", "<p>", "<a href=", '"', "'", "<!--", "-->", "<script>", "</script", "<pre>", "</pre>", "<code>"),
    *("</code>", "<svg/>", "<table>", "<td>", "<template>", " lang=en", "<![CDATA[", "<?xml ", "&", "&#30;", "&#0;"),
    *("&#xD800;", "&amp;#31;", "\0", "\x1e", "\x1f", "\xad", "-\n", "\n", "Ã", "©", "\u0301", " le requêtage ", "```"),
]


@pytest.mark.parametrize("name", ["a.html", "a.xhtml", "a.md", "a.txt"])
@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.sampled_from([one.encode() for one in SOUP]) | st.binary(max_size=2), max_size=25))
def test_any_soup_is_read_or_refused(name, parts):
    reading = read(b"".join(parts), name, links=True)

    assert reading.failure or all(one.context[one.start :].startswith(one.form) for one in reading.findings.occurrences)
