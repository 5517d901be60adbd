"""Spreadsheets of a word a row: CSV and xlsx."""

from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Any

from tagwright.corpus.records import Document
from tagwright.errors import TagwrightError
from tagwright.formats.choosing import named_column
from tagwright.formats.grid import DOCUMENT, WORD, Row, cell, make_plan, make_record, sentences
from tagwright.formats.grid_writing import Table
from tagwright.formats.headers import find_header
from tagwright.formats.notes import quoted
from tagwright.formats.options import Guess
from tagwright.formats.output import NOT_XML, Output
from tagwright.formats.source import Items, Source
from tagwright.formats.tables import XLSX_ROWS, Delimited, sheet_rows, workbook, write_delimited, write_xlsx


def read_csv(source: Source) -> Items:
    table = Delimited(source)
    return _read(source, table.rows, delimiter=table.delimiter)


def read_xlsx(source: Source) -> Items:
    with workbook(source) as sheets:
        source.sheet_names = [written.title for written, _ in sheets]
        sheet = sheets[_choose_sheet(source, sheets)]
        source.settle(sheet=sheet[0].title)
        yield from _read(source, lambda final: sheet_rows(source, sheet, final))


def _choose_sheet(source: Source, sheets: list[Any]) -> int:
    names = source.sheet_names
    if wanted := source.options.sheet:
        return names.index(wanted) if wanted in names else named_column(source, wanted, names, "sheet")
    heads = [[cells for _, cells in islice(sheet_rows(source, sheet), 100)] for sheet in sheets]
    filled = [place for place, rows in enumerate(heads) if any(rows)]
    if not filled:
        raise source.error("the workbook is empty.")
    likely = [place for place in filled if find_header(heads[place]) is not None] or filled
    if len(filled) > 1:
        source.guess(Guess("sheet", names[likely[0]], tuple(names[place] for place in filled), len(likely) > 1))
    return likely[0]


def _read(source: Source, rows: Callable[[bool], Iterator[Row]], **layout: Any) -> Items:
    plan = make_plan(source, lambda: rows(False), header=True)
    layout |= plan.layout()
    yield source.document(**layout)
    name = ""
    for group in sentences(source, plan, rows(True)):
        if (named := cell(group[0], plan.roles.get(DOCUMENT))) and named != name:
            name = named
            yield source.document(name, **layout)
        for row in group:
            if "\n" in (word := cell(row, plan.roles[WORD])):
                raise source.error(
                    f"the word {quoted(word)} has a line break in it. Is a quotation mark left open?", row[0]
                )
        yield make_record(source, plan, group)


def write(output: Output, documents: Iterator[Document]) -> None:
    with Table(output, documents, spreadsheet=True) as table:
        rows = chain([table.header()], (list(row) for block in table.blocks() for row in block.rows(table.order, "")))
        if output.options.format == "csv":
            write_delimited(output.file, rows, ";" if table.layout.get("delimiter") == ";" else ",")
        elif table.words >= XLSX_ROWS:
            raise TagwrightError(
                f"An Excel sheet holds {XLSX_ROWS:,} rows, and there are {table.words:,} words. "
                "Export as CSV, or fewer documents."
            )
        else:
            write_xlsx(output.file, (output.fitted(row, NOT_XML, "a control character", "\ufffd") for row in rows))
