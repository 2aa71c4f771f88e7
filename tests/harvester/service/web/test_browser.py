import csv
import shutil

import pytest

from tests.serving import PATIENCE, Daemon, article, feed

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
# No name resolves, so the browser stays on loopback whatever it would like to do.
FLAGS = [
    "--disable-background-networking",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


@pytest.fixture
def page():
    with (
        playwright.sync_playwright() as driver,
        driver.chromium.launch(executable_path=CHROMIUM, args=FLAGS) as browser,
    ):
        expect.set_options(timeout=1000 * PATIENCE)
        opened = browser.new_page()
        opened.set_default_timeout(1000 * PATIENCE)
        yield opened


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_harvest_review_by_keyboard_export_and_restart(cli, site, page):
    site.reply("/", "".join(map(article, ["requêt", "flout", "surlign", "géocod"])))
    (cli.folder / "webaffix.toml").write_text("jobs = 1\ndelay = 0\nallow_private = true\ntoken = 'open-sesame'")
    complaints, asked = [], []
    page.on("pageerror", lambda error: complaints.append(error.message))
    page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
    page.on("request", lambda request: asked.append(request.url))
    verdicts = page.locator(".verdict")

    with Daemon(cli, "--config", "webaffix.toml") as daemon:
        page.goto(daemon.url)
        page.get_by_label("Token").fill("open-sesame")
        press(page, "Enter")
        page.get_by_role("link", name="Overview").click()
        page.get_by_label("Sources").fill(site.url("/"))
        page.get_by_role("button", name="Start").press("Enter")
        expect(page.locator(".session .badge")).to_have_text("done")
        page.get_by_role("link", name="Review 4 pairs").press("Enter")
        expect(page.locator(".row").first).to_be_focused()
        words = page.locator(".word").all_inner_texts()

        press(page, "x", "j", "x", "f")
        expect(verdicts).to_have_text(["foreign", "foreign", "", ""])
        press(page, "u")
        expect(verdicts).to_have_text(["", "", "", ""])
        press(page, "a", "t", "b", *"coder", "Enter")
        expect(verdicts).to_have_text(["accepted", "typo", "wrong link: ← coder", ""])

        press(page, "3")
        expect(page.locator(".word")).to_have_text([words[1]])
        page.goto(f"{daemon.url}/review?state=accepted")
        page.get_by_text("Download").click()
        with page.expect_download() as download:
            page.get_by_role("link", name="CSV").first.press("Enter")
        exported = [line.split(",")[:2] for line in download.value.path().read_text().splitlines()[1:]]
        assert exported == [[words[2], "coder"], [words[0], words[0].replace("age", "er")]]
        assert all(url.startswith(daemon.url) for url in asked)
        assert complaints == []

    with Daemon(cli, "--config", "webaffix.toml") as daemon:
        page.goto(f"{daemon.url}/review?state=accepted")
        expect(page.locator(".word")).to_have_text([words[2], words[0]])


def test_a_key_decides_only_the_row_that_the_reviewer_sees(cli, page):
    (cli.folder / "page.html").write_text("".join(map(article, ["requêt", "flout", "surlign", "géocod"])))
    cli("harvest", "page.html")
    rows, verdicts, said = page.locator(".row"), page.locator(".verdict"), page.locator("#said")
    page.set_viewport_size({"width": 400, "height": 420})

    with Daemon(cli) as daemon:
        page.goto(f"{daemon.url}/review?state=kept")
        expect(rows.first).to_be_focused()
        press(page, "j", "j", "o")
        expect(page.locator(".headword")).to_be_visible()
        page.go_back()
        expect(page.locator(".row:nth-child(3).current")).to_be_in_viewport()
        page.reload()
        expect(rows.nth(2)).to_be_focused()

        press(page, "j", "a", "t")
        expect(verdicts).to_have_text(["", "", "", "accepted"])
        page.evaluate("scrollTo(0, 0)")
        press(page, "j", "f")
        expect(said).to_contain_text("off screen")
        expect(rows.last).to_be_in_viewport()
        page.reload()
        expect(verdicts).to_have_text(["", "", "", "accepted"])


def test_a_lexicographers_morning(cli, site, page):
    site.reply("/", '<html><head><link rel="alternate" type="application/rss+xml" href="/rss"></head></html>')
    site.reply("/rss", feed("/1"))
    site.reply("/1", article("requêt"))
    site.reply("/2", article("flout") + "<p>Un bon floutage protège les passants que la caméra a filmés.</p>")
    complaints = []
    page.on("pageerror", lambda error: complaints.append(error.message))

    def run_now():
        page.get_by_role("link", name="Watches").click()
        page.get_by_role("button", name="Run now").click()
        page.get_by_role("link", name="New words", exact=True).click()

    with Daemon(cli, "--allow-private") as daemon:
        page.goto(daemon.url)
        page.get_by_role("link", name="Add a watch").click()
        page.get_by_label("Name", exact=True).fill("Presse d'hier")
        page.get_by_label("Sources").fill(site.url("/"))
        page.get_by_text("More options").click()
        page.get_by_label("Pause, in seconds").fill("0")
        page.get_by_role("button", name="Add the watch").click()
        expect(page.locator(".watch .badge")).to_have_text("ok")
        expect(page.locator(".watch")).to_contain_text("read through its feed")
        page.get_by_role("link", name="New words", exact=True).click()
        expect(page.locator(".word")).to_have_text(["requêtage"])
        page.get_by_role("button", name="Mark as seen").click()
        expect(page.locator("h1")).to_have_text("Nothing new since your last visit")

        site.reply("/rss", feed("/2", "/1"))
        run_now()
        expect(page.locator("#notices a, .fresh")).to_be_visible()
        page.reload()
        expect(page.locator("h1")).to_have_text("1 new word since your last visit")
        page.get_by_text("Your name").click()
        page.get_by_label("Sign my decisions as").fill("Hélène")
        press(page, "Enter")
        page.get_by_role("link", name="floutage").click()
        page.get_by_label("Note").fill("Vu à la télé")
        page.locator(".concordance li", has_text="caméra").get_by_role("radio").check()
        page.get_by_role("button", name="Save the entry").click()
        expect(page.locator(".history")).to_contain_text("Hélène")
        press(page, "e")
        expect(page.locator(".verdict").first).to_have_text("not new")

        page.get_by_role("link", name="New words", exact=True).click()
        page.get_by_text("Download").click()
        with page.expect_download() as download:
            page.get_by_role("link", name="CSV").first.click()
        saved = download.value.path().read_text(encoding="utf-8")
        (row,) = csv.DictReader(saved.removeprefix("\ufeff").splitlines())
        assert saved.startswith("\ufeff")
        assert [row[name] for name in ("word", "note", "reviewer", "decision", "date", "source")] == [
            *("floutage", "Vu à la télé", "Hélène", "accepted: not-new", "2024-03-05", site.url("/2"))
        ]
        assert row["sentence"].startswith("Un bon floutage")

        site.reply("/rss", "<html><body><h1>Ce domaine est à vendre</h1></body></html>")
        run_now()
        page.get_by_role("link", name="is failing").click()
        expect(page.locator(".feeds .problem")).to_contain_text("a page where a feed is expected")
        assert complaints == []
