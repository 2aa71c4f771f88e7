import re
from urllib.parse import urljoin

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harvester.fetch.urls import LONGEST_URL, lane_of, normalise, normalise_all, origin_of, resolve
from harvester.settings.stored import redacted

BASE = "http://example.org/a/b?q=1"
PIECES = [*"/.?#%:@&=;\\ \t\n\0é[]~-+,", "..", "//", "a", "B", "1", "%2e", "%2F", "%e9", "\udce9", "\ud800"]
PIECES += ["http://", "https://", "http:", "example.org", ":80", "utm_source=x", ";jsessionid=1", "0x7f", "[::1]"]
LINKS = st.lists(st.sampled_from(PIECES), max_size=9).map("".join)
seeded = settings(derandomize=True, max_examples=250, deadline=None, database=None)


@pytest.mark.parametrize(
    ("link", "url"),
    [
        ("HTTP://Example.ORG:80", "http://example.org/"),
        ("https://example.org.:443/#haut", "https://example.org/"),
        ("//example.com/x", "http://example.com/x"),
        ("../../c/./d/..", "http://example.org/c/"),
        ("/%2e%2e/c", "http://example.org/c"),
        ("c//d", "http://example.org/a/c//d"),
        ("?page=2", "http://example.org/a/b?page=2"),
        ("", BASE),
        ("http:c", "http://example.org/a/c"),
        (" \t/c\n/d ", "http://example.org/c/d"),
        ("\\c\\d", "http://example.org/c/d"),
        ("/c\x01d", "http://example.org/c%01d"),
        ("/été 100%", "http://example.org/%C3%A9t%C3%A9%20100%25"),
        ("/%c3%a9%7e", "http://example.org/%C3%A9~"),
        ("/caf\udce9", "http://example.org/caf%E9"),
        ("/a%26b&c", "http://example.org/a%26b&c"),
        ("http://été.example/", "http://xn--t-9fab.example/"),
        ("http://me:secret@example.com/", "http://example.com/"),
        ("http://0x7f.1/", "http://127.0.0.1/"),
        ("http://2130706433/", "http://127.0.0.1/"),
        ("http://[0:0::1]:8080", "http://[::1]:8080/"),
        ("/c?utm_source=x&id=3&fbclid=y&PHPSESSID=z", "http://example.org/c?id=3"),
        ("/c;jsessionid=AB12?sid=0a1b2c3d", "http://example.org/c"),
        ("/c?sid=42&session=2024", "http://example.org/c?sid=42&session=2024"),
    ],
)
def test_gives_each_url_one_spelling(link, url):
    assert normalise(link, BASE) == url
    assert normalise_all([link], BASE) == [url]


@pytest.mark.parametrize(
    "link",
    [
        *("http://", "http://[", "http://a b/", "http://a:99999/", "http://a..b/", "http://1.2.3.4.5/"),
        *("mailto:me@example.org", "javascript:void(0)", "file:///notes.txt", "ftp://example.org/", "data:,x"),
        pytest.param("/" + "a" * LONGEST_URL, id="long"),
    ],
)
def test_refuses_what_is_no_http_url(link):
    assert normalise(link, BASE) is None
    assert normalise_all([link], BASE) == []


@seeded
@given(LINKS)
def test_a_normalised_url_is_fit_to_send_and_stays_as_it_is(link):
    if url := normalise(link, BASE):
        assert re.fullmatch(r"https?://[^/@]+/[!-\"$-~]*", url)
        assert normalise(url) == resolve(url) == url
        assert origin_of(url).endswith(f"://{lane_of(url)}")


@seeded
@given(LINKS, st.sampled_from([BASE, "https://example.org/", "http://example.org/a/?to=/", "http://a.org/;sid=1/"]))
def test_the_quick_way_through_a_pages_links_gives_the_same_urls(link, base):
    assert normalise_all([link], base) == list(filter(None, [normalise(link, base)]))


@seeded
@given(st.lists(st.sampled_from(["a", "b.html", ".", ".."]), max_size=6), st.sampled_from(["", "/"]))
def test_joins_paths_as_the_standard_library_does(segments, root):
    link = root + "/".join(segments)
    assert resolve(link, BASE) == urljoin(BASE, link)


@pytest.mark.parametrize("password", ["secret", "se@cret", "se/cret", "se#c?ret"])
def test_a_password_is_redacted_even_if_it_was_not_escaped(password):
    assert redacted(f"https://me:{password}@example.org:8/a") == "https://example.org:8/a"
