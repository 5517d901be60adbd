"""The first questions, before there is a model: sentences that are rich in common words not yet asked."""

import numpy as np

from tagwright.selection.base import Pick, Situation
from tagwright.selection.cost import Costs

_SENTENCES = 1000  # looked at; enough to find good ones, and quick on any corpus
_FREQUENCY_POWER = 0.5
_MOST_WORDS = 12


def first_questions(situation: Situation, count: int, costs: Costs, most_words: int = _MOST_WORDS) -> list[Pick]:
    text = situation.snapshot.text
    rows = np.flatnonzero(situation.sentence_sums(1.0))
    rows = rows[np.argsort(situation.lottery()[rows])[: max(_SENTENCES, count)]]
    tokens = text.tokens_of(rows)
    tokens = tokens[situation.askable[tokens]]
    # A type counts once in a sentence.
    pairs = text.token_rows[tokens].astype(np.int64) * len(text.types) + text.folded[text.tokens[tokens]]
    tokens = tokens[np.sort(np.unique(pairs, return_index=True)[1])]
    rows, owners = np.unique(text.token_rows[tokens], return_inverse=True)
    kinds = text.folded[text.tokens[tokens]]
    worth = np.bincount(text.folded, text.frequencies) ** _FREQUENCY_POWER
    each = costs.per_word + costs.per_correction + 1e-3
    benefits, picks = worth[kinds], list[Pick]()
    while len(picks) < count and benefits.any():
        ratios = np.zeros(len(rows))
        for _ in range(3):
            chosen = benefits > (0.999 * each * ratios)[owners]
            ratios = np.bincount(owners, benefits * chosen) / (
                costs.per_sentence + 1e-9 + each * np.bincount(owners, chosen)
            )
        best = ratios.argmax()
        own = np.flatnonzero(owners == best)
        asked = own[benefits[own] >= 0.6 * each * ratios[best]]
        asked = np.sort(asked[np.argsort(-benefits[asked], kind="stable")[:most_words]])
        picks.append(Pick(int(rows[best]), tuple((tokens[asked] - text.starts[rows[best]]).tolist())))
        benefits[np.isin(kinds, kinds[asked]) | (owners == best)] = 0
    return picks
