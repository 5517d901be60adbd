"""Hassanzadeh and Keyvanpour's 2L-DP (2013): segment by segment, self-training and then questions."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, log
from typing import NamedTuple

import numpy as np

from tagwright.corpus.snapshot import Snapshot
from tagwright.corpus.tagset import NO_LABEL
from tagwright.progress import Progress, part
from tagwright.selection.base import Memory, Situation
from tagwright.selection.recall import recalled
from tagwright.selection.self_labelling import Labelling, OnePhase, as_asked, confidences, least_confident
from tagwright.taggers.base import Tagger
from tagwright.taggers.excerpts import excerpt

# As shares of a segment: the paper's alpha and beta, and the bonus.
_SELF_TRAINED, _ASKED, _BONUS = 0.2, 0.2, 0.1
_ITERATIONS = 2
_SHORTEST = 3


class Course(NamedTuple):
    """How far the method has come. All but the last two are arrays of one item."""

    first: np.ndarray  # the current segment's first row
    entered: np.ndarray  # its first phase is over
    bonuses: np.ndarray
    converged: np.ndarray
    scores: np.ndarray  # after each of the last three segments; negative until there are so many
    self_trained: np.ndarray  # bool, a row each, in this pass

    @classmethod
    def of(cls, memory: Memory, snapshot: Snapshot) -> "Course":
        size = snapshot.text.sentence_count
        zero, no = np.zeros(1, np.int64), np.zeros(1, bool)
        fresh = cls(zero, no, zero.copy(), no.copy(), -np.ones(3), np.zeros(size, bool))
        saved = recalled(memory, fresh)
        return saved if 0 <= saved.first[0] < size else fresh


def has_converged(scores: np.ndarray) -> bool:
    """The last segment gained less than half as much as the one before."""
    return bool(scores.min() >= 0 and scores[2] - scores[1] < (scores[1] - scores[0]) / 2)


def _segment(snapshot: Snapshot, first: int) -> np.ndarray:
    return np.arange(first, min(first + snapshot.settings.segment_sentences, snapshot.text.sentence_count))


def _waiting(rows: np.ndarray, open_: np.ndarray, labelling: Labelling, course: Course) -> tuple[np.ndarray, int]:
    """The segment's sentences that can still be asked, and how many of them its second phase will ask."""
    waiting = rows[open_[rows] & ~labelling.answered[rows] & ~course.self_trained[rows]]
    left = len(rows) if course.converged[0] else ceil(_ASKED * len(rows)) - int(labelling.answered[rows].sum())
    return waiting, min(max(left, 0), len(waiting))


def _self_train(now: Situation, tagger: Tagger, labelling: Labelling, course: Course, progress: Progress) -> Tagger:
    """The first phase, on the current segment. Gives the tagger as it last trained it."""
    snapshot, own = now.snapshot, labelling.own_labels
    text, settings, rows = snapshot.text, snapshot.settings, _segment(snapshot, int(course.first[0]))
    quota = round((_SELF_TRAINED + _BONUS * max(int(course.bonuses[0]), 0)) * len(rows))
    rows, taken = rows[(now.sentence_sums(own < 0)[rows] > 0) & (text.lengths[rows] >= _SHORTEST)], 0
    for iteration in range(1, _ITERATIONS + 1):
        labels = np.where(snapshot.given >= 0, snapshot.given, own)
        labels[snapshot.excluded[text.token_rows]] = NO_LABEL
        rows = rows[~course.self_trained[rows] & ~labelling.answered[rows]]
        if not len(rows) or not (labels >= 0).any():
            break
        step = part(progress, (iteration - 1) / _ITERATIONS, iteration / _ITERATIONS)
        tagger = tagger.fit(replace(now.evidence, labels=labels), settings.seed, tagger, step)
        sureness = confidences(tagger, now.evidence, rows)
        best = np.argsort(-sureness, kind="stable")[: quota * iteration // _ITERATIONS - taken]
        chosen = rows[best[sureness[best] > log(settings.self_training_confidence)]]
        if len(best) and not len(chosen):
            break
        if len(chosen):
            found, tokens = tagger.predict(excerpt(now.evidence, chosen)).labels[:, 0], text.tokens_of(chosen)
            own[tokens], course.self_trained[chosen] = np.where(snapshot.given[tokens] < 0, found, NO_LABEL), True
            taken += len(chosen)
    course.bonuses[0] += taken >= quota > 0
    return tagger


class TwoPhase(OnePhase):
    def prepare(self, snapshot: Snapshot, last: Situation | None, progress: Progress) -> Memory:
        last = as_asked(last)
        labelling, course = self._absorb(snapshot, last), Course.of(last.memory if last else {}, snapshot)
        if last and last.tagger:
            now, tagger = replace(last, snapshot=snapshot), last.tagger
            open_, scored = now.sentence_sums(1.0) > 0, False
            while open_.any():
                if not course.entered[0]:
                    tagger, course.entered[0] = _self_train(now, tagger, labelling, course, progress), True
                rows = _segment(snapshot, int(course.first[0]))
                if _waiting(rows, open_, labelling, course)[1]:
                    break
                if not scored and labelling.answered[rows].any():
                    # The paper watches F1 on test data. A project has none, so the model's own estimate stands in.
                    course.scores[:] = *course.scores[1:], last.predictions.probabilities[now.askable, 0].mean()
                    course.converged[0] |= has_converged(course.scores)
                    scored = True
                course.first[0], course.entered[0] = (rows[-1] + 1) % snapshot.text.sentence_count, False
                if not course.first[0]:
                    labelling.answered[:] = course.self_trained[:] = False
        return labelling._asdict() | course._asdict()

    def order(self, situation: Situation, progress: Progress) -> Iterator[int]:
        """This segment's questions, then those that later ones would have as the model stands, then the rest."""
        snapshot, open_ = situation.snapshot, situation.sentence_sums(1.0) > 0
        labelling, course = Labelling.of(situation.memory, snapshot), Course.of(situation.memory, snapshot)
        for first in range(int(course.first[0]), snapshot.text.sentence_count, snapshot.settings.segment_sentences):
            waiting, count = _waiting(_segment(snapshot, first), open_, labelling, course)
            rows = least_confident(situation, waiting, progress)[:count]
            open_[rows] = False
            yield from rows
        yield from least_confident(situation, np.flatnonzero(open_), progress)
