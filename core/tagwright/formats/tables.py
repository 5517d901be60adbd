"""Rows of text in CSV, TSV and xlsx files, safe from being run as formulas."""

import csv
import datetime
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

from tagwright.errors import InputError, TagwrightError
from tagwright.formats import limits
from tagwright.formats.grid import Row, trimmed
from tagwright.formats.options import ReadOptions
from tagwright.formats.output import NOT_XML
from tagwright.formats.source import Source
from tagwright.formats.whole import written_whole

XLSX_ROWS = 1_048_576
_looks_like_formula = re.compile(r"'*\s*[=+\-@]|'*[\t\r]").match


def read_table(path: Path | str, encoding: str | None = None) -> list[list[str]]:
    """The rows that are not blank, all of one length. From a workbook, those of the fullest sheet."""
    try:
        source = Source(Path(path), ReadOptions(encoding=encoding))
        source.check_size()
        if source.is_archive:
            with workbook(source) as sheets:
                tables = [[cells for _, cells in sheet_rows(source, sheet) if cells] for sheet in sheets]
            rows = max(tables, key=lambda table: sum(map(len, table)), default=[])
        else:
            rows = [cells for _, cells in Delimited(source).rows() if cells]
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror or error}.") from error
    if not rows:
        raise source.error("the file is empty.")
    width = max(map(len, rows))
    return [cells + [""] * (width - len(cells)) for cells in rows]


def write_table(path: Path | str, rows: Iterable[Sequence[str]]) -> None:
    """As xlsx or CSV by the extension, else as TSV. Whole or not at all."""
    extension = Path(path).suffix.lower()
    with written_whole(path) as file:
        if extension == ".xlsx":
            write_xlsx(file, rows)
        else:
            write_delimited(file, rows, "," if extension == ".csv" else "\t")


class Delimited:
    """A CSV or TSV file, its delimiter and quoting found from its first lines."""

    def __init__(self, source: Source) -> None:
        self._source = source
        lines = source.sample.split("\n")[:300]
        stated = re.fullmatch(r'"?sep=(.)"?[ ,;]*', lines[0])
        self._skipped = int(bool(stated))
        order = ",;\t|" if source.path.suffix.lower() == ".csv" else "\t,;"
        choices = [
            (delimiter, quoting)
            for delimiter in (stated[1] if stated and stated[1] not in '" ' else order)
            for quoting in (True, False)
        ]
        self.delimiter, self._quoting = max(choices, key=lambda choice: _evenness(lines[self._skipped :], *choice))
        if _evenness(lines[self._skipped :], self.delimiter, self._quoting) < 0.3:
            self.delimiter, self._quoting = order[0], order[0] == ","

    def rows(self, final: bool = True) -> Iterator[Row]:
        lines = (line.rstrip(" ") + "\n" for _, line in islice(self._source.lines(final), self._skipped, None))
        reader = _reader(lines, self.delimiter, self._quoting)
        number = self._skipped + 1
        try:
            for cells in reader:
                if len(cells) > limits.COLUMNS and len(trimmed(cells)) > limits.COLUMNS:
                    raise self._source.error(f"there are more columns than the limit of {limits.COLUMNS:,}.", number)
                yield number, [_unescaped(cell) for cell in trimmed(cells)]
                number = reader.line_num + self._skipped + 1
        except csv.Error as error:
            raise self._source.error(
                f'a quotation mark is left open, or a cell is too long ({error}). In CSV the word " is written """".',
                number,
            ) from None


def _reader(lines: Iterable[str], delimiter: str, quoting: bool) -> Any:
    style = csv.QUOTE_MINIMAL if quoting else csv.QUOTE_NONE
    return csv.reader(lines, delimiter=delimiter, quoting=style, skipinitialspace=True, strict=True)  # type: ignore[arg-type]


def _evenness(lines: list[str], delimiter: str, quoting: bool) -> float:
    """The share of lines that this reading gives the usual number of cells, if that is more than one."""
    widths: Counter[int] = Counter()
    reader = _reader((line.rstrip(" ") + "\n" for line in lines), delimiter, quoting)
    start = 0
    try:
        for cells in reader:
            # A cell may hold a line break, but not one that begins as a bare quotation mark would.
            bare = any("\n" in cell and cell[0] in (delimiter, "\n") for cell in cells)
            widths[len(cells)] += 0 if bare else sum(map(bool, map(str.strip, lines[start : reader.line_num])))
            start = reader.line_num
    except csv.Error:
        pass
    usual = max((count for width, count in widths.items() if width > 1), default=0)
    if not quoting and any(re.search(rf'(^|\{delimiter})"[^"]+"($|\{delimiter})|""""', line) for line in lines):
        usual //= 2
    return usual / max(1, sum(map(bool, map(str.strip, lines))))


def _unescaped(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _looks_like_formula(cell) else cell


def write_delimited(file: BinaryIO, rows: Iterable[Sequence[str]], delimiter: str) -> None:
    # Without a byte-order mark, Excel reads a CSV file in the local code page.
    file.write(b"\xef\xbb\xbf" if delimiter != "\t" else b"")
    rows = iter(rows)
    while batch := list(islice(rows, 2000)):
        text = io.StringIO()
        escaped = (["'" + cell if _looks_like_formula(cell) else cell for cell in map(str, row)] for row in batch)
        csv.writer(text, delimiter=delimiter).writerows(escaped)
        file.write(text.getvalue().encode())


@contextmanager
def _damage_reported(source: Source) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (TagwrightError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML parsers raise
        raise source.error(f"this is not an Excel workbook, or it is damaged ({type(error).__name__}).") from error


@contextmanager
def workbook(source: Source) -> Iterator[list[Any]]:
    """The worksheets. A formula is read as its text and never worked out."""
    from openpyxl import load_workbook  # slow to import, and seldom needed

    source.archive().close()
    with source.path.open("rb") as file:
        with _damage_reported(source):
            book = load_workbook(file, read_only=True, keep_links=False)
            saved = load_workbook(file, read_only=True, keep_links=False, data_only=True)
        yield list(zip(book.worksheets, saved.worksheets, strict=True))


def sheet_rows(source: Source, sheet: Any, final: bool = False) -> Iterator[Row]:
    """A formula gives the value that was saved with it, and with none, as for the word =1+1, its own text."""
    written, saved = sheet
    with _damage_reported(source):
        total = written.max_row or XLSX_ROWS
        for view in sheet:
            view.reset_dimensions()  # some programs state them wrongly
        rows = enumerate(written.iter_rows(values_only=True), 1)
        results = enumerate(saved.iter_rows(values_only=True), 1)
    while True:
        with _damage_reported(source):
            batch = [(number, list(values)) for number, values in islice(rows, 500)]
            for number, values in batch:
                if any(map(_is_formula, values)):
                    result = next(found for at, found in results if at == number)
                    values[:] = [old if new is None else new for old, new in zip(values, result, strict=True)]
        if not batch:
            return
        source.report(batch[-1][0] / total if final else None)
        for number, values in batch:
            if number > XLSX_ROWS:
                raise source.error(f"the sheet has more rows than the limit of {XLSX_ROWS:,}.")
            if final and any(isinstance(value, datetime.date | datetime.time) for value in values):
                source.warn("A cell holds a date or time, which the spreadsheet may have made from a word", number)
            cells = trimmed(map(_cell_text, values))
            if len(cells) > limits.COLUMNS:
                raise source.error(f"there are more columns than the limit of {limits.COLUMNS:,}.", number)
            yield number, cells


def _is_formula(value: object) -> bool:
    return value.startswith("=") if isinstance(value, str) else hasattr(value, "ref")


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime.datetime) else str(value)


def write_xlsx(file: BinaryIO, rows: Iterable[Sequence[str]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Tagwright")
    sheet.freeze_panes = "A2"

    def string_cell(text: str) -> Any:
        cell = WriteOnlyCell(sheet, NOT_XML.sub("\ufffd", text))
        cell.data_type = "s"
        cell.number_format = "@"  # so that it is still text after the user edits it
        return cell

    try:
        for number, row in enumerate(rows, 1):
            if number > XLSX_ROWS:
                raise TagwrightError(f"An Excel sheet holds {XLSX_ROWS:,} rows. Export as CSV, or fewer documents.")
            sheet.append([string_cell(text) if text else None for text in map(str, row)])
    except BaseException:
        sheet.close()
        raise
    book.save(file)
