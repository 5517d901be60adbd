"""Keeping span labels legal. As numbers, O is 0 and each type has an odd B- and the even I- after it."""

import numpy as np

from tagwright.corpus.tagset import NO_LABEL


def _strays(labels: np.ndarray, firsts: np.ndarray) -> np.ndarray:
    """Where an I- continues nothing. `firsts` are the places at which sentences begin."""
    kinds = (labels + 1) >> 1
    before = np.roll(kinds, 1)
    before[firsts] = 0
    return (labels > 0) & (labels & 1 == 0) & (before != kinds)


def _after(marked: np.ndarray, firsts: np.ndarray) -> np.ndarray:
    following = np.roll(marked, 1)
    following[firsts] = False
    return following


def make_possible(given: np.ndarray, firsts: np.ndarray) -> None:
    """Turn into B- each I- that no label of an unanswered word before it could make legal."""
    given[_strays(given, firsts) & ~_after(given == NO_LABEL, firsts)] -= 1


def make_legal(labels: np.ndarray, is_given: np.ndarray, firsts: np.ndarray) -> None:
    """A given I- draws the guessed word before it into its span. Any other stray I- opens a span."""
    drawing = np.flatnonzero(_strays(labels, firsts) & is_given & _after(~is_given, firsts))
    labels[drawing - 1] = labels[drawing] - 1
    labels[_strays(labels, firsts)] -= 1
