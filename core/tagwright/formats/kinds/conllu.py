"""CoNLL-U.

A Record keeps the other fields in `columns` (one that is all `_` is left out), the comment lines in
extra["comments"], and multiword tokens and empty nodes in extra["nodes"] as [words before it, line].
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, islice

from tagwright.corpus.records import Document, Record, spaces_of
from tagwright.corpus.treebank import FIELDS, misc_items, respaced, surface_text, word_spaces
from tagwright.errors import TagwrightError
from tagwright.formats.common.choosing import (
    NONE,
    UNTAGGED,
    are_spans,
    choose_tag_column,
    fit,
    named_column,
    plain_name,
)
from tagwright.formats.common.details import SOURCE_KEY, detail_cells, grade_text, is_detail, set_suggestions
from tagwright.formats.common.notes import quoted
from tagwright.formats.common.output import CONTINUED, Output
from tagwright.formats.common.source import Items, Source

_UNIVERSAL = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X"
_TAG_FIELDS = ("upos", "xpos", "lemma", "feats", "deprel")
_MISC = "misc:"
_COLUMN_COMMENT, _GRADE_COMMENT = "# tagwright_column = ", "# tagwright_grade = "
_newdoc = re.compile(r"#\s*newdoc\b(?:\s+id)?\s*=?\s*(.*)").match
_node_id = re.compile(r"(\d{1,9})([-.])(\d{1,9})").fullmatch


def read(source: Source) -> Items:
    column = _tag_column(source)
    source.settle(column=column or NONE)
    yield source.document(column=column)
    comments: list[str] = []
    rows: list[list[str]] = []
    nodes: list[list] = []
    padded = False
    for number, line in chain(source.lines(), [(0, "")]):
        if not line or line.isspace():
            if not rows:
                continue
            # Valid files may end a comment with a space. Where word lines do too, an editor put it there.
            comments = [comment.rstrip() for comment in comments] if padded else comments
            if newdoc := next(filter(None, map(_newdoc, comments)), None):
                yield source.document(newdoc[1].strip(), column=column, newdoc=newdoc[0])
            yield _record(source, rows, comments, nodes, column)
            comments, rows, nodes, padded = [], [], [], False
        elif line[0] == "#":
            if rows:
                source.warn("A comment inside a sentence was moved above it", number)
            comments.append(line)
            source.check_sentence(len(comments), number)
        else:
            cells = line.split("\t")
            if len(cells) != 10 or "" in cells or line[-1] == " " or line[0] == " ":
                cells, padded = _mended(source, cells, number), True
            if not rows:
                source.line = number
            if cells[0] == str(len(rows) + 1):
                if cells[1].isspace():
                    raise source.error("the word (FORM) is empty.", number)
                rows.append(cells)
            else:
                _check_node(source, cells[0], len(rows), number)
                nodes.append([len(rows), "\t".join(cells)])
            source.check_sentence(max(len(rows), len(nodes)), number)
    if nodes:
        raise source.error("the last sentence has no words.", source.line)
    if comments:
        source.warn(f"Comments after the last sentence were left out: {quoted(comments[0])}")


def _mended(source: Source, cells: list[str], number: int) -> list[str]:
    while len(cells) > 10 and not cells[-1].strip():
        cells.pop()
    if len(cells) != 10:
        raise source.error(
            f"a CoNLL-U line has 10 fields separated by tabs, and this one has {len(cells)}. "
            "Mend it, or read the file with --format columns.",
            number,
        )
    if not cells[1]:
        raise source.error("the word (FORM) is empty.", number)
    cells[0], cells[9] = cells[0].strip(" "), cells[9].rstrip(" ")
    if "" in cells:
        source.warn("An empty field was read as _", number)
    return [cell or "_" for cell in cells]


def _check_node(source: Source, name: str, words: int, number: int) -> None:
    """Refuse an ID that is neither the next word's nor that of a range or empty node in its place."""
    found = _node_id(name)
    if not found:
        hint = " Is the blank line before this sentence missing?" if name == "1" else ""
        raise source.error(f"the ID is {quoted(name)} where {words + 1} should come.{hint}", number)
    first, last = int(found[1]), int(found[3])
    if found[2] == "-" and (first != words + 1 or last < first):
        raise source.error(f"the range {name} must run upward from the next word, which is {words + 1}.", number)
    if found[2] == "." and first != words:
        raise source.error(f"the empty node {name} must come right after word {first}.", number)


def _record(
    source: Source, rows: list[list[str]], comments: list[str], nodes: list[list], column: str | None
) -> Record:
    fields = list(zip(*rows, strict=True))
    record = Record(list(map(sys.intern, fields[1])))
    for name, values in zip(FIELDS[2:], fields[2:], strict=True):
        if values.count("_") < len(values):
            record.columns[name] = list(map(sys.intern, values))
    for _, line in nodes:
        name = line.partition("\t")[0]
        if "-" in name and int(name.partition("-")[2]) > len(rows):
            raise source.error(f"the range {name} reaches past the last word of this sentence.", source.line)
    if nodes:
        record.extra["nodes"] = nodes
    if column and column.startswith(_MISC):
        record.tags = _take_from_misc(record, column.removeprefix(_MISC))
    elif column in record.columns:
        record.tags = [None if tag.strip() in UNTAGGED else tag.strip() for tag in record.columns.pop(column)]
    if SOURCE_KEY in "".join(fields[9]) and _COLUMN_COMMENT + str(column) in comments:
        set_suggestions(record, fields[9])
        record.columns["misc"] = [_without_details(cell) for cell in record.columns["misc"]]
        comments = _without_detail_comments(comments)
    if comments:
        record.extra["comments"] = comments
    record.spaces = word_spaces(record)
    return record


def _take_from_misc(record: Record, key: str) -> list[str | None]:
    """The key stays behind without its value, to hold the tag's place among the other items."""
    tags: list[str | None] = [None] * len(record.words)
    cells = record.columns.get("misc", [])
    for position, cell in enumerate(cells):
        items = cell.split("|")
        for place, item in enumerate(items):
            if item.startswith(key + "="):
                tag, items[place] = item[len(key) + 1 :], key + "="
                tags[position] = None if tag in UNTAGGED else tag
                cells[position] = "|".join(items)
    return tags


def _without_details(cell: str) -> str:
    return "|".join(item for item in misc_items(cell) if not is_detail(item)) or "_"


def _without_detail_comments(comments: list[str]) -> list[str]:
    return [comment for comment in comments if not comment.startswith((_COLUMN_COMMENT, _GRADE_COMMENT))]


def _tag_column(source: Source) -> str | None:
    found: defaultdict[str, list[str]] = defaultdict(list, upos=[], xpos=[])
    marked = None
    options = source.options
    for number, line in islice(source.lines(final=False), 300_000 if source.previewing else None):
        cells = line.rstrip().split("\t")
        if line.startswith(_COLUMN_COMMENT):
            marked = line.removeprefix(_COLUMN_COMMENT).strip()
        elif line.startswith("# global.columns") and line.partition("=")[2].lower().split() != list(FIELDS):
            raise source.error("this is CoNLL-U Plus with columns of its own. Read it with --format columns.", number)
        elif len(cells) == 10 and cells[0].isdecimal():
            misc = ((_MISC + key, value) for key, _, value in (item.partition("=") for item in misc_items(cells[9])))
            for name, value in (("upos", cells[3]), ("xpos", cells[4]), *misc):
                if value not in UNTAGGED and len(found) < 100 and len(found[name]) < 3000:
                    found[name].append(value)
        if number % 1000 == 0 and (number >= 50_000 or len(found["upos"]) + len(found["xpos"]) >= 3000):
            if found["upos"] or found["xpos"] or any(map(are_spans, found.values())):
                break
            found = defaultdict(list, upos=[], xpos=[])
    source.column_names = [*FIELDS, *(name for name in found if name.startswith(_MISC))]
    if options.column:
        return None if options.column == NONE else _named(source, options.column)
    if marked in found:
        return marked
    spans = {name: values for name, values in found.items() if values and are_spans(values)}
    if options.spans:
        return choose_tag_column(source, spans, ranked=True)
    candidates = {name: found[name] for name in ("upos", "xpos") if found[name]} or spans
    if options.text_only and options.tags and all(fit(values, options.tags) < 0.5 for values in candidates.values()):
        return None
    return choose_tag_column(source, candidates, ranked=True)


def _named(source: Source, wanted: str) -> str:
    wanted = str(wanted)
    if wanted.lower().startswith(_MISC) and wanted[len(_MISC) :]:
        return _MISC + wanted[len(_MISC) :]
    names = [name.removeprefix(_MISC) for name in source.column_names]
    name = source.column_names[named_column(source, "upos" if plain_name(wanted) == "pos" else wanted, names)]
    if name not in _TAG_FIELDS and not name.startswith(_MISC):
        raise source.error(f"column {wanted} is {name.upper()}, which holds no tags. Choose upos (4) or xpos (5).")
    return name


def write(output: Output, documents: Iterator[Document]) -> None:
    number = 0
    for document in documents:
        own = output.is_own(document)
        column = _column_to_write(output, document.layout.get("column") if own else None)
        names = {name.lower(): name for record in document.records for name in record.columns}
        names = {field: name for field, name in names.items() if field in (FIELDS[2:] if own else _TAG_FIELDS[:4])}
        output.leave_out_rest(document, [name for field, name in names.items() if field != column])
        for place, record in enumerate(document.records):
            number += 1
            comments = list(record.extra.get("comments", ())) if own else _new_comments(record, number)
            if place == 0 and not document.layout.get(CONTINUED) and not any(map(_newdoc, comments)):
                named = f"# newdoc id = {' '.join(document.name.split())}"
                needed = number > 1 or (output.several and not own)
                if newdoc := (own and document.layout.get("newdoc")) or (needed and named):
                    comments.insert(0, newdoc)
            if output.options.details:
                comments = [*_without_detail_comments(comments), _COLUMN_COMMENT + column]
                comments += [_GRADE_COMMENT + grade_text(record)] * (record.grade is not None)
            output.lines([*comments, *_word_lines(output, record, names, column, own), ""])


def _column_to_write(output: Output, as_read: str | None) -> str:
    options = output.options
    if wanted := options.column:
        wanted = {"4": "upos", "5": "xpos"}.get(str(wanted), str(wanted))
        if wanted.lower() in _TAG_FIELDS:
            return wanted.lower()
        if wanted.lower() in FIELDS or not re.fullmatch(r"(?i:misc:)?[^\W\d]\w*", wanted):
            raise TagwrightError(f"CoNLL-U cannot take tags in {wanted!r}. Choose upos, xpos or a key for MISC.")
        return _MISC + wanted.rpartition(":")[2]
    if as_read:
        return as_read
    if options.spans:
        return _MISC + "NER"
    if 2 * len(set(options.tags) & set(_UNIVERSAL.split())) >= len(options.tags):
        return "upos"
    output.notes.add("The tags are not those of Universal Dependencies, so they are in the XPOS column")
    return "xpos"


def _new_comments(record: Record, number: int) -> list[str]:
    return [f"# sent_id = {number}", f"# text = {' '.join(surface_text(record.words, spaces_of(record)).split())}"]


def _word_lines(output: Output, record: Record, names: dict[str, str], column: str, own: bool) -> list[str]:
    length = len(record.words)
    fields = {field: ["_"] * length for field in FIELDS}
    fields["id"] = [str(number) for number in range(1, length + 1)]
    fields["form"] = output.cells(record.words)
    for field, name in names.items():
        if values := record.columns.get(name):
            fields[field] = output.cells([value or "_" for value in values])
    misc, nodes = respaced(record if own else Record(record.words, spaces=record.spaces))
    fields["misc"] = [cell or "_" for cell in misc]
    tags = output.cells(output.tags(record))
    if column.startswith(_MISC):
        key = column.removeprefix(_MISC) + "="
        tags = output.fitted(tags, re.compile(r"\|"), "a | inside a tag in MISC", "_")
        fields["misc"] = [_with_item(cell, key, tag) for cell, tag in zip(fields["misc"], tags, strict=True)]
    else:
        fields[column] = tags if own else output.fitted(tags, re.compile(" "), "a space inside a tag", "_")
    if output.options.details:
        fields["misc"] = [
            "|".join(misc_items(_without_details(cell)) + misc_items(details)) or "_"
            for cell, details in zip(fields["misc"], detail_cells(record, with_grade=False), strict=True)
        ]
    lines = ["\t".join(cells) for cells in zip(*fields.values(), strict=True)]
    for position, line in reversed(nodes):
        lines.insert(position, line)
    return lines


def _with_item(cell: str, key: str, tag: str) -> str:
    items = misc_items(cell)
    place = next((place for place, item in enumerate(items) if item.startswith(key)), len(items))
    items[place : place + 1] = [key + tag] * (tag != "_")
    return "|".join(items) or "_"
