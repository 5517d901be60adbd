"""The maximum entropy Markov model of Ringger et al. (2007): order two, decoded by beam search."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from tagwright.corpus.tagset import NO_LABEL, Tagset
from tagwright.progress import Progress, part, silent
from tagwright.taggers.base import CANDIDATES, Arrays, Evidence, Predictions, Tagger, checked
from tagwright.taggers.decoding.chain import Block, ChainTagger, Scorer, checked_states, legal_steps, states_for
from tagwright.taggers.decoding.trellis import (
    Beam,
    Ranking,
    Sentences,
    Steps,
    Trellis,
    add_marginals,
    new_ranking,
    new_trellis,
    rank_paths,
    search,
    trace,
)
from tagwright.taggers.excerpts import excerpt
from tagwright.taggers.kernels.compiled import lean_kernel
from tagwright.taggers.kernels.hashing import KeyTable, look_up, table_of
from tagwright.taggers.kernels.sparse_rows import SparseRows, add_each
from tagwright.taggers.memm.features import (
    UNKNOWN,
    WordKeys,
    before,
    examples_of,
    frequent_words,
    history_keys,
    teaching_tokens,
)
from tagwright.taggers.memm.training import train

BEAM = Beam(20, 3e-4)


@lean_kernel
def _decode(
    steps: Steps, sentences: Sentences, trellis: Trellis, ranking: Ranking, path: np.ndarray, shares: np.ndarray
) -> None:
    for row in range(len(sentences.starts) - 1):
        first, last = sentences.starts[row], sentences.starts[row + 1]
        search(steps, sentences, row, trellis)
        rank_paths(steps, sentences.scores[first:last], trellis, ranking)
        trace(trellis, ranking, 0, path[first:last])
        add_marginals(steps, sentences.scores[first:last], trellis, shares[first:last])


def decode(steps: Steps, sentences: Sentences, beam: Beam = BEAM) -> tuple[np.ndarray, np.ndarray]:
    """Each word's state on the best path, and its marginals within the beam."""
    trellis = new_trellis(steps, beam, sentences.columns)
    path, shares = np.empty(len(sentences.scores), np.int32), np.zeros_like(sentences.scores)
    _decode(steps, sentences, trellis, new_ranking(trellis, 1), path, shares)
    return path, shares


@dataclass(eq=False)
class Memm(ChainTagger):
    """It takes its blocks of scores as a chain does, and searches them in its own way."""

    name = "memm"

    states: np.ndarray
    weights: SparseRows
    frequent: np.ndarray  # the keys of the words that are not rare
    spans: bool

    def __post_init__(self) -> None:
        self.transitions = legal_steps(len(self.states), self.spans)[1]

    @classmethod
    def fit(cls, evidence: Evidence, seed: int, previous: Tagger | None = None, progress: Progress = silent) -> "Memm":
        text, states, frequent = evidence.text, states_for(evidence), frequent_words(evidence)
        words, tokens = WordKeys.of(text, frequent), teaching_tokens(evidence)
        path = np.where(evidence.labels >= 0, np.searchsorted(states, evidence.labels), UNKNOWN)

        def fitted(start: Tagger | None, progress: Progress) -> "Memm":
            examples, counts = examples_of(evidence, tokens, path, states, words)
            weights = start._weights_for(counts, states) if isinstance(start, Memm) else np.zeros_like(counts.values)
            return cls(states, train(examples, counts, weights, progress), frequent, evidence.tagset.spans)

        gaps = (before(text, path, tokens, 1, 0) == UNKNOWN) | (before(text, path, tokens, 2, 0) == UNKNOWN)
        if not gaps.any():
            return fitted(previous, progress)
        # A first model, blind where a history has gaps, fills them. Its guesses are context, and never targets.
        first, rows = fitted(previous, part(progress, 0, 0.5)), np.unique(text.token_rows[tokens[gaps]])
        path[text.tokens_of(rows)] = np.searchsorted(states, first.predict(excerpt(evidence, rows)).labels[:, 0])
        return fitted(first, part(progress, 0.5, 1))

    def _weights_for(self, cells: SparseRows, states: np.ndarray) -> np.ndarray:
        """This model's weights for another's cells, and 0 for those that are new."""
        own = self.weights.features() << 16 | self.states[self.weights.states]
        wanted = look_up(self._table, cells.keys).astype(np.int64)[cells.features()] << 16 | states[cells.states]
        places = np.minimum(np.searchsorted(own, wanted), len(own) - 1)
        return self.weights.values[places] * (own[places] == wanted)

    @cached_property
    def _table(self) -> KeyTable:
        return table_of(self.weights.keys)

    @cached_property
    def steps(self) -> Steps:
        size = len(self.states) + 1
        features = look_up(self._table, history_keys(self.states, *np.divmod(np.arange(size * size), size)))
        # A pair of tags that was never seen scores as its last tag alone.
        lasts = np.arange(size * size) % size
        _, firsts, contexts = np.unique(features[:, 1].astype(np.int64) * size + lasts, True, True)
        rows = Steps.of_chain(self.transitions).rows[lasts[firsts]]
        add_each(self.weights, features[firsts], rows)
        return Steps(contexts.reshape(size, size).astype(np.int32), rows, True)

    def scorer(self, evidence: Evidence, row: int | None = None) -> Scorer:
        text = evidence.text
        words = WordKeys(*(look_up(self._table, keys) for keys in WordKeys.of(text, self.frequent)))
        of_type = np.zeros((len(words.own), self.transitions.shape[1]), np.float32)
        add_each(self.weights, words.own, of_type)

        def scores(first: int, last: int) -> np.ndarray:
            tokens = np.arange(text.starts[first], text.starts[last])
            out = of_type.take(text.tokens[tokens], axis=0)
            add_each(self.weights, words.in_place(text, tokens), out)
            return out

        return scores

    def _decoded(self, block: Block, known: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The path and the marginals, and which words have a label that was given since training and has no state."""
        path, shares = decode(self.steps, Sentences.of(block, self.spans))
        strange = (known >= 0) & (known != self.states[path])
        shares[strange] = 0
        return path, np.minimum(shares, 1, out=shares), strange

    def predict(self, evidence: Evidence, progress: Progress = silent) -> Predictions:
        out = Predictions.empty(evidence.text.word_count)

        def work(block: Block, at: slice) -> None:
            choice, shares, strange = self._decoded(block, evidence.labels[at])
            labels, probabilities, words = out.labels[at], out.probabilities[at], np.arange(len(choice))
            for place in range(CANDIDATES):
                probabilities[:, place], shares[words, choice] = shares[words, choice], 0
                labels[:, place] = np.where((probabilities[:, place] > 0) | (place == 0), self.states[choice], NO_LABEL)
                choice = shares.argmax(axis=1)
            labels[strange, 0], probabilities[strange, 0] = evidence.labels[at][strange], 1

        for _ in self.each_block(evidence, work, progress):
            pass
        return out

    def distributions(self, evidence: Evidence, row: int, known: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        labels, out = known.astype(np.int16), np.zeros((len(known), len(evidence.tagset.labels)), np.float32)
        sentence = excerpt(evidence, np.array([row]), known)
        for path, shares, strange in self.each_block(sentence, lambda block, _: self._decoded(block, known)):
            labels[~strange], out[:, self.states] = self.states[path[~strange]], shares[:, : len(self.states)]
            out[strange, known[strange]] = 1
        return labels, out

    def entropies(self, evidence: Evidence) -> np.ndarray:
        """Of each word's own distribution, given the two tags before it on the best path."""

        def work(block: Block, at: slice) -> np.ndarray:
            sentences, edge = Sentences.of(block, self.spans), len(self.states)
            path = decode(self.steps, sentences)[0]
            positions = np.arange(len(path)) - np.repeat(block.starts[:-1], np.diff(block.starts))
            earlier, last = (np.where(positions >= back, np.roll(path, back), edge) for back in (2, 1))
            scores = sentences.scores + sentences.masks + self.steps.rows[self.steps.contexts[earlier, last]]
            scores = np.maximum(scores - scores.max(axis=1, keepdims=True), -60)
            weights = np.exp(scores)
            return np.log(mass := weights.sum(axis=1)) - (weights * scores).sum(axis=1) / mass

        return np.concatenate([np.zeros(0, np.float32), *self.each_block(evidence, work)])

    def arrays(self) -> dict[str, np.ndarray]:
        return self.weights.arrays() | {"model/states": self.states, "model/frequent": self.frequent}

    @classmethod
    def restore(cls, arrays: Arrays, tagset: Tagset) -> Self:
        states, frequent = checked_states(arrays, tagset), checked(arrays, "model/frequent", np.int64, None)
        weights = SparseRows.restore(arrays, len(states))
        if not len(weights.values):
            raise ValueError("the model has no weights")
        return cls(states, weights, frequent, tagset.spans)
