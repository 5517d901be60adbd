"""Copies of the project's tagger, each trained on a part of the labelled sentences."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from tagwright.corpus.snapshot import Snapshot
from tagwright.corpus.tagset import NO_LABEL
from tagwright.errors import Cancelled, TagwrightError
from tagwright.progress import Progress, part
from tagwright.taggers.base import Evidence, Tagger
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


def each_copy(
    snapshot: Snapshot, count: int, work: Callable[[int, Progress], Result], progress: Progress
) -> list[Result]:
    """Call `work` with each copy's number, on all cores."""
    from tagwright.taggers.kernels.compiled import core_count, on_this_thread

    stopped = threading.Event()

    def watch(stage: str, done: float) -> None:
        if stopped.is_set():
            raise Cancelled

    def apart(number: int) -> Result:
        with on_this_thread():
            return work(number, watch)

    # The first is made on this thread, where compiling can be waited for.
    alone = 1 if snapshot.text.word_count * len(snapshot.tagset.labels) < _SMALL else count
    results = [work(number, part(progress, number / count, (number + 1) / count)) for number in range(alone)]
    # Not the kernels' pool: the project's own training would queue behind every copy.
    with ThreadPoolExecutor(core_count()) as pool:
        try:
            for result in pool.map(apart, range(alone, count)):
                results.append(result)
                progress("Learning", len(results) / count)
        finally:
            stopped.set()
            pool.shutdown(cancel_futures=True)
    return results


def fit_copy(snapshot: Snapshot, evidence: Evidence, number: int, lender: Tagger | None, progress: Progress) -> Tagger:
    """`lender` comes from `Tagger.unlearnt`: weights to start from would carry over what a copy must not see."""
    settings = snapshot.settings
    return TAGGERS[settings.model].load().fit(evidence, (settings.seed + 1 + number) % 2**32, lender, progress)
