"""The tag-bigram hidden Markov model of Dagan and Engelson (1995), and random models from its posterior.

As in the paper, a word scores P(tag | word) / P(tag).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from tagwright.corpus.tagset import NO_LABEL, Tagset
from tagwright.corpus.text import Text
from tagwright.progress import Progress, silent
from tagwright.taggers.base import Arrays, Evidence, Tagger, checked
from tagwright.taggers.decoding.chain import ChainTagger, Rules, Scorer, checked_states, legal_steps, states_for
from tagwright.taggers.decoding.lattice import viterbi
from tagwright.taggers.excerpts import excerpt
from tagwright.taggers.hmm.estimates import count_words, draw_rows, estimate_words, word_keys
from tagwright.taggers.kernels.compiled import lean_kernel, spread
from tagwright.taggers.kernels.hashing import KeyTable, look_up, table_of
from tagwright.taggers.kernels.simd import padded
from tagwright.taggers.kernels.sparse_rows import SparseRows

_UNIFORM_WEIGHT = 3.0  # sightings' worth of the uniform distribution in each row of transitions
_LEAST = np.float32(1e-12)


class Estimates(NamedTuple):
    """Distributions over the states."""

    shares: np.ndarray  # float32[any, width]; zero for what IOB2 or the lexicon forbids
    sightings: np.ndarray  # what each row rests on

    def drawn(self, seed: int, temperature: float) -> "Estimates":
        """Each share from a truncated normal, whose variance the temperature multiplies."""
        shares = self.shares.copy()
        draw_rows(shares, self.sightings, float(temperature), seed)
        return Estimates(shares, self.sightings)

    def logs(self) -> np.ndarray:
        return np.log(np.maximum(self.shares, _LEAST))


@lean_kernel
def _best_paths(
    starts: np.ndarray,
    scores: np.ndarray,
    rules: np.ndarray,
    allowed: np.ndarray,
    transitions: np.ndarray,
    work: np.ndarray,
    path: np.ndarray,
) -> None:
    for row in range(len(starts) - 1):
        first, last = starts[row], starts[row + 1]
        viterbi(scores[first:last], rules[first:last], allowed, transitions, work, path[first:last])


def _with_settled(evidence: Evidence) -> np.ndarray:
    """The labels, and those of each run of words that the lexicon settles and that touches a labelled word.

    Runs elsewhere are left out: there are so many that the counts would be of unambiguous words alone.
    """
    text, given = evidence.text, evidence.labels >= 0
    of_type = np.full(len(text.types), NO_LABEL, np.int16)
    for kind, listed in evidence.entries.items():
        of_type[kind] = listed[0] if len(listed) == 1 else NO_LABEL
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

    def __post_init__(self) -> None:
        count = len(self.states)
        opening, steps = legal_steps(count, self.spans)
        legal = np.vstack([steps, opening]) == 0
        legal[:, count:] = False
        counts = np.pad(self.bigrams, ((0, 0), (0, padded(count) - count))) * legal
        counts += legal * (_UNIFORM_WEIGHT / legal.sum(axis=1, keepdims=True)).astype(np.float32)
        self.steps = Estimates(counts / counts.sum(axis=1, keepdims=True), counts.sum(axis=1))
        self._barriers = steps
        self.transitions = self.steps.logs()[:-1] + steps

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

    @cached_property
    def _table(self) -> KeyTable:
        return table_of(self.words.keys)

    def _of_types(self, text: Text, rules: Rules) -> Estimates:
        examples = np.zeros(len(text.types), np.int64)
        examples[text.tokens] = np.arange(text.word_count)
        listed = rules.of(examples, np.full(len(examples), NO_LABEL))
        found = Estimates(
            np.zeros((len(listed), self.transitions.shape[1]), np.float32), np.empty(len(listed), np.float32)
        )
        estimate_words(self.words, look_up(self._table, word_keys(text.types)), listed, rules.allowed, *found)
        return found

    def _scorer(self, text: Text, of_types: Estimates, steps: Estimates) -> Scorer:
        of_type, opening = of_types.logs(), steps.logs()[-1]
        of_type[:, : len(self.states)] -= np.log((self.tags + 1) / (self.tags + 1).sum())

        def scores(first: int, last: int) -> np.ndarray:
            starts = text.starts[first : last + 1]
            out = of_type.take(text.tokens[starts[0] : starts[-1]], axis=0)
            out[starts[:-1][np.diff(starts) > 0] - starts[0]] += opening
            return out

        return scores

    def scorer(self, evidence: Evidence, row: int | None = None) -> Scorer:
        if row is None:
            return self._scorer(evidence.text, self._of_types(evidence.text, Rules(evidence, self.states)), self.steps)
        unknown = np.full(evidence.text.lengths[row], NO_LABEL, np.int16)
        alone = self.scorer(excerpt(evidence, np.array([row]), unknown))
        return lambda first, last: alone(0, 1)

    def votes(self, evidence: Evidence, seeds: Sequence[int], temperature: float) -> np.ndarray:
        """[seeds, tokens]: the labels that a random model, one for each seed, gives a short text."""
        text, rules = evidence.text, Rules(evidence, self.states)
        of_types, ruled = self._of_types(text, rules), rules.of(slice(None), evidence.labels)

        def vote(seed: int) -> np.ndarray:
            steps, path = self.steps.drawn(2 * seed, temperature), np.empty(text.word_count, np.int32)
            scores = self._scorer(text, of_types.drawn(2 * seed + 1, temperature), steps)(0, text.sentence_count)
            transitions = steps.logs()[:-1] + self._barriers
            _best_paths(text.starts, scores, ruled, rules.allowed, transitions, np.empty_like(scores), path)
            return self.states[path]

        return np.array([*spread(vote, seeds)])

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
