"""Undo. A step keeps only the other state of the rows that it touched, and undo and redo swap the two."""

import json
from typing import NamedTuple

from tagwright.store.schema import TABLES, Rows, to_json


class Step(NamedTuple):
    id: int
    name: str
    time: float  # seconds since 1970
    sentence: int | None  # the first sentence that it touched
    undone: bool


def encode(rows: Rows) -> str:
    """Lines of JSON, short enough that neither writing nor reading one holds the GIL for long."""
    lines = []
    for table, by_key in rows.items():
        items = list(by_key.items())
        for first in range(0, len(items), 1000):
            some = items[first : first + 1000]
            lines.append(to_json([table, [row for _, row in some if row], [key for key, row in some if not row]]))
    return "\n".join(lines)


def decode(text: str) -> Rows:
    rows: Rows = {}
    for line in text.split("\n"):
        name, present, absent = json.loads(line)
        table, by_key = TABLES[name], rows.setdefault(name, {})
        by_key.update((table.key(row), row) for row in map(tuple, present))
        by_key.update((tuple(key) if table.key_width > 1 else key, None) for key in absent)
    return rows
