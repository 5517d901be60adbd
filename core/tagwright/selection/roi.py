"""Return on investment: the words that teach the most for each second, reading included."""

import numpy as np

from tagwright.progress import Progress
from tagwright.selection.base import Pick, Situation, Strategy
from tagwright.selection.cold_start import first_questions, is_cold
from tagwright.selection.cost import costs


class Roi(Strategy):
    def picks(self, situation: Situation, count: int, progress: Progress) -> list[Pick]:
        pace = costs(situation.snapshot)
        if is_cold(situation):
            return first_questions(situation, count, pace)
        from tagwright.selection.roi_kernels import choose, weigh

        text = situation.snapshot.text
        kinds = text.folded.take(text.tokens)
        benefits, seconds = weigh(
            situation.predictions.probabilities,
            situation.askable,
            situation.snapshot.given,
            kinds,
            float(pace.per_word),
            float(pace.per_correction),
        )
        rows, tokens = choose(text.starts, kinds, benefits, seconds, float(pace.per_sentence), count)
        asked = np.split(tokens - text.starts[rows], np.flatnonzero(np.diff(rows)) + 1) if len(rows) else []
        firsts = rows[np.diff(rows, prepend=-1) != 0].tolist()
        return [Pick(row, tuple(ask.tolist())) for row, ask in zip(firsts, asked, strict=True)]
