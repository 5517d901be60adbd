"""An open project file."""

import json
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from tagwright.errors import TagwrightError
from tagwright.store import history, schema
from tagwright.store.errors import DamagedProject, SaveError, cause_of, error_code, saving
from tagwright.store.files import is_project
from tagwright.store.history import Step
from tagwright.store.lock import FileLock, identity
from tagwright.store.schema import TABLES, Key, Row, Rows, to_json

_CHECK_BELOW = 32 << 20  # bytes; larger files are checked by reading them, and in full when they are backed up


class Store:
    """Every row of `TABLES` is also held in `rows`, so reads never wait for SQLite and work outlives the file.

    Any thread may call. `lock` guards the connection, and is held for one transaction at a time.
    """

    def __init__(self, path: Path, before_upgrade: Callable[["Store"], object]) -> None:
        self.path = path
        self.lock = threading.RLock()
        self.closed = False
        self.rows: dict[str, dict[Key, Row]] = {}
        self.steps: list[Step] = []
        self.done = 0  # how many of the steps are in force
        with ExitStack() as cleanup:
            try:
                self._file_lock = FileLock(path)
                cleanup.callback(self._file_lock.release)
                self._check_header()
                self.db = schema.connect(path)
                cleanup.callback(self.db.close)
                if self._checked_version() < schema.FORMAT_VERSION:
                    before_upgrade(self)
                    with saving(path):
                        schema.migrations.apply(self.db)
                self._read()
            except FileNotFoundError:
                raise TagwrightError(f"There is no project at {path}.") from None
            except (OSError, sqlite3.Error) as error:
                blocked = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM)
                if isinstance(error, OSError) or error_code(error) in blocked:
                    raise TagwrightError(f"Could not open {path}: {cause_of(error)}.") from error
                raise DamagedProject(path, error) from error
            except UnicodeDecodeError as error:
                raise DamagedProject(path, "its schema cannot be read") from error
            cleanup.pop_all()

    def _check_header(self) -> None:
        if is_project(self.path):
            return
        if self.backup_folder.is_dir():
            raise DamagedProject(self.path, "it does not begin as a project does")
        raise TagwrightError(
            f"{self.path} is not a Tagwright project. To bring in a text, make a project and import it."
        )

    def _checked_version(self) -> int:
        execute = self.db.conn.execute
        (version,) = execute("PRAGMA user_version").fetchone()
        if version > schema.FORMAT_VERSION:
            raise TagwrightError(
                f"{self.path} was saved by a newer version of Tagwright (format {version}; this one reads up to "
                f"{schema.FORMAT_VERSION}). Install the newer version to open it."
            )
        active = "type NOT IN ('table', 'index') OR (type = 'table' AND rootpage = 0)"
        if version < 1 or execute(f"SELECT 1 FROM sqlite_master WHERE {active}").fetchall():
            raise DamagedProject(self.path, "it has a version, trigger or view that Tagwright did not put there")
        if self.path.stat().st_size < _CHECK_BELOW and execute("PRAGMA quick_check(1)").fetchall() != [("ok",)]:
            raise DamagedProject(self.path, "it fails SQLite's integrity check")
        return version

    def _read(self) -> None:
        execute = self.db.conn.execute
        for name, table in TABLES.items():
            self.rows[name] = {table.key(row): row for row in execute(f"SELECT {','.join(table.columns)} FROM {name}")}
        found = execute("SELECT id, name, time, sentence, undone FROM steps ORDER BY id")
        self.steps = [Step(row[0], row[1], row[2], row[3], bool(row[4])) for row in found]
        self.done = sum(not step.undone for step in self.steps)

    @property
    def backup_folder(self) -> Path:
        return backup_folder(self.path)

    def state(self, key: str, default: Any = None) -> Any:
        row = self.rows["state"].get(key)
        return default if row is None else json.loads(row[1])

    def set_state(self, key: str, value: Any) -> None:
        """Keep a JSON value outside undo. None removes it."""
        self.write({}, lasting={key: value})

    def is_in_place(self) -> bool:
        try:
            return identity(self.path) == self._file_lock.identity
        except OSError:
            return False

    @contextmanager
    def connection(self) -> Iterator[sqlite3.Connection]:
        with self.lock:
            if self.closed:
                raise TagwrightError(f"The project {self.path} has been closed.")
            yield self.db.conn

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        with self.connection() as connection:
            if not self.is_in_place():
                raise SaveError(self.path, "the file has been moved, replaced or removed")
            with saving(self.path), self.db.atomic():
                yield connection

    def write(
        self, rows: Rows, name: str = "", sentence: int | None = None, lasting: dict[str, Any] | None = None
    ) -> None:
        """One transaction: `rows` as a named step of undo, and `lasting` state that undo leaves alone."""
        state = {key: None if value is None else (key, to_json(value)) for key, value in (lasting or {}).items()}
        everything = rows | {"state": rows.get("state", {}) | state}
        with self.lock:
            step = Step(self.steps[self.done - 1].id + 1 if self.done else 1, name, time.time(), sentence, False)
            with self.transaction() as connection:
                schema.write_rows(connection, everything)
                if rows:
                    if self.done < len(self.steps):
                        connection.execute("DELETE FROM steps WHERE id >= ?", (step.id,))
                    other = history.encode(self._present(rows))
                    connection.execute("INSERT INTO steps VALUES (?,?,?,?,?,?)", (*step, other))
            self._remember(everything)
            if rows:
                self.steps[self.done :] = [step]
                self.done += 1

    def step_name(self, undo: bool) -> str | None:
        """Of the step that would be undone or redone next."""
        place = self.done - 1 if undo else self.done
        return next((step.name for step in self.steps[max(place, 0) : place + 1]), None)

    def swap(self, undo: bool) -> tuple[Step, Rows] | None:
        """Undo or redo one step, and return it with the rows that it wrote. None if there is no such step."""
        with self.lock:
            place = self.done - 1 if undo else self.done
            if not 0 <= place < len(self.steps):
                return None
            step = self.steps[place]._replace(undone=undo)
            with self.transaction() as connection:
                found = connection.execute("SELECT other FROM steps WHERE id = ?", (step.id,)).fetchall()
                try:
                    rows = history.decode(found[0][0])
                except (ValueError, LookupError, TypeError, RecursionError) as error:
                    raise DamagedProject(self.path, f"the step “{step.name}” cannot be read") from error
                schema.write_rows(connection, rows)
                other = history.encode(self._present(rows))
                connection.execute("UPDATE steps SET undone = ?, other = ? WHERE id = ?", (undo, other, step.id))
            self._remember(rows)
            self.steps[place] = step
            self.done += -1 if undo else 1
            return step, rows

    def _present(self, rows: Rows) -> Rows:
        return {table: {key: self.rows[table].get(key) for key in by_key} for table, by_key in rows.items()}

    def _remember(self, rows: Rows) -> None:
        for table, by_key in rows.items():
            held = self.rows[table]
            for key, row in by_key.items():
                if row is None:
                    held.pop(key, None)
                else:
                    held[key] = row

    def close(self) -> None:
        with self.lock:
            if not self.closed:
                self.closed = True
                self.db.close()
                self._file_lock.release()


def backup_folder(project: Path) -> Path:
    return project.with_name(f"{project.name}.backups")
