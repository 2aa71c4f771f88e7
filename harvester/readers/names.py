"""Which files of a folder or of a bundle are worth opening."""

# Pages are saved under any name (`index.php?id=3`), so a folder's files are read unless their extension rules it out.
NOT_PROSE = frozenset(
    """
    7z avi avif bmp bz2 c class cpp css csv db db-lock db-shm db-wal dll doc docx eot epub exe flac gif h ico ini jar
    java jpeg jpg js less lock m4a map mjs mkv mo mov mp3 mp4 o odp ods odt ogg otf pdf png ppt pptx psd py pyc rar
    rs scss sh so sql sqlite svg swf tar tgz tif tiff toml ts tsv ttf wasm wav webm webmanifest webp woff woff2 xls xlsx
    xz yaml yml zip zst
    """.split()  # noqa: SIM905
)


def is_hidden(name: str) -> bool:
    return name.startswith(".") or name in ("node_modules", "__MACOSX")


def may_be_prose(name: str) -> bool:
    return name.lower().removesuffix(".gz").rpartition(".")[2] not in NOT_PROSE
