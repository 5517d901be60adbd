"""Ask only the doubtful words of the least confident sentences, and let the model label the rest for itself.

The model's own labels live in the strategy's memory. They are trained on, and never leave the engine.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from tagwright.corpus.snapshot import Snapshot
from tagwright.corpus.tagset import NO_LABEL
from tagwright.progress import Progress, silent
from tagwright.selection.base import Memory, Pick, Situation, Strategy
from tagwright.selection.baselines import Random
from tagwright.selection.recall import recalled
from tagwright.taggers.base import Evidence, Tagger
from tagwright.taggers.excerpts import excerpt


class Labelling(NamedTuple):
    own_labels: np.ndarray  # OWN_LABELS
    given: np.ndarray  # the given labels at that time
    answered: np.ndarray  # bool, a row each: its turn is over, until every sentence has had one

    @classmethod
    def of(cls, memory: Memory, snapshot: Snapshot) -> "Labelling":
        rows = np.zeros(snapshot.text.sentence_count, bool)
        state = recalled(memory, cls(np.full_like(snapshot.given, NO_LABEL), snapshot.given, rows))
        state.own_labels[(state.own_labels < 0) | (state.own_labels >= len(snapshot.tagset.labels))] = NO_LABEL
        return state


def variances(probabilities: np.ndarray) -> np.ndarray:
    """Each word's share in the variance measure, from the probabilities of the predicted label and then the others."""
    residuals = probabilities.astype(float)
    residuals[:, 0] -= 1
    return (probabilities * residuals**2).sum(axis=1)


def confidences(tagger: Tagger, evidence: Evidence, rows: np.ndarray, progress: Progress = silent) -> np.ndarray:
    """The log probability of each of these sentences' best sequence."""
    from tagwright.taggers.sequences import best_sequences

    if 2 * len(rows) > evidence.text.sentence_count:
        return best_sequences(tagger, evidence, 1, progress)[rows, 0]
    return best_sequences(tagger, excerpt(evidence, rows), 1, progress)[:, 0] if len(rows) else np.zeros(0)


def least_confident(situation: Situation, rows: np.ndarray, progress: Progress) -> list[int]:
    assert situation.tagger
    sureness = confidences(situation.tagger, situation.evidence, rows, progress)
    return rows[np.lexsort([situation.lottery()[rows], sureness])].tolist()


def as_asked(last: Situation | None) -> Situation | None:
    """The last round as it chose its questions. A reopened one has later labels, and calibrated predictions."""
    if last is None or last.tagger is None:
        return last
    then = replace(last, snapshot=replace(last.snapshot, given=Labelling.of(last.memory, last.snapshot).given))
    return replace(then, predictions=last.tagger.predict(then.evidence))


class OnePhase(Strategy):
    """Hassanzadeh and Keyvanpour's 1L-SP: the words are split by the variance measure."""

    def doubtful(self, situation: Situation, probabilities: np.ndarray) -> np.ndarray:
        """Which of a sentence's open words to ask."""
        values = variances(probabilities)
        return values > values.min() + (values.max() - values.min()) / len(values)

    def order(self, situation: Situation, progress: Progress) -> Iterator[int]:
        """Every row that has a word to ask, once."""
        open_, answered = situation.sentence_sums(1.0) > 0, Labelling.of(situation.memory, situation.snapshot).answered
        for rows in (open_ & ~answered, open_ & answered):
            yield from least_confident(situation, np.flatnonzero(rows), progress)

    def _query(self, situation: Situation, row: int) -> Pick:
        at = situation.snapshot.text.at(row)
        positions = np.flatnonzero(situation.askable[at])
        probabilities = situation.predictions.probabilities[at][positions]
        asked = positions[self.doubtful(situation, probabilities)].tolist()
        return Pick(row, tuple(asked or [int(positions[probabilities[:, 0].argmin()])]))

    def picks(self, situation: Situation, count: int, progress: Progress) -> list[Pick]:
        if situation.tagger is None:
            return Random().picks(situation, count, progress)
        return [self._query(situation, row) for row in islice(self.order(situation, progress), count)]

    def _absorb(self, snapshot: Snapshot, last: Situation | None) -> Labelling:
        """Label what was not asked of each sentence that has been answered since, in the light of the answers."""
        own, given, answered = Labelling.of(last.memory if last else {}, snapshot)
        text, now = snapshot.text, Evidence(snapshot.text, snapshot.tagset, snapshot.given, snapshot.lexicon)
        changed = np.unique(text.token_rows[snapshot.given != given])
        own[text.tokens_of(changed)], answered[changed] = NO_LABEL, False
        rows = np.unique(text.token_rows[(snapshot.given != given) & (snapshot.given >= 0)])
        if last and last.tagger and len(rows):
            own[text.tokens_of(rows)] = last.tagger.predict(excerpt(now, rows)).labels[:, 0]
            for row in rows.tolist():
                if last.askable[text.at(row)].any():
                    own[text.at(row)][list(self._query(last, row).ask)] = NO_LABEL
            answered[rows] = True
        own[snapshot.given >= 0] = NO_LABEL
        if entries := now.entries:
            listed = np.flatnonzero((own >= 0) & np.isin(text.tokens, list(entries)))
            pairs = zip(text.tokens[listed].tolist(), own[listed].tolist(), strict=True)
            own[listed[np.array([label not in entries[kind] for kind, label in pairs], bool)]] = NO_LABEL
        return Labelling(own, snapshot.given, answered)

    def prepare(self, snapshot: Snapshot, last: Situation | None, progress: Progress) -> Memory:
        state = self._absorb(snapshot, as_asked(last))
        if last and state.answered[replace(last, snapshot=snapshot).sentence_sums(1.0) > 0].all():
            state.answered[:] = False
        return state._asdict()


class TokenMarginal(OnePhase):
    """Tomanek and Hahn's method, as Hassanzadeh and Keyvanpour describe it."""

    def doubtful(self, situation: Situation, probabilities: np.ndarray) -> np.ndarray:
        return probabilities[:, 0] < situation.snapshot.settings.marginal_threshold
