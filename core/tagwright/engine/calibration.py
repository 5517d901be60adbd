"""Making confidence mean what it says."""

from typing import NamedTuple

import numpy as np


class Calibration(NamedTuple):
    """A line in log odds, from the tagger's probability for the shown label to the chance that it is right."""

    slope: float = 1.0
    shift: float = 0.0

    def apply(self, probabilities: np.ndarray) -> np.ndarray:
        """Rows have the shown label's probability first. The others share what is left as they did before."""
        first = probabilities[:, 0]
        doubt = np.maximum(1 - first, np.float32(1e-6))
        odds = np.exp(
            np.float32(self.slope) * np.log(np.maximum(first, np.float32(1e-6)) / doubt) + np.float32(self.shift)
        )
        out = probabilities * (1 / (1 + odds) / doubt)[:, None]
        out[:, 0] = odds / (1 + odds)
        return out
