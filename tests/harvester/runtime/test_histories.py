"""Whatever was done to a database, it exports what one fresh run does on the same pages with the same options."""

import random
import time

import pytest

from harvester.runtime import revision
from storage.facts.forget import Origin
from tests.exports import archive, dated, exports

SITES = ("a.example", "b.example", "c.example")
SENTENCES = [
    *(
        f"Le {stem}age {how}."
        for stem in ("requêt", "flout", "grelin", "zapp")
        for how in ("est lent", "a pris du temps")
    ),
    *(f"Il faut {stem}er moins souvent." for stem in ("requêt", "flout", "grelin", "prioris")),
    "Les requêtages sont lents, dit le gouvernement.",
    "On lance <code>floutage</code> puis <code>zapper</code> à la main.",
    "Il habite à Grelinage depuis un an.",
    "This is the statement that you have to sign.",
    "Merci pour cette informtion, elle vaut une information.",
    "La priorisation des tâches est une ubérisation du travail.",
    "Hier encore nous requêtions la base.",
]
FILES = {
    "known": "requêtage\nubérisation\n",
    "lexicon": "requêter,.V:W\nrequêté,requêter.V:Kms\nfloutage,.N:ms\ntable,.N:fs\n",
    "pairs": "greliner\tgrelinage\nprioriser\tpriorisation\n",
}
FILTERS = ("all", "none", "paper", "no-code", "no-case,no-typo")


class History:
    def __init__(self, seed, cli, harvest):
        self.random = random.Random(seed)
        self.cli, self.harvest, self.db = cli, harvest, cli.folder / "webaffix.db"
        self.read = []
        self.options = {}
        self.steps = []
        for name, text in FILES.items():
            (cli.folder / name).write_text(text, encoding="utf-8")

    def some_pages(self):
        """Few URLs and few sentences, so that versions and copies abound."""
        for _ in range(self.random.randint(1, 6)):
            html = "".join(f"<p>{one}</p>" for one in self.random.sample(SENTENCES, self.random.randint(1, 6)))
            day = self.random.choice([None, "2011-01-01", "2015-01-01"])
            yield f"https://{self.random.choice(SITES)}/{self.random.randint(1, 3)}", dated(day, html) if day else html

    def some_options(self):
        files = {name: str(self.cli.folder / name) for name in FILES if self.random.random() < 0.3}
        return files | {"filters": self.random.choice(FILTERS)}

    async def read_pages(self, *, killed=False):
        pages = [*self.some_pages(), *self.random.sample(self.read, min(2, len(self.read)))]
        source, self.options = archive(self.cli.folder / f"{len(self.steps)}.warc", pages), self.some_options()
        if killed:
            self.kill("harvest", source, *self.flags(self.options))
        await self.harvest(source, **self.options)
        self.read += pages

    async def rejudge(self, *, killed=False):
        changes = self.some_options()
        if killed:
            self.kill("rejudge", *self.flags(changes))
        await revision.rejudge(self.db, changes, reset=False, jobs=1)
        self.options |= changes

    async def forget(self, *, killed=False):
        site, url = self.random.choice(SITES), self.random.choice([None, f"https://{SITES[0]}/1"])
        if killed:
            self.kill("forget", "--yes", *self.flags({"url": url} if url else {"site": site}))
        await revision.forget(self.db, Origin(url=url) if url else Origin(site=site), jobs=1)
        self.read = [page for page in self.read if (page[0] != url if url else site not in page[0])]

    def flags(self, options):
        return [part for name, value in options.items() for part in (f"--{name}", value)]

    def kill(self, *arguments):
        """At any moment of its run. What is asserted holds wherever the kill lands."""
        with self.cli.start(*arguments) as process:
            time.sleep(self.random.uniform(0.3, 1.2))
            process.kill()


@pytest.mark.parametrize("seed", range(8))
async def test_a_random_history_exports_what_one_fresh_run_does(seed, cli, harvest):
    history = History(seed, cli, harvest)
    choices = [history.read_pages, history.read_pages, history.rejudge, history.forget]
    for step in [history.read_pages, *history.random.choices(choices, k=5)]:
        history.steps.append(step.__name__)
        await step(killed=history.random.random() < 0.3)

    # A lexicon that lacks words of the profile's own finds them only in the pages read under it, so that one
    # case needs the pages again. The sentences hold such words.
    if "lexicon" in history.options or not history.read:
        history.read += history.some_pages()
        await harvest(archive(cli.folder / "again.warc", history.read), **history.options)
    history.random.shuffle(history.read)
    fresh = await harvest(archive(cli.folder / "all.warc", history.read), db=cli.folder / "fresh.db", **history.options)

    found = await exports(history.db, min_score=0.3)
    assert found["candidates"] or found["rejections"]
    assert found == await exports(fresh.db, min_score=0.3), history.steps
