"""The CRF's course of training: members learn side by side, each in its own order, and are averaged."""

from itertools import pairwise

import numpy as np

from tagwright.progress import Progress
from tagwright.taggers.crf.adagrad import Examples, Weights, learn_from, new_gradient, new_learner
from tagwright.taggers.kernels.compiled import spread

_MEMBERS = 2  # not the number of cores, so that the model does not depend on that
_KEEP = 230  # features in 256 that survive dropout
_WORK_BETWEEN_REPORTS = 2_000_000  # places times width: about a twentieth of a second
_MOST_PASSES = 8


def _passes(labels: int) -> int:
    return int(np.clip(round(_MOST_PASSES * (max(labels, 1) / 2500) ** -0.3), 2, _MOST_PASSES))


def train(
    examples: Examples, features: int, transitions: np.ndarray, random: np.random.Generator, progress: Progress
) -> Weights:
    count, places = len(examples.starts) - 1, len(examples.around)
    passes = _passes(int(np.count_nonzero(examples.rules != examples.free)))
    orders = [np.concatenate([random.permutation(count) for _ in range(passes)]) for _ in range(_MEMBERS)]
    # The second half slows to a near stop, so that the last examples leave no more mark than the others.
    paces = np.minimum(np.linspace(2, 0.1, count * passes, dtype=np.float32), 1)
    learners = [new_learner(examples, features, transitions) for _ in orders]
    works = [new_gradient(examples, len(transitions)) for _ in orders]

    def run(job: tuple[int, slice, int]) -> None:
        member, leg, noise = job
        learn_from(examples, orders[member][leg], paces[leg], learners[member], _KEEP, noise, works[member])

    legs = 1 + passes * places * transitions.shape[1] // _WORK_BETWEEN_REPORTS
    for first, last in pairwise(np.linspace(0, len(paces), legs + 1).astype(int)):
        progress("Learning", first / len(paces))
        list(spread(run, [(member, slice(first, last), int(random.integers(1 << 62))) for member in range(_MEMBERS)]))
    mean, *others = (learner.weights for learner in learners)
    for weights in others:
        for into, more in zip(mean, weights, strict=True):
            into += more
    for array, scale in zip(mean, (_KEEP / 256, 1, 1), strict=True):
        array *= np.float32(scale / _MEMBERS)
    return mean
