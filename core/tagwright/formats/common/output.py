"""A file being written: its text, and what could not be put into it."""

import re
from collections.abc import Collection, Iterable
from typing import BinaryIO

from tagwright.corpus.records import Document, Record
from tagwright.formats.common.notes import Notes, quoted
from tagwright.formats.common.options import WriteOptions
from tagwright.formats.common.structure import ELEMENT
from tagwright.progress import Progress

CONTINUED = "continued"
"""Set in the layout of a piece that carries on the document before it."""

LINE_BREAKING = re.compile("[\t\n\r\0]")
NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def row_cells(document: Document, record: Record) -> dict[str, str]:
    """The other cells of the spreadsheet row that a sentence was cut from."""
    return record.extra.get("fields", {}) if "order" in document.layout else {}


class Output:
    def __init__(self, file: BinaryIO, title: str, options: WriteOptions, several: bool, progress: Progress) -> None:
        self.file, self.options = file, options
        self._format = f"The format “{title}”"
        self.several = several  # more than one document, or piece of one, is coming
        self.notes = Notes()
        self._progress, self._done = progress, 0.0

    def report(self, done: float | None = None) -> None:
        self._done = self._done if done is None else done
        self._progress("Writing", self._done)

    def write(self, text: str) -> None:
        self.file.write(text.encode())

    def lines(self, lines: Iterable[str]) -> None:
        self.write("".join([line + "\n" for line in lines]))

    def is_own(self, document: Document) -> bool:
        """Whether the document came from the format being written."""
        return document.layout.get("format") == self.options.format

    def fitted(self, texts: list[str], forbidden: re.Pattern[str], what: str, stand_in: str = " ") -> list[str]:
        """The texts with a stand-in for each character that the format cannot hold."""
        if not forbidden.search("".join(texts)):
            return texts
        shown = "a space" if stand_in == " " else quoted(stand_in)
        for text in filter(forbidden.search, texts):
            message = f"{self._format} cannot hold {what}, so {shown} stands in its place"
            self.notes.add(message, f"in {quoted(text)}")
        return [forbidden.sub(stand_in, text) for text in texts]

    def cells(self, texts: list[str]) -> list[str]:
        return self.fitted(texts, LINE_BREAKING, "a tab or line break inside a word or tag")

    def tags(self, record: Record, missing: str = "_") -> list[str]:
        if record.tags is None:
            return [missing] * len(record.words)
        if missing in record.tags:
            self.notes.add(f"{self._format} takes the tag {missing} for no tag")
        return [tag or missing for tag in record.tags]

    def leave_out(self, what: str) -> None:
        self.notes.add(f"{self._format} has no place for {what}: left out")

    def leave_out_rest(self, document: Document, kept: Collection[str] | None = (), metadata: bool = False) -> None:
        """Say what a document has beyond the columns `kept` (None for all), since it came from another format."""
        if document.metadata and not metadata:
            self.leave_out("document metadata")
        if self.is_own(document):
            return
        if kept is not None:
            names = (name for record in document.records for name in (*record.columns, *row_cells(document, record)))
            if lost := [quoted(name) for name in dict.fromkeys(names) if name not in kept and name != ELEMENT]:
                self.leave_out(f"the column{'s' * (len(lost) > 1)} {', '.join(lost)}")
        keys = {key for record in document.records if not row_cells(document, record) for key in record.extra}
        for key in sorted(keys & _KEPT_BY_OWN_FORMAT.keys()):
            self.leave_out(_KEPT_BY_OWN_FORMAT[key])


_KEPT_BY_OWN_FORMAT = {
    "comments": "the imported comments",
    "nodes": "multiword tokens and empty nodes",
    "before": "the imported structure tags",
    "inside": "the imported structure tags",
    "fields": "the imported JSON fields",
}
