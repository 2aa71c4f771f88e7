"""One article, saved in each of the usual ways, gives the same findings."""

import gzip
import plistlib
import textwrap
from email.message import EmailMessage

import pytest

from tests.scanning import findings, read, text, words

FIRST = "L’œuvre est longue : le requêtage de la base a déjà coûté très cher à toute l’équipe, cet été."
SECOND = "Il faudra donc requêter moins souvent, et garder en mémoire les réponses qui ne changent guère."
HTML = f"<p>{FIRST}</p>\n<p>{SECOND}</p>"
PLAIN = f"{FIRST}\n\n{SECOND}\n"


def mhtml(charset, transfer):
    message = EmailMessage()
    message["From"] = "<Saved by Blink>"
    message.set_content(HTML, subtype="html", charset=charset, cte=transfer)
    message.add_related(b"\x89PNG", "image", "png")
    message.add_related("<p>Le grelinage du cadre.</p>", subtype="html")
    return message.as_bytes(policy=message.policy.clone(linesep="\r\n"))


def wrapped(indent=""):
    return "\n\n".join(
        textwrap.fill(one, 40, initial_indent=indent, subsequent_indent=indent) for one in (FIRST, SECOND)
    )


WEB_ARCHIVE = {"WebMainResource": {"WebResourceData": HTML.encode(), "WebResourceMIMEType": "text/html"}}
WINDOWS = HTML.encode("cp1252")
SAVED = {
    "browser": ("a.htm", "", f"<!DOCTYPE html>\r\n<!-- saved from url=(0018)https://a.example/ -->\r\n<html>{HTML}"),
    "word processor": ("a.htm", "", HTML.replace("<p>", "<p class=MsoNormal>").replace("</p>", "<o:p></o:p></p>")),
    "no name": ("index.php?id=3", "", HTML),
    "HTML named as text": ("a.txt", "text/plain", f"<html>{HTML}"),
    "text served as HTML": ("a", "text/html", PLAIN),
    "XHTML": ("a.xhtml", "", f'<html><head><title/><script src="a.js"/></head>{HTML}</html>'),
    "gzip": ("a.html.gz", "", gzip.compress(HTML.encode())),
    "gzip twice": ("a", "", gzip.compress(gzip.compress(WINDOWS))),
    "gzip cut short": ("a.html.gz", "", gzip.compress(HTML.encode())[:-6]),
    "MHTML": ("a.mhtml", "", mhtml("utf-8", "quoted-printable")),
    "MHTML in base64": ("a.mht", "", mhtml("windows-1252", "base64")),
    "Safari": ("a.webarchive", "", plistlib.dumps(WEB_ARCHIVE, fmt=plistlib.FMT_BINARY)),
    "windows-1252 in a meta tag": ("a.html", "text/html", b'<meta charset="windows-1252">' + WINDOWS),
    "windows-1252 called Latin-1": ("a.html", "text/html; charset=ISO-8859-1", WINDOWS),
    "windows-1252 called UTF-8": ("a.html", "text/html; charset=utf-8", WINDOWS),
    "windows-1252 after a script": ("a.html", "", b"<script>" + b"var a = 1;" * 2000 + b"</script>" + WINDOWS),
    "windows-1252 tag soup": ("a.html", "", b"<div><kbd></div>" + WINDOWS),
    "UTF-8 called Latin-1": ("a.html", "text/html; charset=ISO-8859-1", '<meta charset="latin1">' + HTML),
    "unknown charset": ("a.html", "text/html; charset=x-martian", WINDOWS),
    **{
        f"{encoding} {name}": (name, "", body.replace("\n", "\r\n").encode(encoding))
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac-roman")
        for name, body in (("a.html", HTML), ("a.md", PLAIN), ("a.txt", wrapped()))
    },
    "a paragraph a line": ("a.txt", "", f"{FIRST}\n{SECOND}"),
    "old Macintosh lines": ("a.txt", "", wrapped().replace("\n", "\r")),
    "indented": ("a.txt", "", wrapped("    ")),
    "quoted in a mail": ("a.txt", "", wrapped("> > ")),
    "hyphenated": (
        "a.txt",
        "",
        wrapped().replace("requêtage de\n", "requê-\ntage de ").replace("requêter", "re-\nquêter"),
    ),
    "references in text": ("a.txt", "", PLAIN.replace("ê", "&ecirc;")),
}


@pytest.mark.parametrize("way", SAVED)
def test_the_way_of_saving_changes_nothing(way):
    name, content_type, body = SAVED[way]

    found = findings(body, name, content_type)

    assert [(one.sentence, one.relative_sentence) for one in found.cooccurrences] == [(FIRST, SECOND)]
    assert found.digest == findings(HTML).digest


def test_a_label_decides_between_code_pages():
    assert text(b'<meta charset="iso-8859-2"><p>\xbf\xf3\xb3\xe6</p>') == "żółć"


@pytest.mark.parametrize("used", ["*requêtage*", "**requêtage**", "_requêtage_", "[requêtage](/a)", "requêtage[^1]"])
def test_markdown_marks_are_no_part_of_a_word(used):
    assert words(f"Le {used} est lent.\n\n[^1]: Une note.", "a.md") == {"requêtage"}


@pytest.mark.parametrize(
    "silent",
    [
        "---\ntitle: le grelinage\n---",
        "+++\ntitle = 'le grelinage'\n+++",
        "```sh\nle grelinage\n```",
        "~~~\nle grelinage\n~~~",
        "    le grelinage",
        "Voir `le grelinage`.",
        '[Voir](/grelinage "le grelinage")',
        "[a]: https://a.example/grelinage",
        "<!-- le grelinage -->",
        "{% highlight sh %}\nle grelinage\n{% endhighlight %}",
        '{{< figure title="le grelinage" >}}',
        "!!! note\n    ```\n    le grelinage\n    ```",
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_markdown_that_is_not_prose(silent, line_end):
    assert words(f"{silent}\n\nLe requêtage est lent.".replace("\n", line_end), "a.md") == {"requêtage"}


@pytest.mark.parametrize(
    "prose", ['!!! note "Titre"\n    {}', "> {}", "- {}", "# {}", "| a |\n|---|\n| {} |", "---\n\n{}\n\n---\n"]
)
def test_markdown_that_is_prose(prose):
    assert words(prose.format("Le requêtage est lent."), "a.md") == {"requêtage"}


def test_markdown_is_known_without_its_name():
    assert words("# Titre\n\nLe _requêtage_ est lent.\n\n```\nle grelinage\n```", "notes", "text/plain") == {
        "requêtage"
    }


def test_the_lines_of_a_list_stay_apart():
    assert text("pain\nlait\nbeurre", "a.txt") == "pain\nlait\nbeurre"


def test_a_text_may_speak_of_tags():
    assert text("La balise <script> ouvre un <p>.", "a.txt") == "La balise <script> ouvre un <p>."


@pytest.mark.parametrize("body", [b"", b" \n", b"\xef\xbb\xbf", b"\xff\xfe", b"<html></html>", b"<"])
@pytest.mark.parametrize("name", ["a.html", "a.md", "a.txt"])
def test_an_empty_page_is_read(body, name):
    assert read(body, name, links=True).findings.observations == ()
