"""Committee-based sampling (Dagan and Engelson 1995): read the text as a stream, and ask where drawn HMMs disagree."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from tagwright.corpus.snapshot import Snapshot
from tagwright.progress import Progress
from tagwright.selection.base import Memory, Pick, Situation, Strategy
from tagwright.selection.baselines import Sequential
from tagwright.selection.recall import recalled
from tagwright.taggers.excerpts import excerpt

_STRETCH = 100  # sentences that one committee reads
_PATIENCE = 64  # offers in a row left unanswered, after which an answer is taken to be made outside the queue


class Stream(NamedTuple):
    place: np.ndarray  # one int64: the sentences read so far, over all passes
    given: np.ndarray  # the labels at that time


def vote_entropies(votes: np.ndarray) -> np.ndarray:
    """From [members, words] of labels, each word's entropy of votes."""
    alike = sum(votes == member for member in votes)
    return -np.log(alike / len(votes)).mean(axis=0)


def examples(askable: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """For each askable token, its example's number. An example ends at a sentence's end or at a word with one tag."""
    return np.unique((np.cumsum(~askable) + rows)[askable], return_inverse=True)[1]


def _state(memory: Memory, snapshot: Snapshot) -> Stream:
    return recalled(memory, Stream(np.zeros(1, np.int64), snapshot.given))


def _chances(situation: Situation, rows: np.ndarray, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """For each token of these sentences, the chance that its example is selected, and whether it is."""
    from tagwright.taggers.hmm.tagger import Hmm

    tagger, settings, some = situation.tagger, situation.snapshot.settings, excerpt(situation.evidence, rows)
    assert isinstance(tagger, Hmm)
    seeds = random.integers(1 << 60, size=settings.sampling_members).tolist()
    votes = tagger.votes(some, seeds, settings.temperature)
    askable = situation.askable[situation.snapshot.text.tokens_of(rows)]
    entropies, numbers = vote_entropies(votes)[askable], examples(askable, some.text.token_rows)
    means = np.bincount(numbers, entropies) / np.bincount(numbers)
    chances, coins = np.zeros(len(askable)), random.random(len(askable))
    chances[askable] = settings.entropy_gain / np.log(len(seeds)) * means[numbers]
    coins[askable] = coins[askable][np.searchsorted(numbers, numbers)]  # an example has its first word's coin
    return chances, coins < chances


def _offers(situation: Situation, start: int, progress: Progress) -> Iterator[tuple[int, Pick]]:
    """Each query, with the place in the stream after it. After one whole pass, the sentences that were passed over."""
    from tagwright.taggers.hmm.tagger import Hmm

    text, seed = situation.snapshot.text, situation.snapshot.settings.seed
    open_, size = situation.sentence_sums(1.0) > 0, text.sentence_count
    place, passed = start, list[tuple[float, int]]()
    while place < start + size:
        progress("Choosing questions", (place - start) / size)
        lap, next_row = divmod(place, size)
        first = next_row - next_row % _STRETCH
        rows = np.arange(first, min(first + _STRETCH, size))
        if isinstance(situation.tagger, Hmm) and open_[rows].any():
            chances, selected = _chances(situation, rows, np.random.default_rng([seed, lap, first]))
        else:  # another tagger's round, until the first training after a change of method
            chances = selected = situation.askable[text.tokens_of(rows)]
        for row in rows[open_[rows] & (rows >= next_row) & (lap * size + rows < start + size)].tolist():
            at = slice(text.starts[row] - text.starts[first], text.starts[row + 1] - text.starts[first])
            if selected[at].any():
                yield lap * size + row + 1, Pick(row, tuple(np.flatnonzero(selected[at]).tolist()))
            else:
                passed.append((float(chances[at].max()), row))
        place = lap * size + int(rows[-1]) + 1
    for _, row in sorted(passed, key=lambda item: -item[0]):
        yield start + size, situation.whole(row)


class CommitteeSampling(Strategy):
    def prepare(self, snapshot: Snapshot, last: Situation | None, progress: Progress) -> Memory:
        """Move on past the last offer that was answered."""
        before = _state(last.memory if last else {}, snapshot)
        place = start = max(int(before.place[0]), 0)
        answered = set(snapshot.text.token_rows[(snapshot.given >= 0) & (before.given < 0)].tolist())
        if last and answered:
            then, unanswered = replace(last, snapshot=replace(last.snapshot, given=before.given)), 0
            for after, pick in _offers(then, start, progress):
                unanswered += 1
                if pick.row in answered and (snapshot.given[snapshot.text.at(pick.row)][list(pick.ask)] >= 0).any():
                    answered.remove(pick.row)
                    place, unanswered = after, 0
                if not answered or unanswered > _PATIENCE:
                    break
        return Stream(np.array([place], np.int64), snapshot.given)._asdict()

    def picks(self, situation: Situation, count: int, progress: Progress) -> list[Pick]:
        if situation.tagger is None:
            return Sequential().picks(situation, count, progress)
        start = max(int(_state(situation.memory, situation.snapshot).place[0]), 0)
        return [pick for _, pick in islice(_offers(situation, start, progress), count)]
