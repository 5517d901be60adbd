"""What an audit's answers say of the whole corpus, and what a sample of some size can be expected to say."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tagwright.quality.intervals import Interval, Tally, correlation, share_of, total_of
from tagwright.quality.sampling import Frame, Population, Unit

_WRONG_SPAN_HIDES = 0.8  # for planning only: how often a wrong unit holds the start of a true span


class Verdict(NamedTuple):
    """The answer to one word, beside the tag that it had."""

    right: bool
    edge: str = ""  # with spans, the answer's B, I or O


class Finding(NamedTuple):
    """Counts in one unit."""

    stratum: int
    wrong_words: int
    wrong_spans: int
    missed_spans: int  # true ones that begin here and were not tagged exactly


class Scores(NamedTuple):
    """In percent. The last three are for spans, and are None where there is no span to divide by."""

    accuracy: Interval
    precision: Interval | None = None
    recall: Interval | None = None
    f1: Interval | None = None

    @property
    def margin(self) -> float:
        """Half the width of the headline figure's interval."""
        headline = self.f1 or self.accuracy
        return (headline.high - headline.low) / 2


def finding(population: Population, unit: Unit, verdicts: Mapping[int, Verdict]) -> Finding:
    wrong = sum(not verdicts[word].right for word in unit.own)
    is_span = population.strata[unit.stratum].of_spans
    exact = is_span and not wrong and (unit.after is None or verdicts[unit.after].edge != "I")
    begun = unit.opened + sum(verdicts[word].edge == "B" for word in unit.own)
    return Finding(unit.stratum, wrong, int(is_span and not exact), max(begun - exact, 0))


def measured(population: Population, findings: Iterable[Finding]) -> Scores:
    """Every stratum needs at least one finding."""
    table = np.array(list(findings), float).reshape(-1, 4)
    parts = [table[table[:, 0] == number, 1:] for number in range(len(population.strata))]
    return _scores(population, [len(part) for part in parts], [p.sum(axis=0) for p in parts], [p.T @ p for p in parts])


def foreseen(frame: Frame, words: int) -> Scores:
    """What an audit of so many words would give if the model's confidence were exactly right."""
    population, counts = frame.design(words)
    sums, products = [], []
    for stratum, count in zip(population.strata, counts, strict=True):
        wrong = count * stratum.doubt / stratum.size
        each = np.array([max(stratum.words / stratum.size, 1), stratum.of_spans, _WRONG_SPAN_HIDES])
        both = np.outer(each, each)
        both[2, 2] = _WRONG_SPAN_HIDES
        sums.append(wrong * each)
        products.append(wrong * both)
    return _scores(population, counts, sums, products)


def words_needed(frame: Frame, margin: float) -> int:
    """The smallest audit whose interval is expected to reach no more than `margin` points either way, on average."""
    low, high = 0, frame.words
    while high - low > max(1, high // 100):
        middle = min(max(round((max(low, 1) * high) ** 0.5), low + 1), high - 1)
        low, high = (low, middle) if foreseen(frame, middle).margin <= margin else (middle, high)
    return high


def _scores(
    population: Population, counts: Sequence[int], sums: Sequence[np.ndarray], products: Sequence[np.ndarray]
) -> Scores:
    """`sums` and `products` are over each stratum's checked units, for the three counts of a `Finding`."""
    strata = population.strata

    def tallies(column: int) -> list[Tally]:
        return [
            Tally(stratum.size, count, float(total[column]), float(both[column, column]))
            for stratum, count, total, both in zip(strata, counts, sums, products, strict=True)
        ]

    words = [t._replace(clump=max(s.words / s.size, 1)) for t, s in zip(tallies(0), strata, strict=True)]
    accuracy = _percent(_less(population.words, total_of(words)), population.words)
    if population.spans is None:
        return Scores(accuracy)
    spans, false, missed = population.spans, tallies(1), tallies(2)
    wrong = total_of([tally for tally, stratum in zip(false, strata, strict=True) if stratum.of_spans])
    right, lost = _less(spans, wrong), total_of(missed)
    together = correlation(false, missed, [float(both[1, 2]) for both in products])
    precision = _percent(right, spans) if spans else None
    recall = _percent(share_of(right, lost, -together), 1) if right.value + lost.value else None
    if not spans + lost.value:
        return Scores(accuracy)
    # F1 is right / (right + (wrong + lost) / 2). The two kinds of mistake are summed with their correlation.
    mean = (wrong.value + lost.value) / 2
    down = _sum_of(wrong.value - wrong.low, lost.value - lost.low, together)
    up = _sum_of(wrong.high - wrong.value, lost.high - lost.value, together)
    tied = (wrong.high - wrong.low + together * (lost.high - lost.low)) / (down + up) if down + up else 0.0
    mistakes = Interval(mean, mean - down / 2, mean + up / 2)
    return Scores(accuracy, precision, recall, _percent(share_of(right, mistakes, -max(-1, min(tied, 1))), 1))


def _sum_of(a: float, b: float, correlated: float) -> float:
    return max(a * a + b * b + 2 * correlated * a * b, 0) ** 0.5


def _less(whole: float, part: Interval) -> Interval:
    return Interval(max(whole - part.value, 0), max(whole - part.high, 0), max(whole - part.low, 0))


def _percent(part: Interval, whole: float) -> Interval:
    return Interval(*(100 * bound / whole for bound in part))
