"""The arithmetic of `roi`."""

import heapq

import numpy as np

from tagwright.taggers.compiled import kernel, lean_kernel

_ECHO = 0.6  # the share of a type's doubt elsewhere that one answer is expected to clear
_WORTH_ASKING = 0.7  # of the sentence's ratio: once it is being read, weaker words are worth their seconds too
_TAKEN = -1


@kernel
def weigh(
    probabilities: np.ndarray,
    askable: np.ndarray,
    given: np.ndarray,
    kinds: np.ndarray,
    per_word: float,
    per_correction: float,
) -> tuple[np.ndarray, np.ndarray]:
    """Each word's benefit and expected seconds. Doubt counts for more on a type that is in doubt all over, and
    has seldom been answered.
    """
    benefits, seconds = np.zeros(len(kinds), np.float32), np.empty(len(kinds), np.float32)
    spread, answers = np.zeros(kinds.max() + 1, np.float32), np.ones(kinds.max() + 1, np.float32)
    for i in range(len(kinds)):
        seconds[i] = per_word + per_correction * (1 - probabilities[i, 0]) + 1e-3
        if askable[i]:
            benefits[i] = min(max(1 - probabilities[i, 0] + probabilities[i, 1], 1e-4), 1)
            spread[kinds[i]] += benefits[i]
        answers[kinds[i]] += given[i] >= 0
    for kind in range(len(spread)):
        spread[kind] = np.sqrt(1 + _ECHO * spread[kind] / (answers[kind] * np.sqrt(answers[kind])))
    for i in range(len(kinds)):
        benefits[i] *= spread[kinds[i]]
    return benefits, seconds


@lean_kernel
def best_ratio(
    kinds: np.ndarray, benefits: np.ndarray, seconds: np.ndarray, reading: float, marks: np.ndarray
) -> float:
    """The best benefit for each second that any set of a sentence's words gives, by Dinkelbach's iteration.

    `marks` has an item a type, _TAKEN once it is in the batch, and a last one that counts the passes.
    """
    ratio = 0.0
    while True:
        marks[-1] += 1
        benefit, cost, mark = 0.0, reading + 1e-9, marks[-1]
        for i in range(len(kinds)):
            if benefits[i] > ratio * seconds[i] and marks[kinds[i]] != _TAKEN and marks[kinds[i]] != mark:
                marks[kinds[i]] = mark
                benefit += benefits[i]
                cost += seconds[i]
        if benefit <= ratio * cost * 1.0001:
            return ratio
        ratio = benefit / cost


@kernel
def choose(
    starts: np.ndarray, kinds: np.ndarray, benefits: np.ndarray, seconds: np.ndarray, reading: float, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """The row and token of each word to ask. No type is asked twice, so ranks are refreshed as they come up."""
    marks = np.zeros(len(kinds) + 1, np.int64)
    rows, tokens, size = np.empty(len(kinds), np.int64), np.empty(len(kinds), np.int64), 0
    heap = [(-np.inf, row) for row in range(len(starts) - 1)]
    for row in range(len(heap)):
        a, b = starts[row], starts[row + 1]
        heap[row] = (-best_ratio(kinds[a:b], benefits[a:b], seconds[a:b], reading, marks), row)
    heapq.heapify(heap)
    while heap and count > 0:
        row = heapq.heappop(heap)[1]
        a, b = starts[row], starts[row + 1]
        ratio = best_ratio(kinds[a:b], benefits[a:b], seconds[a:b], reading, marks)
        if ratio > 0 and heap and ratio < -heap[0][0]:
            heapq.heappush(heap, (-ratio, row))
        elif ratio > 0:
            count -= 1
            for i in range(a, b):
                if benefits[i] >= _WORTH_ASKING * ratio * seconds[i] and marks[kinds[i]] != _TAKEN:
                    marks[kinds[i]], rows[size], tokens[size] = _TAKEN, row, i
                    size += 1
    return rows[:size], tokens[:size]
