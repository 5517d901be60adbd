"""A word a line with its columns, as in the CoNLL shared tasks and in TSV."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, islice

from tagwright.corpus.records import Document
from tagwright.formats.common import limits
from tagwright.formats.common.output import Output
from tagwright.formats.common.source import Items, Source
from tagwright.formats.containers.rows import Row, trimmed
from tagwright.formats.grid.plan import DOCUMENT, TAG, WORD, Plan
from tagwright.formats.grid.reading import cell, make_record, sentences
from tagwright.formats.grid.survey import make_plan
from tagwright.formats.grid.writing import Table

DOCSTART = "-DOCSTART-"
is_comment = re.compile(r"#(?: ?[\w.:\[\]-]+(?: id)? =(?: [^\t]*)?| ?new(?:doc|par)\s*)$").match
_is_quoted = re.compile(r'"(?:[^"]|"")+"').fullmatch


class _Lines:
    """The file's rows. Comments and document starts are set aside, by the line of the next word."""

    def __init__(self, source: Source) -> None:
        self.source = source
        head = (
            line for _, line in source.lines(False, limits.CELL_CHARACTERS) if line.strip() and not is_comment(line)
        )
        self.sample = [line.strip(" ") for line in islice(head, 3000) if not line.startswith(DOCSTART)]
        if not any(" " in line or "\t" in line for line in self.sample):
            self.sample += islice((line for line in head if len(line.split()) > 1), 300)
        tabs = sum("\t" in line.rstrip() for line in self.sample)
        self.tabbed = 2 * tabs >= sum(" " in line and "\t" not in line for line in self.sample)
        cells = [cell for line in self.sample for cell in line.split("\t")]
        with_quotes = [cell for cell in cells if '"' in cell]
        # Excel quotes the cells of a tab-separated file, where every other tool writes them as they are.
        self.quoted = all(map(_is_quoted, with_quotes)) and (
            '""""' in with_quotes or '","' in with_quotes or len(with_quotes) > 0.9 * len(cells)
        )
        self.last_cells = {line.rstrip().rpartition("\t")[2] for line in self.sample if "\t" in line.rstrip()}
        self.comments: dict[int, list[str]] = {}
        self.docstarts: dict[int, str] = {}

    def rows(self, final: bool = False) -> Iterator[Row]:
        comments: list[str] = []
        docstart, within = None, False
        for number, line in self.source.lines(final, limits.CELL_CHARACTERS):
            if not line or line.isspace():
                within = False
                yield number, []
            elif line[0] == "#" and not within and self._is_comment(line):
                comments.append(line.rstrip())
                self.source.check_sentence(len(comments), number)
            elif DOCSTART in line and line.split()[0] == DOCSTART:
                docstart, within = line.strip(), False
                yield number, []
            else:
                if final and comments:
                    self.comments[number] = comments
                if final and docstart:
                    self.docstarts[number] = docstart
                comments, docstart, within = [], None, True
                yield number, self._cells(line, number if final else 0)

    def _is_comment(self, line: str) -> bool:
        if self.tabbed and "\t" not in line and line.startswith("# "):
            return line[2:].strip() not in ("", *self.last_cells)
        return bool(is_comment(line))

    def _cells(self, line: str, number: int) -> list[str]:
        if not self.tabbed:
            return [cell for cell in line.replace("\t", " ").split(" ") if cell]
        cells = trimmed(line.split("\t"))
        if self.quoted:
            cells = trimmed(
                cell[1:-1].replace('""', '"') if _is_quoted(cell) else cell * (cell != '""') for cell in cells
            )
        if len(cells) == 1 and " " in cells[0] and "\t" not in line:
            word, _, tag = cells[0].rpartition(" ")
            if tag in self.last_cells:
                if number:
                    self.source.warn("A space before a tag was read as a tab", number)
                return [word.rstrip(" "), tag]
            if number:
                self.source.warn("A line with spaces but no tab was read as one untagged word", number)
        return cells


def read(source: Source) -> Items:
    lines = _Lines(source)
    if lines.quoted:
        source.warn("The cells are in a spreadsheet's quotation marks, which were taken off")
    if not lines.tabbed:
        _check_even(source, lines)
    plan = make_plan(source, lines.rows)
    layout = {**plan.layout(), "separator": "\t" if lines.tabbed else " "}
    yield source.document(**layout)
    name = ""
    for group in sentences(source, plan, lines.rows(final=True)):
        if not lines.tabbed:
            _check_short_rows(source, plan, group)
        for rows in _cut_at(group, lines.docstarts):
            first = rows[0][0]
            named = cell(rows[0], plan.roles.get(DOCUMENT)) or name
            if first in lines.docstarts or named != name:
                name = named
                yield source.document(name, **layout, docstart=lines.docstarts.pop(first, None))
            record = make_record(source, plan, rows)
            if lines.comments and (comments := [c for number, _ in rows for c in lines.comments.pop(number, ())]):
                record.extra["comments"] = comments
            yield record


def _cut_at(rows: list[Row], starts: dict[int, str]) -> list[list[Row]]:
    if not any(rows[0][0] < number <= rows[-1][0] for number in starts):
        return [rows]
    return [list(run) for _, run in groupby(rows, lambda row: sum(number <= row[0] for number in starts))]


def _check_even(source: Source, lines: _Lines) -> None:
    """Between spaces, a line with a column too many has a word with a space in it, or is not a row at all."""
    rows = [row for row in islice(lines.rows(), 3000) if len(row[1]) > 1]
    widths = Counter(len(cells) for _, cells in rows)
    usual = max(widths, key=lambda width: (widths[width], -width), default=1)
    for number, cells in rows:
        if len(cells) > usual and 5 * widths[len(cells)] < len(rows) + 5:
            raise source.error(
                f"this line has {len(cells)} columns where most have {usual}. "
                "If words have spaces in them, separate the columns with tabs.",
                number,
            )


def _check_short_rows(source: Source, plan: Plan, rows: list[Row]) -> None:
    """Between spaces an empty cell leaves no trace, so only the last can be missing, or all but the word."""
    width = len(plan.names)
    for number, cells in rows:
        if 1 < len(cells) < width:
            if len(cells) < width - 1 or plan.roles.get(TAG, width - 1) != width - 1:
                raise source.error(f"this line has {len(cells)} columns where others have {width}.", number)
            source.warn("A line that lacks its last column was read as untagged", number)


def write(output: Output, documents: Iterator[Document]) -> None:
    with Table(output, documents, spreadsheet=False) as table:
        separator = "\t" if table.has_spaces else table.layout.get("separator", "\t")
        if table.layout.get("titles"):
            output.lines([separator.join(table.header())])
        marked = table.documents > 1 and DOCUMENT not in table.order
        for number, block in enumerate(table.blocks()):
            if block.opens is not None:
                docstart = block.opens.get("docstart")
                if docstart or (marked and (number or not table.layout)):
                    filler = [DOCSTART] + ["O" if output.options.spans else "-X-"] * (len(table.order) - 1)
                    output.lines([docstart or separator.join(filler), ""])
            if DOCSTART in block.cells[WORD]:
                output.notes.add(f"The word {DOCSTART} will be read as the start of a document")
            output.lines([*block.comments, *map(separator.join, block.rows(table.order, "_")), ""])
