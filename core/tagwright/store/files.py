"""Making files whole or not at all."""

import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from tagwright.errors import TagwrightError
from tagwright.store.errors import saving
from tagwright.store.schema import APPLICATION_ID, Rows, connect, migrations, write_rows


def journal_of(path: Path) -> Path:
    return path.with_name(f"{path.name}-journal")


def is_project(path: Path) -> bool:
    with path.open("rb") as file:
        header = file.read(100)
    return header.startswith(b"SQLite format 3\0") and int.from_bytes(header[68:72]) == APPLICATION_ID


def refuse_any_project(target: Path) -> None:
    with suppress(OSError):
        if target.is_file() and is_project(target):
            raise TagwrightError(f"{target} is a Tagwright project. Choose another name, so that no work is lost.")


@contextmanager
def whole(path: Path) -> Iterator[Path]:
    """Yield an empty file beside `path`, which takes its place if the block ends well."""
    draft = path.with_name(f".tagwright-{secrets.token_hex(6)}.part")
    try:
        with saving(path):
            draft.touch(exist_ok=False)
            yield draft
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            # SQLite would roll the journal of an earlier file of this name into the new one.
            journal_of(path).unlink(missing_ok=True)
            draft.replace(path)
            _sync_folder(path.parent)
    finally:
        for leftover in (draft, journal_of(draft)):
            with suppress(OSError):
                leftover.unlink()


def _sync_folder(folder: Path) -> None:
    if sys.platform != "win32":
        with suppress(OSError):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)


def write_project(path: Path, rows: Rows) -> None:
    """A new project file that holds these rows, and no history."""
    with whole(path) as draft, closing(connect(draft)) as db:
        db.execute("PRAGMA synchronous = OFF")  # the draft is synced once, at the end
        migrations.apply(db)
        with db.atomic():
            write_rows(db.conn, rows)
