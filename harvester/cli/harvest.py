"""`webaffix harvest`, `resume` and `index`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Option

from harvester.cli.options import DEFAULT_DB, WHAT, Categories, Db, Known, Lang, Lexicons, Pairs, Suffixes

_ENGINES, _CRAWL, _ARCHIVES, _PACE = "Engines", "Crawling", "Archives", "Pace and limits"


def _option(panel: str, metavar: str | None, text: str, *names: str) -> Any:
    return Option(*names, metavar=metavar, help=text, rich_help_panel=panel)


Sources = Annotated[
    list[str] | None,
    Argument(
        metavar="[SOURCE]...",
        help="A file, a folder, an archive, the URL of a page, feed or sitemap, or commoncrawl:ID.",
        show_default=False,
    ),
]
Urls = Annotated[Path | None, Option(metavar="FILE", help="A list of URLs, one a line.")]
ConfigFile = Annotated[Path | None, Option(metavar="FILE", help="A TOML file of options.")]
Depth = Annotated[int, _option(_CRAWL, "N", "Follow links this far; 0 reads just the given URLs.")]
Scope = Annotated[str, _option(_CRAWL, "site|any", "Follow links on the seed's site, or anywhere.")]
Include = Annotated[list[str] | None, _option(_CRAWL, "PATTERN", "Follow only URLs that match. May be repeated.")]
Exclude = Annotated[list[str] | None, _option(_CRAWL, "PATTERN", "Never follow URLs that match. May be repeated.")]
MaxPages = Annotated[int | None, _option(_CRAWL, "N", "End the session after this many pages.")]
PerHost = Annotated[int, _option(_CRAWL, "N", "Follow links to at most this many pages of one host.")]
AllowPrivate = Annotated[bool, _option(_CRAWL, None, "Let links lead to private addresses.", "--allow-private")]
TextField = Annotated[str, _option(_ARCHIVES, "NAME", "The field of a JSON Lines corpus that holds the text.")]
CommonCrawl = Annotated[str | None, _option(_ARCHIVES, "URL", "A mirror of Common Crawl's data server.")]
Cluster = Annotated[str | None, _option(_ARCHIVES, "ADDRESS", "Scan archives and files on this Dask scheduler.")]
Contact = Annotated[str | None, _option(_PACE, "URL_OR_MAIL", "How sites can reach you; sent in the User-Agent.")]
Delay = Annotated[float, _option(_PACE, "SECONDS", "The pause between requests to one host.")]
Connections = Annotated[int | None, _option(_PACE, "N", "Requests to one host at a time.")]
Timeout = Annotated[float, _option(_PACE, "SECONDS", "The time allowed for one request.")]
Retries = Annotated[int, _option(_PACE, "N", "Further tries after a passing failure.")]
MaxBytes = Annotated[int, _option(_PACE, "N", "The largest page, once decompressed.")]
Workers = Annotated[int, _option(_PACE, "N", "Requests at a time, over all hosts.")]
Jobs = Annotated[int | None, _option(_PACE, "N", "Scan processes; one for each core by default.")]


def harvest(
    context: Context,
    sources: Sources = None,
    urls: Urls = None,
    db: Db = DEFAULT_DB,
    session: Annotated[str | None, Option(metavar="NAME", help="A name for the session.")] = None,
    config: ConfigFile = None,
    lang: Lang = "fr",
    suffix: Suffixes = None,
    categories: Categories = None,
    lexicon: Lexicons = None,
    known: Known = None,
    pairs: Pairs = None,
    filters: Annotated[
        list[str] | None, _option(WHAT, "NAMES", "paper, none, the filters to use, or no-NAME to switch one off.")
    ] = None,
    vocabulary: Annotated[bool, _option(WHAT, None, "Keep the pages' vocabulary, for the offline modules.")] = True,
    engine: Annotated[
        str | None,
        _option(_ENGINES, "ENGINE", "local, wikipedia, mediawiki:URL, opensearch:URL or searxng:URL.", "--engine"),
    ] = None,
    confirm_with: Annotated[str | None, _option(_ENGINES, "ENGINE", "Where to look for missing evidence.")] = None,
    pages_per_query: Annotated[int, _option(_ENGINES, "N", "Pages read for each sub-query.")] = 20,
    engine_index: Annotated[str | None, _option(_ENGINES, "NAME", "OpenSearch: the index.")] = None,
    engine_field: Annotated[str, _option(_ENGINES, "NAME", "OpenSearch: the unstemmed text field.")] = "text",
    depth: Depth = 0,
    scope: Scope = "site",
    include: Include = None,
    exclude: Exclude = None,
    max_pages: MaxPages = None,
    max_pages_per_host: PerHost = 10_000,
    allow_private: AllowPrivate = False,
    text_field: TextField = "text",
    commoncrawl_url: CommonCrawl = None,
    cluster: Cluster = None,
    contact: Contact = None,
    delay: Delay = 1.0,
    connections: Connections = None,
    timeout: Timeout = 30.0,
    retries: Retries = 3,
    max_bytes: MaxBytes = 10_000_000,
    workers: Workers = 256,
    jobs: Jobs = None,
) -> None:
    """Find new words and their bases, and print the best pairs with their evidence.

    Running the same unfinished harvest again resumes it.

    Example: webaffix harvest https://blog.example.org/ --depth 3 --contact you@example.org
    """
    from harvester.cli import foreground

    foreground.start(_given(context))


def index(
    context: Context,
    sources: Sources = None,
    urls: Urls = None,
    db: Db = DEFAULT_DB,
    config: ConfigFile = None,
    lang: Lang = "fr",
    depth: Depth = 0,
    scope: Scope = "site",
    include: Include = None,
    exclude: Exclude = None,
    max_pages: MaxPages = None,
    allow_private: AllowPrivate = False,
    text_field: TextField = "text",
    contact: Contact = None,
    delay: Delay = 1.0,
    max_bytes: MaxBytes = 10_000_000,
    workers: Workers = 256,
    jobs: Jobs = None,
) -> None:
    """Add pages to the embedded engine, for `search` and `harvest --engine local`.

    Example: webaffix index ~/corpus
    """
    from harvester.cli import foreground

    foreground.start(_given(context) | {"index_only": True, "engine": None, "confirm_with": None})


def resume(
    context: Context,
    name: Annotated[
        str | None, Argument(metavar="[NAME]", help="The session; by default, the latest that is unfinished.")
    ] = None,
    db: Db = DEFAULT_DB,
    retry_failed: Annotated[bool, Option("--retry-failed", help="Also try again what failed.")] = False,
    allow_private: AllowPrivate = False,
    cluster: Cluster = None,
    contact: Contact = None,
    delay: Delay = 1.0,
    connections: Connections = None,
    timeout: Timeout = 30.0,
    retries: Retries = 3,
    max_bytes: MaxBytes = 10_000_000,
    workers: Workers = 256,
    jobs: Jobs = None,
) -> None:
    """Carry on with a session that was interrupted. It keeps its options, but for those given here.

    Example: webaffix resume --retry-failed
    """
    from harvester.cli import foreground

    changes = {key: value for key, value in _given(context).items() if key not in ("name", "db", "retry_failed")}
    foreground.resume(db, name, changes, retry_failed=retry_failed)


def _given(context: Context) -> dict[str, Any]:
    """The options that were typed. The others are left to the configuration file and the environment."""
    sources = {name: context.get_parameter_source(name) for name in context.params}
    return {
        name: context.params[name]
        for name, source in sources.items()
        if source and source.name == "COMMANDLINE" and context.params[name] not in (None, (), [])
    }
