"""Copies of the project's tagger, each trained on a part of the labelled sentences."""

import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from tagwright.corpus.snapshot import Snapshot
from tagwright.corpus.tagset import NO_LABEL
from tagwright.engine.learning import training_evidence
from tagwright.errors import Cancelled, TagwrightError
from tagwright.progress import Progress, part
from tagwright.taggers.base import Tagger
from tagwright.taggers.registry import TAGGERS

Result = TypeVar("Result")

SENTENCES_NEEDED = 10
_SMALL = 20_000_000  # words times labels. Larger copies go one at a time: each then uses the cores, and much memory


def labelled_rows(snapshot: Snapshot) -> np.ndarray:
    """The sentences that a tagger learns from, however few of their words are labelled."""
    rows = np.unique(snapshot.text.token_rows[snapshot.given != NO_LABEL])
    return rows[~snapshot.excluded[rows]]


def enough_rows(snapshot: Snapshot, purpose: str) -> np.ndarray:
    rows = labelled_rows(snapshot)
    if len(rows) < SENTENCES_NEEDED:
        raise TagwrightError(
            f"{purpose} needs given tags in at least {SENTENCES_NEEDED} sentences, and there are {len(rows)}. "
            f"Answer {SENTENCES_NEEDED - len(rows)} more first."
        )
    return rows


def with_copies(
    snapshot: Snapshot,
    samples: Sequence[np.ndarray],
    use: Callable[[int, Tagger, Progress], Result],
    lender: Tagger | None,
    progress: Progress,
) -> Iterator[Result]:
    """Train a copy on each sample of rows, and yield in order what `use` makes of its number and the copy."""
    from tagwright.taggers.compiled import spread

    kind, whole = TAGGERS[snapshot.settings.model].load(), training_evidence(snapshot)
    # Word vectors know no label. Weights to start from would carry over what a copy must not have seen.
    lends = snapshot.settings.model == "crf"
    stopped = threading.Event()

    def train(number: int, report: Progress) -> Tagger:
        tokens, labels = snapshot.text.tokens_of(samples[number]), np.full_like(whole.labels, NO_LABEL)
        labels[tokens] = whole.labels[tokens]
        seed = (snapshot.settings.seed + 1 + number) % 2**32
        return kind.fit(replace(whole, labels=labels), seed, lender if lends else None, report)

    def watch(stage: str, done: float) -> None:
        if stopped.is_set():
            raise Cancelled

    # The first is made on this thread, where compiling can be waited for and cancelled.
    count = len(samples)
    alone = 1 if snapshot.text.word_count * len(snapshot.tagset.labels) < _SMALL else count
    for number in range(alone):
        report = part(progress, number / count, (number + 1) / count)
        lender = train(number, part(report, 0, 0.6))
        yield use(number, lender, part(report, 0.6, 1))
    try:
        rest = spread(lambda number: use(number, train(number, watch), watch), range(alone, count))
        for done, result in enumerate(rest, alone + 1):
            progress("Learning", done / count)
            yield result
    finally:
        stopped.set()
