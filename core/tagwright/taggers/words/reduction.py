"""Truncated SVD of a sparse matrix, and k-means of the result. Call them inside `serial_blas`."""

from typing import NamedTuple

import numpy as np

from tagwright.taggers.kernels.compiled import lean_kernel, spread
from tagwright.taggers.kernels.simd import LANES, aligned, aligned_copy, fma, load, splat, store

_PARTS = 4


class Sparse(NamedTuple):
    starts: np.ndarray  # int64, rows + 1
    columns: np.ndarray  # int32
    values: np.ndarray  # float32

    def parts(self) -> list[slice]:
        """Runs of rows with about equal work."""
        cuts = np.searchsorted(self.starts, np.linspace(0, self.starts[-1], _PARTS + 1)[1:-1]).tolist()
        return [slice(a, b) for a, b in zip([0, *cuts], [*cuts, len(self.starts) - 1], strict=True)]

    def rows(self, run: slice) -> "Sparse":
        return self._replace(starts=self.starts[run.start : run.stop + 1])


@lean_kernel
def _row_times(matrix: Sparse, row: int, dense: np.ndarray, v: int) -> float:
    value = splat(0)
    for k in range(np.uint64(matrix.starts[row]), np.uint64(matrix.starts[row + 1])):
        value = fma(splat(matrix.values[k]), load(dense, matrix.columns[k] * dense.shape[1] + v), value)
    return value


@lean_kernel
def _times(matrix: Sparse, dense: np.ndarray, out: np.ndarray) -> None:
    for row in range(len(out)):
        for v in range(0, dense.shape[1], LANES):
            store(out, row * dense.shape[1] + v, _row_times(matrix, row, dense, v))


@lean_kernel
def _gram_times(matrix: Sparse, dense: np.ndarray, out: np.ndarray) -> None:
    for row in range(len(matrix.starts) - 1):
        for v in range(0, dense.shape[1], LANES):
            value = _row_times(matrix, row, dense, v)
            for k in range(np.uint64(matrix.starts[row]), np.uint64(matrix.starts[row + 1])):
                at = matrix.columns[k] * dense.shape[1] + v
                store(out, at, fma(splat(matrix.values[k]), value, load(out, at)))


@lean_kernel
def _gather(out: np.ndarray, targets: np.ndarray, source: np.ndarray, rows: np.ndarray, weights: np.ndarray) -> None:
    width = out.shape[1]
    for k in range(len(targets)):
        for v in range(0, width, LANES):
            at = targets[k] * width + v
            store(out, at, fma(splat(weights[k]), load(source, rows[k] * width + v), load(out, at)))


def gather_rows(
    count: int, targets: np.ndarray, source: np.ndarray, rows: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    """`count` rows, with `weights[k] * source[rows[k]]` added to row `targets[k]`."""
    out = np.zeros((count, source.shape[1]), np.float32)
    _gather(
        out, targets.astype(np.int32).ravel(), source, rows.astype(np.int32).ravel(), weights.astype(np.float32).ravel()
    )
    return out


def unit(vectors: np.ndarray) -> np.ndarray:
    """Scale the rows to length one, in place."""
    vectors /= np.sqrt(np.einsum("ij,ij->i", vectors, vectors))[:, None] + np.float32(1e-12)
    return vectors


def project(matrix: Sparse, projection: np.ndarray) -> np.ndarray:
    """The product's rows at unit length. The projection's width is a whole number of vectors."""
    out = np.empty((len(matrix.starts) - 1, projection.shape[1]), np.float32)
    _times(matrix, projection, out)
    return unit(out)


def singular_vectors(matrix: Sparse, columns: int, count: int, rounds: int) -> np.ndarray:
    """float32[columns, count], by subspace iteration. The first is left out: it only measures frequency."""
    basis = np.random.default_rng(0).standard_normal((columns, count + LANES), np.float32)

    def gram_times(run: slice) -> np.ndarray:
        out = aligned(*basis.shape, zero=True)
        _gram_times(matrix.rows(run), aligned_copy(basis), out)
        return out

    image = np.add.reduce(list(spread(gram_times, matrix.parts())))
    for _ in range(rounds):
        precise = image.astype(np.float64)
        values, vectors = np.linalg.eigh(precise.T @ precise)
        kept = values > 1e-10 * values.max()
        basis = (precise @ (vectors * kept / np.sqrt(np.where(kept, values, 1)))).astype(np.float32)
        image = np.add.reduce(list(spread(gram_times, matrix.parts())))
    values, vectors = np.linalg.eigh((basis.T @ image).astype(np.float64))
    vectors = (vectors * (values > 1e-6 * values.max()))[:, ::-1]  # a tiny text has fewer dimensions to give
    return np.ascontiguousarray(basis @ vectors[:, 1 : count + 1].astype(np.float32))


def clusters(vectors: np.ndarray, frequencies: np.ndarray, count: int) -> np.ndarray:
    """Spherical k-means, fitted to the commonest words."""
    common = np.argsort(-frequencies, kind="stable")[: 64 * count]
    points = vectors[common]
    centres, weights = points[: 4 * count : 4], np.sqrt(frequencies[common], dtype=np.float32)
    for _ in range(6):
        members = np.zeros((len(centres), len(points)), np.float32)
        members[(points @ centres.T).argmax(axis=1), np.arange(len(points))] = weights
        centres = unit(members @ points)
    return (vectors @ centres.T).argmax(axis=1)
