"""The pages of a folder, and the larger corpora that the benchmarks make from them."""

import re
from pathlib import Path

_SENTENCE_END = re.compile(rb"(?<=[a-z])\.(?=[ \r\n<])")


def pages_in(data: Path) -> Path:
    """DATA is a folder of pages, or a folder that has one named `pages`."""
    return (data / "pages" if (data / "pages").is_dir() else data).resolve()


def files_of(pages: Path) -> list[Path]:
    return sorted(path for path in pages.rglob("*") if path.is_file() and not path.name.startswith("."))


def html_of(pages: Path) -> list[Path]:
    return [path for path in files_of(pages) if path.suffix.lower() in (".html", ".htm", ".xhtml")]


def multiply(pages: Path, target: Path, times: int) -> None:
    """Each copy has its number at the end of every sentence, so that none is merged with another as a mirror."""
    for path in files_of(pages):
        body, (site, *rest) = path.read_bytes(), path.relative_to(pages).parts
        for copy in range(times):
            written = target.joinpath(f"{copy}-{site}", *rest)
            written.parent.mkdir(parents=True, exist_ok=True)
            written.write_bytes(_SENTENCE_END.sub(b" %d." % copy, body))
