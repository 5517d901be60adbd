"""Orders that take no notice of the model."""

import numpy as np

from tagwright.progress import Progress
from tagwright.selection.base import SentenceStrategy, Situation


class Random(SentenceStrategy):
    needs_tagger = False

    def scores(self, situation: Situation, progress: Progress) -> np.ndarray:
        return situation.lottery()


class Sequential(SentenceStrategy):
    needs_tagger = False

    def scores(self, situation: Situation, progress: Progress) -> np.ndarray:
        return -np.arange(situation.snapshot.text.sentence_count)


class Longest(SentenceStrategy):
    """Counts only the words that are left to ask."""

    needs_tagger = False

    def scores(self, situation: Situation, progress: Progress) -> np.ndarray:
        return situation.sentence_sums(1.0)
