"""Which words an audit checks: a random sample of the automatic tags, stratified by confidence.

The unit is a word. With spans it is a word outside any span, or a whole span with the word after it, since a span is
right only if it also ends where it should.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tagwright.quality.intervals import Z
from tagwright.quality.tagged import Tagged

_DOUBT_BANDS = (0.01, 0.04, 0.12, 0.3, 0.5)
_DISTRUST = 0.15  # the share of the mistakes that the allocation expects to lie anywhere, whatever the confidence
_LEAST_UNITS = 5  # a stratum that would get fewer joins its neighbour


class Stratum(NamedTuple):
    of_spans: bool
    bands: tuple[int, int]  # its first band of doubt, and the one after its last
    size: int  # units
    words: int  # automatic ones in its units
    cost: int  # words to ask if every unit were checked
    doubt: float  # wrong units, as the model expects

    def joined(self, other: "Stratum") -> "Stratum":
        sums = (a + b for a, b in zip(self[2:], other[2:], strict=True))
        return Stratum(self.of_spans, (self.bands[0], other.bands[1]), *sums)  # type: ignore[arg-type]


class Unit(NamedTuple):
    stratum: int
    own: tuple[int, ...]  # its automatic words
    after: int | None = None  # the word after a span, if it is automatic
    opened: bool = False  # a span whose first word is given

    @property
    def asked(self) -> tuple[int, ...]:
        return self.own if self.after is None else (*self.own, self.after)


@dataclass(frozen=True)
class Population:
    """What has to be known of a corpus to draw conclusions from its sample."""

    words: int
    spans: int | None  # as tagged; None in a project of word tags
    strata: tuple[Stratum, ...]


class Frame:
    """Every unit that could be drawn."""

    def __init__(self, tagged: Tagged) -> None:
        self._tagged = tagged
        automatic = ~tagged.is_given
        self._tokens = np.flatnonzero(automatic & (tagged.labels <= 0) if tagged.spans else automatic)
        ones = np.ones(len(self._tokens), np.int8)
        self._bands: dict[bool, np.ndarray] = {}
        self._strata: list[Stratum] = []
        self._divide(False, 1 - tagged.confidence[self._tokens], ones, ones)
        if tagged.spans:
            running = np.append(0, np.cumsum(automatic))
            words = running[tagged.found.ends] - running[tagged.found.firsts]
            self._spans = open_spans = np.flatnonzero(words + tagged.followed)
            costs = (words + tagged.followed)[open_spans]
            self._divide(True, 1 - tagged.span_confidence[open_spans], words[open_spans], costs)
        self.words = int(np.count_nonzero(automatic))

    def _divide(self, of_spans: bool, doubt: np.ndarray, words: np.ndarray, costs: np.ndarray) -> None:
        bands = self._bands[of_spans] = np.digitize(doubt, _DOUBT_BANDS)
        sums = (np.bincount(bands, weights).tolist() for weights in (None, words, costs, doubt))
        for band, (size, own, cost, wrong) in enumerate(zip(*sums, strict=True)):
            if size:
                self._strata.append(Stratum(of_spans, (band, band + 1), size, int(own), int(cost), wrong))

    def design(self, words: int) -> tuple[Population, list[int]]:
        """The strata for a sample of so many words, and how many units to draw from each."""
        strata = list(self._strata)
        while True:
            counts = _allocation(strata, words) if words < self.words else [stratum.size for stratum in strata]
            thin = [
                (counts[at] + counts[at + 1], at)
                for at, (a, b) in enumerate(pairwise(strata))
                if a.of_spans == b.of_spans
                and (counts[at] < min(_LEAST_UNITS, a.size) or counts[at + 1] < min(_LEAST_UNITS, b.size))
            ]
            if not thin:
                break
            at = min(thin)[1]
            strata[at : at + 2] = [strata[at].joined(strata[at + 1])]
        spans = len(self._tagged.found.firsts) if self._tagged.spans else None
        return Population(self._tagged.text.word_count, spans, tuple(strata)), [max(count, 1) for count in counts]

    def draw(self, words: int, random: np.random.Generator) -> tuple[Population, list[Unit]]:
        """Units hold tokens, and come in random order, so that a word's turn says nothing of its stratum."""
        population, counts = self.design(words)
        units: list[Unit] = []
        for number, stratum in reversed(list(enumerate(population.strata))):
            bands, count = self._bands[stratum.of_spans], counts[number]
            members = np.flatnonzero((bands >= stratum.bands[0]) & (bands < stratum.bands[1]))
            if number == 0 and not stratum.of_spans and count < stratum.size:
                # Spans differ in length, so the surest single words make up the number.
                left = words - len({token for unit in units for token in unit.asked})
                count = min(max(left, (count + 1) // 2), stratum.size)
            chosen = random.choice(members, count, replace=False).tolist()
            units += [self._unit(number, stratum.of_spans, member) for member in chosen]
        return population, [units[at] for at in random.permutation(len(units))]

    def _unit(self, stratum: int, is_span: bool, member: int) -> Unit:
        if not is_span:
            return Unit(stratum, (int(self._tokens[member]),))
        tagged, span = self._tagged, self._spans[member]
        first, end = int(tagged.found.firsts[span]), int(tagged.found.ends[span])
        own = tuple(token for token in range(first, end) if not tagged.is_given[token])
        return Unit(stratum, own, end if tagged.followed[span] else None, bool(tagged.is_given[first]))


def _allocation(strata: list[Stratum], words: int) -> list[int]:
    """Neyman's, for the words that each unit costs, and hedged towards the proportional one.

    A stratum in which no mistake turns up still leaves room for about z² of them, each weighing as much as its
    sample is thin. Adding 2z²/n to every rate allows for that, and keeps the interval narrow near 100%.
    """
    sizes, own, costs, doubt = np.array([stratum[2:] for stratum in strata], float).T
    rates = (1 - _DISTRUST) * doubt / sizes + _DISTRUST * doubt.sum() / sizes.sum()
    spreads = np.maximum(own / sizes, 1) * np.sqrt(rates * (1 - rates) + 2 * Z * Z / words)
    each = costs / sizes
    wishes, full = sizes * spreads / np.sqrt(each), np.zeros(len(strata), bool)
    counts = sizes
    while not full.all():
        counts = np.where(full, sizes, wishes * (words - costs[full].sum()) / (wishes * each)[~full].sum())
        if not (counts > sizes).any():
            break
        full |= counts > sizes
    rounded = np.diff(np.round(np.cumsum(counts) + 1e-9), prepend=0)
    return np.minimum(rounded, sizes).astype(int).tolist()
