"""Joins and splits PDFs. PDFium is not thread-safe, so only the calling thread may come here."""

import hashlib
import io
import re
from collections.abc import Iterator

import pypdfium2

_DATE = re.compile(rb"/CreationDate\s*\(D:[^)]*\)")
_ID = re.compile(rb"/ID\s*\[\s*<[0-9A-F]{32}>\s*<[0-9A-F]{32}>\s*\]")


class Binder:
    """A PDF that grows by the pages of others."""

    def __init__(self) -> None:
        self.document = pypdfium2.PdfDocument.new()

    def add(self, pdf: bytes, *, whole_leaves: bool = False) -> None:
        with pypdfium2.PdfDocument(pdf) as source:
            self.document.import_pages(source)
            if whole_leaves and len(source) % 2:
                self.document.new_page(*source.get_page_size(0)).close()

    def finished(self) -> bytes:
        """The file, without the date and the random id that would make each build differ."""
        stream = io.BytesIO()
        self.document.save(stream)
        self.document.close()
        with stream.getbuffer() as pdf:
            if date := _DATE.search(pdf):
                pdf[date.start() : date.end()] = b" " * (date.end() - date.start())
            if found := _ID.search(pdf, max(len(pdf) - 400, 0)):
                digest = hashlib.sha256(pdf[: found.start()]).hexdigest()[:32].upper().encode("ascii")
                pdf[found.start() : found.end()] = re.sub(rb"[0-9A-F]{32}", digest, found[0])
            del date, found  # A match keeps the buffer in use.
        return stream.getvalue()


def extracts(pdf: bytes, spans: list[range]) -> Iterator[bytes]:
    """One PDF for each span of pages, counted from 0."""
    with pypdfium2.PdfDocument(pdf) as source:
        for span in spans:
            binder = Binder()
            binder.document.import_pages(source, list(span))
            yield binder.finished()
