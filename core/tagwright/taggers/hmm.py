"""The tag-bigram hidden Markov model of Dagan and Engelson (1995), and random models from its posterior.

As in the paper, a word scores P(tag | word) / P(tag).
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from tagwright.corpus.tagset import NO_LABEL, Tagset
from tagwright.progress import Progress, silent
from tagwright.taggers.base import Arrays, Evidence, Tagger, checked
from tagwright.taggers.chain import ChainTagger, Rules, Scorer, checked_states, legal_steps, states_for
from tagwright.taggers.excerpts import excerpt
from tagwright.taggers.hashing import KeyTable, look_up, table_of
from tagwright.taggers.hmm_estimates import count_words, draw_rows, estimate_words, word_keys
from tagwright.taggers.lattice import ILLEGAL
from tagwright.taggers.simd import padded
from tagwright.taggers.sparse_rows import SparseRows

_UNIFORM_WEIGHT = 3.0  # sightings' worth of the uniform distribution in each row of transitions
_LEAST = np.float32(1e-12)


def _with_settled(evidence: Evidence) -> np.ndarray:
    """The labels, and those of each run of words that the lexicon settles and that touches a labelled word.

    Runs elsewhere are left out: there are so many that the counts would be of unambiguous words alone.
    """
    text, given = evidence.text, evidence.labels >= 0
    of_type = np.full(len(text.types), NO_LABEL, np.int16)
    for kind, labels in evidence.entries().items():
        of_type[kind] = labels[0] if len(labels) == 1 else NO_LABEL
    labels = np.where(given, evidence.labels, of_type.take(text.tokens))
    runs = np.cumsum(labels < 0) + text.token_rows
    return np.where(np.isin(runs, runs[given]), labels, NO_LABEL) if given.any() else labels


@dataclass(eq=False)
class Hmm(ChainTagger):
    name = "hmm"
    whole_path = True

    states: np.ndarray
    tags: np.ndarray  # float32[states]: how often each was seen
    bigrams: np.ndarray  # float32[states + 1, states]: and after each other one; the last row opens a sentence
    words: SparseRows  # and with each word, shape and ending
    spans: bool
    chance: tuple[int, float] | None = None  # for a drawn model, its seed and temperature

    def __post_init__(self) -> None:
        count = len(self.states)
        opening, steps = legal_steps(count, self.spans)
        legal = np.vstack([steps, opening]) == 0
        legal[:, count:] = False
        counts = np.pad(self.bigrams, ((0, 0), (0, padded(count) - count))) * legal
        counts += legal * (_UNIFORM_WEIGHT / legal.sum(axis=1, keepdims=True)).astype(np.float32)
        sightings = counts.sum(axis=1)
        scores = np.where(legal, self._logs(counts / sightings[:, None], sightings, 0), np.float32(ILLEGAL))
        self.transitions, self._opening = scores[:-1], scores[-1]

    def _logs(self, shares: np.ndarray, sightings: np.ndarray, stream: int) -> np.ndarray:
        if self.chance:
            draw_rows(shares, sightings, self.chance[1], 2 * self.chance[0] + stream)
        return np.log(np.maximum(shares, _LEAST, out=shares), out=shares)

    @classmethod
    def fit(cls, evidence: Evidence, seed: int, previous: Tagger | None = None, progress: Progress = silent) -> Self:
        progress("Learning", 0)
        text, states, labels = evidence.text, states_for(evidence), _with_settled(evidence)
        count, tokens = len(states), np.flatnonzero(labels >= 0)
        path = np.where(labels >= 0, np.searchsorted(states, labels), -1)
        last = np.where(tokens > text.starts[text.token_rows[tokens]], path[tokens - 1], count)
        bigrams = np.bincount((last * count + path[tokens])[last >= 0], minlength=(count + 1) * count)
        tags = np.bincount(path[tokens], minlength=count).astype(np.float32)
        words = count_words(evidence, states, text.tokens[tokens], path[tokens])
        return cls(states, tags, bigrams.reshape(-1, count).astype(np.float32), words, evidence.tagset.spans)

    def drawn(self, seed: int, temperature: float) -> "Hmm":
        """A random model: each probability from a truncated normal, whose variance the temperature multiplies."""
        model = replace(self, chance=(seed, temperature))
        model._table = self._table
        return model

    @cached_property
    def _table(self) -> KeyTable:
        return table_of(self.words.keys)

    def scorer(self, evidence: Evidence, row: int | None = None) -> Scorer:
        if row is not None:
            unknown = np.full(evidence.text.lengths[row], NO_LABEL, np.int16)
            alone = self.scorer(excerpt(evidence, np.array([row]), unknown))
            return lambda first, last: alone(0, 1)
        text, rules, count = evidence.text, Rules(evidence, self.states), len(self.states)
        examples = np.zeros(len(text.types), np.int64)
        examples[text.tokens] = np.arange(text.word_count)
        listed = rules.of(examples, np.full(len(examples), NO_LABEL))
        shares, sightings = np.zeros((len(listed), padded(count)), np.float32), np.empty(len(listed), np.float32)
        features = look_up(self._table, word_keys(text.types))
        estimate_words(self.words, features, listed, rules.allowed, shares, sightings)
        of_type = self._logs(shares, sightings, 1)
        of_type[:, :count] -= np.log((self.tags + 1) / (self.tags + 1).sum())

        def scores(first: int, last: int) -> np.ndarray:
            starts = text.starts[first : last + 1]
            out = of_type.take(text.tokens[starts[0] : starts[-1]], axis=0)
            out[starts[:-1][np.diff(starts) > 0] - starts[0]] += self._opening
            return out

        return scores

    def arrays(self) -> dict[str, np.ndarray]:
        own = {"model/states": self.states, "model/tags": self.tags, "model/bigrams": self.bigrams}
        return self.words.arrays() | own

    @classmethod
    def restore(cls, arrays: Arrays, tagset: Tagset) -> Self:
        states = checked_states(arrays, tagset)
        tags, words = checked(arrays, "model/tags", np.float32, len(states)), SparseRows.restore(arrays, len(states))
        bigrams = checked(arrays, "model/bigrams", np.float32, len(states) + 1, len(states))
        if any(not 0 <= counts.min() <= counts.max() < 1e12 for counts in (tags, bigrams, words.values)):
            raise ValueError("the counts are not as they were saved")
        return cls(states, tags, bigrams, words, tagset.spans)
