"""Reading TEI, and the BNC's XML: `<w>` and `<pc>` in `<s>`.

A word's attributes are its columns, with the element's name under ELEMENT where that is not `w`. The header and all
other markup are kept as `structure` describes, and text outside any word is kept with them.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from xml.sax.saxutils import escape

from tagwright.corpus.records import Document, Record
from tagwright.corpus.tokenise import is_final_punctuation
from tagwright.formats.common import limits
from tagwright.formats.common.choosing import NONE, choose_tag_column, named_column
from tagwright.formats.common.details import set_suggestions
from tagwright.formats.common.source import Items, Source
from tagwright.formats.common.structure import ELEMENT, element
from tagwright.formats.containers.safe_xml import END, START, TEXT, Event, events

_WORDS = ("w", "pc", "c")
DOCUMENTS = ("TEI", "TEI.2", "bncDoc")
_BLOCKS = ("p", "u", "head", "l", "ab", "item", "cell", "div", "text")
_ASIDES = ("teiHeader", "standOff", "facsimile")
_TAG_ATTRIBUTES = ("c5", "pos", "type", "ana", "msd", "tag", "ctag")
RESPONSIBLE = "#tagwright-"


def _events(source: Source, final: bool) -> Iterator[Event]:
    chunks = source.chunks(final)
    first = next(chunks, "")
    return events(source, (chunk for part in ([first.lstrip()], chunks) for chunk in part), warn=final)


def start_tag(name: str, attributes: dict[str, str]) -> str:
    escapes = {'"': "&quot;", "\n": "&#10;", "\t": "&#9;", "\r": "&#13;"}
    return f"<{name}" + "".join(f' {key}="{escape(value, escapes)}"' for key, value in attributes.items()) + ">"


def _markup(event: Event) -> str:
    if event.kind == TEXT:
        return escape(event.value)
    return start_tag(event.value, event.attributes) if event.kind == START else f"</{event.value}>"


def read(source: Source) -> Items:
    column, has_sentences = _survey(source)
    source.settle(column=column or NONE)
    if not has_sentences:
        source.warn("The file has no <s> elements, so it was split at paragraphs and sentence-final punctuation")
    return _Reader(source, column).items()


def _survey(source: Source) -> tuple[str | None, bool]:
    """The attribute that holds the tags, and whether sentences are marked."""
    found: defaultdict[str, list[str]] = defaultdict(list)
    words, has_sentences = 0, False
    for event in islice(_events(source, False), 500_000 if source.previewing else None):
        if event.kind == START:
            has_sentences = has_sentences or event.local == "s"
            if event.local in _WORDS:
                words += 1
                for name, value in event.attributes.items():
                    if value and len(found) < limits.COLUMNS and len(found[name]) < 3000:
                        found[name].append(value)
                if words > 3000 and (any(name in found for name in _TAG_ATTRIBUTES) or words > 200_000):
                    break
    if not words:
        raise source.error("the XML has no <w> or <pc> elements, so no words. Save its text as a plain text file.")
    source.column_names = list(dict.fromkeys([*found, "pos"]))
    if wanted := source.options.column:
        column = None if wanted == NONE else source.column_names[named_column(source, wanted, source.column_names)]
        return column, has_sentences
    candidates = {name: found[name] for name in _TAG_ATTRIBUTES if name in found}
    if "c5" in candidates or "pos" in candidates:
        candidates.pop("type", None)
    return choose_tag_column(source, candidates, ranked=True), has_sentences


@dataclass
class _Sentence:
    extra: dict
    words: list[str] = field(default_factory=list)
    spaces: list[str] = field(default_factory=list)
    attributes: list[dict[str, str]] = field(default_factory=list)
    inside: list[list] = field(default_factory=list)
    line: int = 0


class _Reader:
    def __init__(self, source: Source, column: str | None) -> None:
        self.source, self.column = source, column
        self.events = _events(source, True)
        self.ready: list[Document | Record] = []
        self.document = source.document(column=column)
        self.markup: list[str] = []  # since the last word
        self.markup_size = 0
        self.sentence: _Sentence | None = None
        self.held: Record | None = None  # the last sentence, until what follows it is known
        self.depth = 0  # of <s> elements
        self.inherited: dict[str, str] = {}  # namespaces declared on a teiCorpus

    def items(self) -> Items:
        for event in self.events:
            if event.kind == TEXT:
                self._text(event)
            elif event.local == "teiCorpus":
                self.inherited |= {key: value for key, value in event.attributes.items() if key.startswith("xmlns")}
            elif event.kind == START:
                self._start(event)
            else:
                self._end(event)
            yield from self.ready
            self.ready.clear()
        self._end_document()
        yield from self.ready

    def _keep(self, markup: str, line: int) -> None:
        self.markup.append(markup)
        self.markup_size += len(markup)
        if self.markup_size > limits.LINE_CHARACTERS:
            raise self.source.error(
                f"the markup between two words is over the limit of {limits.LINE_CHARACTERS:,} characters.", line
            )

    def _taken(self) -> list[str]:
        markup, self.markup, self.markup_size = self.markup, [], 0
        return markup

    def _within(self, start: Event) -> list[Event]:
        """The events up to the end of this element."""
        found, depth, size = [], 1, 0
        for event in self.events:
            depth += (event.kind == START) - (event.kind == END)
            size += len(event.value) + 10
            if not depth:
                break
            if size > limits.LINE_CHARACTERS:
                raise self.source.error(
                    f"<{start.value}> is over the limit of {limits.LINE_CHARACTERS:,} characters.", start.line
                )
            found.append(event)
        return found

    def _text(self, event: Event) -> None:
        if self.sentence and self.sentence.words and event.value[0].isspace():
            self.sentence.spaces[-1] = " "
        if event.value.strip():
            self.source.warn("Text outside <w> and <pc> is kept for a TEI export, but not read as words", event.line)
            self._keep(_markup(event), event.line)

    def _start(self, event: Event) -> None:
        name = event.local
        if name in _WORDS:
            self._word(event, self._within(event))
        elif name == "s":
            self.depth += 1
            if self.depth == 1:
                self._end_sentence()
                self.sentence = _Sentence({"s": _markup(event), "before": self._taken()}, line=event.line)
        elif name in _ASIDES:
            inner = self._within(event)
            self._keep(_markup(event) + "".join(map(_markup, inner)) + f"</{event.value}>", event.line)
            self._read_header(inner if name == "teiHeader" else [])
        else:
            if name in DOCUMENTS:
                self._end_document()
                self.document.name = event.attributes.get("xml:id", "")
                event.attributes = self.inherited | event.attributes
            elif name in _BLOCKS and not self.depth:
                self._end_sentence()
            self._keep(_markup(event), event.line)

    def _end(self, event: Event) -> None:
        if event.local == "s":
            self.depth -= 1
            if not self.depth and self.sentence:
                self.sentence.inside += [[len(self.sentence.words), markup] for markup in self._taken()]
                self._end_sentence()
            return
        if event.local in _BLOCKS and not self.depth:
            self._end_sentence()
        name, step = element(self.markup[-1]) if self.markup else ("", 0)
        if (name, step) == (event.value, 1):
            self.markup[-1] = self.markup[-1][:-1] + "/>"
        else:
            self._keep(_markup(event), event.line)
        if event.local in DOCUMENTS:
            self._end_document()

    def _read_header(self, inner: list[Event]) -> None:
        for place, event in enumerate(inner):
            if event.kind == START and event.local in ("title", "note"):
                ends = (at for at in range(place + 1, len(inner)) if inner[at].kind != TEXT)
                text = " ".join("".join(part.value for part in inner[place + 1 : next(ends)]).split())
                if event.local == "title":
                    self.document.name = self.document.name or text
                elif event.attributes.get("type") == "metadata" and "n" in event.attributes:
                    self.document.metadata[event.attributes["n"]] = text

    def _word(self, start: Event, inner: list[Event]) -> None:
        if any(event.kind == START and event.local == "w" for event in inner):
            # A contraction or a compound: its parts are the words.
            self._keep(_markup(start), start.line)
            outer, self.events = self.events, iter(inner)
            for event in self.events:
                {TEXT: self._text, START: self._start, END: self._end}[event.kind](event)
            self.events = outer
            self._keep(f"</{start.value}>", start.line)
            return
        text = "".join(event.value for event in inner if event.kind == TEXT)
        word = re.sub(r"\s*\n\s*", "" if any(e.local == "lb" for e in inner) else " ", text.strip())
        word = word or start.attributes.get("norm", "").strip()
        if any(event.kind == START for event in inner):
            self.source.warn("Markup inside a word was left out, and its text kept", start.line)
        sentence = self.sentence
        if sentence and sentence.words:
            if text[:1].isspace():
                sentence.spaces[-1] = " "
            if not self.depth and is_final_punctuation(sentence.words[-1]) and any(map(str.isalnum, word)):
                self._end_sentence()
        if not word:
            if start.local != "c":
                self.source.warn("A <w> or <pc> with no text was left out", start.line)
            return
        self.sentence = sentence = self.sentence or _Sentence({"s": "", "before": self._taken()}, line=start.line)
        sentence.inside += [[len(sentence.words), markup] for markup in self._taken()]
        sentence.words.append(word)
        sentence.spaces.append(" " if text[-1:].isspace() else "")
        sentence.attributes.append(start.attributes | ({} if start.value == "w" else {ELEMENT: start.value}))
        self.source.check_sentence(len(sentence.words), sentence.line)

    def _end_sentence(self) -> None:
        sentence, self.sentence = self.sentence, None
        if not sentence:
            return
        if not sentence.words:
            self.markup[:0] = [*sentence.extra["before"], *(markup for _, markup in sentence.inside)]
            return
        record = self._record(sentence)
        if self.held:
            self.ready.append(self.held)
        else:
            self.document.layout |= {"open": record.extra.pop("before", []), "metadata": dict(self.document.metadata)}
            self.ready.append(self.document)
        self.held, self.source.line = record, sentence.line

    def _record(self, sentence: _Sentence) -> Record:
        rows = sentence.attributes
        spaces = sentence.spaces if any(sentence.spaces) else [" "] * len(rows)
        spaces[-1] = " "
        for position, row in enumerate(rows):
            join = row.pop("join", "")
            if join in ("right", "both"):
                spaces[position] = ""
            if join in ("left", "both") and position:
                spaces[position - 1] = ""
        record = Record(sentence.words, spaces=spaces)
        record.tags = [row.pop(self.column or "", "").strip() or None for row in rows]
        marked = [row for row in rows if row.get("resp", "").startswith(RESPONSIBLE)]
        if marked:
            set_suggestions(record, [row.get("resp", "").removeprefix(RESPONSIBLE) for row in rows])
            sentence.extra["s"] = re.sub(r' cert="[^"]*"', "", sentence.extra["s"])
        for row in marked:
            del row["resp"]
            row.pop("cert", None)
        names = dict.fromkeys(name for row in rows for name in row)
        record.columns = {name: [row.get(name, "") for row in rows] for name in names}
        record.extra = {key: value for key, value in {**sentence.extra, "inside": sentence.inside}.items() if value}
        record.extra.setdefault("s", "")
        return record

    def _end_document(self) -> None:
        self._end_sentence()
        markup = self._taken()
        if self.held:
            self.held.extra["after"] = markup
            self.ready.append(self.held)
        elif any("teiHeader" in text for text in markup) and RESPONSIBLE not in "".join(markup):
            self.source.warn("A header that belongs to no text with words, such as a teiCorpus's own, was left out")
        self.held, self.document = None, self.source.document(column=self.column)
