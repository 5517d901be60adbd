"""AdaGrad with feature dropout, on the likelihood summed over every tagging that the labels allow."""

from typing import Any, NamedTuple

import numpy as np

from tagwright.taggers.decoding.lattice import Lattice, backward, factors_of, forward, new_lattice, set_factors
from tagwright.taggers.kernels.compiled import lean_kernel
from tagwright.taggers.kernels.hashing import mix
from tagwright.taggers.kernels.simd import (
    LANES,
    above,
    aligned,
    aligned_copy,
    fma,
    load,
    lowest_bit,
    prefetch,
    splat,
    store,
    total,
)

_SPARSE_RATE, _STEP_RATE = np.float32(0.4), np.float32(0.3)
_OWN_VECTOR_RATE, _NEAR_VECTOR_RATE = np.float32(4), np.float32(1.5)
_NEGLIGIBLE = 3e-3  # a word whose squared gradient is smaller changes no weight


class Examples(NamedTuple):
    """Stretches of text laid end to end, a *place* for each word."""

    starts: np.ndarray  # of each stretch, and the end
    opens: np.ndarray  # bool: whether the stretch begins its sentence
    around: np.ndarray  # int32[places, 5]: the types from two before the word to two after it
    pairs: np.ndarray  # int32[places, pair templates]: feature numbers
    rules: np.ndarray  # int32[places]
    free: np.ndarray  # the rules of the unaided pass
    allowed: np.ndarray
    singles: np.ndarray  # int32[types, templates]: feature numbers
    sides: np.ndarray  # for each template, the column of `around` that it looks at
    rates: np.ndarray  # for each template, pairs last, its share of the learning rate
    vectors: np.ndarray  # float32[types, dimensions]
    opening: np.ndarray
    prune: float
    kinship: np.ndarray  # float32[states, width]: multiplies the gradient, so that like states share their lessons


class Weights(NamedTuple):
    sparse: np.ndarray  # float32[features, width]; row 0, for unknown features, stays zero
    dense: np.ndarray  # float32[3, dimensions, width]: for the vectors before, of and after the word
    transitions: np.ndarray  # float32[states, width]


class Learner(NamedTuple):
    weights: Weights
    factors: np.ndarray
    # AdaGrad's sums of squares: one a row, since one a weight is slower and no better.
    sparse_squares: np.ndarray
    dense_squares: np.ndarray
    step_squares: np.ndarray


class Gradient(NamedTuple):
    """One stretch's working memory."""

    scores: np.ndarray  # float32[places, width]; `differentiate` turns them into their own gradient
    steps: np.ndarray  # like the transitions
    touched: np.ndarray  # bool: the rows of `steps` that are not zero
    kept: np.ndarray  # int32[places, templates]: the features that dropout left
    rates: np.ndarray  # theirs
    counts: np.ndarray  # of them
    change: np.ndarray  # float32[width]
    open: Lattice
    bound: Lattice


@lean_kernel
def vector_scores(vectors: np.ndarray, kind: int, dense: np.ndarray, side: int, v: int) -> float:
    """One vector of scores from a type's word vector. Four sums, so that the multiplier is never idle."""
    size, width = dense.shape[1:]
    vector, at = vectors[kind], side * size * width + v
    a, b, c, d = splat(0), splat(0), splat(0), splat(0)
    for k in range(np.uint64(0), np.uint64(size), np.uint64(4)):
        a = fma(splat(vector[k]), load(dense, at), a)
        b = fma(splat(vector[k + np.uint64(1)]), load(dense, at + width), b)
        c = fma(splat(vector[k + np.uint64(2)]), load(dense, at + 2 * width), c)
        d = fma(splat(vector[k + np.uint64(3)]), load(dense, at + 3 * width), d)
        at += 4 * width
    return (a + b) + (c + d)


@lean_kernel
def score(examples: Examples, stretch: int, weights: Weights, keep: int, noise: int, work: Gradient) -> None:
    """A feature survives dropout `keep` times in 256."""
    first, width = examples.starts[stretch], weights.sparse.shape[1]
    singles, size = np.uint64(len(examples.sides)), examples.vectors.shape[1]
    for i in range(examples.starts[stretch + 1] - first):
        around, kept, count, dice = examples.around[first + i], work.kept[i], 0, 0
        for t in range(np.uint64(len(kept))):
            if t % np.uint64(8) == 0:
                dice = noise = mix(noise, 0)
            if t < singles:
                feature = examples.singles[np.uint64(around[np.uint64(examples.sides[t])]), t]
            else:
                feature = examples.pairs[first + i, t - singles]
            kept[np.uint64(count)], work.rates[i, np.uint64(count)] = feature, examples.rates[t]
            prefetch(weights.sparse, feature * width)
            prefetch(weights.sparse, feature * width + min(width - LANES, LANES))
            count += (feature != 0) & (dice & 255 < keep)
            dice >>= 8
        work.counts[i] = count
        for at in range(around[2] * size, (around[2] + 1) * size, LANES):
            prefetch(examples.vectors, at)
    for i in range(examples.starts[stretch + 1] - first):
        around, kept = examples.around[first + i], work.kept[i]
        for v in range(0, width, LANES):
            value = load(examples.opening, v) if i == 0 and examples.opens[stretch] else splat(0)
            for k in range(np.uint64(work.counts[i])):
                value = value + load(weights.sparse, kept[k] * width + v)
            for side in range(3):
                value = value + vector_scores(examples.vectors, around[side + 1], weights.dense, side, v)
            store(work.scores, i * width + v, value)


@lean_kernel
def differentiate(examples: Examples, stretch: int, factors: np.ndarray, work: Gradient) -> None:
    """The gradient of the log likelihood: what the labels expect, less what the model expects unaided."""
    first, last = examples.starts[stretch], examples.starts[stretch + 1]
    length = last - first
    scores = work.scores[:length]
    forward(scores, examples.free[first:last], examples.allowed, factors, examples.prune, work.open)
    forward(scores, examples.rules[first:last], examples.allowed, factors, examples.prune, work.bound)
    for at in range(0, scores.size, LANES):
        store(scores, at, splat(0))
    for lattice, sign in ((work.open, np.float32(-1)), (work.bound, np.float32(1))):
        backward(length, factors, lattice, sign, work.steps)
        for i in range(length):
            for k in range(np.uint64(lattice.bounds[i]), np.uint64(lattice.bounds[i + 1])):
                state = np.uint64(lattice.states[k])
                scores[np.uint64(i), state] += sign * lattice.shares[k]
                work.touched[state] = True


@lean_kernel
def _add_row(target: np.ndarray, row: Any, step: float, source: np.ndarray, source_row: int, width: int) -> None:
    times = splat(step)
    for v in range(0, width, LANES):
        store(target, row * width + v, fma(times, load(source, source_row * width + v), load(target, row * width + v)))


@lean_kernel
def _square(rows: np.ndarray, row: int) -> float:
    width, squares = rows.shape[1], splat(0)
    for at in range(row * width, (row + 1) * width, LANES):
        squares = fma(load(rows, at), load(rows, at), squares)
    return total(squares)


@lean_kernel
def _share(gradient: np.ndarray, row: int, kinship: np.ndarray, change: np.ndarray) -> None:
    width = len(change)
    for v in range(0, width, LANES):
        store(change, v, splat(0))
    for v in range(0, width, LANES):
        value = load(gradient, row * width + v)
        bits = above(value * value, splat(1e-6))
        while bits:
            state = v + lowest_bit(bits)
            _add_row(change, 0, gradient[row, state], kinship, state, width)
            bits &= bits - 1


@lean_kernel
def _climb(examples: Examples, stretch: int, learner: Learner, work: Gradient, pace: float) -> None:
    first, (sparse, dense, transitions) = examples.starts[stretch], learner.weights
    size, width = dense.shape[1:]
    for i in range(examples.starts[stretch + 1] - first):
        square = _square(work.scores, i)
        if square < _NEGLIGIBLE:
            continue
        _share(work.scores, i, examples.kinship, work.change)
        for k in range(np.uint64(work.counts[i])):
            feature = np.uint64(work.kept[i, k])
            learner.sparse_squares[feature] += square
            step = pace * _SPARSE_RATE * work.rates[i, k] / np.sqrt(learner.sparse_squares[feature])
            _add_row(sparse, np.int64(feature), step, work.change, 0, width)
        learner.dense_squares[0] += square
        for side in range(3):
            step = pace * (_OWN_VECTOR_RATE if side == 1 else _NEAR_VECTOR_RATE) / np.sqrt(learner.dense_squares[0])
            vector = examples.vectors[examples.around[first + i, side + 1]]
            for v in range(0, width, LANES):
                change, at = load(work.change, v) * splat(step), side * size * width + v
                for k in range(np.uint64(size)):
                    store(dense, at, fma(splat(vector[k]), change, load(dense, at)))
                    at += width
    for state in range(len(transitions)):
        if work.touched[state]:
            work.touched[state] = False
            learner.step_squares[state] += _square(work.steps, state)
            step = pace * _STEP_RATE / np.sqrt(learner.step_squares[state])
            _add_row(transitions, state, step, work.steps, state, width)
            set_factors(transitions, state, learner.factors)
            for v in range(0, width, LANES):
                store(work.steps, state * width + v, splat(0))


@lean_kernel
def learn_from(
    examples: Examples, order: np.ndarray, paces: np.ndarray, learner: Learner, keep: int, noise: int, work: Gradient
) -> None:
    """One step for each stretch in `order`."""
    for k in range(len(order)):
        noise = mix(noise, 1)
        score(examples, order[k], learner.weights, keep, noise, work)
        differentiate(examples, order[k], learner.factors, work)
        _climb(examples, order[k], learner, work, paces[k])


def new_gradient(examples: Examples, states: int) -> Gradient:
    places, width, templates = int(np.diff(examples.starts).max()), len(examples.opening), len(examples.rates)
    return Gradient(
        aligned(places, width),
        aligned(states, width, zero=True),
        np.zeros(states, bool),
        np.empty((places, templates), np.int32),
        np.empty((places, templates), np.float32),
        np.empty(places, np.int32),
        aligned(width),
        new_lattice(places, width),
        new_lattice(places, width),
    )


def new_learner(examples: Examples, features: int, transitions: np.ndarray) -> Learner:
    states, width = transitions.shape
    dense = aligned(3, examples.vectors.shape[1], width, zero=True)
    weights = Weights(aligned(features, width, zero=True), dense, aligned_copy(transitions))
    squares = np.ones(features, np.float32), np.ones(1, np.float32), np.ones(states, np.float32)
    return Learner(weights, factors_of(transitions), *squares)
