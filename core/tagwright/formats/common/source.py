"""A file being read: its lines, and what was guessed and noticed on the way."""

import io
import re
import stat
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

from tagwright.corpus.records import Document, Record
from tagwright.errors import InputError
from tagwright.formats.common import limits
from tagwright.formats.common.decoding import CHUNK, find_encoding, undecodable_line
from tagwright.formats.common.notes import Notes
from tagwright.formats.common.options import DoubtfulGuess, Guess, Reading, ReadOptions, Unreadable
from tagwright.progress import Progress, silent

Items = Iterator[Document | Record]
"""What a reader yields: an empty Document wherever one begins, and the sentences."""

_OTHER_FILES = {
    b"%PDF-": "a PDF file. Copy its text into a plain text file",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Word or Excel file. Save it as plain .docx or .xlsx",
    b"SQLite format 3": "a project or another database, not a text",
    b"{\\rtf": "a rich text file. Save it as .docx or plain text",
    b"\x1f\x8b": "compressed with gzip. Unpack it first",
    b"\xfd7zXZ": "compressed with xz. Unpack it first",
    b"\x89PNG": "a picture, not a text",
    b"\xff\xd8\xff": "a picture, not a text",
}


class Source:
    def __init__(self, path: Path, options: ReadOptions, progress: Progress = silent, previewing: bool = False) -> None:
        self.path, self.options, self.previewing = path, options, previewing
        self.guesses: list[Guess] = []
        self.notes = Notes()
        self.column_names: list[str] = []
        self.sheet_names: list[str] = []
        self.raw = False  # it has running text, which a Splitting cuts into words
        self.line = 0  # where the sentence being read begins
        self._progress, self._done = progress, 0.0
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise self.error("this is a folder, not a file." if path.is_dir() else "this is not an ordinary file.")
        self.size = status.st_size
        with path.open("rb") as file:
            self.head = file.read(4096)
        if not self.head:
            raise self.error("the file is empty.")
        for start, what in _OTHER_FILES.items():
            if self.head.startswith(start):
                raise self.error(f"this is {what}.")

    def error(self, cause: str, line: int | None = None) -> InputError:
        return Unreadable(self.path, cause, line, self.reading([], False))

    def reading(self, documents: list[Document], spans: bool) -> Reading:
        warnings = self.notes.messages()
        return Reading(
            documents, self.options, self.guesses, warnings, self.column_names, spans, self.sheet_names, self.raw
        )

    def warn(self, message: str, line: int | None = None) -> None:
        self.notes.add(message, f"on line {line}" if line else "")

    def settle(self, **values: Any) -> None:
        self.options = replace(self.options, **values)

    def guess(self, guess: Guess) -> None:
        if guess.doubtful and not self.previewing:
            raise DoubtfulGuess(self.path, guess)
        if not (guess.option == "column" and self.options.text_only):  # no tag is taken from it
            self.guesses.append(guess)

    def report(self, done: float | None = None) -> None:
        self._done = self._done if done is None else min(1.0, max(self._done, done))
        self._progress(f"Reading {self.path.name}", self._done)

    def check_size(self) -> None:
        if self.size > limits.FILE_BYTES:
            raise self.error(f"the file is over the limit of {limits.FILE_BYTES:,} bytes. Split it into several.")

    def check_sentence(self, length: int, line: int) -> None:
        if length > limits.SENTENCE_WORDS:
            raise self.error(
                f"a sentence is longer than the limit of {limits.SENTENCE_WORDS:,} words. "
                "Mark where its sentences end, or choose one sentence a line.",
                line,
            )

    @property
    def is_archive(self) -> bool:
        return self.head.startswith(b"PK\x03\x04")

    def archive(self) -> zipfile.ZipFile:
        """zipfile never unpacks more than a part's stated size, so checking those sizes is enough."""
        try:
            archive = zipfile.ZipFile(self.path)
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            raise self.error("this is not a Word or Excel file, or it is damaged.") from None
        parts = archive.infolist()
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
            archive.close()
            raise self.error("this is not a Word or Excel file: it is compressed in another way.")
        if sum(part.file_size for part in parts) > limits.UNPACKED_BYTES or any(
            part.file_size > max(limits.RATIO_FREE_BYTES, limits.PACKING_RATIO * part.compress_size) for part in parts
        ):
            archive.close()
            raise self.error(
                f"the file unpacks to more than the limit of {limits.UNPACKED_BYTES:,} bytes, "
                f"or {limits.PACKING_RATIO} times its size. Save its content as plain text or CSV."
            )
        return archive

    @cached_property
    def encoding(self) -> str:
        if self.is_archive:
            raise self.error("this is a zip archive, such as a Word or Excel file, and not a text file.")
        name, guess = find_encoding(self.path, self.head, self.options.encoding)
        controls = len(re.findall(rb"[\0-\x08\x0e-\x19]", self.head))
        if 25 * controls > len(self.head) + 50 and not self.options.encoding and name[:5] not in ("utf-1", "utf-3"):
            raise self.error("this is not a text file: it is full of control characters.")
        if guess:
            self.guess(guess)
        self.settle(encoding=name)
        return name

    @cached_property
    def sample(self) -> str:
        """The start of the text, blank lines aside."""
        return next((chunk for chunk in self.chunks(final=False) if chunk.strip()), "")

    def chunks(self, final: bool = True) -> Iterator[str]:
        """The text with every line end as \\n. Only the `final` pass over a file counts as progress."""
        encoding, line = self.encoding, 1
        # Some programs on Windows end each line with CR CR LF.
        doubled = 0 < self.head.count(b"\n") == self.head.count(b"\r\r\n")
        with self.path.open("rb") as raw, io.TextIOWrapper(raw, encoding, newline="\n" if doubled else None) as file:
            first = True
            while True:
                try:
                    chunk = file.read(CHUNK)
                except UnicodeError:
                    raise self.error(
                        f"this line is not in the encoding {encoding}. Mend it, or name another with --encoding.",
                        undecodable_line(self.path, encoding),
                    ) from None
                if not chunk:
                    return
                chunk = chunk.replace("\r", "") if doubled else chunk
                if "\0" in chunk:
                    raise self.error(
                        "there is a NUL character here, which no text has. Remove it, or check --encoding.",
                        line + chunk.count("\n", 0, chunk.index("\0")),
                    )
                self.report(raw.tell() / self.size if final else None)
                # Files that were joined end to end have byte-order marks midway.
                yield (chunk.lstrip("\ufeff") if first else chunk).replace("\n\ufeff", "\n")
                line, first = line + chunk.count("\n"), False

    def lines(self, final: bool = True, longest: int = limits.LINE_CHARACTERS) -> Iterator[tuple[int, str]]:
        """Numbered lines without their ends."""
        return enumerate(chain.from_iterable(self._line_batches(final, longest)), 1)

    def _line_batches(self, final: bool, longest: int) -> Iterator[list[str]]:
        rest, count = "", 0
        for chunk in self.chunks(final):
            lines = chunk.split("\n")
            lines[0] = rest + lines[0]
            if len(lines[0]) > longest:
                raise self.error(f"the line is longer than the limit of {longest:,} characters.", count + 1)
            rest = lines.pop()
            count += len(lines)
            yield lines
        # DOS editors end a file with Ctrl+Z.
        if rest := rest.rstrip("\x1a"):
            yield [rest]

    def document(self, name: str | None = None, **layout: Any) -> Document:
        """A document of this file. One with no name of its own is named after the file."""
        return Document(name or "", layout={"format": self.options.format, **layout})
