"""A corpus as it would be delivered, and what the model's own confidence expects of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tagwright.corpus.text import Text
from tagwright.quality.metrics import span_ends
from tagwright.taggers.base import Predictions

WORDS_TO_EXPECT = 100  # with fewer given tags than this, confidence says nothing about accuracy


class SpanArrays(NamedTuple):
    firsts: np.ndarray  # tokens
    ends: np.ndarray  # exclusive
    kinds: np.ndarray  # from 1; a type's B- is twice that less one, and its I- twice that


@dataclass(frozen=True, eq=False)
class Tagged:
    """The arrays have one item a token."""

    text: Text
    spans: bool
    labels: np.ndarray
    confidence: np.ndarray  # 1 where given
    is_given: np.ndarray
    predictions: Predictions

    @cached_property
    def found(self) -> SpanArrays:
        ends = span_ends(self.labels, self.text.starts)
        firsts = np.flatnonzero(ends)
        return SpanArrays(firsts, ends[firsts], (self.labels[firsts] + 1) >> 1)

    @cached_property
    def followed(self) -> np.ndarray:
        """For each span, whether an automatic word comes next in its sentence, and so might belong to it."""
        ends = self.found.ends
        inside = ends < self.text.starts[self.text.token_rows[ends - 1] + 1]
        return inside & ~self.is_given.take(ends, mode="clip")

    @cached_property
    def span_confidence(self) -> np.ndarray:
        """That of a span's weakest word, times the chance that the span goes no further."""
        firsts, ends, kinds = self.found
        if not len(firsts):
            return np.zeros(0)
        weakest = np.minimum.reduceat(np.append(self.confidence, 1), np.column_stack([firsts, ends]).ravel())[::2]
        labels, chances = (array.take(ends, axis=0, mode="clip") for array in self.predictions)
        return weakest * (1 - self.followed * (chances * (labels == 2 * kinds[:, None])).sum(axis=1).clip(0, 1))

    def expected_by_row(self) -> tuple[np.ndarray, np.ndarray]:
        """For any sentences, the sum of the first over that of the second is their expected accuracy, or span F1."""
        text, rows = self.text, self.text.sentence_count
        if not self.spans:
            return np.add.reduceat(self.confidence, text.starts[:-1], dtype=np.float64), text.lengths.astype(float)
        labels, chances = self.predictions
        opening = np.where(self.is_given, self.labels & 1, (chances * ((labels > 0) & (labels & 1 == 1))).sum(axis=1))
        homes = text.token_rows[self.found.firsts]
        right = np.bincount(homes, self.span_confidence, rows)
        true = np.maximum(np.bincount(text.token_rows, opening, rows), right)
        return 2.0 * right, np.bincount(homes, minlength=rows) + true

    @property
    def is_assessable(self) -> bool:
        return bool(np.count_nonzero(self.is_given) >= WORDS_TO_EXPECT and (self.labels >= 0).all())

    def expected(self) -> float | None:
        """In percent, given tags counted as right. None until there is a model worth asking."""
        if not self.is_assessable:
            return None
        right, whole = self.expected_by_row()
        return float(100 * right.sum() / whole.sum()) if whole.any() else None

    def changed_since(self, labels: np.ndarray) -> float:
        """The percentage of automatic words that had another label. For spans, of those in a span then or now."""
        counted = ~self.is_given & ((labels > 0) | (self.labels > 0)) if self.spans else ~self.is_given
        return 100 * int(np.count_nonzero(counted & (labels != self.labels))) / max(int(np.count_nonzero(counted)), 1)
