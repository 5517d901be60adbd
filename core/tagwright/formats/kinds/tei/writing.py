"""Writing TEI. Several documents go into one `teiCorpus`."""

from collections.abc import Iterator
from xml.sax.saxutils import escape

import regex

from tagwright.corpus.records import Document, Record, spaces_of
from tagwright.formats.common.details import word_details
from tagwright.formats.common.output import CONTINUED, NOT_XML, Output
from tagwright.formats.common.structure import ELEMENT, Balancer, element
from tagwright.formats.kinds.tei.reading import DOCUMENTS, RESPONSIBLE, start_tag

_NAMESPACE = "http://www.tei-c.org/ns/1.0"
_is_punctuation = regex.compile(r"\p{P}+").fullmatch


def write(output: Output, documents: Iterator[Document]) -> None:
    output.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    if output.several:
        header = _header(output, Document("Corpus")).replace("<teiHeader>", f'<teiHeader n="{RESPONSIBLE}corpus">')
        output.write(f'<teiCorpus xmlns="{_NAMESPACE}">\n{header}\n')
    balancer = Balancer(nested=True)
    for document in documents:
        own = output.is_own(document) and "open" in document.layout
        if not document.layout.get(CONTINUED):
            opening = _opening(output, document, own)
            output.lines([*balancer.closed(), *balancer.passed(opening)])
        column = (own and document.layout.get("column")) or ("type" if output.options.spans else "pos")
        kept = {name for record in document.records for name in record.columns if own or name in ("lemma", "msd")}
        output.leave_out_rest(document, kept, metadata=True)
        for record in document.records:
            output.write(_sentence(output, record, column, kept - {column}, own, balancer))
    output.lines(balancer.closed() + ["</teiCorpus>"] * output.several)


def _header(output: Output, document: Document) -> str:
    name, *values = output.fitted([document.name, *document.metadata.values()], NOT_XML, "a control character")
    notes = "".join(
        start_tag("note", {"type": "metadata", "n": NOT_XML.sub(" ", key)}) + escape(value) + "</note>"
        for key, value in zip(document.metadata, values, strict=True)
    )
    return (
        f"<teiHeader><fileDesc><titleStmt><title>{escape(name)}</title></titleStmt>"
        "<publicationStmt><p>Exported from Tagwright.</p></publicationStmt>"
        + (f"<notesStmt>{notes}</notesStmt>" if notes else "")
        + "<sourceDesc><p>A Tagwright project.</p></sourceDesc></fileDesc></teiHeader>"
    )


def _opening(output: Output, document: Document, own: bool) -> list[str]:
    kept = list(document.layout["open"]) if own else []
    if kept and element(kept[0])[0].rpartition(":")[2] in DOCUMENTS:
        if document.metadata != document.layout["metadata"]:
            output.notes.add("An imported TEI header is written as it came, without later changes to the metadata")
        return kept
    holders = ["<text>", "<body>"] + ["<p>"] * (not kept)
    if kept and element(kept[0])[0] in ("text", "body"):
        holders = holders[: holders.index(f"<{element(kept[0])[0]}>")]
    return [f'<TEI xmlns="{_NAMESPACE}">', _header(output, document), *holders, *kept]


def _sentence(output: Output, record: Record, column: str, kept: set[str], own: bool, balancer: Balancer) -> str:
    extra = record.extra if own else {}
    length = len(record.words)
    floor = 1  # the root stays open to the document's end
    opening = extra.get("s", "<s>")
    if opening and output.options.details and record.grade is not None and " cert=" not in opening:
        opening = opening[:-1] + f' cert="{record.grade / 100:.3f}">'
    parts = [markup + "\n" for markup in balancer.passed(extra.get("before", ()), floor)] + [opening]
    depth = len(balancer.open) if opening else floor
    inside: dict[int, list[str]] = {}
    for position, markup in extra.get("inside", ()):
        inside.setdefault(position, []).append(markup)
    words, tags, spaces = (
        output.fitted(texts, NOT_XML, "a control character", "\ufffd")
        for texts in (record.words, output.tags(record, ""), spaces_of(record))
    )
    details = word_details(record) if output.options.details else [("", "")] * length
    columns = {name: values for name, values in record.columns.items() if name in kept}
    for position, word in enumerate(words):
        attributes = {column: tags[position]} | {name: values[position] for name, values in columns.items()}
        name = attributes.pop(ELEMENT, "") or ("pc" if not own and _is_punctuation(word) else "w")
        source, confidence = details[position]
        attributes |= {"resp": RESPONSIBLE + source, "cert": confidence} if source else {}
        attributes |= {} if spaces[position] else {"join": "right"}
        stated = {key: NOT_XML.sub(" ", value) for key, value in attributes.items() if value}
        parts += balancer.passed(inside.get(position, ()), depth)
        parts.append(f"{start_tag(name, stated)}{escape(word)}</{name}>")
        parts.append(" " if spaces[position] and position + 1 < length else "")
    parts += balancer.passed(inside.get(length, ()), depth)
    if opening:
        parts += [*balancer.closed(depth), f"</{element(opening)[0]}>"]
    parts += ["\n", *(markup + "\n" for markup in balancer.passed(extra.get("after", ()), floor))]
    return "".join(parts)
