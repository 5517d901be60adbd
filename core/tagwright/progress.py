"""How long work reports to whoever waits for it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import RLock

Progress = Callable[[str, float], None]
"""Called with the stage in plain words and the share done, 0 to 1. It may raise `Cancelled`."""


def silent(stage: str, done: float) -> None:
    """The progress callback of a caller that does not watch."""


def part(progress: Progress, start: float, end: float) -> Progress:
    """Report a step's 0 to 1 as `start` to `end` of the whole."""
    return lambda stage, done: progress(stage, start + (end - start) * done)


@contextmanager
def holding(lock: "RLock", progress: Progress, stage: str) -> Iterator[None]:
    """Like `with lock`, but the wait is reported, and so can be cancelled."""
    while not lock.acquire(timeout=0.05):
        progress(stage, 0.0)
    try:
        yield
    finally:
        lock.release()
