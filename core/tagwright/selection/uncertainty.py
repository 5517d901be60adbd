"""Query by uncertainty (Ringger et al. 2007)."""

import numpy as np

from tagwright.progress import Progress
from tagwright.selection.base import SentenceStrategy, Situation


class Qbu(SentenceStrategy):
    """The words' entropies, summed."""

    def scores(self, situation: Situation, progress: Progress) -> np.ndarray:
        assert situation.tagger
        return situation.sentence_sums(situation.tagger.entropies(situation.evidence))
