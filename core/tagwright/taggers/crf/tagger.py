"""The default tagger: a linear-chain CRF that learns from partly labelled sentences and the text's word vectors."""

import threading
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from tagwright.corpus.tagset import Tagset
from tagwright.progress import Progress, holding, part, silent
from tagwright.taggers.base import Arrays, Evidence, Predictions, Tagger, checked
from tagwright.taggers.crf.adagrad import Weights
from tagwright.taggers.crf.examples import prepare
from tagwright.taggers.crf.features import (
    TEMPLATES,
    Templates,
    TypeScores,
    score_tokens,
    score_types,
)
from tagwright.taggers.crf.training import train
from tagwright.taggers.decoding.chain import ChainTagger, Scorer, checked_states, legal_steps, states_for
from tagwright.taggers.kernels.compiled import spread
from tagwright.taggers.kernels.hashing import KeyTable, table_of
from tagwright.taggers.kernels.simd import aligned, padded
from tagwright.taggers.words.vectors import WordSpace, checked_keys, checked_templates

_LARGE = 100_000_000  # words times states
_large_work = threading.RLock()


def _room_for(size: int, progress: Progress) -> AbstractContextManager[None]:
    """Large work goes one at a time. Each fills the cores, so two at once would only add their memory."""
    return holding(_large_work, progress, "Waiting for other work") if size >= _LARGE else nullcontext()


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
        states, random = states_for(evidence), np.random.default_rng(seed)
        transitions = legal_steps(len(states), evidence.tagset.spans)[1]
        with _room_for(int(np.count_nonzero(evidence.labels >= 0)) * len(states), progress):
            examples, keys = prepare(evidence, space.describe(evidence.text), states, random)
            weights = train(examples, len(keys), transitions, random, progress)
        return cls(space, TEMPLATES, keys, states, weights)

    def predict(self, evidence: Evidence, progress: Progress = silent) -> Predictions:
        with _room_for(evidence.text.word_count * len(self.states), progress):
            return super().predict(evidence, progress)

    def unlearnt(self) -> Self:
        sparse, dense, transitions = self.weights
        blank = Weights(np.zeros_like(sparse[:1]), np.zeros_like(dense), np.zeros_like(transitions))
        return replace(self, keys=self.keys[:1].copy(), weights=blank)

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
        near, far = aligned(len(attributes), 3, width), np.zeros((len(attributes), 2), np.int32)

        def score_run(run: slice) -> None:
            score_types(
                table, self.templates, self.weights, attributes[run], vectors[run], TypeScores(near[run], far[run])
            )

        list(spread(score_run, [slice(first, first + 1500) for first in range(0, len(attributes), 1500)]))

        def scores(first: int, last: int) -> np.ndarray:
            some = around[text.starts[first] - offset : text.starts[last] - offset]
            out, found = (
                aligned(len(some), width),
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
        keys, width = checked_keys(arrays, "model/keys"), padded(len(states))
        weights = Weights(
            checked(arrays, "model/sparse", np.float32, len(keys), width),
            checked(arrays, "model/dense", np.float32, 3, space.vectors.shape[1], width),
            checked(arrays, "model/transitions", np.float32, len(states), width),
        )
        templates = Templates(
            checked_templates(arrays, "model/singles", 1), checked_templates(arrays, "model/pairs", 2)
        )
        return cls(space, templates, keys, states, weights)
