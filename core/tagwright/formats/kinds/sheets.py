"""Spreadsheets, CSV and xlsx, of a word a row or of running text."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from tagwright.corpus.records import Document, Record
from tagwright.corpus.tokenise import split_text
from tagwright.formats.common.choosing import named_column
from tagwright.formats.common.notes import quoted
from tagwright.formats.common.options import Guess
from tagwright.formats.common.output import Output
from tagwright.formats.common.source import Items, Source
from tagwright.formats.containers.delimited import Delimited, write_delimited
from tagwright.formats.containers.rows import Row
from tagwright.formats.containers.xlsx import Workbook
from tagwright.formats.containers.xlsx_writing import write_workbook
from tagwright.formats.grid.headers import find_header
from tagwright.formats.grid.plan import DOCUMENT, TAG, WORD, Plan
from tagwright.formats.grid.reading import cell, check_width, make_record, sentences
from tagwright.formats.grid.survey import make_plan
from tagwright.formats.grid.writing import Table
from tagwright.formats.kinds.text import settle_splitting


def read_csv(source: Source) -> Items:
    table = Delimited(source)
    plan = make_plan(source, lambda: table.rows(final=False), header=True)
    table.hold_to(plan.header_line)
    return _read(source, plan, table.rows(), delimiter=table.delimiter)


def read_xlsx(source: Source) -> Items:
    with source.archive() as archive:
        book = Workbook(source, archive)
        source.sheet_names = list(book.sheets)
        sheet = _choose_sheet(source, book)
        source.settle(sheet=sheet)
        plan = make_plan(source, lambda: book.rows(sheet), header=True)
        yield from _read(source, plan, book.rows(sheet, True, [plan.roles.get(WORD), plan.roles.get(TAG)]))


def _choose_sheet(source: Source, book: Workbook) -> str:
    names = source.sheet_names
    if wanted := source.options.sheet:
        return wanted if wanted in names else names[named_column(source, wanted, names, "sheet")]
    heads = {name: [cells for _, cells in islice(book.rows(name), 100)] for name in names}
    filled = [name for name in names if any(heads[name])]
    if not filled:
        raise source.error("the workbook is empty.")
    likely = [name for name in filled if find_header(heads[name]) is not None] or filled
    if len(filled) > 1:
        source.guess(Guess("sheet", likely[0], tuple(filled), doubtful=len(likely) > 1))
    return likely[0]


def _read(source: Source, plan: Plan, rows: Iterator[Row], **layout: Any) -> Items:
    layout |= plan.layout()
    yield source.document(**layout)
    name = ""
    for row, record in (_from_texts if plan.running else _from_words)(source, plan, rows):
        if (named := cell(row, plan.roles.get(DOCUMENT))) and named != name:
            name = named
            yield source.document(name, **layout)
        yield record


def _from_texts(source: Source, plan: Plan, rows: Iterator[Row]) -> Iterator[tuple[Row, Record]]:
    """Each sentence with its row, whose other cells it keeps in extra["fields"]."""
    body = (row for row in rows if row[0] > plan.header_line and row[1] and row[1] != plan.header)
    ahead, place = list(islice(body, 200)), plan.roles[WORD]
    settle_splitting(source, "\n\n".join(cell(row, place) for row in ahead))
    for row in chain(ahead, body):
        source.line = row[0]
        check_width(source, plan, row)
        records = split_text(cell(row, place) + "\n", source.options.splitting)
        if not records:
            source.warn(f"A row with nothing in {quoted(plan.names[place])} was left out", row[0])
        fields = {plan.names[at]: text for at, text in enumerate(row[1]) if text and at not in plan.roles.values()}
        for record in records:
            record.extra |= {"fields": fields} if fields else {}
            yield row, record


def _from_words(source: Source, plan: Plan, rows: Iterator[Row]) -> Iterator[tuple[Row, Record]]:
    """Each sentence with its first row."""
    for group in sentences(source, plan, rows):
        for row in group:
            if "\n" in (word := cell(row, plan.roles[WORD])):
                raise source.error(
                    f"the word {quoted(word)} has a line break in it. Is a quotation mark left open?", row[0]
                )
        yield group[0], make_record(source, plan, group)


def write(output: Output, documents: Iterator[Document]) -> None:
    with Table(output, documents, spreadsheet=True) as table:
        rows = chain([table.header()], (list(row) for block in table.blocks() for row in block.rows(table.order, "")))
        if output.options.format == "csv":
            write_delimited(output.file, rows, ";" if table.layout.get("delimiter") == ";" else ",")
        else:
            write_workbook(output.file, rows)
