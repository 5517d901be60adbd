"""L-BFGS in float32. SciPy's takes longer for a step than the MEMM's gradient, and rounds by the number of cores."""

from collections.abc import Callable

import numpy as np

from tagwright.progress import Progress
from tagwright.taggers.kernels.compiled import lean_kernel
from tagwright.taggers.kernels.simd import LANES, fma, load, splat, store, total

_MEMORY = 8
_MOST_STEPS = 300
_WINDOW = 5  # steps over which progress is judged


@lean_kernel
def _dot(a: np.ndarray, b: np.ndarray) -> float:
    result = 0.0
    for first in range(0, len(a), 1024):
        partial = splat(0)
        for v in range(first, min(first + 1024, len(a)), LANES):
            partial = fma(load(a, v), load(b, v), partial)
        result += total(partial)
    return result


@lean_kernel
def _add(out: np.ndarray, times: float, more: np.ndarray) -> None:
    for v in range(0, len(out), LANES):
        store(out, v, fma(splat(times), load(more, v), load(out, v)))


def _direction(
    gradient: np.ndarray, scales: np.ndarray, past: list[tuple[np.ndarray, np.ndarray, float]]
) -> np.ndarray:
    direction, shares = -gradient, []
    for move, change, curvature in reversed(past):
        shares.append(_dot(move, direction) / curvature)
        _add(direction, -shares[-1], change)
    direction *= scales
    if past:
        _, change, curvature = past[-1]
        direction *= np.float32(curvature / _dot(change, change * scales))
    for move, change, curvature in past:
        _add(direction, shares.pop() - _dot(change, direction) / curvature, move)
    return direction


def minimise(
    objective: Callable[[np.ndarray], tuple[float, np.ndarray]],
    start: np.ndarray,
    scales: np.ndarray,
    tolerance: float,
    progress: Progress,
) -> np.ndarray:
    """Vectors are float32, padded to whole lanes. `scales` is a guess at the inverse of the Hessian's diagonal.

    It stops when a few steps together gain less than `tolerance` of the objective, which must be positive.
    """
    point, (loss, gradient) = start, objective(start)
    losses, past = [loss], list[tuple[np.ndarray, np.ndarray, float]]()
    while len(losses) <= _MOST_STEPS and (len(losses) <= _WINDOW or losses[-1 - _WINDOW] - loss > tolerance * loss):
        progress("Learning", len(losses) / (len(losses) + 25))
        move = _direction(gradient, scales, past)
        for _ in range(20):
            slope, trial = _dot(gradient, move), point + move
            loss, new_gradient = objective(trial)
            if loss < losses[-1] + 1e-4 * slope or slope > -1e-9:
                break
            move *= np.float32(0.3)
        if not loss < losses[-1]:
            break
        change = new_gradient - gradient
        if (curvature := _dot(move, change)) > 1e-12:
            past = [*past[1 - _MEMORY :], (move, change, curvature)]
        point, gradient = trial, new_gradient
        losses.append(loss)
    return point
