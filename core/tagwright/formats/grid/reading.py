"""Turning the rows of a table into sentences, by its Plan."""

import sys
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import groupby

from tagwright.corpus.records import Record
from tagwright.corpus.tokenise import group_at_punctuation
from tagwright.formats.common import limits
from tagwright.formats.common.choosing import UNTAGGED
from tagwright.formats.common.details import set_suggestions
from tagwright.formats.common.notes import quoted
from tagwright.formats.common.source import Source
from tagwright.formats.containers.rows import Row
from tagwright.formats.grid.plan import DOCUMENT, SENTENCE, SOURCE, SPACE, TAG, WORD, Plan


def sentences(source: Source, plan: Plan, rows: Iterable[Row]) -> Iterator[list[Row]]:
    """The rows of each sentence."""
    body = (row for row in rows if row[0] > plan.header_line and row[1] != plan.header)
    if SENTENCE in plan.roles or plan.counter is not None or plan.blank_lines:
        yield from _marked_sentences(source, plan, body)
        return
    word = plan.roles[WORD]
    for run in _documents(plan, (row for row in body if row[1])):
        for number, group in enumerate(group_at_punctuation(run, lambda row: cell(row, word), limits.SENTENCE_WORDS)):
            if number == 1:
                source.warn("The file marks no sentence breaks, so it was split at sentence-final punctuation")
            yield group


def cell(row: Row, place: int | None) -> str:
    return row[1][place] if place is not None and place < len(row[1]) else ""


def _documents(plan: Plan, rows: Iterable[Row]) -> Iterator[Iterator[Row]]:
    current = ""

    def name(row: Row) -> str:
        nonlocal current
        current = cell(row, plan.roles.get(DOCUMENT)) or current
        return current

    return (run for _, run in groupby(rows, name))


def _marked_sentences(source: Source, plan: Plan, rows: Iterable[Row]) -> Iterator[list[Row]]:
    keys = [plan.roles[role] for role in (SENTENCE, DOCUMENT) if role in plan.roles]
    last = dict.fromkeys(keys, "")
    by_blanks = plan.blank_lines if SENTENCE not in plan.roles else 0
    group: list[Row] = []
    blanks = 0
    for row in rows:
        if not row[1]:
            blanks += 1
            continue
        ends = 0 < by_blanks <= blanks
        for place in keys:
            # Spreadsheet users often fill in only the first row of a sentence.
            if (value := unicodedata.normalize("NFKC", cell(row, place))) and value != last[place]:
                if last[place].isdecimal() != value.isdecimal() and last[place] and place == plan.roles.get(SENTENCE):
                    source.warn("The sentence column mixes numbers and text. Check the sentence breaks", row[0])
                ends, last[place] = True, value
        if plan.counter is not None and SENTENCE not in plan.roles and group:
            ends = ends or cell(row, plan.counter) == cell(group[0], plan.counter)
        if ends and group:
            yield group
            group = []
        group.append(row)
        blanks = 0
        if len(group) > limits.SENTENCE_WORDS:
            source.check_sentence(len(group), group[0][0])
    if group:
        yield group


def check_width(source: Source, plan: Plan, row: Row) -> None:
    if len(row[1]) > len(plan.names):
        raise source.error(f"this row has {len(row[1])} columns, and those before it have {len(plan.names)}.", row[0])


def make_record(source: Source, plan: Plan, rows: list[Row]) -> Record:
    source.line = rows[0][0]
    width, roles = len(plan.names), plan.roles
    for row in rows:
        check_width(source, plan, row)
    fields = [
        list(map(sys.intern, values))
        for values in zip(*(cells + [""] * (width - len(cells)) for _, cells in rows), strict=True)
    ]
    record = Record(fields[roles[WORD]])
    if not all(map(str.strip, record.words)):
        number = next(row[0] for row, word in zip(rows, record.words, strict=True) if not word.strip())
        raise source.error(f"the word is missing from {quoted(plan.names[roles[WORD]])}.", number)
    if TAG in roles:
        record.tags = [None if (tag := value.strip()) in UNTAGGED else tag for value in fields[roles[TAG]]]
    if SOURCE in roles:
        set_suggestions(record, fields[roles[SOURCE]])
    if SPACE in roles:
        record.spaces = ["" if value.lower() in ("no", "false") else " " for value in fields[roles[SPACE]]]
    if SENTENCE in roles:
        record.extra["id"] = fields[roles[SENTENCE]][0]
    taken = roles.values()
    record.columns = {name: fields[at] for at, name in enumerate(plan.names) if at not in taken and any(fields[at])}
    return record
