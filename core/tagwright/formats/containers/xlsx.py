"""The cells of an Excel workbook, as text.

Only cell text is needed, so the sheets are streamed directly: openpyxl took several times as long, could not be
cancelled while it opened a file, and has no limits.
"""

import datetime
import posixpath
import re
import zipfile
from collections.abc import Collection, Iterator
from functools import cached_property

from tagwright.formats.common import limits
from tagwright.formats.common.source import Source
from tagwright.formats.containers.rows import Row, trimmed
from tagwright.formats.containers.safe_xml import END, START, TEXT, Event, part_events

_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_escaped = re.compile(r"_x([0-9A-Ca-cE-Fe-f][0-9A-Fa-f]{3})_")


class Workbook:
    def __init__(self, source: Source, archive: zipfile.ZipFile) -> None:
        self._source, self._archive = source, archive
        if "xl/workbook.xml" not in archive.namelist():
            raise source.error("this is not an Excel workbook: it has no xl/workbook.xml.")
        targets = {
            found.get("Id"): posixpath.normpath(posixpath.join("/xl", found.get("Target", "")))[1:]
            for found in self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        }
        self.sheets = {
            found.get("name", ""): targets.get(next((v for key, v in found.items() if key.endswith(":id")), ""), "")
            for found in self._elements("xl/workbook.xml", "sheet")
        }
        in_1904 = any(
            found.get("date1904") in ("1", "true") for found in self._elements("xl/workbook.xml", "workbookPr")
        )
        self._epoch = datetime.datetime(1904, 1, 1) if in_1904 else datetime.datetime(1899, 12, 30)

    def _events(self, part: str, final: bool = False) -> Iterator[Event]:
        return part_events(self._source, self._archive, part, final)

    def _elements(self, part: str, name: str) -> Iterator[dict[str, str]]:
        return (event.attributes for event in self._events(part) if event.kind == START and event.local == name)

    @cached_property
    def _strings(self) -> list[str]:
        part = next((name for name in self._archive.namelist() if name.lower() == "xl/sharedstrings.xml"), None)
        events = self._events(part) if part else iter(())
        return [
            self._texts(events, event).get("t", "") for event in events if event.kind == START and event.local == "si"
        ]

    @cached_property
    def _date_styles(self) -> set[str]:
        formats = set(map(str, _DATE_FORMATS))
        styles: list[str] = []
        in_cell_styles = False
        for event in self._events("xl/styles.xml") if "xl/styles.xml" in self._archive.namelist() else ():
            if event.local == "cellXfs":
                in_cell_styles = event.kind == START
            elif event.kind == START and event.local == "xf" and in_cell_styles:
                styles.append(event.attributes.get("numFmtId", ""))
            elif event.kind == START and event.local == "numFmt":
                code = re.sub(r'"[^"]*"|\[[^\]]*\]|\\.', "", event.attributes.get("formatCode", "")[:255])
                formats |= {event.attributes.get("numFmtId", "")} if re.search("(?i)[dmyhs]", code) else set()
        return {str(number) for number, style in enumerate(styles) if style in formats}

    def _texts(self, events: Iterator[Event], start: Event) -> dict[str, str]:
        """The text within this element, by the name of the element that holds it. Readings (rPh) are passed over."""
        found: dict[str, str] = {}
        holder, hidden = "", False
        for event in events:
            if event.kind == TEXT:
                if holder and not hidden:
                    found[holder] = found.get(holder, "") + event.value
                    if len(found[holder]) > limits.CELL_CHARACTERS:
                        raise self._source.error(f"a cell is over the limit of {limits.CELL_CHARACTERS:,} characters.")
            elif event.kind == START:
                holder = event.local
                hidden = hidden or holder == "rPh"
            elif event.value == start.value:
                break
            else:
                holder, hidden = "", hidden and event.local != "rPh"
        if "_x" in found.get("t", ""):
            found["t"] = _escaped.sub(lambda code: chr(int(code[1], 16)), found["t"])
        return found

    def rows(self, sheet: str, final: bool = False, watched: Collection[int | None] = ()) -> Iterator[Row]:
        """A stretch of empty rows comes as one or two blank ones. A date or formula in a `watched` column is noted."""
        events = self._events(self.sheets[sheet], final)
        number = 0
        cells: list[str] = []
        for event in events:
            name = event.local
            try:
                if name == "c" and event.kind == START:
                    place = _column_number(event.attributes.get("r", "")) or len(cells) + 1
                    text = self._cell(event.attributes, self._texts(events, event), number * (place - 1 in watched))
                    if text and place > limits.COLUMNS:
                        raise self._source.error(
                            f"there are more columns than the limit of {limits.COLUMNS:,}.", number
                        )
                    if place <= limits.COLUMNS:
                        cells += [""] * (place - len(cells))
                        cells[place - 1] = text
                elif name == "row" and event.kind == START:
                    last, number = number, int(event.attributes.get("r", number + 1))
                    yield from ((blank, []) for blank in range(last + 1, min(number, last + 3)))
                elif name == "row" and event.kind == END:
                    yield number, trimmed(cells)
                    cells = []
            except (ValueError, IndexError, OverflowError):
                raise self._source.error(
                    "the workbook is damaged: a cell in this row cannot be read.", number
                ) from None

    def _cell(self, attributes: dict[str, str], texts: dict[str, str], row: int) -> str:
        """A formula gives the value that was saved with it. With none, as for the word =1+1, it gives its own text."""
        kind, value = attributes.get("t", "n"), texts.get("v", "")
        if kind == "s" and value:
            return self._strings[int(value)]
        if "f" in texts:
            if row and value:
                self._source.warn("A cell holds a formula, and was read as the value that it showed", row)
            if not value and kind != "str":
                return "=" + texts["f"]
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        if kind != "n" or not value:
            return texts.get("t", value)
        if attributes.get("s") in self._date_styles:
            if row:
                self._source.warn("A cell holds a date or time, which the spreadsheet may have made from a word", row)
            moment = str(self._epoch + datetime.timedelta(seconds=round(float(value) * 86_400)))
            return moment[11:] if float(value) < 1 else moment.removesuffix(" 00:00:00")
        return value if value.isdecimal() else f"{float(value):.15g}"


def _column_number(reference: str) -> int:
    number = 0
    for letter in reference.rstrip("0123456789")[:4]:
        number = 26 * number + ord(letter) - 64
    return number
