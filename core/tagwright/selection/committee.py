"""Query by committee (Ringger et al. 2007): taggers that each learn from a share of the labelled sentences."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from tagwright.corpus.tagset import NO_LABEL
from tagwright.progress import Progress, part
from tagwright.selection.base import SentenceStrategy, Situation
from tagwright.selection.uncertainty import corpus_frequencies


def shares(situation: Situation) -> list[np.ndarray]:
    """The rows that each member learns from. With few labelled sentences there are fewer members."""
    snapshot = situation.snapshot
    rows = np.unique(snapshot.text.token_rows[snapshot.given >= 0])
    rows = rows[~snapshot.excluded[rows]]
    rows, size = rows[np.argsort(situation.lottery()[rows])], snapshot.settings.committee_size
    return [rows[member::size] for member in range(min(size, len(rows)))]


def disagreements(situation: Situation, progress: Progress) -> np.ndarray:
    """For each token, the pairs of members that tag it differently."""
    tagger, evidence, members = situation.tagger, situation.evidence, shares(situation)
    assert tagger

    def choosing(stage: str, done: float) -> None:
        progress("Choosing questions", done)

    votes = []
    for number, rows in enumerate(members):
        labels, tokens = np.full_like(evidence.labels, NO_LABEL), evidence.text.tokens_of(rows)
        labels[tokens] = evidence.labels[tokens]
        own = part(choosing, number / len(members), (number + 1) / len(members))
        member = tagger.fit(
            replace(evidence, labels=labels), situation.snapshot.settings.seed, tagger, part(own, 0, 0.6)
        )
        votes.append(member.predict(evidence, part(own, 0.6, 1)).labels[:, 0])
    return sum((one != other for one, other in combinations(votes, 2)), np.zeros(evidence.text.word_count))


class Qbc(SentenceStrategy):
    def scores(self, situation: Situation, progress: Progress) -> np.ndarray:
        return situation.sentence_sums(disagreements(situation, progress))


class WeightedQbc(SentenceStrategy):
    def scores(self, situation: Situation, progress: Progress) -> np.ndarray:
        return situation.sentence_sums(disagreements(situation, progress) * corpus_frequencies(situation))
