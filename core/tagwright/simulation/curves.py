"""Learning curves, with their spread over the seeds."""

from collections.abc import Iterable, Sequence
from math import isnan, nan
from statistics import fmean, stdev
from typing import NamedTuple

import numpy as np

from tagwright.simulation.annotator import Point
from tagwright.simulation.plan import Method

# After Okabe and Ito's palette for colour-blind readers. Further methods reuse them with dashes.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b61c9", "#808080")


class Spread(NamedTuple):
    mean: float  # NaN where no seed has a value
    deviation: float  # the standard deviation; NaN with fewer than two
    seeds: int

    @classmethod
    def of(cls, values: Iterable[float]) -> "Spread":
        known = [value for value in values if not isnan(value)]
        return cls(fmean(known) if known else nan, stdev(known) if len(known) > 1 else nan, len(known))

    def text(self, digits: int) -> str:
        if not self.seeds:
            return "–"
        return f"{self.mean:,.{digits}f}" + (f" ± {self.deviation:,.{digits}f}" if self.seeds > 1 else "")


class Curve(NamedTuple):
    costs: np.ndarray
    mean: np.ndarray
    low: np.ndarray  # the worst seed
    high: np.ndarray


def _cost_of(run: Sequence[Point], target: float, measure: str, unit: str) -> float:
    """Where the line between two trainings first reaches the target."""
    for before, point in zip([None, *run], run, strict=False):
        if point.scores[measure] >= target:
            if before is None or isnan(before.scores[measure]):
                return point.spent[unit]
            ends = before, point
            return float(np.interp(target, [p.scores[measure] for p in ends], [p.spent[unit] for p in ends]))
    return nan


class Results:
    """The points so far, in an order that does not depend on which run finished first."""

    def __init__(self, methods: Sequence[Method], points: Iterable[Point] = ()) -> None:
        self.methods = tuple(methods)
        self._runs: dict[Method, dict[int, list[Point]]] = {method: {} for method in methods}
        for point in points:
            self.add(point)

    def add(self, point: Point) -> None:
        self._runs[point.method].setdefault(point.seed, []).append(point)

    def runs(self, method: Method) -> list[list[Point]]:
        return [run for _, run in sorted(self._runs[method].items())]

    def points(self) -> list[Point]:
        return [point for method in self.methods for run in self.runs(method) for point in run]

    def curve(self, method: Method, measure: str, unit: str) -> Curve:
        """At each cost, over the seeds that were measured on both sides of it."""
        lines = [
            np.array(line).T
            for run in self.runs(method)
            if (line := [(p.spent[unit], p.scores[measure]) for p in run if not isnan(p.scores[measure])])
        ]
        if not lines:
            return Curve(*np.zeros((4, 0)))
        # Seeds start and end a little apart, and a mean that took each in turn would jump at both ends.
        first, last = max(line[0, 0] for line in lines), max(line[0, -1] for line in lines)
        last = min(line[0, -1] for line in lines if line[0, -1] >= 0.8 * last)
        costs = np.unique(np.clip(np.concatenate([line[0] for line in lines]), min(first, last), last))
        scores = np.array([np.interp(costs, line[0], line[1], left=nan, right=nan) for line in lines])
        measured = ~np.isnan(scores).all(axis=0)
        return Curve(
            costs[measured], *(summary(scores[:, measured], axis=0) for summary in (np.nanmean, np.nanmin, np.nanmax))
        )

    def final(self, method: Method, name: str) -> Spread:
        """A measure or a cost, at the end of the runs."""
        return Spread.of((run[-1].scores | run[-1].spent)[name] for run in self.runs(method))

    def cost_of(self, method: Method, target: float, measure: str, unit: str) -> Spread:
        """Over the seeds that reached the target."""
        return Spread.of(_cost_of(run, target, measure, unit) for run in self.runs(method))


def score_range(curves: Iterable[Curve]) -> tuple[float, float]:
    """What a plot should span. The steep first tenth is left out, or the differences after it could not be seen."""
    drawn = [curve for curve in curves if len(curve.costs)]
    low = min((curve.low[curve.costs >= curve.costs[-1] / 10].min() for curve in drawn), default=0.0)
    high = max((curve.high.max() for curve in drawn), default=100.0)
    return min(float(low), 99.5), float(high)


def cost_range(curves: Iterable[Curve]) -> tuple[float, float]:
    """The last answer overshoots the budget a little. That goes in the margin, and does not add a tick."""
    return 0, 0.96 * max((float(curve.costs.max(initial=0)) for curve in curves), default=0)
