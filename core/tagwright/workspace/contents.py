"""What a project holds, as the flat arrays that views and the engine read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from tagwright.corpus.snapshot import Answer, Lexicon, Snapshot
from tagwright.corpus.tagset import Tagset
from tagwright.corpus.text import Text
from tagwright.engine import Round
from tagwright.errors import TagwrightError
from tagwright.settings import Settings
from tagwright.workspace.encoding import SOURCES, Flag


@dataclass(frozen=True)
class DocumentInfo:
    id: int
    name: str
    metadata: Mapping[str, str]
    rows: range  # its sentences' places in corpus order
    word_count: int


def _none(dtype: type) -> np.ndarray:
    return np.zeros(0, dtype)


@dataclass(frozen=True, eq=False)
class Contents:
    """Everything in one of these is aligned, so a reader takes it once and needs no lock.

    A change of text or tagset makes new arrays. An answer or a mark is patched into those that are there.
    """

    text: Text = field(default_factory=lambda: Text.of([]))
    tagset: Tagset = field(default_factory=Tagset)
    settings: Settings = field(default_factory=Settings)
    documents: tuple[DocumentInfo, ...] = ()
    lexicon: Lexicon = field(default_factory=dict)
    flags: Mapping[int, tuple[Flag, ...]] = field(default_factory=dict)  # by sentence id
    answers: dict[int, Answer] = field(default_factory=dict)  # by their numbers, oldest first

    # int16, a token each.
    labels: Mapping[str, np.ndarray] = field(default_factory=lambda: {source: _none(np.int16) for source in SOURCES})
    given: np.ndarray = field(default_factory=lambda: _none(np.int16))  # human, else imported

    # A row each.
    row_documents: np.ndarray = field(default_factory=lambda: _none(np.int64))
    row_places: np.ndarray = field(default_factory=lambda: _none(np.float64))
    skipped: np.ndarray = field(default_factory=lambda: _none(bool))
    excluded: np.ndarray = field(default_factory=lambda: _none(bool))
    grades: np.ndarray = field(default_factory=lambda: _none(np.float64))  # NaN where there is none

    round: Round | None = None

    def row(self, sentence: int) -> int:
        try:
            return self.text.row_of[sentence]
        except (KeyError, TypeError):
            raise TagwrightError(f"The project has no sentence with the id {sentence!r}.") from None

    def document(self, number: int) -> DocumentInfo:
        try:
            return self._documents_by_id[number]
        except KeyError:
            raise TagwrightError(f"The project has no document with the id {number!r}.") from None

    @cached_property
    def _documents_by_id(self) -> dict[int, DocumentInfo]:
        return {document.id: document for document in self.documents}

    def frozen(self) -> "Contents":
        """A copy that later answers do not reach. Take it under the workspace's lock."""
        return replace(
            self,
            labels={source: labels.copy() for source, labels in self.labels.items()},
            given=self.given.copy(),
            skipped=self.skipped.copy(),
            excluded=self.excluded.copy(),
        )

    def snapshot(self) -> Snapshot:
        """Take it under the workspace's lock."""
        return Snapshot(
            self.text,
            self.tagset,
            self.given.copy(),
            self.excluded.copy(),
            self.skipped.copy(),
            self.settings,
            self.lexicon,
            tuple(self.answers.values()),
        )
