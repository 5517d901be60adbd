"""Finding whether a file's tags mark spans, and turning them into IOB2 however they are written."""

from collections import Counter

from tagwright.corpus.records import Document, Record
from tagwright.corpus.spans import OUTSIDE
from tagwright.formats.common.choosing import ENTITY_NAMES, plain_name
from tagwright.formats.common.notes import quoted
from tagwright.formats.common.schemes import find_scheme, is_span_tag, mark_spans, to_iob2
from tagwright.formats.common.source import Source


def settle_spans(source: Source, documents: list[Document]) -> bool:
    """Say whether the tags mark spans, and if so rewrite them."""
    records = [record for document in documents for record in document.records if record.tags or record.suggested]
    rows = [_both_tags(record) for record in records]
    uses = Counter(tag for row in rows for tag in row if tag)
    distinct = set(uses)
    options = source.options
    if distinct == {OUTSIDE}:
        return options.spans is not False
    prefixed = sum(count for tag, count in uses.items() if is_span_tag(tag))
    # A slip of the pen must not turn a file of spans into one of word tags.
    mostly = OUTSIDE in uses and prefixed > 0.8 * (uses.total() - uses[OUTSIDE])
    expected = (mostly or plain_name(str(options.column)) in ENTITY_NAMES) if options.spans is None else options.spans
    bare = {tag for tag in distinct - {OUTSIDE} if tag in options.tags or not is_span_tag(tag)} if expected else set()
    if not bare and (not mark_spans(distinct) or (options.spans is False and distinct <= set(options.tags))):
        return False
    if OUTSIDE not in distinct and (bare or options.format in ("csv", "xlsx")):
        rows = [_with_blanks_outside(source, record) for record in records]
    if bare:  # types with no B- or I-: a run of one is a span, as in IOB1
        for tag in sorted(bare) if mostly else ():
            source.notes.add("A tag with no B- or I- was read as a type of span", quoted(tag))
        scheme, rows = "iob1", [[f"I-{tag}" if tag in bare else tag for tag in row] for row in rows]
    else:
        scheme, mended = find_scheme(distinct, rows)
        if mended:
            source.warn(f"Spans that open with I- were read as if with B-: {mended:,}")
        for document in documents:
            document.layout["scheme"] = scheme
    for record, row in zip(records, rows, strict=True):
        labels = to_iob2(row, scheme)
        record.tags = record.tags and [old and new for old, new in zip(record.tags, labels, strict=True)]
        record.suggested = record.suggested and [old and new for old, new in zip(record.suggested, labels, strict=True)]
    return True


def _with_blanks_outside(source: Source, record: Record) -> list[str | None]:
    """People mark the names and leave the rest blank. A model that saw only the names would take every word for one."""
    if record.tags and not record.suggested and None in record.tags:
        record.tags = [tag or OUTSIDE for tag in record.tags]
        source.warn("In a sentence that has a span, the words with no tag were read as outside any span")
    return _both_tags(record)


def _both_tags(record: Record) -> list[str | None]:
    if record.tags and record.suggested:
        return [given or suggested for given, suggested in zip(record.tags, record.suggested, strict=True)]
    return record.tags or record.suggested or []
