"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from tagwright.errors import TagwrightError


@contextmanager
def written_whole(path: Path | str) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only if the block ends well. It never replaces a project."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            with open(path, "wb") as device:
                yield device
            return
        target = Path(os.path.realpath(path))
        _check_replaceable(target)
        draft = target.with_name(f".{secrets.token_hex(6)}.part")
        try:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            with suppress(OSError):
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            with suppress(OSError):
                draft.unlink()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise TagwrightError(f"{path}: cannot be written: {error.strerror or error}.") from error


def _check_replaceable(target: Path) -> None:
    # Told by its name alone where possible: closing a file drops this process's SQLite locks on it.
    is_project = target.suffix.lower() == ".tagwright"
    if not is_project and target.exists():
        with target.open("r+b") as file:
            is_project = file.read(15) == b"SQLite format 3"
    if is_project:
        raise TagwrightError(f"{target}: an export is never written over a project. Choose another name.")
