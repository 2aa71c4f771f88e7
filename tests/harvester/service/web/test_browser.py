import shutil

import pytest

from tests.serving import PATIENCE, Daemon, article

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
        with page.expect_download() as download:
            page.get_by_role("link", name="CSV").press("Enter")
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
