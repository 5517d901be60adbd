"""Orders that take no notice of the model."""

import numpy as np

from tagwright.progress import Progress
from tagwright.selection.base import SentenceStrategy, Situation


class Random(SentenceStrategy):
    needs_tagger = False

    def scores(self, situation: Situation, progress: Progress) -> np.ndarray:
        return situation.lottery()
