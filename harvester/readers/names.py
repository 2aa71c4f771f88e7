"""What a file's name says: whether it is worth opening, and what to do if its format is not read."""

import re

# Pages are saved under any name (`index.php?id=3`), so a folder's files are read unless their extension rules it out.
NOT_PROSE = frozenset(
    """
    avi avif bmp c class cpp css db db-lock db-shm db-wal dll eot exe flac gif h ico ini jar java jpeg jpg js less lock
    m4a map mjs mkv mo mov mp3 mp4 o ogg otf png psd py pyc rs scss sh so sql sqlite svg swf tif tiff toml ts ttf wasm
    wav webm webmanifest webp woff woff2 yaml yml
    """.split()  # noqa: SIM905
)

_ADVICE = {
    "doc": "a Word 97 document: save it as DOCX",
    "pages": "a Pages document: export it as DOCX",
    "ps": "PostScript: convert it to PDF",
    "djvu": "DjVu: take out its text with djvutxt",
    "xls": "an Excel 97 workbook: save it as XLSX or CSV",
    **dict.fromkeys(["ods", "xlsb", "numbers"], "a spreadsheet: save it as XLSX or CSV"),
    **dict.fromkeys(["ppt", "pptx", "odp"], "a presentation: export it as PDF"),
    **dict.fromkeys(["mobi", "azw3"], "a Kindle book: convert it to EPUB"),
    **dict.fromkeys(["pst", "msg"], "Outlook mail: export it as mbox"),
    **dict.fromkeys(["7z", "rar"], "a 7z or RAR archive: unpack it, or pack it as ZIP"),
    **dict.fromkeys(["arrow", "feather", "rds", "rdata", "sav", "dta"], "a data frame: write it as CSV or Parquet"),
}
_ADVICE_BY_SIGNATURE = {
    b"\xd0\xcf\x11\xe0": "an Office 97 file, or one with a password: save it as plain DOCX or XLSX",
    b"SQLite format 3": "an SQLite database: export its table as CSV",
    b"7z\xbc\xaf": _ADVICE["7z"],
    b"Rar!\x1a": _ADVICE["rar"],
}
_COMPRESSED = re.compile(r"\.(?:gz|bz2|xz|zstd?)$")
# wget keeps the query in the name: `galerie.js?ver=4.9.8`. On Windows it writes `@`, and a URL has `%3F`.
_QUERY = re.compile(r"(\.\w+)(?:\?|%3f|(?:@|%40)(?=\w+(?:=|%3d))).*")
_ARCHIVE = re.compile(r"\.(?:(?:warc|wet|wat|jsonl|ndjson|tar)(?:\.gz)?|json\.gz|tgz|bz2|xz|zstd?)$", re.IGNORECASE)
_DOWNLOADS = frozenset(
    {"conllu", "csv", "docx", "epub", "mbox", "odt", "parquet", "pdf", "rtf", "srt", "tsv", "vrt", "vtt", "xlsx", "zip"}
)


def extension_of(name: str) -> str:
    """In lower case, without that of the compression. `name` may be a URL."""
    name = _COMPRESSED.sub("", _QUERY.sub(r"\1", name.lower().rpartition("/")[2]))
    return name.rpartition(".")[2] if "." in name else ""


def is_hidden(name: str) -> bool:
    """Word keeps a `~$` file beside a document that is open."""
    return name.startswith((".", "~$")) or name in ("node_modules", "__MACOSX")


def may_be_prose(name: str) -> bool:
    return extension_of(name) not in NOT_PROSE


def skipped_as(name: str) -> str:
    """The reason under which a file that cannot be prose is counted. The extension follows a space."""
    return f"not-text .{extension_of(name)}"


def is_archive_name(name: str) -> bool:
    """Whether a file is streamed, whatever it holds."""
    return bool(_ARCHIVE.search(name))


def is_download_name(url: str) -> bool:
    """Whether a URL that the user names is a file to stream rather than a page to crawl from."""
    path = url.partition("?")[0].partition("://")[2].partition("/")[2]
    return is_archive_name(path) or extension_of(path) in _DOWNLOADS


def advice_for(name: str, head: bytes = b"\0") -> str | None:
    """What to do about a file that holds text in a format that no reader has. A text may have any name."""
    by_name = _ADVICE.get(extension_of(name)) if b"\0" in head[:1024] or head.startswith(b"%!") else None
    return by_name or next((text for mark, text in _ADVICE_BY_SIGNATURE.items() if head.startswith(mark)), None)
