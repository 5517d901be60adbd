"""Given labels that look like slips: to copies of the tagger that never saw them, and beside their like elsewhere."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tagwright.corpus.snapshot import Snapshot
from tagwright.corpus.tagset import NO_LABEL
from tagwright.corpus.text import Text
from tagwright.engine.learning import training_evidence
from tagwright.progress import Progress, part, silent
from tagwright.quality.copies import each_copy, enough_rows, fit_copy
from tagwright.taggers.base import Predictions, Tagger
from tagwright.taggers.excerpts import excerpt

_FOLDS = 10
_FOLDS_WHEN_LARGE, _LARGE = 4, 100_000  # given labels
_TAGGER_WEIGHT = 1.5  # the tagger's opinion counts as this many uses in the same context
_FLOOR = 0.002  # smaller probabilities are not to be told apart


class Doubt(NamedTuple):
    token: int
    repair: dict[int, int]  # labels by token: its own, and with spans those of the words that go with it
    odds: float  # of the suggestion against the given label
    alike: int  # other uses between the same neighbours that have the suggested label


def _held_out(snapshot: Snapshot, tokens: np.ndarray, lender: Tagger | None, progress: Progress) -> Predictions:
    """For these tokens, the predictions of a copy that saw no label of their sentence."""
    text, random = snapshot.text, np.random.default_rng([snapshot.settings.seed, 2])
    rows = random.permutation(enough_rows(snapshot, "Looking for slips"))
    count = _FOLDS if len(tokens) < _LARGE else _FOLDS_WHEN_LARGE
    folds = [rows[number::count] for number in range(count)]
    folds[0] = np.union1d(folds[0], np.setdiff1d(text.token_rows[tokens], rows))  # and those kept out of training
    whole, out = training_evidence(snapshot), Predictions.empty(text.word_count)

    def predict(number: int, report: Progress) -> None:
        nonlocal lender
        at, labels = text.tokens_of(folds[number]), whole.labels.copy()
        labels[at] = NO_LABEL
        copy = fit_copy(snapshot, replace(whole, labels=labels), number, lender, part(report, 0, 0.8))
        lender = copy.unlearnt() if number == 0 else lender  # the project's own may be of an older text
        out.labels[at], out.probabilities[at] = copy.predict(
            excerpt(replace(whole, labels=labels), folds[number]), part(report, 0.8, 1)
        )

    each_copy(snapshot, count, predict, progress)
    return Predictions(out.labels[tokens], out.probabilities[tokens])


def _contexts(text: Text, tokens: np.ndarray) -> np.ndarray:
    """A number for each token, shared by the same word between the same two neighbours, whatever their case."""
    words, edge, rows = text.folded.take(text.tokens).astype(np.int64), len(text.types), text.token_rows[tokens]
    before = np.where(tokens > text.starts[rows], words.take(tokens - 1), edge)
    after = np.where(tokens + 1 < text.starts[rows + 1], words.take(tokens + 1, mode="clip"), edge)
    pairs = np.unique(before * (edge + 1) + after, return_inverse=True)[1]
    return np.unique(pairs * (edge + 1) + words[tokens], return_inverse=True)[1]


def doubts(snapshot: Snapshot, most: int, lender: Tagger | None = None, progress: Progress = silent) -> list[Doubt]:
    """Likeliest slip first. Only labels that have a likelier rival are listed."""
    tokens = np.flatnonzero(snapshot.given >= 0)
    labels, chances = _held_out(snapshot, tokens, lender, lambda stage, done: progress("Looking for slips", done))
    given, contexts, width = snapshot.given[tokens], _contexts(snapshot.text, tokens), len(snapshot.tagset.labels)
    keys, counts = np.unique(contexts * width + given, return_counts=True)
    by_count = keys[np.lexsort((counts, keys // width))]
    commonest = by_count[np.flatnonzero(np.diff(by_count // width, append=-1))] % width
    unlisted = np.minimum(1 - chances.sum(axis=1), chances[:, -1]).clip(0) / 2

    def support(label: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A label's weight for each token, and how many other uses in its context have that label."""
        wanted = contexts * width + label
        at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        others = np.where(keys[at] == wanted, counts[at], 0) - (label == given)
        listed = labels == label[:, None]
        chance = np.where(listed.any(axis=1), (chances * listed).sum(axis=1), unlisted)
        return _TAGGER_WEIGHT * (chance + _FLOOR) + others, others

    rivals = np.stack([np.where(labels[:, 0] >= 0, labels[:, 0], given), commonest[contexts]])
    weights, alike = map(np.stack, zip(*map(support, rivals), strict=True))
    best = weights.argmax(axis=0), np.arange(len(tokens))
    suggested, odds = rivals[best], weights[best] / support(given)[0]
    differs = suggested != given
    # With spans, neighbours that are both in doubt are one slip: a span with the wrong type or edge.
    apart = (np.diff(tokens) > 1) | (np.diff(snapshot.text.token_rows[tokens]) > 0) | ~(differs[1:] & differs[:-1])
    groups = np.cumsum(np.append(0, apart)) if snapshot.tagset.spans else np.arange(len(tokens))
    doubtful = np.flatnonzero(differs & (odds > 1))
    found: dict[int, Doubt] = {}
    for at in doubtful[np.argsort(-odds[doubtful], kind="stable")].tolist():
        if len(found) == most:
            break
        if (group := int(groups[at])) not in found:
            run = slice(*np.searchsorted(groups, [group, group + 1]))
            repair = dict(zip(tokens[run].tolist(), suggested[run].tolist(), strict=True))
            found[group] = Doubt(int(tokens[at]), repair, float(odds[at]), int(alike[best[0][at], at]))
    return list(found.values())
