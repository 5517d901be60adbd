"""Every format, by name."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from tagwright.corpus.records import Document
from tagwright.errors import TagwrightError
from tagwright.formats.common.output import Output
from tagwright.formats.common.source import Items, Source
from tagwright.formats.kinds import columns, conllu, docx, jsonl, sheets, slash, tei, text, vertical


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    extensions: tuple[str, ...]  # the usual one first
    reader: Callable[[Source], Items]
    writer: Callable[[Output, Iterator[Document]], None] | None = None
    raw: bool = False  # running text, which a Splitting cuts into words

    @property
    def can_write(self) -> bool:
        return self.writer is not None


FORMATS = {
    entry.name: entry
    for entry in (
        Format("conllu", "CoNLL-U", (".conllu",), conllu.read, conllu.write),
        Format(
            "columns",
            "Columns, a word a line",
            (".tsv", ".conll", ".iob", ".iob2", ".bio", ".tab", ".txt"),
            columns.read,
            columns.write,
        ),
        Format("slash", "word/TAG", (".pos", ".slash", ".tagged", ".txt"), slash.read, slash.write),
        Format("vertical", "Vertical (CWB, Sketch Engine)", (".vrt", ".vert", ".txt"), vertical.read, vertical.write),
        Format("tei", "TEI XML", (".xml", ".tei"), tei.read, tei.write),
        Format("csv", "CSV table", (".csv",), sheets.read_csv, sheets.write),
        Format("xlsx", "Excel workbook", (".xlsx",), sheets.read_xlsx, sheets.write),
        Format("jsonl", "JSON Lines", (".jsonl", ".json", ".ndjson"), jsonl.read, jsonl.write),
        Format("text", "Plain text", (".txt", ".text"), text.read, raw=True),
        Format("docx", "Word document", (".docx",), docx.read, raw=True),
    )
}


def named_format(name: str) -> Format:
    if found := FORMATS.get(name.lower()):
        return found
    raise TagwrightError(f"There is no format {name!r}. Choose from {', '.join(FORMATS)}.")


def format_to_write(name: str | None, path: Path | None, origin: str | None) -> Format:
    """By name, else by extension. Where that leaves a choice, the format that the text came in."""
    writable = [entry for entry in FORMATS.values() if entry.can_write]
    choices = ", ".join(entry.name for entry in writable)
    if name:
        if not (found := named_format(name)).can_write:
            raise TagwrightError(f"The {found.name} format holds no tags and is only read. Choose from {choices}.")
        return found
    if path:
        writable = [entry for entry in writable if path.suffix.lower() in entry.extensions]
        if not writable:
            raise TagwrightError(f"{path}: its extension names no format to write. Choose with --format: {choices}.")
    own = [entry for entry in writable if entry.name == origin]
    return (own or (writable if path else [FORMATS["columns"]]))[0]
