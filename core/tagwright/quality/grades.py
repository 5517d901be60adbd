"""Sentence grades by SEPA (Reichart and Rappoport 2007), carried over from parses to tags."""

from collections.abc import Sequence
from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from tagwright.corpus.snapshot import Snapshot
from tagwright.corpus.text import Text
from tagwright.engine.learning import training_evidence
from tagwright.progress import Progress, part, silent
from tagwright.quality.copies import each_copy, enough_rows, fit_copy
from tagwright.quality.metrics import span_ends
from tagwright.quality.tagged import Tagged
from tagwright.taggers.base import Evidence
from tagwright.taggers.excerpts import excerpt

_MOST_UNLABELLED = 60_000  # words in a copy's sample, which bounds the time that its word vectors take


def agreement(text: Text, copies: Sequence[np.ndarray], spans: bool) -> np.ndarray:
    """For each sentence, 0 to 1, the mean over pairs of copies of the share of words tagged alike.

    With spans it is the F-score of one copy against the other, which is 1 if neither has a span.
    """

    def by_sentence(marks: np.ndarray) -> np.ndarray:
        return np.add.reduceat(marks, text.starts[:-1], dtype=np.int32)

    if spans:
        # Each span as one number at its first word, and 0 elsewhere.
        ends = (span_ends(labels, text.starts) for labels in copies)
        copies = [np.where(end > 0, end << 16 | (labels + 1) >> 1, 0) for end, labels in zip(ends, copies, strict=True)]
    sizes = [by_sentence(marks > 0) if spans else text.lengths for marks in copies]
    total = np.zeros(text.sentence_count)
    for (first, one), (second, other) in combinations(zip(copies, sizes, strict=True), 2):
        alike = by_sentence((first == second) & (first > 0) if spans else first == second)
        total += np.where(one + other > 0, 2 * alike / np.maximum(one + other, 1), 1)
    return total / comb(len(copies), 2)


def grade(snapshot: Snapshot, progress: Progress = silent) -> np.ndarray:
    """0 to 100 for each sentence. The copies obey given tags, so a fully checked sentence gets 100."""
    text, settings, rows = snapshot.text, snapshot.settings, enough_rows(snapshot, "Grading")
    if (snapshot.given >= 0).all():
        return np.full(text.sentence_count, 100.0)
    size = min(max(round(settings.grade_sample * len(rows)), 1), len(rows) - 1)
    # A tagger learns from untagged text too. Copies that shared it would share their mistakes on unknown words.
    others = np.setdiff1d(np.arange(text.sentence_count), rows)
    share = min(settings.grade_sample, _MOST_UNLABELLED / max(text.lengths[others].sum(), 1))
    known, whole = Evidence(text, snapshot.tagset, snapshot.given, snapshot.lexicon), training_evidence(snapshot)

    def tag(number: int, report: Progress) -> np.ndarray:
        random = np.random.default_rng([settings.seed, 1, number])
        sample = np.union1d(
            random.choice(rows, size, replace=False), random.choice(others, round(share * len(others)), replace=False)
        )
        copy = fit_copy(snapshot, excerpt(whole, sample), number, None, part(report, 0, 0.6))
        return copy.predict(known, part(report, 0.6, 1)).labels[:, 0].copy()

    copies = each_copy(snapshot, settings.grade_copies, tag, lambda stage, done: progress("Grading", 0.98 * done))
    # The paper sets one copy, chosen at random, against the others. This is the mean over that choice.
    return np.round(100 * agreement(text, copies, snapshot.tagset.spans), 2)


class Kept(NamedTuple):
    """What is left at a threshold."""

    sentences: int
    words: int
    expected: float | None  # accuracy or span F1 in percent, by the model's confidence


def thresholds(tagged: Tagged, grades: np.ndarray) -> list[Kept]:
    """For each whole threshold from 0 to 100. A sentence with no grade is never kept."""
    graded = ~np.isnan(grades)
    steps = grades[graded].astype(int)
    sentences, words, right, whole = (
        np.cumsum(np.bincount(steps, values[graded], 101)[::-1])[::-1].tolist()
        for values in (np.ones(len(grades)), tagged.text.lengths, *tagged.expected_by_row())
    )
    known = tagged.is_assessable
    return [
        Kept(int(sentences[at]), int(words[at]), 100 * right[at] / whole[at] if known and whole[at] else None)
        for at in range(101)
    ]
