"""The CRF's features: which there are, numbering those in labelled text, and scoring any text with their weights.

All but the pairs depend on one word type, so they are summed once for each type and side, not for each token.
"""

from typing import NamedTuple

import numpy as np

from tagwright.taggers.crf.adagrad import Weights, vector_scores
from tagwright.taggers.kernels.compiled import lean_kernel
from tagwright.taggers.kernels.hashing import KeyTable, enter, find, key_of, mix, new_table
from tagwright.taggers.kernels.simd import LANES, load, prefetch, store
from tagwright.taggers.words.spelling import CAPITAL, HABIT, LENGTH, LOWER, PREFIX, SHAPE, SUFFIX, WORD

BEFORE, SELF, AFTER = 1, 2, 3

# Side, attribute and share of the learning rate. Neighbours learn slowly: with few labels they are mostly noise.
_SINGLES = [
    *((SELF, column, 1.0) for column in (CAPITAL, WORD, LOWER, SHAPE, HABIT, LENGTH)),
    *((SELF, PREFIX + n, 1.0) for n in range(1, 6)),
    *((SELF, SUFFIX + n, 1.0) for n in range(1, 5)),
    *((side, column, 0.4) for side in (BEFORE, AFTER) for column in (LOWER, SHAPE, SUFFIX + 3)),
    (0, LOWER, 0.3),
    (4, LOWER, 0.3),
]
_PAIRS = [(side, column, side + 1, column, 0.4) for side in (BEFORE, SELF) for column in (LOWER, SHAPE)]
RATES = np.array([template[-1] for template in [*_SINGLES, *_PAIRS]], np.float32)


class Templates(NamedTuple):
    singles: np.ndarray  # rows of side and attribute
    pairs: np.ndarray  # rows of two of those


TEMPLATES = Templates(np.array([t[:-1] for t in _SINGLES], np.int64), np.array([t[:-1] for t in _PAIRS], np.int64))


class Numbered(NamedTuple):
    singles: np.ndarray  # int32[types, templates]
    pairs: np.ndarray  # int32[places, templates]
    counts: np.ndarray  # of each feature


@lean_kernel
def _pair_key(attributes: np.ndarray, around: np.ndarray, place: int, pairs: np.ndarray, t: int) -> int:
    first = attributes[np.uint64(around[place, np.uint64(pairs[t, 0])]), np.uint64(pairs[t, 1])]
    second = attributes[np.uint64(around[place, np.uint64(pairs[t, 2])]), np.uint64(pairs[t, 3])]
    return mix(mix(first, t), second)


@lean_kernel
def _enter_all(
    table: KeyTable, templates: Templates, attributes: np.ndarray, around: np.ndarray, seen: np.ndarray, out: Numbered
) -> None:
    for kind in range(len(attributes)):
        for t in range(len(templates.singles)):
            side, column = templates.singles[t, 0], templates.singles[t, 1]
            if seen[side, kind]:
                out.singles[kind, t] = enter(table, key_of(attributes, kind, side, column))
                out.counts[out.singles[kind, t]] += seen[side, kind]
    for place in range(len(around)):
        for t in range(len(templates.pairs)):
            out.pairs[place, t] = enter(table, _pair_key(attributes, around, place, templates.pairs, t))
            out.counts[out.pairs[place, t]] += 1


def number_features(attributes: np.ndarray, around: np.ndarray, most: int) -> tuple[np.ndarray, Numbered]:
    """The keys of the features at these places, and their numbers. Beyond `most`, the rarest are left out."""
    singles, pairs = TEMPLATES
    seen = np.array([np.bincount(side, minlength=len(attributes)) for side in around.T])
    room = int(np.count_nonzero(seen, axis=1)[singles[:, 0]].sum()) + len(around) * len(pairs)
    table = new_table(room)
    shapes = (len(attributes), len(singles)), (len(around), len(pairs)), room + 1
    found = Numbered(*(np.zeros(shape, np.int32) for shape in shapes))
    _enter_all(table, TEMPLATES, attributes, around, seen, found)
    keys, counts = table.keys[: table.size[0]], found.counts[: table.size[0]]
    if len(keys) <= most:
        return keys.copy(), found
    kept = np.append(0, np.sort(1 + np.argsort(-counts[1:], kind="stable")[:most]))
    numbers = np.zeros(len(keys), np.int32)
    numbers[kept] = np.arange(len(kept))
    return keys[kept], Numbered(numbers.take(found.singles), numbers.take(found.pairs), counts[kept])


class TypeScores(NamedTuple):
    near: np.ndarray  # float32[types, 3, width]: what a type adds as the word before, itself, and the word after
    far: np.ndarray  # int32[types, 2]: its one feature two words away, where a row of scores would cost more memory


@lean_kernel
def score_types(
    table: KeyTable,
    templates: Templates,
    weights: Weights,
    attributes: np.ndarray,
    vectors: np.ndarray,
    out: TypeScores,
) -> None:
    near, width = out.near, out.near.shape[2]
    for kind in range(len(attributes)):
        for side in range(3):
            for v in range(0, width, LANES):
                store(near, (kind * 3 + side) * width + v, vector_scores(vectors, kind, weights.dense, side, v))
        for t in range(len(templates.singles)):
            side = templates.singles[t, 0]
            feature = find(table, key_of(attributes, kind, side, templates.singles[t, 1]))
            if side == 0 or side == 4:
                out.far[kind, side // 4] = feature
                continue
            for v in range(0, width, LANES):
                at = (kind * 3 + side - 1) * width + v
                store(near, at, load(near, at) + load(weights.sparse, feature * width + v))


@lean_kernel
def score_tokens(
    table: KeyTable,
    templates: Templates,
    sparse: np.ndarray,
    attributes: np.ndarray,
    by_type: TypeScores,
    around: np.ndarray,
    found: np.ndarray,
    out: np.ndarray,
) -> None:
    """`found` is working memory, int32[tokens, pair templates]."""
    width = out.shape[1]
    # A loop of its own, so that the processor waits for many look-ups at once.
    for i in range(len(around)):
        for t in range(len(templates.pairs)):
            found[i, t] = find(table, _pair_key(attributes, around, i, templates.pairs, t))
    for i in range(len(around)):
        coming = around[min(i + 6, len(around) - 1), 2] * 3 * width
        for at in range(coming, coming + min(3 * width, 12 * LANES), LANES):
            prefetch(by_type.near, at)
        before, after = by_type.far[np.uint64(around[i, 0]), 0], by_type.far[np.uint64(around[i, 4]), 1]
        for v in range(0, width, LANES):
            value = load(sparse, before * width + v) + load(sparse, after * width + v)
            for side in range(3):
                value = value + load(by_type.near, (around[i, side + 1] * 3 + side) * width + v)
            for t in range(len(templates.pairs)):
                value = value + load(sparse, found[i, t] * width + v)
            store(out, i * width + v, value)
