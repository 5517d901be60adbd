"""The HMM's P(tag | word), with a guess from shape and ending for unknown words, and random draws of its rows."""

import numpy as np

from tagwright.taggers.base import Evidence
from tagwright.taggers.kernels.compiled import lean_kernel
from tagwright.taggers.kernels.hashing import ABSENT, keys_of, mix
from tagwright.taggers.kernels.sparse_rows import SparseRows, tally
from tagwright.taggers.words.spelling import CAPITAL, LOWER, SHAPE, SUFFIX, WORD, attributes_of

# From the general to the particular: any word, the shape, four endings, the word in any case, and the word itself.
_TEMPLATES = np.array([(0, SHAPE), *((0, SUFFIX + n) for n in range(1, 5)), (0, LOWER), (0, WORD)])
_ANY_WORD = 1
_GUESSES = 6  # the columns that count each word type once, since unknown words are like rare ones
_GUESS_WEIGHT, _WORD_WEIGHT = 2.0, 0.3  # sightings' worth that the estimate so far has, for each tag in the next column


def word_keys(types: list[str]) -> np.ndarray:
    """int64[types, columns]. An ending means one thing with a capital, and another without."""
    attributes = attributes_of(types)[:-1]
    endings = attributes[:, SUFFIX + 1 : SUFFIX + 5]
    endings += attributes[:, CAPITAL, None] * (endings != ABSENT)
    return np.hstack([np.full((len(types), 1), _ANY_WORD), keys_of(attributes, _TEMPLATES)])


def count_words(evidence: Evidence, states: np.ndarray, kinds: np.ndarray, path: np.ndarray) -> SparseRows:
    """From the types and states of the words that were seen. The lexicon's other words teach the guess too."""
    pairs, times = np.unique(kinds.astype(np.int64) << 16 | path, return_counts=True)
    kinds, path, keys = pairs >> 16, pairs & 0xFFFF, word_keys(evidence.text.types)
    seen = np.bincount(kinds, times, len(keys))
    listed = [(kind, label) for kind, labels in evidence.entries.items() if not seen[kind] for label in labels]
    unseen, labels = np.array(listed, np.int64).reshape(-1, 2).T
    return tally(
        (keys[kinds, :_GUESSES], path, times / seen[kinds]),
        (keys[unseen, :_GUESSES], np.searchsorted(states, labels), 1 / np.bincount(unseen)[unseen]),
        (keys[kinds, _GUESSES:], path, times),
    )


@lean_kernel
def estimate_words(
    counts: SparseRows, features: np.ndarray, rules: np.ndarray, allowed: np.ndarray, out: np.ndarray, seen: np.ndarray
) -> None:
    """Each column's counts refine the estimate from those before it. `seen` is what the last estimate rests on."""
    for kind in range(len(features)):
        row, mask = out[kind], allowed[rules[kind]]
        for state in range(len(row)):
            row[state] = mask[state] == 0
        mass, sightings = row.sum(), 0.0
        for column in range(features.shape[1]):
            first, last = counts.bounds[features[kind, column]], counts.bounds[features[kind, column] + 1]
            if last > first:
                weight = (last - first) * (_GUESS_WEIGHT if column < _GUESSES else _WORD_WEIGHT)
                scale = np.float32(weight / mass)
                for state in range(len(row)):
                    row[state] *= scale
                mass = weight
            sightings = 0.0
            for cell in range(first, last):
                if mask[counts.states[cell]] == 0:
                    row[counts.states[cell]] += counts.values[cell]
                    sightings += counts.values[cell]
            mass += sightings
        for state in range(len(row)):
            row[state] /= np.float32(mass)
        seen[kind] = sightings + 1


@lean_kernel
def truncated_normal(mean: float, deviation: float, seed: int) -> float:
    """A draw that lies between 0 and 1, by rejection from the uniform: at least one try in four succeeds."""
    low, high = max(mean - 5 * deviation, 0.0), min(mean + 5 * deviation, 1.0)
    while True:
        seed = mix(seed, 0)
        value = low + (high - low) * ((seed & 0xFFFFFF) + 0.5) / 0x1000000
        if ((seed >> 24) & 0xFFFFFF) / 0x1000000 < np.exp(-0.5 * ((value - mean) / deviation) ** 2):
            return value


@lean_kernel
def draw_rows(shares: np.ndarray, sightings: np.ndarray, temperature: float, seed: int) -> None:
    """Replace each row by a draw: every share as a binomial of its own, and then the row scaled to sum to one."""
    for row in range(len(shares)):
        mass = 0.0
        for state in range(shares.shape[1]):
            mean = shares[row, state]
            if 0 < mean < 1:
                deviation = np.sqrt(mean * (1.0 - mean) * temperature / sightings[row])
                shares[row, state] = truncated_normal(mean, deviation, mix(mix(mix(0, seed), row), state))
            mass += shares[row, state]
        for state in range(shares.shape[1]):
            shares[row, state] /= mass
