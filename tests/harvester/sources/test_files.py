import gzip
import os
import shutil

import pytest

from harvester.errors import HarvestError
from tests.conftest import EXAMPLES
from tests.corpora import pdf


def sentence(word):
    return f"Le {word} de la base est lent.".encode()


async def test_a_folder_is_read_whatever_its_pages_are_called(harvest, tmp_path):
    folder = tmp_path / "mirror"
    files = {
        "a.example/index.php?id=3": b"<html><p>" + sentence("requêtage"),
        "a.example/deep/note.md.gz": gzip.compress(sentence("rangeage")),
        os.fsdecode(b"b.example/caf\xe9.txt"): b"Hier, " + sentence("requêtage").lower(),
        "script.py": sentence("scriptage"),
        ".git/message": sentence("commitage"),
    }
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    (folder / "a.example" / "loop").symlink_to(folder)
    os.mkfifo(folder / "pipe")

    found = await harvest(folder)

    assert {row["word"]: row["sites"] for row in found.candidates} == {"requêtage": 2, "rangeage": 1}
    assert (found.counters["pages"], found.counters["skipped:not-text"]) == (3, 2)


async def test_a_bad_file_is_counted_and_the_others_are_read(harvest, tmp_path):
    folder = tmp_path / "pages"
    folder.mkdir()
    (folder / "big.html").write_bytes(b"<p>mot</p>" * 200)
    (folder / "image.html").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(100))
    (folder / "page.html").write_bytes(sentence("requêtage"))

    found = await harvest(folder, max_bytes=1000)

    assert found.words == {"requêtage"}
    assert sorted(failure.reason for failure in found.failures) == ["binary", "too-large"]


async def test_a_harvest_that_could_read_nothing_fails(harvest, tmp_path):
    (tmp_path / "paper.pdf").write_bytes(b"%PDF-1.7\n" + bytes(100))

    with pytest.raises(HarvestError, match=r"paper\.pdf"):
        await harvest(tmp_path / "paper.pdf")


async def test_max_pages_is_exact(harvest, tmp_path):
    folder = tmp_path / "pages"
    folder.mkdir()
    for number in range(200):
        (folder / f"{number}.txt").write_text(f"Voici la page {number}.")

    assert (await harvest(folder, max_pages=45, jobs=2)).counters["pages"] == 45


async def test_a_folders_json_is_read_if_it_is_a_feed_or_a_corpus(harvest, tmp_path):
    (folder := tmp_path / "saved").mkdir()
    feed = '{"version": "https://jsonfeed.org/version/1", "items": [{"id": "1", "content_text": "Le requêtage dure."}]}'
    (folder / "feed.json").write_text(feed)
    (folder / "corpus.json").write_text('{"text": "Le rangeage est fini."}\n')
    (folder / "package.json").write_text('{"name": "le crèvement du pneu"}')

    found = await harvest(folder)

    assert (found.words, found.failures, found.counters["skipped:not-text"]) == ({"requêtage", "rangeage"}, [], 1)


async def test_a_tar_archive_gives_what_its_folder_does(harvest, tmp_path):
    packed = shutil.make_archive(str(tmp_path / "pages"), "xztar", EXAMPLES.parent, "pages")

    folder, bundle = await harvest(EXAMPLES), await harvest(packed, db=tmp_path / "tar.db")

    def counts(found):
        return [(row["word"], row["score"], row["pages"], row["sites"]) for row in found.candidates]

    assert (counts(bundle), bundle.pairs) == (counts(folder), folder.pairs)
    assert bundle.counters["pages"] == folder.counters["pages"]


def test_a_table_in_a_folder_gives_dated_quotations_and_the_run_names_its_fields(cli):
    (folder := cli.folder / "corpus").mkdir()
    (folder / "a.csv").write_text(
        "id,created_at,user,text\n7,16/05/2020,jean,Le requêtage de la base est lent.\n", "utf-8"
    )

    run = cli("harvest", folder, "--jobs", 1)

    (word,) = cli.rows("export", "candidates")
    assert "a.csv: text from 'text', date from 'created_at'." in run.stderr
    assert (word["context"], word["first_seen"][:10]) == ("Le requêtage de la base est lent.", "2020-05-16")


def test_a_folder_of_which_no_file_can_be_read_fails_and_names_the_formats(cli):
    (folder := cli.folder / "corpus").mkdir()
    (folder / "a.doc").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(99))
    (folder / "b.png").write_bytes(b"\x89PNG")

    run = cli("harvest", folder, "--jobs", 1)

    assert run.returncode == 1
    assert "save it as DOCX" in run.stderr
    assert "1 .png" in run.stderr


async def test_a_script_with_a_query_in_its_name_is_not_prose(harvest, tmp_path):
    (folder := tmp_path / "mirror").mkdir()
    for name in ("galerie.js?ver=4.9.8", "style.css@ver=2", "a.js%3Fv=1"):
        (folder / name).write_bytes(sentence("scriptage"))
    (folder / "voir.php?fichier=a.js").write_bytes(sentence("requêtage"))

    assert (await harvest(folder)).words == {"requêtage"}


async def test_a_huge_file_of_messages_drops_nothing_and_joins_no_distant_ones(harvest, tmp_path):
    messages = [f"Le requêtage {number} dure." for number in range(21_000)]
    messages = ["Le rangeage de la base est lent.", *messages, "Il faut ranger la base."]
    (tmp_path / "a.txt").write_text("\n".join(messages), "utf-8")

    found = await harvest(tmp_path / "a.txt")

    assert {row["word"]: row["occurrences"] for row in found.candidates} == {"requêtage": 21_000, "rangeage": 1}
    assert (found.pairs, found.counters["dropped:occurrences"]) == (set(), 0)


async def test_a_document_named_by_its_url_is_downloaded(harvest, site):
    site.reply("/a.pdf", pdf(["Le requêtage de la base est lent."]))

    assert (await harvest(site.url("/a.pdf"))).words == {"requêtage"}
