"""XML as a stream of events, with no entities of the file's own and no outside references."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple
from xml.parsers import expat

from tagwright.formats import limits
from tagwright.formats.source import Source

START, END, TEXT = "start", "end", "text"


class Event(NamedTuple):
    kind: str
    value: str  # the element's name as written, or the text
    attributes: dict[str, str]
    line: int

    @property
    def local(self) -> str:
        return self.value.rpartition(":")[2]


def events(source: Source, chunks: Iterable[str] | Iterable[bytes]) -> Iterator[Event]:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    found: list[Event] = []
    depth = waiting = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.NESTING:
            raise source.error(f"elements are nested deeper than the limit of {limits.NESTING}.", line())
        found.append(Event(START, name, attributes, line()))

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        found.append(Event(END, name, {}, line()))

    def refuse_entity(name: str, *_: object) -> None:
        raise source.error(
            f"the file has an entity of its own, &{name};, and those are never expanded. "
            "Replace it with its characters.",
            line(),
        )

    def line() -> int:
        return parser.CurrentLineNumber

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: found.append(Event(TEXT, text, {}, line()))
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    for chunk in chain(chunks, [None]):
        try:
            parser.Parse(chunk or b"", chunk is None)
        except expat.ExpatError as error:
            raise source.error(f"the XML is not well formed: {expat.ErrorString(error.code)}.", error.lineno) from None
        except (ValueError, LookupError):
            raise source.error("the XML declares an encoding that cannot be read.") from None
        waiting = 0 if found else waiting + len(chunk or "")
        if waiting > limits.LINE_CHARACTERS:
            raise source.error(f"a tag is longer than the limit of {limits.LINE_CHARACTERS:,} characters.", line())
        yield from found
        found.clear()
