import pytest

from harvester.readers.page import Links
from tests.scanning import findings, read


def test_lists_what_a_crawler_can_follow():
    html = """<html><base href="/blog/"><link rel="canonical" href="/a"><link rel="stylesheet" href="/a.css">
    <LINK REL="Alternate" TYPE="application/rss+xml" HREF="/feed"><meta http-equiv="Refresh" content="0; URL='/new'">
    <A HREF=b>b</A><a title="1 > 0" href=' c?d=1&amp;e=2&copy=3 '>c</a><a href="b">b</a><a name="top"></a><a href>
    <a rel="ugc,NoFollow" href="/spam">s</a><map><area href="/map"></map><frame src="/frame">
    <iframe src="/inner"><a href="/fallback"></a></iframe><pre><a href="/été">f</a></pre>
    <!-- <a href="/comment"> --><script>'<a href="/script">'</script>"""

    assert read(html, links=True).links == Links(
        "/blog/", ("/new", "b", "c?d=1&e=2&copy=3", "/été", "/map", "/inner"), ("/feed",), "/a"
    )


def test_links_of_a_legacy_page_whose_text_is_ascii():
    assert read('<a href="/été">ici</a>'.encode("cp1252"), links=True).links.pages == ("/été",)


def test_links_of_markdown():
    assert read("Voir [la suite](b.md).", "a.md", links=True).links.pages == ("b.md",)


def test_gives_the_meta_tags_meant_for_robots():
    html = (
        '<meta name="ROBOTS" content="NoFollow"><meta content=1 name=tdm-reservation><meta name="author" content="a">'
    )

    assert read(html, links=True).meta == (("robots", "nofollow"), ("tdm-reservation", "1"))


@pytest.mark.parametrize(
    ("name", "head", "date"),
    [
        (
            "a.html",
            '<meta property="article:published_time" content="2019-05-02T10:00:00+02:00">',
            "2019-05-02T08:00:00Z",
        ),
        ("a.html", '<meta name="date" content="Thu, 02 May 2019 08:00:00 GMT">', "2019-05-02T08:00:00Z"),
        ("a.html", '<script>{"datePublished": "2019-05-02"}</script>', "2019-05-02T00:00:00Z"),
        ("a.html", "<time datetime=2019-05-02>hier</time>", "2019-05-02T00:00:00Z"),
        ("a.md", "---\ndate: 2019-05-02\n---\n", "2019-05-02T00:00:00Z"),
        ("a.html", '<time datetime="2019-05-02"></time><time datetime="2020-01-01"></time>', None),
        ("a.html", '<meta property="article:modified_time" content="2019-05-02">', None),
        *(
            ("a.html", f'<meta name="date" content="{day}">', None)
            for day in ("1970-01-01", "2099-01-01", "2019-13-45")
        ),
    ],
)
def test_the_date_of_publication(name, head, date):
    assert findings(f"{head}<p>Le requêtage est lent.</p>", name).published == date


def test_a_date_in_another_encoding_than_the_text():
    html = '<script>{"datePublished": "2 février 2019"}</script><p>Le grelinage est lent.</p>'

    assert findings(html.encode("cp1252")).published == "2019-02-02T00:00:00Z"


def test_a_frameset_leads_to_its_frames():
    assert read('<html><frameset><frame src="/menu"></frameset>', links=True).links.pages == ("/menu",)
