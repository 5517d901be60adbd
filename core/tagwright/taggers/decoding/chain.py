"""Tagging with a first-order chain, whatever gives it its scores."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from tagwright.corpus.tagset import NO_LABEL, Tagset
from tagwright.progress import Progress, silent
from tagwright.taggers.base import CANDIDATES, Arrays, Evidence, Predictions, Tagger, checked
from tagwright.taggers.decoding.lattice import (
    BARRED,
    ILLEGAL,
    Lattice,
    backward,
    factors_of,
    forward,
    new_lattice,
    viterbi,
)
from tagwright.taggers.kernels.compiled import lean_kernel, spread
from tagwright.taggers.kernels.simd import aligned, padded

Result = TypeVar("Result")
Scorer = Callable[[int, int], np.ndarray]
"""Gives the state scores of the sentences from one row up to another: a new float32[tokens, width]."""

_BLOCK_FLOATS = 1 << 17  # a block's scores stay in the cache


def pruning(spans: bool, training: bool = False) -> float:
    """Spans keep nearly every state, since a later I- can make an unlikely B- the only legal choice."""
    return 1e-9 if spans else 2e-3 if training else 3e-4


def states_for(evidence: Evidence) -> np.ndarray:
    """The labels that a chain needs a state for."""
    used = np.full(len(evidence.tagset.labels), evidence.tagset.spans)
    used[evidence.labels[evidence.labels >= 0]] = True
    used[[label for labels in set(evidence.entries.values()) for label in labels]] = True
    return np.flatnonzero(used).astype(np.int16)


def checked_states(arrays: Arrays, tagset: Tagset) -> np.ndarray:
    states, count = checked(arrays, "model/states", np.int16, None), len(tagset.labels)
    in_order = len(states) and states[0] >= 0 and states[-1] < count and (np.diff(states) > 0).all()
    if not in_order or (tagset.spans and len(states) != count):
        raise ValueError("the model's states do not fit its tagset")
    return states


def legal_steps(count: int, spans: bool) -> tuple[np.ndarray, np.ndarray]:
    """Scores to add at a sentence's first word, and to each step. With spans, state i is label i."""
    opening, steps = np.zeros(padded(count), np.float32), np.zeros((count, padded(count)), np.float32)
    for inside in range(2, count if spans else 0, 2):
        opening[inside] = steps[:, inside] = ILLEGAL
        steps[inside - 1 : inside + 1, inside] = 0
    return opening, steps


class Rules:
    """What the evidence allows each word, in the form that the lattice takes."""

    def __init__(self, evidence: Evidence, states: np.ndarray) -> None:
        count = len(states)
        self._of_label = np.zeros(len(evidence.tagset.labels) + 1, np.int32)  # the last one answers for NO_LABEL
        self._of_label[states] = 1 + np.arange(count)
        self._of_type = np.zeros(len(evidence.text.types), np.int32)
        self._tokens = evidence.text.tokens
        entries = evidence.entries
        usable = [labels for labels in dict.fromkeys(entries.values()) if self._of_label[list(labels)].any()]
        choices = {labels: 1 + count + number for number, labels in enumerate(usable)}
        self._of_type[list(entries)] = [choices.get(labels, 0) for labels in entries.values()]
        self.allowed = aligned(1 + count + len(choices), padded(count))
        self.allowed[:] = BARRED
        self.allowed[0, :count] = 0
        self.allowed[1 + np.arange(count), np.arange(count)] = 0
        for labels, rule in choices.items():
            self.allowed[rule, [own - 1 for own in self._of_label[list(labels)].tolist() if own]] = 0

    def of(self, tokens: slice | np.ndarray, labels: np.ndarray) -> np.ndarray:
        """The rules of these tokens, which have these labels. A label outranks the lexicon."""
        return np.where(labels >= 0, self._of_label.take(labels), self._of_type.take(self._tokens[tokens]))


class Block(NamedTuple):
    """A run of sentences, ready for a kernel."""

    starts: np.ndarray  # of each sentence within the block, and the end
    scores: np.ndarray
    rules: np.ndarray
    allowed: np.ndarray
    transitions: np.ndarray
    factors: np.ndarray
    prune: float

    def lattice(self) -> Lattice:
        return new_lattice(int(np.diff(self.starts).max(initial=0)), self.scores.shape[1])


@lean_kernel
def _rank(lattice: Lattice, word: int, shown: int, labels: np.ndarray, probabilities: np.ndarray) -> None:
    """Keep a word's three likeliest states, with `shown` first if it is one."""
    s0, s1, s2 = shown, -1, -1
    p0, p1, p2 = np.float32(0), np.float32(0), np.float32(0)
    for k in range(np.uint64(lattice.bounds[word]), np.uint64(lattice.bounds[word + 1])):
        state, share = lattice.states[k], lattice.shares[k]
        if state == shown:
            p0 = share
        elif share > p2:
            if shown < 0 and share > p0:
                s0, s1, s2, p0, p1, p2 = state, s0, s1, share, p0, p1
            elif share > p1:
                s1, s2, p1, p2 = state, s1, share, p1
            else:
                s2, p2 = state, share
    labels[word, 0], labels[word, 1], labels[word, 2] = s0, s1, s2
    probabilities[word, 0], probabilities[word, 1], probabilities[word, 2] = min(p0, 1), p1, p2


@lean_kernel
def _predict(
    block: Block, lattice: Lattice, whole_path: bool, path: np.ndarray, names: np.ndarray, out: Predictions
) -> None:
    for row in range(len(block.starts) - 1):
        first, last = block.starts[row], block.starts[row + 1]
        scores, rules = block.scores[first:last], block.rules[first:last]
        labels, probabilities = out.labels[first:last], out.probabilities[first:last]
        if whole_path:
            viterbi(scores, rules, block.allowed, block.transitions, lattice.emissions, path)
        forward(scores, rules, block.allowed, block.factors, block.prune, lattice)
        backward(last - first, block.factors, lattice, np.float32(0), block.factors)
        for word in range(last - first):
            _rank(lattice, word, path[word] if whole_path else -1, labels, probabilities)
            for place in range(CANDIDATES):
                labels[word, place] = names[labels[word, place]]


@lean_kernel
def _marginals(block: Block, lattice: Lattice, out: np.ndarray) -> None:
    for row in range(len(block.starts) - 1):
        first, last = block.starts[row], block.starts[row + 1]
        forward(block.scores[first:last], block.rules[first:last], block.allowed, block.factors, block.prune, lattice)
        backward(last - first, block.factors, lattice, np.float32(0), block.factors)
        for word in range(last - first):
            for k in range(lattice.bounds[word], lattice.bounds[word + 1]):
                out[first + word, lattice.states[k]] = lattice.shares[k]


def marginals(block: Block) -> np.ndarray:
    """float32[tokens, width]"""
    out = np.zeros_like(block.scores)
    _marginals(block, block.lattice(), out)
    return out


class ChainTagger(Tagger):
    states: np.ndarray  # int16: each state's label; a label never seen needs no state. With spans, state i is label i
    transitions: np.ndarray  # float32[states, width] of log scores, `legal_steps` included
    whole_path = False  # show Viterbi's path, not each word's likeliest label. Spans always do

    @abstractmethod
    def scorer(self, evidence: Evidence, row: int | None = None) -> Scorer:
        """Get ready to score the whole text, or only one row of it."""

    def _blocks(self, evidence: Evidence, row: int | None = None) -> Callable[[int, int, np.ndarray], Block]:
        text, spans = evidence.text, evidence.tagset.spans
        scorer, rules, factors = self.scorer(evidence, row), Rules(evidence, self.states), factors_of(self.transitions)
        opening = legal_steps(len(self.states), spans)[0]

        def block(first: int, last: int, known: np.ndarray) -> Block:
            starts, scores = text.starts[first : last + 1] - text.starts[first], scorer(first, last)
            if spans:
                scores[starts[:-1][np.diff(starts) > 0]] += opening
            own = rules.of(slice(text.starts[first], text.starts[last]), known)
            return Block(starts, scores, own, rules.allowed, self.transitions, factors, pruning(spans))

        return block

    def each_block(
        self, evidence: Evidence, work: Callable[[Block, slice], Result], progress: Progress = silent
    ) -> Iterator[Result]:
        """Do `work` on each block of the text and its tokens, on all cores. Results come in corpus order."""
        text, block = evidence.text, self._blocks(evidence)
        size = max(_BLOCK_FLOATS // self.transitions.shape[1], 1024)
        cuts = np.unique(np.searchsorted(text.starts, np.arange(0, text.word_count, size))).tolist()
        runs = [(a, b) for a, b in zip(cuts, [*cuts[1:], text.sentence_count], strict=False) if a < b]

        def run(rows: tuple[int, int]) -> Result:
            tokens = slice(text.starts[rows[0]], text.starts[rows[1]])
            return work(block(*rows, evidence.labels[tokens]), tokens)

        for done, result in enumerate(spread(run, runs)):
            progress("Tagging", done / len(runs))
            yield result

    def _fill(self, block: Block, spans: bool, known: np.ndarray, out: Predictions) -> None:
        lattice = block.lattice()
        path, names = np.empty(len(lattice.emissions), np.int32), np.append(self.states, np.int16(NO_LABEL))
        _predict(block, lattice, spans or self.whole_path, path, names, out)
        # A label given since training may have no state.
        strange = np.flatnonzero((known >= 0) & (known != out.labels[:, 0]))
        out.labels[strange], out.probabilities[strange] = NO_LABEL, 0
        out.labels[strange, 0], out.probabilities[strange, 0] = known[strange], 1

    def predict(self, evidence: Evidence, progress: Progress = silent) -> Predictions:
        shape = evidence.text.word_count, CANDIDATES
        labels, probabilities = np.empty(shape, np.int16), np.empty(shape, np.float32)

        def work(block: Block, at: slice) -> None:
            self._fill(block, evidence.tagset.spans, evidence.labels[at], Predictions(labels[at], probabilities[at]))

        for _ in self.each_block(evidence, work, progress):
            pass
        return Predictions(labels, probabilities)

    def distributions(self, evidence: Evidence, row: int, known: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        block, best = self._blocks(evidence, row)(row, row + 1, known), Predictions.empty(len(known))
        self._fill(block, evidence.tagset.spans, known, best)
        shares = np.zeros((len(known), len(evidence.tagset.labels)), np.float32)
        shares[:, self.states] = marginals(block)[:, : len(self.states)]
        shares[known >= 0] = 0
        shares[np.flatnonzero(known >= 0), known[known >= 0]] = 1
        return best.labels[:, 0], shares

    def entropies(self, evidence: Evidence) -> np.ndarray:
        def work(block: Block, at: slice) -> np.ndarray:
            shares = marginals(block)
            return -(shares * np.log(np.maximum(shares, 1e-30))).sum(axis=1)

        return np.concatenate([np.zeros(0, np.float32), *self.each_block(evidence, work)])
