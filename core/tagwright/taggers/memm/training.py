"""The MEMM's likelihood and its gradient, and the search for the best weights."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tagwright.progress import Progress
from tagwright.taggers.decoding.lattice import BARRED
from tagwright.taggers.kernels.compiled import kernel, lean_kernel, spread
from tagwright.taggers.kernels.simd import LANES, exp, highest, larger, load, padded, splat, store, total
from tagwright.taggers.kernels.sparse_rows import SparseRows, add_each, add_rows, add_to_rows
from tagwright.taggers.memm.lbfgs import minimise

_PRIOR_VARIANCE = 5.0
_TOLERANCE = 2e-3
_EXAMPLES_A_SHARD = 6000
_MOST_SHARDS = 4


class Examples(NamedTuple):
    """The words to learn from, sorted by type. What a type or a history adds is summed once for all its examples."""

    bounds: np.ndarray  # types + 1: each type's first example
    of_type: np.ndarray  # int32[types, templates] of features
    of_history: np.ndarray  # int32[histories, templates]
    own: np.ndarray  # int32[examples, templates]
    histories: np.ndarray  # an example each
    rules: np.ndarray  # an example each: the row of `allowed` that has its label, or the lexicon's choice of labels
    allowed: np.ndarray


@lean_kernel
def _residual(scores: np.ndarray, allowed: np.ndarray, rule: int, spare: np.ndarray) -> float:
    """Minus the log probability of the allowed states. The scores become its gradient."""
    width, peak, allowed_peak = len(scores), splat(BARRED), splat(BARRED)
    for v in range(0, width, LANES):
        peak = larger(peak, load(scores, v))
        allowed_peak = larger(allowed_peak, load(scores, v) + load(allowed, rule * width + v))
    top, allowed_top, mass, allowed_mass = highest(peak), highest(allowed_peak), splat(0), splat(0)
    for v in range(0, width, LANES):
        wanted = exp(load(scores, v) + load(allowed, rule * width + v) - splat(allowed_top))
        expected = exp(load(scores, v) - splat(top))
        store(spare, v, wanted)
        store(scores, v, expected)
        mass, allowed_mass = mass + expected, allowed_mass + wanted
    scale, allowed_scale = np.float32(1) / total(mass), np.float32(1) / total(allowed_mass)
    for v in range(0, width, LANES):
        store(scores, v, load(scores, v) * splat(scale) - load(spare, v) * splat(allowed_scale))
    return top - allowed_top + np.log(allowed_scale / scale)


@lean_kernel
def _type_loss(
    examples: Examples, kind: int, weights: SparseRows, past: np.ndarray, work: np.ndarray, gradient: SparseRows
) -> float:
    """`past` has the histories' scores and then their gradients, and `work` four rows."""
    width, loss = work.shape[1], 0.0
    typed, summed, scores = work[0], work[1], work[2]
    for v in range(0, width, LANES):
        store(typed, v, load(examples.allowed, v))
        store(summed, v, splat(0))
    add_rows(weights, examples.of_type[kind], typed)
    for i in range(examples.bounds[kind], examples.bounds[kind + 1]):
        history = examples.histories[i] * width
        for v in range(0, width, LANES):
            store(scores, v, load(typed, v) + load(past, history + v))
        add_rows(weights, examples.own[i], scores)
        loss += _residual(scores, examples.allowed, examples.rules[i], work[3])
        add_to_rows(gradient, examples.own[i], scores)
        history += past.shape[1] * width
        for v in range(0, width, LANES):
            store(summed, v, load(summed, v) + load(scores, v))
            store(past, history + v, load(past, history + v) + load(scores, v))
    add_to_rows(gradient, examples.of_type[kind], summed)
    return loss


@kernel
def _shard_loss(examples: Examples, first: int, last: int, weights: SparseRows, gradient: SparseRows) -> float:
    width, loss = examples.allowed.shape[1], 0.0
    past, work = np.zeros((2, len(examples.of_history), width), np.float32), np.zeros((4, width), np.float32)
    add_each(weights, examples.of_history, past[0])
    for kind in range(first, last):
        loss += _type_loss(examples, kind, weights, past, work, gradient)
    for history in range(len(examples.of_history)):
        add_to_rows(gradient, examples.of_history[history], past[1, history])
    return loss


def objective(examples: Examples, cells: SparseRows) -> Callable[[np.ndarray], tuple[float, np.ndarray]]:
    """From weights for the cells to minus the log posterior, and its gradient."""
    work = examples.bounds + 3 * np.arange(len(examples.bounds))  # a type costs about as much as three examples
    count = min(1 << int(examples.bounds[-1] // _EXAMPLES_A_SHARD).bit_length(), _MOST_SHARDS)
    shards = list(pairwise(np.searchsorted(work, np.linspace(0, work[-1], count + 1)).tolist()))

    def evaluate(weights: np.ndarray) -> tuple[float, np.ndarray]:
        def run(shard: tuple[int, int]) -> tuple[float, np.ndarray]:
            gradient = cells._replace(values=np.zeros_like(weights))
            return _shard_loss(examples, *shard, cells._replace(values=weights), gradient), gradient.values

        gradient = weights / np.float32(_PRIOR_VARIANCE)
        loss = float((gradient * weights).sum(dtype=float)) / 2
        for more_loss, more_gradient in spread(run, shards):
            loss += more_loss
            gradient += more_gradient
        return loss, gradient

    return evaluate


def train(examples: Examples, counts: SparseRows, start: np.ndarray, progress: Progress) -> SparseRows:
    size = len(start)
    room = 0, padded(size) - size
    # A weight's curvature grows more slowly than its count, since most of a common feature's words are easy.
    scales = 1 / (0.1 * np.pad(counts.values, room) ** 0.6 + 1 / _PRIOR_VARIANCE)
    best = minimise(objective(examples, counts), np.pad(start, room), scales, _TOLERANCE, progress)
    return counts._replace(values=best[:size])
