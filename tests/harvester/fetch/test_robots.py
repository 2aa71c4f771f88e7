import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harvester.fetch.robots import LARGEST_ROBOTS, Robots

RULES = "User-agent: *\nDisallow: /privé\n"


def allows(rules, path):
    return Robots(rules.encode() if isinstance(rules, str) else rules).allows(f"http://example.org{path}")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_reads_the_file_however_it_was_saved(encoding, line_end):
    body = RULES.replace("\n", line_end).encode(encoding)
    assert not allows(body, "/priv%C3%A9/a")
    assert allows(body, "/public")


def test_a_latin_1_rule_also_forbids_the_latin_1_url():
    assert not allows(RULES.encode("latin-1"), "/priv%E9")


@pytest.mark.parametrize(
    ("rules", "allowed", "forbidden"),
    [
        ("User-agent: *\nDisallow: /a\nAllow: /a/b", "/a/b", "/a/c"),
        ("User-agent: *\nDisallow: /\nDisallow: /a\nAllow: /a", "/a", "/A"),
        ("User-agent: *\nDisallow: /*.php$", "/a.php?x", "/b/a.php"),
        ("User-agent: *\nDisallow: /%7Ea", "/a", "/~a"),
        ("User-agent: *\nDisallow: /a\n\nUser-agent: WebAffix/1.0\nDisallow: /b", "/a", "/b"),
        ("User-agent: web\nDisallow: /a\n\nUser-agent: *\nDisallow: /b", "/a", "/b"),
        (
            "User-agent: webaffix\nDisallow: /a\nUser-agent: x\nDisallow: /c\nUser-agent: webaffix\nDisallow: /b",
            "/c",
            "/b",
        ),
    ],
)
def test_matches_as_rfc_9309_says(rules, allowed, forbidden):
    assert allows(rules, allowed)
    assert not allows(rules, forbidden)


def test_reads_500_kib_and_never_half_a_rule():
    head = b"User-agent: *\n#".ljust(LARGEST_ROBOTS - 25, b"#") + b"\nDisallow: /a\nDisallow: /bcdef\n"
    assert not allows(head, "/a")
    assert allows(head, "/b")


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(
    st.lists(st.sampled_from([b"\nUser-agent: *", b"\nDisallow: ", b"\nCrawl-delay: ", b"nan"]) | st.binary(max_size=4))
)
def test_any_bytes_give_rules(pieces):
    robots = Robots(b"".join(pieces))
    assert robots.delay >= 0
    assert robots.allows("http://example.org/robots.txt")


def test_allowing_an_index_page_does_not_open_its_folder():
    robots = Robots(b"User-agent: *\nAllow: /index.html # the home page\nDisallow: /")

    assert [robots.allows(f"https://a.example{path}") for path in ("/", "/index.html")] == [False, True]
