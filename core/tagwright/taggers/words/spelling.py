"""What can be told of a word from its letters, worked out once for each word type."""

import unicodedata
from functools import lru_cache

import numpy as np

from tagwright.taggers.kernels.compiled import lean_kernel
from tagwright.taggers.kernels.hashing import mix

# The columns of a type's attributes. PREFIX + n holds its first n letters, and SUFFIX + n its last.
WORD, LOWER, SHAPE, LENGTH, CAPITAL = range(5)
AFFIXES = 5
PREFIX = CAPITAL
SUFFIX = PREFIX + AFFIXES
HABIT, CLUSTER = SUFFIX + AFFIXES + 1, SUFFIX + AFFIXES + 2  # left for `vectors` to fill from the whole text
COLUMNS = CLUSTER + 1

YES, NO = 2, 3
_EDGE = 1  # every attribute of what lies beyond the sentence
_UPPER, _LETTER, _DIGIT = ord("X"), ord("x"), ord("d")


@lru_cache(maxsize=1 << 16)
def _character(code: int) -> tuple[int, int]:
    """A character's small form, and its kind: capital, letter, digit, or else itself."""
    category = unicodedata.category(chr(code))
    kind = _UPPER if category in ("Lu", "Lt") else {"L": _LETTER, "M": _LETTER, "N": _DIGIT}.get(category[0], code)
    return ord(chr(code).lower()[0]), kind


@lean_kernel
def _fill(codes: np.ndarray, lower: np.ndarray, kinds: np.ndarray, ends: np.ndarray, out: np.ndarray) -> None:
    start = 0
    for word in range(len(ends)):
        end, row = ends[word], out[word]
        exact = small = shape = ending = 0
        for i in range(start, end):
            exact, small = mix(exact, codes[i]), mix(small, lower[i])
            if i < start + AFFIXES:
                row[PREFIX + 1 + i - start] = small
            if i < start + 2 or kinds[i] != kinds[i - 1] or kinds[i] != kinds[i - 2]:
                shape = mix(shape, kinds[i])
        for n in range(1, min(end - start, AFFIXES) + 1):
            ending = mix(ending, lower[end - n])
            row[SUFFIX + n] = ending
        row[WORD], row[LOWER], row[SHAPE] = mix(exact, 0), mix(small, 0), shape
        row[LENGTH] = mix(0, min(end - start, 12))
        row[CAPITAL] = YES if end > start and kinds[start] == _UPPER else NO
        start = end


def attributes_of(types: list[str]) -> np.ndarray:
    """int64[types + 1, COLUMNS] of hashes, ABSENT where a word has none. The last row is the sentence's edge."""
    codes = np.frombuffer("".join(types).encode("utf-32-le", "surrogatepass"), np.int32).copy()
    present = np.flatnonzero(np.bincount(codes, minlength=1))
    characters = np.zeros((2, codes.max(initial=0) + 1), np.int32)
    characters[:, present] = np.array([_character(code) for code in present.tolist()]).reshape(-1, 2).T
    out = np.zeros((len(types) + 1, COLUMNS), np.int64)
    ends = np.cumsum(np.fromiter(map(len, types), np.int64, len(types)))
    _fill(codes, characters[0].take(codes), characters[1].take(codes), ends, out)
    out[-1] = _EDGE
    return out


@lean_kernel
def _surround(tokens: np.ndarray, starts: np.ndarray, edge: int, out: np.ndarray) -> None:
    for row in range(len(starts) - 1):
        for i in range(starts[row], starts[row + 1]):
            for side in range(5):
                out[i, side] = tokens[i + side - 2] if starts[row] <= i + side - 2 < starts[row + 1] else edge


def surroundings(tokens: np.ndarray, starts: np.ndarray, edge: int) -> np.ndarray:
    """int32[tokens, 5]: the types from two before each word to two after it, `edge` beyond its sentence."""
    out = np.empty((len(tokens), 5), np.int32)
    _surround(tokens, starts, edge, out)
    return out
