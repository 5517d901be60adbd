"""The errors that a user can cause or mend. Their text is shown as it is, so it names the cause and what to do."""

from pathlib import Path


class TagwrightError(Exception):
    """Something was refused, and nothing was changed."""


class InputError(TagwrightError):
    """A file cannot be read as it is."""

    def __init__(self, path: Path | str, cause: str, line: int | None = None) -> None:
        super().__init__(f"{path}, line {line}: {cause}" if line else f"{path}: {cause}")
        self.path, self.cause, self.line = Path(path), cause, line


class Cancelled(TagwrightError):
    """Raised by a progress callback to stop the work that called it."""

    def __init__(self) -> None:
        super().__init__("Cancelled.")
