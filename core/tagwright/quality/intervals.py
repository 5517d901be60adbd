"""95% intervals for totals and ratios, from a stratified sample drawn without replacement."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

Z = 1.959964
_ONE_SIDED_Z = 1.644854
_MOST_WIDENING = 1.1


class Interval(NamedTuple):
    value: float
    low: float
    high: float


class Tally(NamedTuple):
    """What the sample of one stratum showed of one count, such as wrong words in a unit."""

    size: int  # units in the stratum
    checked: int
    total: float  # the count, summed over the checked units
    squares: float  # its squares, summed
    clump: float = 1.0  # what a unit is taken to count when it counts at all, until the sample shows more

    @property
    def leverage(self) -> float:
        """Turns the variance among units into that of the estimated total."""
        return self.size**2 * (self.size - self.checked) / (max(self.size - 1, 1) * self.checked)


def _root(rising: Callable[[float], float], low: float, high: float) -> float:
    for _ in range(48):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return (low + high) / 2


def _score_reach(strata: Sequence[tuple[float, float, float]], z: float) -> float:
    """How far above its estimate a total can lie before the score test rejects it.

    A stratum is the most that it could hold, its effective sample size and its observed share. Under a multiplier
    `pull` on the total, each stratum's likeliest share solves a quadratic, and the statistic is pull times reach.
    With one stratum this is Wilson's bound.
    """

    def reach(pull: float) -> float:
        extra = 0.0
        for most, count, share in strata:
            k = pull * most / count
            root = math.sqrt((1 - k) ** 2 + 4 * k * share)
            extra += most * ((2 * share / (1 - k + root) if k < 1 else (k - 1 + root) / (2 * k)) - share)
        return extra

    return reach(math.exp(_root(lambda log: math.exp(log) * reach(math.exp(log)) - z * z, -25, 25)))


def total_of(tallies: Sequence[Tally]) -> Interval:
    """The count over all units of all strata."""
    value = sum(tally.size * tally.total / tally.checked for tally in tallies)
    sampled = [tally for tally in tallies if tally.checked < tally.size]
    strata = []
    for tally in sampled:
        # A count is treated as 0 or one clump, with the clump that gives it its observed variance.
        mean = tally.total / tally.checked
        clump = max((tally.squares + tally.clump**2) / (tally.total + tally.clump), mean)
        strata.append((tally.size * clump, tally.size**2 / tally.leverage, mean / clump))
    found = sum(most * share for most, _, share in strata)
    variance = sum(most * most * share * (1 - share) / count for most, count, share in strata)
    z = Z
    if variance > 0:
        # With many small strata the test covers only about 94%, so a part of what they gained is given back.
        size, checked = sum(tally.size for tally in sampled), sum(tally.checked for tally in sampled)
        unstratified = found * (sum(most for most, _, _ in strata) - found) * (1 / checked - 1 / size)
        z *= min(max(unstratified / variance, 1) ** 0.2, _MOST_WIDENING)
    low = value - _score_reach([(most, count, 1 - share) for most, count, share in strata], z)
    high = value + _score_reach(strata, z)
    if found > 0:
        # After one or two finds the score bound is too high, and coverage would dip to 84%. A one-sided gamma
        # bound (by Wilson and Hilferty's cube) mends that, and lies above the score bound after more.
        ninth = variance / (9 * found * found)
        low = min(low, value - found * (1 - max(1 - ninth - _ONE_SIDED_Z * math.sqrt(ninth), 0) ** 3))
    # Outwards to whole numbers, which matters when few units are left unchecked.
    seen = sum(tally.total for tally in tallies)
    return Interval(value, min(max(math.floor(low + 1e-6), seen), value), max(math.ceil(high - 1e-6), value))


def correlation(first: Sequence[Tally], second: Sequence[Tally], products: Sequence[float]) -> float:
    """Between two estimated totals. `products` has each stratum's sum of the one count times the other."""

    def covariance(these: Sequence[Tally], those: Sequence[Tally], sums: Sequence[float]) -> float:
        return sum(
            a.leverage * (both - a.total * b.total / a.checked) / a.checked
            for a, b, both in zip(these, those, sums, strict=True)
        )

    spread = math.prod(covariance(some, some, [tally.squares for tally in some]) for some in (first, second))
    return max(-1.0, min(covariance(first, second, products) / math.sqrt(spread), 1.0)) if spread > 1e-9 else 0.0


def share_of(part: Interval, rest: Interval, correlated: float) -> Interval:
    """part / (part + rest), by Fieller's test with variances recovered from the two intervals."""
    value = part.value / (part.value + rest.value)

    def slack(share: float, of_part: float, of_rest: float) -> float:
        a, b = (1 - share) * of_part, share * of_rest
        gap = (1 - share) * part.value - share * rest.value
        return math.sqrt(max(a * a + b * b - 2 * correlated * a * b, 0)) - abs(gap)

    low = _root(lambda share: slack(share, part.value - part.low, rest.high - rest.value), 0, value)
    high = _root(lambda share: -slack(share, part.high - part.value, rest.value - rest.low), value, 1)
    return Interval(value, round(low, 12), round(high, 12)) if high - low > 1e-9 else Interval(value, value, value)
