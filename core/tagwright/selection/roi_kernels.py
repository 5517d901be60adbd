"""The arithmetic of `roi`."""

import heapq
from typing import NamedTuple

import numpy as np

from tagwright.taggers.kernels.compiled import kernel, lean_kernel

_ECHO = 0.6  # the share of a type's doubt elsewhere that one answer is expected to clear
_UNTESTED = 0.1  # doubt added for a type that nobody has answered: the model can be sure and wrong
_WORTH_ASKING = 0.7  # of the sentence's ratio: once it is being read, weaker words are worth their seconds too
_TAKEN = -1


class Words(NamedTuple):
    kinds: np.ndarray  # a token each: its type, whatever the case
    benefits: np.ndarray
    seconds: np.ndarray
    repeatable: np.ndarray  # bool, a type each: may be asked more than once in a batch


@kernel
def weigh(
    probabilities: np.ndarray,
    askable: np.ndarray,
    kinds: np.ndarray,
    answers: np.ndarray,
    per_word: float,
    per_correction: float,
) -> tuple[np.ndarray, np.ndarray]:
    """Each word's benefit and seconds. Doubt counts for more on a type in doubt all over, and seldom answered."""
    benefits, seconds = np.zeros(len(kinds), np.float32), np.empty(len(kinds), np.float32)
    spread = np.zeros(len(answers), np.float32)
    for i in range(len(kinds)):
        seconds[i] = per_word + per_correction * (1 - probabilities[i, 0]) + 1e-3
        if askable[i]:
            margin = probabilities[i, 0] - probabilities[i, 1]
            benefits[i] = min(max(1 - margin, 0) + _UNTESTED / (1 + answers[kinds[i]]), 1)
            spread[kinds[i]] += benefits[i]
    for kind in range(len(spread)):
        spread[kind] = np.sqrt(1 + _ECHO * spread[kind] / ((1 + answers[kind]) * np.sqrt(1 + answers[kind])))
    for i in range(len(kinds)):
        benefits[i] *= spread[kinds[i]]
    return benefits, seconds


@lean_kernel
def best_ratio(words: Words, first: int, last: int, reading: float, marks: np.ndarray) -> float:
    """The best benefit for each second that any set of a sentence's words gives, by Dinkelbach's iteration.

    `marks` has an item a type, _TAKEN once it is in the batch, and a last one that counts the passes.
    """
    kinds, benefits, seconds, repeatable = words
    ratio = 0.0
    while True:
        marks[-1] += 1
        benefit, cost, mark = 0.0, reading + 1e-9, marks[-1]
        for i in range(np.uint64(first), np.uint64(last)):
            if benefits[i] > ratio * seconds[i] and marks[kinds[i]] != _TAKEN and marks[kinds[i]] != mark:
                if not repeatable[kinds[i]]:
                    marks[kinds[i]] = mark
                benefit += benefits[i]
                cost += seconds[i]
        if benefit <= ratio * cost * 1.0001:
            return ratio
        ratio = benefit / cost


@kernel
def choose(starts: np.ndarray, words: Words, reading: float, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The row and token of each word to ask.

    Asking a type lowers the other sentences that have it, so ranks are refreshed as they come up.
    """
    kinds, benefits, seconds, repeatable = words
    marks = np.zeros(len(repeatable) + 1, np.int64)
    rows, tokens, size = np.empty(len(kinds), np.int64), np.empty(len(kinds), np.int64), 0
    heap = [(-best_ratio(words, starts[row], starts[row + 1], reading, marks), row) for row in range(len(starts) - 1)]
    heapq.heapify(heap)
    while heap and count > 0:
        row = heapq.heappop(heap)[1]
        ratio = best_ratio(words, starts[row], starts[row + 1], reading, marks)
        if ratio > 0 and heap and ratio < -heap[0][0]:
            heapq.heappush(heap, (-ratio, row))
        elif ratio > 0:
            count -= 1
            for i in range(starts[row], starts[row + 1]):
                if benefits[i] > _WORTH_ASKING * ratio * seconds[i] and marks[kinds[i]] != _TAKEN:
                    rows[size], tokens[size] = row, i
                    size += 1
                    if not repeatable[kinds[i]]:
                        marks[kinds[i]] = _TAKEN
    return rows[:size], tokens[:size]
