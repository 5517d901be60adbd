"""How sentences, labels, flags and answers are written in the store's rows."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from json.encoder import encode_basestring
from typing import Any, NamedTuple

from tagwright.corpus.records import Record
from tagwright.corpus.snapshot import Answer
from tagwright.errors import TagwrightError
from tagwright.store.schema import LAYER, Row, to_json

HUMAN, IMPORTED, SUGGESTED = SOURCES = ("human", "imported", "suggested")


class Flag(NamedTuple):
    sentence: int
    position: int
    note: str = ""
    until_answered: bool = False  # lifted when the word is next tagged


def words_json(words: Iterable[str]) -> str:
    return f"[{','.join(map(encode_basestring, words))}]"


def labels_row(sentence: int, source: str, labels: Sequence[str | None] | None) -> Row | None:
    if not labels or not any(labels):
        return None
    listed = ",".join(["null" if label is None else encode_basestring(label) for label in labels])
    return sentence, LAYER, source, f"[{listed}]"


def details_row(sentence: int, record: Record) -> Row | None:
    if record.spaces is None and not record.columns and not record.extra:
        return None
    details = {"spaces": record.spaces, "columns": record.columns, "extra": record.extra}
    return sentence, to_json({name: value for name, value in details.items() if value})


def record_of(words: list[str], details: Row | None) -> Record:
    try:
        kept = json.loads(details[1]) if details else {}
        return Record(words, spaces=kept.get("spaces"), columns=kept.get("columns", {}), extra=kept.get("extra", {}))
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        raise TagwrightError(
            f"The imported columns of “{' '.join(words[:8])}” are damaged. Restore the project from a backup."
        ) from error


def flags_row(sentence: int, flags: Iterable[Flag]) -> Row | None:
    listed = [flag[1:] for flag in sorted(flags)]
    return (sentence, to_json(listed)) if listed else None


def flags_of(row: Row) -> tuple[Flag, ...]:
    return tuple(Flag(row[0], int(position), str(note), bool(brief)) for position, note, brief in json.loads(row[1]))


def answer_row(number: int, answer: Answer) -> Row:
    fields = answer._asdict()
    return number, fields.pop("sentence"), LAYER, to_json(fields)


def answer_of(sentence: int, fields: dict[str, Any]) -> Answer:
    per_word = [tuple(fields[name]) for name in ("positions", "given", "shown", "confidence")]
    trials = tuple((float(probability), bool(hit)) for probability, hit in fields["trials"])
    return Answer(
        sentence, per_word[0], per_word[1], per_word[2], per_word[3], fields["seconds"], fields["audit"], trials
    )


def slices(texts: Sequence[str]) -> Iterator[list[Any]]:
    """Parse many JSON values in few calls, each short enough not to hold the GIL against the window."""
    for first in range(0, len(texts), 1000):
        some = texts[first : first + 1000]
        values = json.loads(f"[{','.join(some)}]")
        if len(values) != len(some):
            raise ValueError("a row holds more than one value")
        yield values


def parsed(texts: Sequence[str]) -> Iterator[Any]:
    return chain.from_iterable(slices(texts))
