"""Word vectors from the project's own text: what stands around a word and how it is spelled, reduced by SVD.

It is done twice. Clusters of the first vectors become contexts for the second, so that a rare neighbour counts too.
"""

import weakref
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tagwright.corpus.text import Text
from tagwright.progress import Progress
from tagwright.taggers.base import Arrays, checked
from tagwright.taggers.kernels.compiled import kernel, serial_blas
from tagwright.taggers.kernels.hashing import ABSENT, KeyTable, keys_of, look_up, number, table_of
from tagwright.taggers.kernels.simd import LANES
from tagwright.taggers.words.reduction import Sparse, clusters, gather_rows, project, singular_vectors, unit
from tagwright.taggers.words.spelling import (
    CAPITAL,
    CLUSTER,
    COLUMNS,
    HABIT,
    LOWER,
    PREFIX,
    SHAPE,
    SUFFIX,
    YES,
    attributes_of,
    surroundings,
)

DIMENSIONS = 64
_CLUSTERS = 64
_CONTEXTS_A_TEMPLATE = 500
_COLUMN_POWER = -0.4
# Side (2 is the word itself) and attribute.
_TEMPLATES = [(side, column) for side in (1, 3) for column in (LOWER, SUFFIX + 2, SHAPE, CLUSTER)]
_TEMPLATES += [(2, SHAPE), (2, SUFFIX + 2)]
_AFFIXES = {PREFIX + 1: 0.5, PREFIX + 4: 1.0, PREFIX + 5: 1.0, SUFFIX + 1: 0.5, SUFFIX + 2: 0.5, SUFFIX + 3: 0.5}
_AFFIX_TEMPLATES = np.array([(2, column) for column in _AFFIXES], np.int64)
_LEAST_RELATIVES = 3
_STAGE = "Studying the words of the text"


class Description(NamedTuple):
    """All that features need of a text. Types are the text's, and one more for the sentence's edge."""

    attributes: np.ndarray  # int64[types, COLUMNS]
    vectors: np.ndarray  # float32[types, dimensions]
    around: np.ndarray  # int32[tokens, 5]


@kernel
def _count(around: np.ndarray, rows: np.ndarray, count: int, sides: np.ndarray, columns: np.ndarray) -> Sparse:
    """How often each row's words stand in each context, damped. Row -1 and column 0 are not counted."""
    ends = np.zeros(count + 2, np.int64)
    for i in range(len(around)):
        if rows[around[i, 2]] >= 0:
            ends[rows[around[i, 2]] + 2] += 1
    for row in range(count):
        ends[row + 2] += ends[row + 1]
    grouped = np.empty((ends[-1], 5), np.int32)
    for i in range(len(around)):
        row = rows[around[i, 2]]
        if row >= 0:
            for side in range(5):
                grouped[ends[row + 1], side] = around[i, side]
            ends[row + 1] += 1
    tally = np.zeros(columns.max() + 1, np.int32)
    room = len(grouped) * len(sides) + 1
    starts, found, values = np.zeros(count + 1, np.int64), np.empty(room, np.int32), np.empty(room, np.float32)
    size, powers = 0, np.empty(64)
    for times in range(64):
        powers[times] = times**0.4
    for row in range(count):
        tally[0] = 1
        for i in range(np.uint64(ends[row]), np.uint64(ends[row + 1])):
            for t in range(np.uint64(len(sides))):
                column = np.uint64(columns[np.uint64(grouped[i, np.uint64(sides[t])]), t])
                found[np.uint64(size)] = column
                size += tally[column] == 0
                tally[column] += 1
        for k in range(starts[row], size):
            values[k], tally[found[k]] = powers[tally[found[k]]] if tally[found[k]] < 64 else tally[found[k]] ** 0.4, 0
        starts[row + 1] = size
    return Sparse(starts, found[:size], values[:size])


def _habits(attributes: np.ndarray, around: np.ndarray, rows: np.ndarray, count: int) -> np.ndarray:
    """How a word is written inside sentences: not seen there, never, seldom, mostly or always with a capital."""
    inside = np.bincount(around[:, 2], around[:, 1] != len(attributes) - 1, len(attributes)) * (rows >= 0)
    seen = np.bincount(np.maximum(rows, 0), inside, count)
    capital = np.bincount(np.maximum(rows, 0), inside * (attributes[:, CAPITAL] == YES), count)
    return np.select([seen == 0, capital == 0, 2 * capital < seen, capital < seen], [1, 2, 3, 4], 5).astype(np.int8)


def _common_contexts(keys: np.ndarray, frequencies: np.ndarray) -> np.ndarray:
    kept = [np.zeros(1, np.int64)]
    for template in keys.T:
        distinct, numbers = number(template)
        counts = np.bincount(numbers, frequencies, len(distinct))
        counts[0] = 0
        repeated = np.flatnonzero(counts > 1)
        kept.append(distinct[repeated[np.argsort(-counts[repeated], kind="stable")[:_CONTEXTS_A_TEMPLATE]]])
    return np.concatenate(kept)


def _reduce(matrix: Sparse, columns: int, dimensions: int, rounds: int) -> np.ndarray:
    """The projection from counts to vectors."""
    lengths = np.diff(matrix.starts)
    row_sums = np.diff(np.append(0, np.cumsum(matrix.values, dtype=np.float64))[matrix.starts])
    scales = (np.maximum(np.bincount(matrix.columns, matrix.values, columns), 1) ** _COLUMN_POWER).astype(np.float32)
    values = (
        matrix.values
        * scales.take(matrix.columns)
        * np.repeat(np.maximum(row_sums, 1).astype(np.float32) ** -0.5, lengths)
    )
    return singular_vectors(matrix._replace(values=values), columns, dimensions, rounds) * scales[:, None]


def _affix_vectors(keys: np.ndarray, vectors: np.ndarray, frequencies: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The affixes that several words share, and those words' mean vector. `keys` has a row of affixes a word."""
    affixes, numbers = number(keys)
    shared = np.bincount(numbers.ravel(), minlength=len(affixes)) >= _LEAST_RELATIVES
    shared[0] = True
    numbers = ((np.cumsum(shared) - 1) * shared).take(numbers)
    words, weights = np.indices(keys.shape)[0], np.sqrt(frequencies)[:, None] * (numbers > 0)
    totals = np.bincount(numbers.ravel(), weights.ravel()) + 3
    weights *= np.array(list(_AFFIXES.values())) / totals.take(numbers)
    return affixes[shared], gather_rows(int(shared.sum()), numbers, vectors, words, weights)


def _with_relatives(
    vectors: np.ndarray, frequencies: np.ndarray, affixes: np.ndarray, affix_vectors: np.ndarray
) -> np.ndarray:
    """The rarer a word, the more it leans on the words that begin or end like it."""
    words = np.indices(affixes.shape)[0]
    weights = (np.maximum(frequencies, 1) ** -0.5).take(words)
    return unit(vectors + gather_rows(len(vectors), words, affix_vectors, affixes, weights))


@dataclass(frozen=True, eq=False)
class WordSpace:
    """Words are held as hashes of their small form. Row 0 of each array stands for a word that is not there."""

    source: np.ndarray  # a fingerprint of the text
    words: np.ndarray
    vectors: np.ndarray
    habits: np.ndarray
    clusters: np.ndarray
    templates: np.ndarray  # saved, so that a release with other templates still reads this space
    contexts: np.ndarray
    projection: np.ndarray
    affix_templates: np.ndarray
    affixes: np.ndarray
    affix_vectors: np.ndarray
    _described: weakref.WeakKeyDictionary[Text, Description] = field(default_factory=weakref.WeakKeyDictionary)

    @classmethod
    def of(cls, text: Text, progress: Progress) -> "WordSpace":
        attributes, around = attributes_of(text.types), surroundings(text.tokens, text.starts, len(text.types))
        words, rows = number(attributes[:, LOWER])
        frequencies = np.append(text.frequencies, text.sentence_count)
        counts, groups = np.bincount(rows, frequencies), np.zeros(len(words), np.int16)
        with serial_blas():
            for first in (True, False):
                progress(_STAGE, 0.1 if first else 0.5)
                templates = np.array([t for t in _TEMPLATES if not (first and t[1] == CLUSTER)], np.int64)
                keys = keys_of(attributes, templates)
                contexts = _common_contexts(keys, frequencies)
                columns = look_up(table_of(contexts), keys)
                matrix = _count(around, rows, len(words), templates[:, 0].copy(), columns)
                projection = _reduce(matrix, len(contexts), DIMENSIONS, 2 if first else 3)
                vectors = project(matrix, projection)
                if first:
                    groups[:] = 2 + clusters(vectors, counts, _CLUSTERS)
                    groups[0], groups[rows[-1]] = 0, 1
                    attributes[:, CLUSTER] = groups[rows]
        habits = _habits(attributes, around, rows, len(words))
        keys = np.zeros((len(words), len(_AFFIXES)), np.int64)
        keys[rows] = keys_of(attributes, _AFFIX_TEMPLATES)
        affixes, affix_vectors = _affix_vectors(keys, vectors, counts)
        vectors = _with_relatives(vectors, counts, look_up(table_of(affixes), keys), affix_vectors)
        learned = templates, contexts, projection, _AFFIX_TEMPLATES, affixes, affix_vectors
        space = cls(_fingerprint(text), words, vectors, habits, groups, *learned)
        space._described[text] = space._complete(attributes, around)
        return space

    def is_of(self, text: Text) -> bool:
        return bool(self.source[0] == _fingerprint(text)[0])

    @cached_property
    def _tables(self) -> tuple[KeyTable, KeyTable, KeyTable]:
        return table_of(self.words), table_of(self.contexts), table_of(self.affixes)

    def describe(self, text: Text) -> Description:
        if text not in self._described:
            around = surroundings(text.tokens, text.starts, len(text.types))
            self._described[text] = self._complete(attributes_of(text.types), around)
        return self._described[text]

    def _complete(self, attributes: np.ndarray, around: np.ndarray) -> Description:
        """Words that the space has not met are folded into it from their contexts here."""
        word_table, context_table, affix_table = self._tables
        rows = look_up(word_table, attributes[:, LOWER])
        vectors, habits = self.vectors.take(rows, axis=0), self.habits.take(rows)
        attributes[:, CLUSTER] = self.clusters.take(rows)
        if len(new := np.flatnonzero(rows == 0)):
            distinct, numbers = number(attributes[new, LOWER])
            new_rows = np.full(len(rows), -1, np.int32)
            new_rows[new] = numbers
            columns = look_up(context_table, keys_of(attributes, self.templates))
            matrix = _count(around, new_rows, len(distinct), self.templates[:, 0].copy(), columns)
            counts = np.bincount(numbers, np.bincount(around[:, 2], minlength=len(rows))[new])[numbers]
            affixes = look_up(affix_table, keys_of(attributes[new], self.affix_templates))
            vectors[new] = _with_relatives(
                project(matrix, self.projection)[numbers], counts, affixes, self.affix_vectors
            )
            habits[new] = _habits(attributes, around, new_rows, len(distinct))[numbers]
        attributes[:, HABIT] = 8 * habits + attributes[:, CAPITAL]
        return Description(attributes, vectors, around)

    def arrays(self) -> dict[str, np.ndarray]:
        return {f"vectors/{f.name}": getattr(self, f.name) for f in fields(self) if not f.name.startswith("_")}

    @classmethod
    def restore(cls, arrays: Arrays) -> "WordSpace":
        words, contexts, affixes = (
            checked_keys(arrays, f"vectors/{name}") for name in ("words", "contexts", "affixes")
        )
        vectors = checked(arrays, "vectors/vectors", np.float32, len(words), None)
        if vectors.shape[1] % LANES or not vectors.size:
            raise ValueError("the word vectors are not as they were saved")
        return cls(
            checked(arrays, "vectors/source", np.uint64, 1),
            words,
            vectors,
            checked(arrays, "vectors/habits", np.int8, len(words)),
            checked(arrays, "vectors/clusters", np.int16, len(words)),
            checked_templates(arrays, "vectors/templates", 1),
            contexts,
            checked(arrays, "vectors/projection", np.float32, len(contexts), vectors.shape[1]),
            checked_templates(arrays, "vectors/affix_templates", 1),
            affixes,
            checked(arrays, "vectors/affix_vectors", np.float32, len(affixes), vectors.shape[1]),
        )


def checked_keys(arrays: Arrays, name: str) -> np.ndarray:
    keys = checked(arrays, name, np.int64, None)
    if not len(keys) or keys[0] != ABSENT:
        raise ValueError(f"{name} is not as it was saved")
    return keys


def checked_templates(arrays: Arrays, name: str, parts: int) -> np.ndarray:
    templates = checked(arrays, name, np.int64, None, 2 * parts)
    if not len(templates) or templates.min() < 0 or templates[:, ::2].max() > 4 or templates[:, 1::2].max() >= COLUMNS:
        raise ValueError(f"{name} is not as it was saved")
    return templates


def _fingerprint(text: Text) -> np.ndarray:
    return text.fingerprints.sum(keepdims=True)
