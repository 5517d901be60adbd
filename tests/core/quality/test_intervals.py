from itertools import product

import numpy as np
import pytest
from scipy import optimize, stats

from tagwright.quality.intervals import Interval, Tally, Z, correlation, share_of, total_of


def tally(size, checked, found):
    return Tally(size, checked, found, found)


@pytest.mark.parametrize("found", [0, 10, 30, 150, 300])
def test_one_large_stratum_gives_wilsons_interval(found):
    wilson = stats.binomtest(found, 300).proportion_ci(method="wilson")
    total = total_of([tally(10**8, 300, found)])
    assert np.array(total) / 10**8 == pytest.approx([found / 300, wilson.low, wilson.high], abs=1e-5)


def test_the_upper_bound_is_where_the_score_test_rejects():
    sizes, checked, found = np.array([9e7, 1e7]), np.array([100, 60]), np.array([2, 21])
    high = total_of(list(map(tally, sizes, checked, found))).high

    def shares(first):
        return np.array([first, (high - sizes[0] * first) / sizes[1]])

    best = optimize.minimize_scalar(
        lambda first: -stats.binom.logpmf(found, checked, shares(first)).sum(),
        bounds=(0.02, high / sizes[0] - 1e-6),
        options={"xatol": 1e-10},
    )
    likeliest = shares(best.x)
    spread = np.sqrt(np.sum(sizes**2 * likeliest * (1 - likeliest) / checked))
    overall = sizes @ (found / checked) / sizes.sum()
    stratified = np.sum(sizes**2 * (found / checked) * (1 - found / checked) / checked)
    gain = sizes.sum() ** 2 * overall * (1 - overall) / checked.sum() / stratified
    assert (high - sizes @ (found / checked)) / spread == pytest.approx(Z * gain**0.2, abs=1e-3)


def exact_coverage(design, wrong):
    laws = [
        stats.hypergeom(size, bad, checked).pmf(np.arange(checked + 1))
        for (size, checked), bad in zip(design, wrong, strict=True)
    ]
    held = 0
    for found in product(*(np.flatnonzero(law > 1e-5).tolist() for law in laws)):
        total = total_of([tally(*stratum, count) for stratum, count in zip(design, found, strict=True)])
        held += (total.low <= sum(wrong) <= total.high) * np.prod([law[k] for law, k in zip(laws, found, strict=True)])
    return held


@pytest.mark.parametrize(
    ("design", "cases"),
    [
        pytest.param([(20_000, 300)], [[bad] for bad in range(0, 400, 3)], id="near 100%"),
        pytest.param([(330, 300)], [[bad] for bad in range(0, 90, 2)], id="most of the corpus"),
        pytest.param(
            [(9000, 200), (12, 5), (3, 3)], list(product((0, 8, 30, 150), (0, 1, 6), (0, 2))), id="tiny strata"
        ),
        pytest.param(
            [(20_000, 150), (1000, 40)], list(product((0, 20, 100, 400), (0, 5, 50, 400))), id="unequal weights"
        ),
    ],
)
def test_exact_coverage_is_at_least_92_percent(design, cases):
    assert min(exact_coverage(design, wrong) for wrong in cases) >= 0.92


def test_a_census_leaves_no_doubt():
    assert total_of([tally(40, 40, 3), tally(1, 1, 1)]) == (4, 4, 4)
    assert share_of(Interval(3, 3, 3), Interval(1, 1, 1), 0) == (0.75, 0.75, 0.75)


def test_a_share_of_two_parts_with_a_known_sum_has_the_parts_interval():
    part, rest = Interval(80, 70, 87), Interval(20, 13, 30)
    assert share_of(part, rest, -1) == pytest.approx((0.8, 0.7, 0.87))


def test_correlation_in_one_stratum_is_pearsons():
    a, b = np.random.default_rng(0).integers(0, 3, (2, 50))
    first, second = ([Tally(1000, 50, some.sum(), some @ some)] for some in (a, a + b))
    assert correlation(first, second, [a @ (a + b)]) == pytest.approx(np.corrcoef(a, a + b)[0, 1])
