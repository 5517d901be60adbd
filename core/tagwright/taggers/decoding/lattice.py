"""Forward-backward and Viterbi over one sentence. The lattice knows nothing of features.

Rows are padded to whole vectors. A word's *rule* is a row of `allowed`: 0 for the states that it may take and
`BARRED` for the rest, padding included. Row 0 allows every state.
"""

from typing import Any, NamedTuple

import numpy as np

from tagwright.taggers.kernels.compiled import lean_kernel
from tagwright.taggers.kernels.simd import (
    LANES,
    above,
    aligned,
    exp,
    fma,
    highest,
    larger,
    load,
    lowest_bit,
    splat,
    store,
    total,
)

BARRED = -1e30
ILLEGAL = -1000.0  # a step that IOB2 forbids; finite, so that answers that contradict each other still decode
_LEAST_FACTOR = 1e-15


class Lattice(NamedTuple):
    """Working memory. After `forward` and `backward`, word i's live states are `states[bounds[i]:bounds[i + 1]]`."""

    emissions: np.ndarray  # float32[words, width]
    bounds: np.ndarray
    states: np.ndarray
    shares: np.ndarray  # each live state's forward share; after `backward`, its marginal
    row: np.ndarray
    betas: np.ndarray


def new_lattice(words: int, width: int) -> Lattice:
    return Lattice(
        aligned(words, width),
        np.zeros(words + 1, np.int64),
        np.empty(words * width, np.int32),
        np.empty(words * width, np.float32),
        aligned(width),
        aligned(width),
    )


@lean_kernel
def set_factors(transitions: np.ndarray, state: int, factors: np.ndarray) -> None:
    """Exponentiate the scores of the steps from one state."""
    width = transitions.shape[1]
    for at in range(state * width, (state + 1) * width, LANES):
        store(factors, at, larger(exp(load(transitions, at)), splat(_LEAST_FACTOR)))


def factors_of(transitions: np.ndarray) -> np.ndarray:
    return np.maximum(np.exp(transitions), np.float32(_LEAST_FACTOR), out=aligned(*transitions.shape))


@lean_kernel
def forward(
    scores: np.ndarray, rules: np.ndarray, allowed: np.ndarray, factors: np.ndarray, prune: float, lattice: Lattice
) -> None:
    """Rescaled at each word. A state whose share is under `prune` is dropped, which makes large tagsets cheap."""
    emissions, bounds, states, shares, row, _ = lattice
    width, live = scores.shape[1], 0
    for i in range(len(scores)):
        here, rule = i * width, rules[i] * width
        top = splat(BARRED)
        for v in range(0, width, LANES):
            top = larger(top, load(scores, here + v) + load(allowed, rule + v))
        top, mass = splat(highest(top)), splat(0)
        for v in range(0, width, LANES):
            value = exp(load(scores, here + v) + load(allowed, rule + v) - top)
            store(emissions, here + v, value)
            if i:
                incoming = splat(0)
                for k in range(np.uint64(bounds[i - 1]), np.uint64(live)):
                    incoming = fma(splat(shares[k]), load(factors, states[k] * width + v), incoming)
                value = value * incoming
            store(row, v, value)
            mass = mass + value
        whole = total(mass)
        least, scale = splat(whole * prune), np.float32(1) / whole
        for v in range(0, width, LANES):
            bits = above(load(row, v), least)
            while bits:
                state = np.uint64(v + lowest_bit(bits))
                states[np.uint64(live)], shares[np.uint64(live)] = state, row[state] * scale
                live += 1
                bits &= bits - 1
        bounds[i + 1] = live


@lean_kernel
def backward(length: int, factors: np.ndarray, lattice: Lattice, weight: Any, steps: np.ndarray) -> None:
    """Turn the shares into marginals. Unless `weight` is 0, add that many times each step's expectation to `steps`."""
    emissions, bounds, states, shares, ahead, betas = lattice
    width = factors.shape[1]
    for i in range(length - 1, -1, -1):
        first, last = np.uint64(bounds[i]), np.uint64(bounds[i + 1])
        whole = np.float32(0)
        for k in range(first, last):
            beta = np.float32(1)
            if i < length - 1:
                outgoing = splat(0)
                for v in range(0, width, LANES):
                    outgoing = fma(load(factors, states[k] * width + v), load(ahead, v), outgoing)
                beta = total(outgoing)
            betas[k - first] = beta
            whole += shares[k] * beta
        scale = np.float32(1) / whole
        if weight != 0 and i < length - 1:
            for k in range(first, last):
                share = splat(shares[k] * scale * weight)
                for v in range(0, width, LANES):
                    at = states[k] * width + v
                    store(steps, at, fma(share, load(factors, at) * load(ahead, v), load(steps, at)))
        for v in range(0, width, LANES):
            store(ahead, v, splat(0))
        for k in range(first, last):
            state, beta = np.uint64(states[k]), betas[k - first] * scale
            shares[k] *= beta
            ahead[state] = emissions[np.uint64(i), state] * beta


@lean_kernel
def viterbi(
    scores: np.ndarray,
    rules: np.ndarray,
    allowed: np.ndarray,
    transitions: np.ndarray,
    best: np.ndarray,
    path: np.ndarray,
) -> None:
    """Write the best states to `path`, exactly. `best` is working memory as large as `scores`."""
    length, width = scores.shape
    count = len(transitions)
    for i in range(length):
        top = splat(BARRED)
        for v in range(0, width, LANES):
            incoming = splat(BARRED if i else 0)
            for state in range(count if i else 0):
                incoming = larger(incoming, splat(best[i - 1, state]) + load(transitions, state * width + v))
            value = incoming + load(scores, i * width + v) + load(allowed, rules[i] * width + v)
            store(best, i * width + v, value)
            top = larger(top, value)
        top = splat(highest(top))
        for at in range(i * width, (i + 1) * width, LANES):
            store(best, at, load(best, at) - top)
    for i in range(length - 1, -1, -1):
        winner, record = 0, -np.inf
        for state in range(count):
            score = best[i, state] + (transitions[state, path[i + 1]] if i < length - 1 else np.float32(0))
            if score > record:
                winner, record = state, score
        path[i] = winner
