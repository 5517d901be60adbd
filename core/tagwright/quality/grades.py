"""Sentence grades by SEPA (Reichart and Rappoport 2007), carried over from parses to tags."""

from typing import NamedTuple

import numpy as np

from tagwright.corpus.snapshot import Snapshot
from tagwright.corpus.text import Text
from tagwright.progress import Progress, silent
from tagwright.quality.copies import enough_rows, with_copies
from tagwright.quality.metrics import span_marks
from tagwright.quality.tagged import Tagged
from tagwright.taggers.base import Evidence, Tagger


def agreement(text: Text, first: np.ndarray, second: np.ndarray, spans: bool) -> np.ndarray:
    """For each sentence, 0 to 1: the share of words tagged alike, or the span F-score, which is 1 with no spans."""
    if not spans:
        return np.add.reduceat(first == second, text.starts[:-1], dtype=np.int64) / text.lengths
    same, one, other = (
        np.add.reduceat(marks, text.starts[:-1], dtype=np.int64) for marks in span_marks(first, second, text.starts)
    )
    return np.where(one + other > 0, 2 * same / np.maximum(one + other, 1), 1)


def grade(snapshot: Snapshot, lender: Tagger | None = None, progress: Progress = silent) -> np.ndarray:
    """0 to 100 for each sentence. The copies obey given tags, so a fully checked sentence gets 100."""
    text, settings, rows = snapshot.text, snapshot.settings, enough_rows(snapshot, "Grading")
    if (snapshot.given >= 0).all():
        return np.full(text.sentence_count, 100.0)
    random = np.random.default_rng([settings.seed, 1])
    size = min(max(round(settings.grade_sample * len(rows)), 1), len(rows) - 1)
    samples = [random.choice(rows, size, replace=False) for _ in range(settings.grade_copies)]
    evidence = Evidence(text, snapshot.tagset, snapshot.given, snapshot.lexicon)
    copies = with_copies(
        snapshot,
        samples,
        lambda number, copy, report: copy.predict(evidence, report).labels[:, 0].copy(),
        lender,
        lambda stage, done: progress("Grading", done),
    )
    # The samples are alike in law, so the first copy is the randomly chosen one that the paper asks for.
    chosen, total = next(copies), np.zeros(text.sentence_count)
    for labels in copies:
        total += agreement(text, chosen, labels, snapshot.tagset.spans)
    return np.round(100 * total / (len(samples) - 1), 2)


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
