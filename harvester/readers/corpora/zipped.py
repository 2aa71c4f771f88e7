"""Tell what a ZIP file is from the files that it holds."""

from typing import BinaryIO

from harvester.readers.corpora.bundles import zip_entries
from harvester.readers.corpora.corpus import Corpus, Entries
from harvester.readers.corpora.documents.epub import epub_entries
from harvester.readers.corpora.documents.office import docx_entries, odt_entries
from harvester.readers.corpora.tables.xlsx import xlsx_entries
from harvester.readers.corpora.zips import open_member, open_zip
from harvester.readers.names import advice_for
from harvester.readers.refusal import Refusal

_BY_MEMBER = {
    "word/document.xml": docx_entries,
    "word/document2.xml": docx_entries,
    "xl/workbook.xml": xlsx_entries,
    "META-INF/container.xml": epub_entries,
}


def zipped_entries(file: BinaryIO, corpus: Corpus) -> Entries:
    with open_zip(file) as bundle:
        names = set(bundle.namelist())
        reader = next((reader for name, reader in _BY_MEMBER.items() if name in names), None)
        if not reader and "mimetype" in names and b"opendocument.text" in open_member(bundle, "mimetype").read(100):
            reader = odt_entries
        if not reader and (advice := advice_for(corpus.url)):
            raise Refusal("unsupported-format", advice)
        yield from (reader or zip_entries)(bundle, corpus)
