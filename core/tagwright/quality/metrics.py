"""Scores of found labels against true ones, in percent. Labels are flat arrays of indexes in `Tagset.labels`."""

from math import nan
from typing import NamedTuple

import numpy as np

from tagwright.corpus.tagset import Tagset


class SpanScore(NamedTuple):
    """Counts of spans. One is correct if both its edges and its type are."""

    correct: int
    found: int
    true: int

    @property
    def precision(self) -> float:
        return 100 * self.correct / self.found if self.found else 0.0

    @property
    def recall(self) -> float:
        return 100 * self.correct / self.true if self.true else 0.0

    @property
    def f1(self) -> float:
        return 200 * self.correct / (self.found + self.true) if self.correct else 0.0


def accuracy(true: np.ndarray, found: np.ndarray) -> float:
    """NaN for no words."""
    return 100 * int(np.count_nonzero(true == found)) / len(true) if len(true) else nan


def span_ends(labels: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """For each token, the end (exclusive) of the span that begins there, or 0. Its type is `(label - 1) // 2`.

    `starts` is `Text.starts`. Spans are read as `find_spans` reads them.
    """
    kinds = (labels - 1) // 2  # negative outside a span, and for NO_LABEL
    continues = np.zeros(len(labels) + 1, bool)
    continues[1:-1] = (kinds[1:] >= 0) & (labels[1:] % 2 == 0) & (kinds[1:] == kinds[:-1])
    continues[starts] = False
    ends = np.zeros(len(labels), np.int64)
    ends[(kinds >= 0) & ~continues[:-1]] = np.flatnonzero((kinds >= 0) & ~continues[1:]) + 1
    return ends


def span_marks(true: np.ndarray, found: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Three masks of tokens: where a correct span begins, where a found one does, and where a true one does."""
    true_ends, found_ends = span_ends(true, starts), span_ends(found, starts)
    correct = (true_ends > 0) & (true_ends == found_ends) & ((true - 1) // 2 == (found - 1) // 2)
    return correct, found_ends > 0, true_ends > 0


def span_score(true: np.ndarray, found: np.ndarray, starts: np.ndarray) -> SpanScore:
    return SpanScore(*(int(marks.sum()) for marks in span_marks(true, found, starts)))


def span_scores_by_type(
    true: np.ndarray, found: np.ndarray, starts: np.ndarray, tagset: Tagset
) -> dict[str, SpanScore]:
    counts = [
        np.bincount((labels[marks] - 1) // 2, minlength=len(tagset.names)).tolist()
        for labels, marks in zip((true, found, true), span_marks(true, found, starts), strict=True)
    ]
    return dict(zip(tagset.names, map(SpanScore, *counts), strict=True))


def score(true: np.ndarray, found: np.ndarray, starts: np.ndarray, spans: bool) -> float:
    """The one figure for a corpus: span F1, or word accuracy."""
    return span_score(true, found, starts).f1 if spans else accuracy(true, found)
