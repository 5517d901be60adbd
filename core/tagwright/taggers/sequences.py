"""How sure a tagger is of each sentence's whole sequence of tags. Known labels and the lexicon are taken as given."""

from collections.abc import Callable

import numpy as np
from scipy.special import entr, softmax

from tagwright.progress import Progress, silent
from tagwright.taggers.base import Evidence, Tagger
from tagwright.taggers.decoding.chain import Block, ChainTagger
from tagwright.taggers.decoding.trellis import (
    Beam,
    Ranking,
    Sentences,
    Steps,
    Trellis,
    draw_path,
    new_ranking,
    new_trellis,
    path_entropy,
    rank_paths,
    search,
)
from tagwright.taggers.kernels.compiled import lean_kernel
from tagwright.taggers.kernels.hashing import mix
from tagwright.taggers.memm.tagger import Memm

_WIDE = Beam(64, 1e-6)
_UNBOUNDED = Beam(1 << 32, 1e-8)  # drops only what a float32 sum would lose


@lean_kernel
def _rank_all(steps: Steps, sentences: Sentences, trellis: Trellis, ranking: Ranking, out: np.ndarray) -> None:
    for row in range(len(out)):
        scores = sentences.scores[sentences.starts[row] : sentences.starts[row + 1]]
        kept = search(steps, sentences, row, trellis)
        rank_paths(steps, scores, trellis, ranking)
        for rank in range(out.shape[1]):
            out[row, rank] = ranking.scores[len(scores) + 1, 0, rank] + kept


@lean_kernel
def _sample_all(steps: Steps, sentences: Sentences, trellis: Trellis, seed: int, draws: int, out: np.ndarray) -> None:
    for row in range(len(out)):
        scores = sentences.scores[sentences.starts[row] : sentences.starts[row + 1]]
        out[row] = -search(steps, sentences, row, trellis)
        for draw in range(draws):
            out[row] -= draw_path(steps, scores, trellis, mix(mix(mix(0, seed), row), draw)) / draws


@lean_kernel
def _entropy_of_all(steps: Steps, sentences: Sentences, trellis: Trellis, out: np.ndarray) -> None:
    for row in range(len(out)):
        search(steps, sentences, row, trellis)
        out[row] = path_entropy(trellis, sentences.starts[row + 1] - sentences.starts[row])


def _measure(
    tagger: Tagger, evidence: Evidence, work: Callable[[Steps, Sentences, int], np.ndarray], progress: Progress
) -> np.ndarray:
    """`work` also gets its sentences' first token. The text has at least one word."""
    assert isinstance(tagger, ChainTagger)
    steps = tagger.steps if isinstance(tagger, Memm) else Steps.of_chain(tagger.transitions)

    def run(block: Block, at: slice) -> np.ndarray:
        return work(steps, Sentences.of(block, evidence.tagset.spans), int(at.start))

    return np.concatenate([*tagger.each_block(evidence, run, lambda _, done: progress("Choosing questions", done))])


def best_sequences(tagger: Tagger, evidence: Evidence, count: int, progress: Progress = silent) -> np.ndarray:
    """float64[rows, count]: the log probabilities of the likeliest sequences; minus infinity where there are fewer."""

    def work(steps: Steps, sentences: Sentences, first: int) -> np.ndarray:
        trellis, out = new_trellis(steps, _WIDE, sentences.columns), np.empty((len(sentences.starts) - 1, count))
        _rank_all(steps, sentences, trellis, new_ranking(trellis, count), out)
        return out

    return _measure(tagger, evidence, work, progress)


def best_entropies(tagger: Tagger, evidence: Evidence, count: int, progress: Progress = silent) -> np.ndarray:
    """The entropy of the choice among each sentence's likeliest sequences."""
    return entr(softmax(best_sequences(tagger, evidence, count, progress), axis=1)).sum(axis=1)


def sampled_entropies(
    tagger: Tagger, evidence: Evidence, draws: int, seed: int, progress: Progress = silent
) -> np.ndarray:
    """The mean surprise at sequences drawn from the tagger's own distribution."""

    def work(steps: Steps, sentences: Sentences, first: int) -> np.ndarray:
        out = np.empty(len(sentences.starts) - 1)
        _sample_all(steps, sentences, new_trellis(steps, _WIDE, sentences.columns), seed << 30 ^ first, draws, out)
        return out

    return _measure(tagger, evidence, work, progress)


def exact_entropies(tagger: Tagger, evidence: Evidence, progress: Progress = silent) -> np.ndarray:
    """The entropy over all sequences, by dynamic programming."""

    def work(steps: Steps, sentences: Sentences, first: int) -> np.ndarray:
        out = np.empty(len(sentences.starts) - 1)
        _entropy_of_all(steps, sentences, new_trellis(steps, _UNBOUNDED, 2), out)
        return out

    return _measure(tagger, evidence, work, progress)
