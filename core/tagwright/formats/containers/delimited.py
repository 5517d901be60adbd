"""Rows of text in CSV and TSV files, safe from being run as formulas."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, BinaryIO

from tagwright.formats.common import limits
from tagwright.formats.common.source import Source
from tagwright.formats.containers.rows import Row, trimmed

_looks_like_formula = re.compile(r"'*\s*[=+\-@]|'*[\t\r]").match


class Delimited:
    """A CSV or TSV file, its delimiter and quoting found from its first lines."""

    def __init__(self, source: Source) -> None:
        self._source = source
        lines = source.sample.split("\n")[:300]
        stated = re.fullmatch(r'"?sep=(.)"?[ ,;]*', lines[0])
        self._widths: dict[int, int] = {}  # of the first rows, empty cells included
        self._widest, self._header_line = limits.COLUMNS, 0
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

    def hold_to(self, header_line: int) -> None:
        """From now on refuse a row wider than the header, or than most rows: a delimiter in a word has cut it."""
        usual = Counter(self._widths.values()).most_common(1)
        if self.delimiter != "\t" and usual and (header_line or usual[0][0] > 1):
            self._widest = max(usual[0][0], self._widths.get(header_line, 0))
            self._header_line = header_line

    def rows(self, final: bool = True) -> Iterator[Row]:
        lines = (line.rstrip(" ") + "\n" for _, line in islice(self._source.lines(final), self._skipped, None))
        reader = _reader(lines, self.delimiter, self._quoting)
        number = self._skipped + 1
        try:
            for cells in reader:
                if len(cells) > limits.COLUMNS and len(trimmed(cells)) > limits.COLUMNS:
                    raise self._source.error(f"there are more columns than the limit of {limits.COLUMNS:,}.", number)
                if len(cells) > self._widest and number > self._header_line and len(trimmed(cells)) > self._widest:
                    raise self._source.error(
                        f"this row has {len(cells)} cells where others have {self._widest}. "
                        f"Put a word that has {self.delimiter} in it between quotation marks.",
                        number,
                    )
                if cells and number < 300:
                    self._widths[number] = len(cells)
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
