"""Beam search over one sentence, for a first-order chain or a second-order MEMM, and what can be read from it.

A *node* is a state at a word, and for the MEMM the state before it too. The search leaves the kept nodes as a chain
that runs backwards, from which marginals, the n best paths and random paths all follow. Column 0 has the one node
that stands before the sentence, and column i + 1 those of word i.
"""

from typing import NamedTuple

import numpy as np

from tagwright.taggers.decoding.chain import Block
from tagwright.taggers.decoding.lattice import BARRED
from tagwright.taggers.kernels.compiled import lean_kernel
from tagwright.taggers.kernels.hashing import mix
from tagwright.taggers.kernels.simd import (
    LANES,
    above,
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


class Steps(NamedTuple):
    """What the states before a word add to its scores. The state after the last stands for the sentence's edge."""

    contexts: np.ndarray  # int32[states + 1, states + 1]: for the states two back and one back, a row of `rows`
    rows: np.ndarray  # float32[any, width]
    local: bool  # an MEMM: second order, and each word's distribution sums to one by itself

    @classmethod
    def of_chain(cls, transitions: np.ndarray) -> "Steps":
        size = len(transitions) + 1
        contexts = np.tile(np.arange(size, dtype=np.int32), (size, 1))
        return cls(contexts, np.vstack([transitions, np.zeros_like(transitions[0])]), False)


class Beam(NamedTuple):
    nodes: int  # the most that a word keeps
    least: float  # share of the probability that a node needs


class Trellis(NamedTuple):
    """Working memory, mostly [columns, nodes]. With fewer columns than a sentence needs, they are used in turn."""

    sizes: np.ndarray
    states: np.ndarray
    earlier: np.ndarray
    shares: np.ndarray  # log probability, given the words so far
    inflows: np.ndarray  # log of the weight of all steps into the node
    offsets: np.ndarray  # what the node adds to each step out of it: its share, less the MEMM's normaliser
    entropies: np.ndarray  # of the paths that lead to the node
    sums: np.ndarray  # float32[states + 1, width], by `earlier` and state, for the column being made
    moments: np.ndarray
    touched: np.ndarray
    least: float


def new_trellis(steps: Steps, beam: Beam, columns: int) -> Trellis:
    size, width = len(steps.contexts), steps.rows.shape[1]
    shape = columns, min(beam.nodes, size * size if steps.local else size)
    return Trellis(
        np.zeros(columns, np.int64),
        np.zeros(shape, np.int32),
        np.zeros(shape, np.int32),
        np.zeros(shape, np.float32),
        np.zeros(shape, np.float32),
        np.zeros(shape, np.float32),
        np.zeros(shape, np.float32),
        np.zeros((size, width), np.float32),
        np.zeros((size, width), np.float32),
        np.zeros(size, np.bool_),
        beam.least,
    )


class Sentences(NamedTuple):
    starts: np.ndarray
    scores: np.ndarray  # float32[tokens, width], BARRED in the padding
    masks: np.ndarray  # the same shape: 0 for the states that a word may take, else BARRED

    @classmethod
    def of(cls, block: Block, spans: bool) -> "Sentences":
        sentences = cls(block.starts, block.scores + block.allowed[0], block.allowed.take(block.rules, axis=0))
        if spans:
            _look_ahead(sentences, len(block.transitions))
        return sentences

    @property
    def columns(self) -> int:
        return int(np.diff(self.starts).max(initial=0)) + 1


@lean_kernel
def _look_ahead(sentences: Sentences, count: int) -> None:
    """Before a word that must be inside a span, bar what cannot lead to it: the beam might keep nothing else."""
    starts, _, masks = sentences
    for row in range(len(starts) - 1):
        for i in range(starts[row + 1] - 2, starts[row] - 1, -1):
            free, possible = masks[i + 1, 0] == 0, False
            for begin in range(1, count, 2):
                free |= masks[i + 1, begin] == 0
                possible |= masks[i + 1, begin + 1] == 0 and max(masks[i, begin], masks[i, begin + 1]) == 0
            if possible and not free:
                for state in range(count):
                    if state == 0 or masks[i + 1, state + state % 2] != 0:
                        masks[i, state] = BARRED


@lean_kernel
def _extend(steps: Steps, sentences: Sentences, token: int, trellis: Trellis, column: int) -> tuple[float, float]:
    """Sum the steps out of a column into `sums` and `moments`. Gives the log of their scale, and their total."""
    _, scores, masks = sentences
    rows, width = steps.rows, scores.shape[1]
    here, top, mass = token * width, np.float32(BARRED), splat(0)
    for node in range(trellis.sizes[column]):
        row = steps.contexts[trellis.earlier[column, node], trellis.states[column, node]] * width
        peak, allowed_peak = splat(BARRED), splat(BARRED)
        for v in range(0, width, LANES):
            value = load(scores, here + v) + load(rows, row + v)
            peak, allowed_peak = larger(peak, value), larger(allowed_peak, value + load(masks, here + v))
        offset = trellis.shares[column, node]
        if steps.local:
            shift, whole = highest(peak), splat(0)
            for v in range(0, width, LANES):
                whole = whole + exp(load(scores, here + v) + load(rows, row + v) - splat(shift))
            offset -= shift + np.log(total(whole))
        trellis.offsets[column, node] = offset
        top = max(top, highest(allowed_peak) + offset)
    for node in range(trellis.sizes[column]):
        state = trellis.states[column, node]
        row = steps.contexts[trellis.earlier[column, node], state] * width
        group = state if steps.local else len(steps.contexts) - 1
        trellis.touched[group] = True
        lift, entropy = splat(trellis.offsets[column, node] - top), splat(trellis.entropies[column, node])
        for v in range(0, width, LANES):
            value = load(scores, here + v) + load(rows, row + v) + load(masks, here + v) + lift
            weight, at = exp(value), group * width + v
            store(trellis.sums, at, load(trellis.sums, at) + weight)
            store(trellis.moments, at, fma(weight, entropy - value, load(trellis.moments, at)))
            mass = mass + weight
    return top, total(mass)  # type: ignore[return-value]


@lean_kernel
def _keep(trellis: Trellis, column: int, top: float, mass: float) -> float:
    """Make a column of the heaviest sums, and clear them. Gives the log of the share that it kept."""
    sums, moments, weights = trellis.sums, trellis.moments, trellis.shares[column]
    width, size, lightest = sums.shape[1], 0, 0
    bar = np.float32(min(mass * trellis.least, 0.5))  # the heaviest step weighs 1
    for group in range(len(sums)):
        if not trellis.touched[group]:
            continue
        trellis.touched[group] = False
        for v in range(0, width, LANES):
            bits = above(load(sums, group * width + v), splat(bar))
            while bits:
                state = v + lowest_bit(bits)
                bits &= bits - 1
                if sums[group, state] <= bar:
                    continue
                node = size if size < len(weights) else lightest
                size = min(size + 1, len(weights))
                trellis.states[column, node], trellis.earlier[column, node] = state, group
                weights[node], trellis.entropies[column, node] = sums[group, state], moments[group, state]
                if size == len(weights):
                    for other in range(size):
                        if weights[other] < weights[lightest]:
                            lightest = other
                    bar = weights[lightest]
            store(sums, group * width + v, splat(0))
            store(moments, group * width + v, splat(0))
    trellis.sizes[column], kept = size, np.float32(0)
    for node in range(size):
        kept += weights[node]
    scale = np.log(kept)
    for node in range(size):
        logged = np.log(weights[node])
        trellis.entropies[column, node] = trellis.entropies[column, node] / weights[node] + logged
        trellis.inflows[column, node], weights[node] = top + logged, logged - scale
    return scale - np.log(mass)


@lean_kernel
def search(steps: Steps, sentences: Sentences, row: int, trellis: Trellis) -> float:
    """Fill the trellis for one sentence. Gives the log of the share of the probability that stayed in the beam."""
    first, columns, kept = sentences.starts[row], len(trellis.sizes), 0.0
    trellis.sizes[0], trellis.shares[0, 0], trellis.entropies[0, 0] = 1, 0, 0
    trellis.states[0, 0] = trellis.earlier[0, 0] = len(steps.contexts) - 1
    for i in range(sentences.starts[row + 1] - first):
        top, mass = _extend(steps, sentences, first + i, trellis, i % columns)
        kept += _keep(trellis, (i + 1) % columns, top, mass)
    return kept


@lean_kernel
def path_entropy(trellis: Trellis, length: int) -> float:
    """Of the whole sentence's paths. It needs only two columns."""
    column, entropy = length % len(trellis.sizes), 0.0
    for node in range(trellis.sizes[column]):
        share = trellis.shares[column, node]
        entropy += np.exp(share) * (trellis.entropies[column, node] - share)
    return entropy


@lean_kernel
def _joined(steps: Steps, trellis: Trellis, word: int, source: int, node: int) -> bool:
    return not steps.local or trellis.earlier[word + 1, node] == trellis.states[word, source]


@lean_kernel
def _back(steps: Steps, scores: np.ndarray, trellis: Trellis, word: int, source: int, node: int) -> float:
    """The log probability that a word's node was reached from this node of the column before."""
    state = trellis.states[word + 1, node]
    row = steps.contexts[trellis.earlier[word, source], trellis.states[word, source]]
    step = scores[word, state] + steps.rows[row, state]
    return step + trellis.offsets[word, source] - trellis.inflows[word + 1, node]


@lean_kernel
def add_marginals(steps: Steps, scores: np.ndarray, trellis: Trellis, out: np.ndarray) -> None:
    """`scores` and `out` have the sentence's words only. The nodes' entropies are used up."""
    length, chances = len(scores), trellis.entropies
    for node in range(trellis.sizes[length]):
        chances[length, node] = np.exp(trellis.shares[length, node])
    for word in range(length - 1, -1, -1):
        for source in range(trellis.sizes[word]):
            chances[word, source] = 0
        for node in range(trellis.sizes[word + 1]):
            chance = chances[word + 1, node]
            out[word, trellis.states[word + 1, node]] += chance
            for source in range(trellis.sizes[word] if chance > 1e-12 else 0):
                if _joined(steps, trellis, word, source, node):
                    chances[word, source] += chance * np.exp(_back(steps, scores, trellis, word, source, node))


class Ranking(NamedTuple):
    """The n best paths into each node, best first. The column after a sentence's last has one node, for its end."""

    scores: np.ndarray  # float64[columns + 1, nodes, n] of log probabilities; minus infinity where there are fewer
    links: np.ndarray  # int32: the node before times n, plus the rank there


def new_ranking(trellis: Trellis, count: int) -> Ranking:
    shape = len(trellis.sizes) + 1, trellis.states.shape[1], count
    return Ranking(np.zeros(shape), np.zeros(shape, np.int32))


@lean_kernel
def _merge(ranking: Ranking, word: int, source: int, node: int, step: float) -> None:
    scores, links = ranking
    count = scores.shape[2]
    for rank in range(count):
        score, place = scores[word, source, rank] + step, count - 1
        if score <= scores[word + 1, node, place]:
            return
        while place and score > scores[word + 1, node, place - 1]:
            scores[word + 1, node, place] = scores[word + 1, node, place - 1]
            links[word + 1, node, place] = links[word + 1, node, place - 1]
            place -= 1
        scores[word + 1, node, place], links[word + 1, node, place] = score, source * count + rank


@lean_kernel
def rank_paths(steps: Steps, scores: np.ndarray, trellis: Trellis, ranking: Ranking) -> None:
    """Leaves the best paths' log probabilities, within the beam, in `ranking.scores[length + 1, 0]`."""
    length, count = len(scores), ranking.scores.shape[2]
    for rank in range(count):
        ranking.scores[0, 0, rank] = -np.inf if rank else 0.0
    for word in range(length + 1):
        for node in range(trellis.sizes[word + 1] if word < length else 1):
            for rank in range(count):
                ranking.scores[word + 1, node, rank], ranking.links[word + 1, node, rank] = -np.inf, 0
            for source in range(trellis.sizes[word]):
                if word == length:
                    _merge(ranking, word, source, node, trellis.shares[word, source])
                elif _joined(steps, trellis, word, source, node):
                    _merge(ranking, word, source, node, _back(steps, scores, trellis, word, source, node))


@lean_kernel
def trace(trellis: Trellis, ranking: Ranking, rank: int, path: np.ndarray) -> None:
    """Write the states of the path that has this rank."""
    count, node = ranking.scores.shape[2], 0
    for column in range(len(path), 0, -1):
        node, rank = divmod(ranking.links[column + 1, node, rank], count)
        path[column - 1] = trellis.states[column, node]


@lean_kernel
def draw_path(steps: Steps, scores: np.ndarray, trellis: Trellis, seed: int) -> float:
    """Draw a path by its probability within the beam, and give the log of that."""
    length, node, logged = len(scores), 0, 0.0
    for word in range(length, 0, -1):
        left, chosen, step = (mix(seed, word) & 0xFFFFFF) / 0x1000000, 0, 0.0
        for source in range(trellis.sizes[word]):
            if word == length:
                chosen, step = source, trellis.shares[word, source]
            elif _joined(steps, trellis, word, source, node):
                chosen, step = source, _back(steps, scores, trellis, word, source, node)
            else:
                continue
            left -= np.exp(step)
            if left < 0:
                break
        node, logged = chosen, logged + step
    return logged
