"""The tables of a project file, and the migrations that lead to them. docs/project-file.md describes both."""

import json
import sqlite3
from pathlib import Path
from typing import Any, NamedTuple

from sqlite_utils import Database, Migrations

APPLICATION_ID = 0x54475752  # "TGWR"
FORMAT_VERSION = 1
LAYER = "tags"  # the one layer of labels so far

Key = Any
Row = tuple[Any, ...]
Rows = dict[str, dict[Key, Row | None]]
"""For each table, the rows to write by their keys. None removes a row."""

to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


class Table(NamedTuple):
    columns: tuple[str, ...]
    key_width: int = 1  # how many of the first columns make the key

    def key(self, row: Row) -> Key:
        return row[0] if self.key_width == 1 else row[: self.key_width]


# What people made. Parents come before the tables that refer to them.
TABLES = {
    "state": Table(("key", "value")),
    "tags": Table(("id", "layer", "place", "name", "description", "colour", "key")),
    "lexicon": Table(("word", "layer", "labels"), 2),
    "documents": Table(("id", "place", "name", "metadata", "layout", "fingerprint")),
    "sentences": Table(("id", "document", "place", "words")),
    "details": Table(("sentence", "details")),
    "labels": Table(("sentence", "layer", "source", "labels"), 3),
    "marks": Table(("sentence", "skipped", "excluded")),
    "flags": Table(("sentence", "flags")),
    "answers": Table(("id", "sentence", "layer", "answer")),
}

migrations = Migrations("tagwright")


@migrations()
def version_1(db: Database) -> None:
    sentence = "sentence INTEGER NOT NULL REFERENCES sentences DEFERRABLE INITIALLY DEFERRED"
    for statement in (
        "TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
        """TABLE tags (id INTEGER PRIMARY KEY, layer TEXT NOT NULL, place INTEGER NOT NULL, name TEXT NOT NULL,
            description TEXT NOT NULL, colour TEXT NOT NULL, key TEXT NOT NULL)""",
        "TABLE lexicon (word TEXT NOT NULL, layer TEXT NOT NULL, labels TEXT NOT NULL, PRIMARY KEY (word, layer))",
        """TABLE documents (id INTEGER PRIMARY KEY, place INTEGER NOT NULL, name TEXT NOT NULL,
            metadata TEXT NOT NULL, layout TEXT NOT NULL, fingerprint TEXT NOT NULL)""",
        """TABLE sentences (id INTEGER PRIMARY KEY,
            document INTEGER NOT NULL REFERENCES documents DEFERRABLE INITIALLY DEFERRED,
            place REAL NOT NULL, words TEXT NOT NULL)""",
        "INDEX sentences_document ON sentences (document)",
        f"TABLE details ({sentence} PRIMARY KEY, details TEXT NOT NULL)",
        f"""TABLE labels ({sentence}, layer TEXT NOT NULL, source TEXT NOT NULL, labels TEXT NOT NULL,
            PRIMARY KEY (sentence, layer, source)) WITHOUT ROWID""",
        f"TABLE marks ({sentence} PRIMARY KEY, skipped INTEGER NOT NULL, excluded INTEGER NOT NULL)",
        f"TABLE flags ({sentence} PRIMARY KEY, flags TEXT NOT NULL)",
        f"TABLE answers (id INTEGER PRIMARY KEY, {sentence}, layer TEXT NOT NULL, answer TEXT NOT NULL)",
        "INDEX answers_sentence ON answers (sentence)",
        """TABLE steps (id INTEGER PRIMARY KEY, name TEXT NOT NULL, time REAL NOT NULL, sentence INTEGER,
            undone INTEGER NOT NULL, other TEXT NOT NULL)""",
        "TABLE chunks (digest TEXT PRIMARY KEY, data BLOB NOT NULL)",
    ):
        db.execute(f"CREATE {statement}")
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute("PRAGMA user_version = 1")


def connect(path: Path) -> Database:
    """Open an existing file. Nothing in it is trusted, and no sqlite-utils plugin is loaded."""
    connection = sqlite3.connect(
        f"{path.absolute().as_uri()}?mode=rw", uri=True, timeout=1.0, isolation_level=None, check_same_thread=False
    )
    try:
        for pragma in (
            "trusted_schema = OFF",
            "cell_size_check = ON",
            "foreign_keys = ON",
            "synchronous = FULL",
            "fullfsync = ON",  # on macOS a plain fsync leaves the data in the drive's cache
            "secure_delete = OFF",  # or replacing a model would write it twice
        ):
            connection.execute(f"PRAGMA {pragma}")
        return Database(connection, recursive_triggers=False, execute_plugins=False)
    except BaseException:
        connection.close()
        raise


def write_rows(connection: sqlite3.Connection, rows: Rows) -> None:
    for name in reversed(TABLES):
        columns, width = TABLES[name]
        if gone := [key if width > 1 else (key,) for key, row in rows.get(name, {}).items() if row is None]:
            where = " AND ".join(f"{column} = ?" for column in columns[:width])
            connection.executemany(f"DELETE FROM {name} WHERE {where}", gone)
    for name, (columns, _) in TABLES.items():
        present = [row for row in rows.get(name, {}).values() if row is not None]
        one = f"({','.join('?' * len(columns))})"
        # Many rows a statement, since each statement gives up the GIL and may wait to get it back.
        for first in range(0, len(present), 128):
            some = present[first : first + 128]
            values = [value for row in some for value in row]
            connection.execute(f"INSERT OR REPLACE INTO {name} VALUES {','.join([one] * len(some))}", values)
