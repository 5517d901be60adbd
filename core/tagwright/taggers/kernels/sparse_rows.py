"""A number for each feature and state that were seen together: the HMM's counts, and the MEMM's weights."""

from typing import NamedTuple

import numpy as np

from tagwright.taggers.base import Arrays, checked
from tagwright.taggers.kernels.compiled import lean_kernel
from tagwright.taggers.kernels.hashing import ABSENT, number


class SparseRows(NamedTuple):
    """Feature f has the key `keys[f]` and the cells `bounds[f]:bounds[f + 1]`. Feature 0 is any other, and has none."""

    keys: np.ndarray  # int64
    bounds: np.ndarray  # uint32
    states: np.ndarray  # uint16, a cell each, rising within a feature
    values: np.ndarray  # float32, a cell each

    def features(self) -> np.ndarray:
        """The feature of each cell."""
        return np.repeat(np.arange(len(self.keys)), np.diff(self.bounds))

    def arrays(self) -> dict[str, np.ndarray]:
        return {f"model/rows/{name}": array for name, array in self._asdict().items()}

    @classmethod
    def restore(cls, arrays: Arrays, state_count: int) -> "SparseRows":
        keys = checked(arrays, "model/rows/keys", np.int64, None)
        bounds = checked(arrays, "model/rows/bounds", np.uint32, len(keys) + 1)
        states = checked(arrays, "model/rows/states", np.uint16, bounds[-1])
        if bounds[1] or (bounds[1:] < bounds[:-1]).any() or states.max(initial=0) >= state_count:
            raise ValueError("the features are not as they were saved")
        return cls(keys, bounds, states, checked(arrays, "model/rows/values", np.float32, len(states)))


def tally(*sightings: tuple[np.ndarray, np.ndarray, np.ndarray]) -> SparseRows:
    """Sum the weights of sightings. Each has keys int64[n, templates], and n states and n weights."""
    keys = np.concatenate([keys.ravel() for keys, _, _ in sightings])
    states, weights = (np.concatenate([np.repeat(some[i], some[0].shape[1]) for some in sightings]) for i in (1, 2))
    present = keys != ABSENT
    distinct, features = number(keys[present])
    cells, places = np.unique(features.astype(np.int64) << 16 | states[present], return_inverse=True)
    bounds = np.searchsorted(cells >> 16, np.arange(len(distinct) + 1)).astype(np.uint32)
    sums = np.bincount(places, weights[present]).astype(np.float32)
    return SparseRows(distinct, bounds, (cells & 0xFFFF).astype(np.uint16), sums)


@lean_kernel
def add_rows(rows: SparseRows, features: np.ndarray, out: np.ndarray) -> None:
    """Add these features' values to a dense row."""
    for t in range(len(features)):
        feature = np.uint64(features[t])
        for cell in range(rows.bounds[feature], rows.bounds[feature + np.uint64(1)]):
            out[rows.states[cell]] += rows.values[cell]


@lean_kernel
def add_to_rows(rows: SparseRows, features: np.ndarray, dense: np.ndarray) -> None:
    """The reverse: add a dense row to these features' values."""
    for t in range(len(features)):
        feature = np.uint64(features[t])
        for cell in range(rows.bounds[feature], rows.bounds[feature + np.uint64(1)]):
            rows.values[cell] += dense[rows.states[cell]]


@lean_kernel
def add_each(rows: SparseRows, features: np.ndarray, out: np.ndarray) -> None:
    for i in range(len(features)):
        add_rows(rows, features[i], out[i])
