"""The default tagger: a linear-chain CRF that learns from partly labelled sentences and the text's word vectors."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from tagwright.corpus.tagset import Tagset
from tagwright.progress import Progress, part, silent
from tagwright.taggers.base import Arrays, Evidence, Tagger, checked
from tagwright.taggers.chain import ChainTagger, Rules, Scorer, checked_states, legal_steps, pruning, states_for
from tagwright.taggers.compiled import spread
from tagwright.taggers.crf_training import Examples, Weights, learn_from, new_gradient, new_learner
from tagwright.taggers.features import (
    RATES,
    TEMPLATES,
    Templates,
    TypeScores,
    number_features,
    score_tokens,
    score_types,
)
from tagwright.taggers.hashing import KeyTable, table_of
from tagwright.taggers.simd import padded
from tagwright.taggers.vectors import Description, WordSpace, checked_templates

_MEMBERS = 2  # trained apart and averaged, which evens out the noise of the order
_KEEP = 230  # in 256
_MARGIN = 1  # unlabelled words kept beside a labelled one; further ones carry next to no gradient
_MOST_WEIGHTS = 60_000_000
_WORK_BETWEEN_REPORTS = 2_000_000  # places times width: about a twentieth of a second
_EXAMPLES_AN_ENTRY = 3


def _passes(places: int) -> int:
    return int(np.clip(round(8 * (places / 20_000) ** -0.45), 2, 8))


def _stretches(evidence: Evidence) -> tuple[np.ndarray, np.ndarray]:
    """Where each stretch around the words to learn from starts, and the stretches' tokens."""
    text, chosen = evidence.text, evidence.labels >= 0
    if entries := evidence.entries():
        # Only a few of each: every "the" of the corpus would teach that most words are like it.
        listed = np.flatnonzero(np.isin(text.tokens, list(entries)))
        listed = np.random.default_rng(0).permutation(listed)
        listed = listed[np.argsort(text.tokens[listed], kind="stable")]
        kinds = text.tokens[listed]
        chosen[listed[np.arange(len(listed)) - np.searchsorted(kinds, kinds) < _EXAMPLES_AN_ENTRY]] = True
    tokens = np.flatnonzero(chosen)
    rows = text.token_rows[tokens]
    lows, highs = (
        np.maximum(tokens - _MARGIN, text.starts[rows]),
        np.minimum(tokens + _MARGIN + 1, text.starts[rows + 1]),
    )
    apart = lows[1:] >= highs[:-1]
    lows, highs = lows[np.append(True, apart)], highs[np.append(apart, True)]
    starts = np.append(0, np.cumsum(highs - lows))
    return starts, np.repeat(lows - starts[:-1], highs - lows) + np.arange(starts[-1])


def examples_of(evidence: Evidence, described: Description, states: np.ndarray) -> tuple[Examples, np.ndarray]:
    """What to train on, and its features' keys."""
    starts, tokens = _stretches(evidence)
    around, rules, spans = described.around.take(tokens, axis=0), Rules(evidence, states), evidence.tagset.spans
    keys, numbered = number_features(described.attributes, around, _MOST_WEIGHTS // padded(len(states)))
    examples = Examples(
        starts=starts,
        opens=around[starts[:-1], 1] == len(evidence.text.types),
        around=around,
        pairs=numbered.pairs,
        rules=rules.of(tokens, evidence.labels[tokens]),
        allowed=rules.allowed,
        singles=numbered.singles,
        sides=TEMPLATES.singles[:, 0].copy(),
        rates=RATES,
        vectors=described.vectors,
        opening=legal_steps(len(states), spans)[0],
        prune=pruning(spans),
    )
    return examples, keys


def _train(examples: Examples, features: int, transitions: np.ndarray, seed: int, progress: Progress) -> Weights:
    count, places = len(examples.starts) - 1, len(examples.around)
    passes, random = _passes(places), np.random.default_rng(seed)
    orders = [np.concatenate([random.permutation(count) for _ in range(passes)]) for _ in range(_MEMBERS)]
    paces = np.ones(count * passes, np.float32)
    learners = [new_learner(examples, features, transitions) for _ in orders]
    works = [new_gradient(examples, len(transitions)) for _ in orders]
    legs = 1 + passes * places * transitions.shape[1] // _WORK_BETWEEN_REPORTS

    def run(job: tuple[int, slice, int]) -> None:
        member, leg, noise = job
        learn_from(examples, orders[member][leg], paces[leg], learners[member], _KEEP, noise, works[member])

    for first, last in pairwise(np.linspace(0, len(paces), legs + 1).astype(int)):
        progress("Learning", first / len(paces))
        list(spread(run, [(member, slice(first, last), int(random.integers(1 << 62))) for member in range(_MEMBERS)]))
    mean = learners[0].weights
    for learner in learners[1:]:
        for into, more in zip(mean, learner.weights, strict=True):
            into += more
    for weights, scale in zip(mean, (_KEEP / 256, 1, 1), strict=True):
        weights *= np.float32(scale / _MEMBERS)
    return mean


@dataclass(eq=False)
class Crf(ChainTagger):
    name = "crf"

    space: WordSpace
    templates: Templates  # saved, so that a release with other templates still reads this model
    keys: np.ndarray
    states: np.ndarray
    weights: Weights

    def __post_init__(self) -> None:
        self.transitions = self.weights.transitions

    @classmethod
    def fit(cls, evidence: Evidence, seed: int, previous: Tagger | None = None, progress: Progress = silent) -> Self:
        if isinstance(previous, Crf) and previous.space.is_of(evidence.text):
            space = previous.space
        else:
            space, progress = WordSpace.of(evidence.text, part(progress, 0, 0.3)), part(progress, 0.3, 1)
        states = states_for(evidence)
        examples, keys = examples_of(evidence, space.describe(evidence.text), states)
        transitions = legal_steps(len(states), evidence.tagset.spans)[1]
        return cls(space, TEMPLATES, keys, states, _train(examples, len(keys), transitions, seed, progress))

    @cached_property
    def _table(self) -> KeyTable:
        return table_of(self.keys)

    def scorer(self, evidence: Evidence, row: int | None = None) -> Scorer:
        text, table, width = evidence.text, self._table, self.transitions.shape[1]
        attributes, vectors, around = self.space.describe(text)
        offset = 0
        if row is not None:
            kinds, places = np.unique(around[text.at(row)], return_inverse=True)
            attributes, vectors, around = attributes[kinds], vectors[kinds], places.reshape(-1, 5).astype(np.int32)
            offset = text.starts[row]
        near, far = np.empty((len(attributes), 3, width), np.float32), np.zeros((len(attributes), 2), np.int32)

        def prepare(run: slice) -> None:
            score_types(
                table, self.templates, self.weights, attributes[run], vectors[run], TypeScores(near[run], far[run])
            )

        list(spread(prepare, [slice(first, first + 1500) for first in range(0, len(attributes), 1500)]))

        def scores(first: int, last: int) -> np.ndarray:
            some = around[text.starts[first] - offset : text.starts[last] - offset]
            out, found = (
                np.empty((len(some), width), np.float32),
                np.empty((len(some), len(self.templates.pairs)), np.int32),
            )
            score_tokens(
                table, self.templates, self.weights.sparse, attributes, TypeScores(near, far), some, found, out
            )
            return out

        return scores

    def arrays(self) -> dict[str, np.ndarray]:
        own = {"keys": self.keys, "states": self.states, **self.templates._asdict(), **self.weights._asdict()}
        return self.space.arrays() | {f"model/{name}": array for name, array in own.items()}

    @classmethod
    def restore(cls, arrays: Arrays, tagset: Tagset) -> Self:
        space, states = WordSpace.restore(arrays), checked_states(arrays, tagset)
        keys, width = checked(arrays, "model/keys", np.int64, None), padded(len(states))
        if not len(keys) or keys[0]:
            raise ValueError("the features are not as they were saved")
        weights = Weights(
            checked(arrays, "model/sparse", np.float32, len(keys), width),
            checked(arrays, "model/dense", np.float32, 3, space.vectors.shape[1], width),
            checked(arrays, "model/transitions", np.float32, len(states), width),
        )
        templates = Templates(
            checked_templates(arrays, "model/singles", 1), checked_templates(arrays, "model/pairs", 2)
        )
        return cls(space, templates, keys, states, weights)
