"""The first questions, before a model's doubts are worth following: words that stand for much of the text.

Each word asked covers the words that resemble it, and the next is the one that covers the most of what is left.
It is plain numpy, so that a new project's first question never waits for the compiler.
"""

import numpy as np

from tagwright.corpus.text import Text
from tagwright.selection.base import Pick, Situation
from tagwright.selection.cost import Costs

_OFFERED_WORDS = 4000  # enough to find good sentences, and quick on any corpus
_COUNTED_WORDS = 150_000
_COVERED_TYPES = 500
_NEIGHBOURS = 100
_ENDINGS = 64
_SPELLING = 0.35  # its weight beside each side's neighbours
_WORTH_ASKING = 0.8
_COLD_WORDS = 40


def _unit(rows: np.ndarray) -> np.ndarray:
    return rows / (np.sqrt(np.einsum("ij,ij->i", rows, rows))[:, None] + np.float32(1e-9))


def _commonest(keys: list[str], count: int) -> np.ndarray:
    """One column for each of the commonest keys."""
    _, numbers, counts = np.unique(np.array(keys, object), return_inverse=True, return_counts=True)
    return numbers[:, None] == np.argsort(-counts, kind="stable")[:count]


def _profiles(text: Text, kinds: np.ndarray, tokens: np.ndarray) -> np.ndarray:
    """A unit vector for each of these types: its neighbours among the tokens, its ending and its look."""
    place = np.full(len(text.types), len(kinds))
    place[kinds] = np.arange(len(kinds))
    rank = np.full(len(text.types), _NEIGHBOURS)
    common = np.argsort(-text.frequencies, kind="stable")[:_NEIGHBOURS]
    rank[common] = np.arange(len(common))
    seen, parts = text.tokens.take(tokens), []
    for shift in (1, -1):
        cells = place.take(seen) * (_NEIGHBOURS + 1) + np.roll(rank.take(seen), shift)
        counts = np.bincount(cells, minlength=(len(kinds) + 1) * (_NEIGHBOURS + 1)).reshape(len(kinds) + 1, -1)[:-1]
        parts.append(_unit(np.sqrt(counts / np.sqrt(counts.sum(axis=0) + 1), dtype=np.float32)))
    words = [text.types[kind] for kind in kinds.tolist()]
    looks = [f"{word[:1].isupper()}{word[:1].isalpha()}{word[:1].isdigit()}" for word in words]
    parts.append(_commonest(looks, 4) * np.float32(2 * _SPELLING))
    parts += [_commonest([word[-n:] for word in words], _ENDINGS) * np.float32(_SPELLING) for n in (1, 2)]
    return _unit(np.hstack(parts))


def _rows_with(text: Text, rows: np.ndarray, words: int, least: int = 1) -> np.ndarray:
    return rows[: max(int(np.searchsorted(np.cumsum(text.lengths[rows]), words)), least)]


def first_questions(situation: Situation, count: int, costs: Costs, most_words: int = 12) -> list[Pick]:
    text, given = situation.snapshot.text, situation.snapshot.given
    shuffled = np.argsort(situation.lottery())
    rows = _rows_with(text, shuffled[situation.sentence_sums(1.0)[shuffled] > 0], _OFFERED_WORDS, 2 * count)
    if not len(rows):
        return []
    tokens, counted = text.tokens_of(rows), text.tokens_of(_rows_with(text, shuffled, _COUNTED_WORDS))
    tokens = tokens[situation.askable[tokens]]
    sample = counted[:: len(counted) // (2 * _COVERED_TYPES) + 1]
    targets, mass = np.unique(text.tokens[sample], return_counts=True)
    known = np.unique(text.tokens[given >= 0])[:_OFFERED_WORDS]
    kinds = np.unique(np.concatenate([text.tokens[tokens], targets, known]))
    profiles = _profiles(text, kinds, counted)
    # einsum and not BLAS, which rounds differently on different numbers of cores.
    likeness = np.einsum("ik,jk->ij", profiles, profiles[np.searchsorted(kinds, targets)])
    covered = likeness[np.searchsorted(kinds, known)].max(axis=0, initial=0)
    rows, owners = np.unique(text.token_rows[tokens], return_inverse=True)
    places, folded = np.searchsorted(kinds, text.tokens[tokens]), text.folded[text.tokens[tokens]]
    weights, open_ = mass.astype(np.float32), np.ones(len(tokens), bool)
    each, reading = costs.per_word + costs.per_correction + 1e-3, costs.per_sentence + 1e-3

    def gains(some: np.ndarray) -> np.ndarray:
        return np.einsum("ij,j->i", np.maximum(some - covered, 0), weights) + 1e-6

    picks: list[Pick] = []
    while len(picks) < count and open_.any():
        benefits = gains(likeness).take(places) * open_
        ratios = np.zeros(len(rows))
        for _ in range(3):
            chosen = benefits > (0.999 * each * ratios).take(owners)
            ratios = np.bincount(owners, benefits * chosen) / (reading + each * np.bincount(owners, chosen))
        best, asked, gained = ratios.argmax(), list[int](), 0.0
        own = np.flatnonzero(owners == best)
        while len(asked) < most_words:
            worth = gains(likeness[places[own]]) * open_[own]
            if worth.max() <= _WORTH_ASKING * each * gained / (reading + each * len(asked)):
                break
            word = own[worth.argmax()]
            asked.append(int(tokens[word] - text.starts[rows[best]]))
            gained += worth.max()
            np.maximum(covered, likeness[places[word]], out=covered)
            open_[folded == folded[word]] = False
        open_[own] = False
        picks.append(Pick(int(rows[best]), tuple(sorted(asked))))
    return picks


def is_cold(situation: Situation) -> bool:
    """A tagger that has seen few words, or gives them all one label, does not know what it is missing."""
    if situation.tagger is None or np.ptp(situation.predictions.labels[:, 0]) == 0:
        return True
    return int(np.count_nonzero(situation.snapshot.given >= 0)) + len(situation.snapshot.lexicon) < _COLD_WORDS
