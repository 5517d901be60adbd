"""A word a line between structure tags, for CWB, Sketch Engine and TreeTagger."""

import html
import re
from collections.abc import Iterator
from itertools import islice
from xml.sax.saxutils import escape

from tagwright.corpus.records import Document, Record, spaces_of
from tagwright.corpus.tokenise import group_at_punctuation
from tagwright.formats.common import limits
from tagwright.formats.common.details import detail_cells
from tagwright.formats.common.output import CONTINUED, Output
from tagwright.formats.common.source import Items, Source
from tagwright.formats.common.structure import Balancer, element, is_structure
from tagwright.formats.containers.rows import Row, trimmed
from tagwright.formats.grid.plan import TAG, WORD, Plan
from tagwright.formats.grid.reading import cell, make_record
from tagwright.formats.grid.survey import make_plan

_GLUE = "<g/>"
_DOCUMENTS = ("doc", "text")
_attributes = re.compile(r"""\s([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))""").findall
_Word = tuple[Row, list[str]]
"""A word's row and the markup before it, where a blank line is "". The file's last markup comes with no cells."""


def _words(source: Source, final: bool) -> Iterator[_Word]:
    markup: list[str] = []
    for number, line in source.lines(final, limits.CELL_CHARACTERS):
        stripped = line.strip()
        if stripped and not (stripped[0] == "<" and is_structure(stripped)):
            yield (number, trimmed(line.split("\t"))), markup
            markup = []
        elif stripped or markup[-1:] != [""]:
            markup.append(_GLUE if stripped == "<g />" else stripped)
            source.check_sentence(len(markup), number)
    yield (0, []), markup


def read(source: Source) -> Items:
    plan = make_plan(source, lambda: (row for row, _ in _words(source, False) if row[1]), header=False)
    head = [markup for row, markup in islice(_words(source, False), limits.SENTENCE_WORDS + 2) if row[1]]
    names = [element(text)[0] for markup in head for text in markup]
    outer = next((name for name in names if name in _DOCUMENTS), None)
    breaks = "s" if "s" in names else "blank" if any("" in markup for markup in head[1:]) else "punctuation"
    if breaks == "punctuation":
        source.warn("The file has no <s> tags, so it was split at sentence-final punctuation")
    layout = {**plan.layout(), "breaks": breaks}
    held: Record | None = None
    for words in _sentences(source, breaks, outer):
        before = [text for text in words[0][1] if text]
        ended = next((place + 1 for place, text in enumerate(before) if element(text) == ("s", -1)), 0)
        if held:
            if ended > 1:
                held.extra.setdefault("inside", []).extend([len(held.words), text] for text in before[: ended - 1])
            if _GLUE in before:
                held.spaces = [*spaces_of(held)[:-1], ""]
        before = [text for text in before[ended:] if text != _GLUE]
        opens = next((text for text in before if element(text) == (outer, 1)), None)
        if opens:  # a sentence that was opened outside its document is opened again inside it
            at = before.index(opens)
            before[:at] = [text for text in before[:at] if element(text) != ("s", 1)]
        at_end = not words[0][0][1]
        if held and (opens or at_end):
            ahead = before[: before.index(opens)] if opens else before
            closed = max((place + 1 for place, text in enumerate(ahead) if element(text) == (outer, -1)), default=0)
            held.extra["after"], before = (before, []) if at_end else (before[:closed], before[closed:])
        if held:
            yield held
        if at_end:
            return
        record = _record(source, plan, words, before)
        if opens or not held:
            document = _document(source, opens or "", layout)
            document.layout["open"] = record.extra.pop("before", [])
            yield document
        held = record


def _sentences(source: Source, breaks: str, outer: str | None) -> Iterator[list[_Word]]:
    """Each sentence's words, and last the markup at the end of the file."""
    bounding = {"s", "p", outer} if breaks != "s" else {"s", outer}
    following: list[_Word] = []
    words = _words(source, True)

    def stretch() -> Iterator[_Word]:
        yield following.pop()
        for word in words:
            row, markup = word
            if not row[1] or (
                markup and any(element(text)[0] in bounding or (not text and breaks == "blank") for text in markup)
            ):
                following.append(word)
                return
            yield word

    following.append(next(words))
    while following:
        if breaks == "punctuation":
            yield from group_at_punctuation(stretch(), lambda word: cell(word[0], 0), limits.SENTENCE_WORDS)
        else:
            yield list(islice(stretch(), limits.SENTENCE_WORDS + 1))


def _record(source: Source, plan: Plan, words: list[_Word], before: list[str]) -> Record:
    source.check_sentence(len(words), words[0][0][0])
    record = make_record(source, plan, [row for row, _ in words])
    inside = [[position, text] for position, (_, markup) in enumerate(words) if position for text in markup if text]
    begun = next((place for place, text in enumerate(before) if element(text) == ("s", 1)), None)
    if begun is not None:
        inside[:0] = [[0, text] for text in before[begun + 1 :]]
        before, record.extra["s"] = before[:begun], before[begun]
    record.spaces = ["" if _GLUE in markup else " " for _, markup in words[1:]] + [" "]
    inside = [item for item in inside if item[1] != _GLUE]
    record.extra |= {key: value for key, value in (("before", before), ("inside", inside)) if value}
    return record


def _stated(tag: str) -> dict[str, str]:
    return {name: html.unescape("".join(values)) for name, *values in _attributes(tag)}


def _document(source: Source, tag: str, layout: dict) -> Document:
    metadata = _stated(tag)
    document = source.document(metadata.pop("id", None) or metadata.get("title") or metadata.get("file"), **layout)
    document.metadata, document.layout["tag"] = metadata, tag
    return document


def write(output: Output, documents: Iterator[Document]) -> None:
    balancer = Balancer(nested=False)
    order: list[str] = []
    floor = None
    glued = False
    for document in documents:
        own = output.is_own(document)
        layout = document.layout if own else {}
        lemma = next((name for record in document.records for name in record.columns if name == "lemma"), None)
        order = order or list(dict.fromkeys([*layout.get("order", [WORD, TAG] + [lemma] * bool(lemma)), TAG]))
        output.leave_out_rest(document, order, metadata=True)
        if not set(layout.get("order", ())) <= set(order):
            output.leave_out("columns that the first document lacks")
        if not document.layout.get(CONTINUED):
            output.lines(balancer.closed(floor) if floor is not None else [])
            opening, tag = _opening(document, own, first=floor is None)
            at = opening.index(tag) if tag else len(opening)
            output.lines(balancer.passed(opening[:at]))
            floor, glued = len(balancer.open) if tag else 0, False
            output.lines(balancer.passed(opening[at:]))
        for record in document.records:
            output.lines([_GLUE] * glued + _sentence_lines(output, record, order, layout, balancer))
            glued = not spaces_of(record)[-1] and "after" not in record.extra
    output.lines(balancer.closed())


def _opening(document: Document, own: bool, first: bool) -> tuple[list[str], str]:
    """The markup that opens the document, and its own tag among it, which is rewritten if the metadata changed."""
    opening, tag = (list(document.layout["open"]), document.layout["tag"]) if own else ([], "")
    stated = _stated(tag)
    name = stated.pop("id", document.name)
    if own and stated == document.metadata and (tag or first):
        return opening, tag
    pairs = {"id": name} | {re.sub(r"[^\w:.-]", "_", key): value for key, value in document.metadata.items()}
    text = "".join(f' {key}="{escape(" ".join(value.split()), {chr(34): "&quot;"})}"' for key, value in pairs.items())
    new = f"<{element(tag)[0] or 'text'}{text}>"
    return ([new if markup == tag else markup for markup in opening] if tag else [new, *opening]), new


def _sentence_lines(output: Output, record: Record, order: list[str], layout: dict, balancer: Balancer) -> list[str]:
    length = len(record.words)
    extra = record.extra if layout else {}
    cells = {**record.columns, WORD: record.words, TAG: output.tags(record)}
    columns = [output.cells([value or "_" for value in cells.get(key, [""] * length)]) for key in order]
    if output.options.details:
        columns.append([details or "_" for details in detail_cells(record)])
    inside: dict[int, list[str]] = {}
    for position, text in extra.get("inside", ()):
        inside.setdefault(position, []).append(text)
    breaks = layout.get("breaks", "s")
    lines = balancer.passed(extra.get("before", ())) + [extra.get("s") or "<s>"] * (breaks == "s")
    for position, (row, space) in enumerate(zip(zip(*columns, strict=True), [" ", *spaces_of(record)], strict=False)):
        lines += [*balancer.passed(inside.get(position, ())), *[_GLUE] * (not space), "\t".join(row)]
    lines += balancer.passed(inside.get(length, ())) + {"s": ["</s>"], "blank": [""]}.get(breaks, [])
    return lines + balancer.passed(extra.get("after", ()))
