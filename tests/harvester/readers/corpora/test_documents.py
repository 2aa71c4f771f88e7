from email.message import EmailMessage

import pytest

from harvester.errors import TaskError
from tests import scanning
from tests.corpora import Read, docx, pdf, zipped

OPENING = "Nous parlons ici depuis très longtemps de la"


def test_a_pdf_gives_whole_words_across_lines_and_pages():
    first = ["revue des mots", f"{OPENING} géolo-", "calisation, de cet arc-", "en-ciel et aussi du fameux requê-", "1"]
    second = ["revue des mots", "tage des données, qui dure encore.", "2"]

    ((text, day),) = Read(pdf(first, second), "a.pdf").dated

    assert " ".join(text.split()).startswith(
        f"{OPENING} géolocalisation, de cet arc-en-ciel et aussi du fameux requêtage des"
    )
    assert day == "2020-05-16"


@pytest.mark.parametrize(
    "cut",
    [" ", "\n", "\n\n", "\r\n\r\n12\r\n\r\n", "\n\n1. Une note qui\ncontinue ici.\n\n12\n\n\fUn titre courant\n\n"],
)
def test_text_that_came_out_of_a_pdf(cut):
    text = f"{OPENING} géolo-{cut}calisation et du requê-{cut}tage des données."

    assert scanning.words(text, "a.txt") - {"géolocalisation"} == {"requêtage"}
    assert "géolocalisation" in scanning.text(text, "a.txt")


@pytest.mark.parametrize(
    "text",
    [
        "Le pré- et le post-traitement.",
        "Un blablage- mais bon.",
        "Le soir- dîner chez moi.",
        "Le blablage- politique.",
        "Voir- https://a.example",
    ],
)
def test_a_hyphen_that_hangs_or_is_a_dash_joins_nothing(text):
    assert scanning.text(text, "a.txt") == text


def test_a_long_text_is_not_cut_inside_a_word():
    text = "Une phrase du corpus.\n" * 2272 + f"{OPENING} géolo-\n\n12\n\ncalisation.\n" + "Une autre.\n" * 20_000

    assert Read(text, "a.txt").texts[1].startswith(f"{OPENING} géolocalisation.")


def test_a_scanned_pdf_says_what_to_do():
    with pytest.raises(TaskError, match="run OCR"):
        Read(pdf(b"0 0 9 9 re f"), "a.pdf")


def test_docx_joins_its_runs_and_leaves_out_what_was_deleted():
    body = """<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr><w:r><w:t>Le re</w:t></w:r>
        <w:del><w:r><w:delText>k</w:delText></w:r></w:del><w:r><w:instrText>PAGE</w:instrText></w:r>
        <w:r><w:t>quê</w:t><w:softHyphen/><w:t>tage</w:t><w:tab/><w:t>dure.</w:t></w:r></w:p>"""

    read = Read(docx(body, "<w:p><w:t>Une note.</w:t></w:p>"), "a.docx")

    assert read.dated == [("Le requêtage dure.\nUne note.", "2020-05-16")]


def test_odt():
    note = "<text:note><text:note-citation>1</text:note-citation><text:p>Une note.</text:p></text:note>"
    content = f"<o><text:p>Le <text:span>re</text:span>quêtage{note}<text:s/>dure.</text:p></o>"
    files = {"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": content}

    read = Read(zipped(files | {"meta.xml": "<o><dc:date>2020-05-16T10:00:00.123456789</dc:date></o>"}), "a.odt")

    assert read.dated == [("Une note.\nLe requêtage dure.", "2020-05-16")]


def test_epub():
    item = '<item href="un%20deux.xhtml" media-type="application/xhtml+xml"/><item href="a.css" media-type="text/css"/>'
    files = {
        "META-INF/container.xml": '<container><rootfile full-path="OPS/a.opf"/></container>',
        "OPS/a.opf": f"<package><dc:date>2020-05-16</dc:date>{item}</package>",
        "OPS/un deux.xhtml": "<html><head><title/></head><body><p>Le requêtage dure.</p></body></html>",
    }

    assert Read(zipped(files), "a.epub").dated == [("Le requêtage dure.", "2020-05-16")]


def test_rtf():
    assert Read(r"{\rtf1\ansi{\fonttbl{\f0 Arial;}}Le requ\'eatage dure.\par}", "a.rtf").texts == ["Le requêtage dure."]


def test_an_mbox_of_three_encoded_mails():
    data = b""
    ways = [("base64", "utf-8", "plain"), ("quoted-printable", "latin-1", "plain"), ("8bit", "cp1252", "html")]
    for day, (encoding, charset, kind) in enumerate(ways, 1):
        mail = EmailMessage()
        mail["Date"] = f"{day} May 2020 10:00:00 +0200"
        mail.set_content(f"Le requêtage {day}.\nFrom Paris, à 10:30.", subtype=kind, charset=charset, cte=encoding)
        mail.add_attachment(b"\0\1", maintype="image", subtype="png")
        data += b"From a@b.example Sat May 16 10:00:00 2020\n" + mail.as_bytes() + b"\n"

    read = Read(data, "Inbox")

    assert read.dated == [(f"Le requêtage {day}.\nFrom Paris, à 10:30.", f"2020-05-0{day}") for day in (1, 2, 3)]


@pytest.mark.parametrize(
    "data",
    [
        "1\r\n00:00:01,000 --> 00:00:02,000\r\n<i>Le requêtage</i>\r\n\r\n"
        "2\r\n00:00:02,000 --> 00:00:03,000\r\n{\\an8}est lent.\r\n- Oui.\r\n",
        "WEBVTT\n\nNOTE rien\n\n00:01.000 --> 00:02.000 align:start\n \n<v Jean>Le<00:01.500><c> requêtage</c>\n\n"
        "fin\n00:02.000 --> 00:03.000\nLe requêtage\nest lent.\nOui.\n",
        "[Script Info]\nTitle: a\n[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,A,,0,0,0,,Le requêtage\\Nest lent.\n"
        "Dialogue: 0,0:00:02.00,0:00:03.00,A,,0,0,0,,{\\i1}Oui.\n",
    ],
)
def test_subtitles_give_each_sentence_once(data):
    assert Read(data.encode("cp1252"), "a.txt").texts == ["Le requêtage est lent.\nOui."]
