"""What each of the engine's ideas is worth: the delivered corpus with one of them taken out.

    python benchmarks/quality/ideas.py CORPUS... [--hours 0.167 1 4 8] [--seeds 2]

Prints the mean score over corpora and seeds, and for each idea what is lost without it. Hours are modelled.
"""

import argparse
from collections.abc import Iterator
from contextlib import nullcontext
from unittest.mock import patch

import numpy as np
from annotator import Corpus, load, new_project, row, work

from tagwright.selection import cold_start, roi
from tagwright.taggers.crf import examples as crf_examples
from tagwright.taggers.crf import training as crf_training
from tagwright.taggers.words import vectors

WITHOUT = {
    "Nothing: the score": nullcontext(),
    "Word vectors": patch.object(vectors, "_with_relatives", lambda own, *_: 0 * own),
    "Clusters as contexts": patch.object(vectors, "clusters", lambda own, *_: np.zeros(len(own), int)),
    "Borrowing from affixes": patch.object(vectors, "_with_relatives", lambda own, *_: own),
    "Capitals elsewhere": patch.object(vectors, "_habits", lambda *given: np.zeros(given[-1], np.int8)),
    "Like tags share lessons": patch.object(crf_examples, "_KIN", 0),
    "Averaging two members": patch.object(crf_training, "_MEMBERS", 1),
    "Covering for 40 words": patch.object(cold_start, "_COLD_WORDS", 0),
    "Repeating familiar words": patch.object(roi, "_FAMILIAR", 10**9),
}


def scores(corpus: Corpus, seed: int, budgets: list[float]) -> Iterator[float]:
    with new_project(corpus, seed=seed) as project:
        for hours in budgets:
            list(work(project, corpus.pool.tags, hours))
            yield corpus.score(corpus.pool.tags, [sentence.tags for sentence in project.sentences()])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", nargs="+")
    parser.add_argument("--hours", type=float, nargs="+", default=[0.167, 1, 4, 8])
    parser.add_argument("--seeds", type=int, default=2)
    arguments = parser.parse_args()
    corpora, whole = [load(name) for name in arguments.corpora], None
    row("Taken out", *(f"{hours:g} h" for hours in arguments.hours))
    for idea, taken_out in WITHOUT.items():
        with taken_out:
            runs = [
                list(scores(corpus, seed, arguments.hours)) for corpus in corpora for seed in range(arguments.seeds)
            ]
        means = np.mean(runs, axis=0)
        row(idea, *(f"{value:.2f}" for value in means) if whole is None else (f"{x:+.2f}" for x in means - whole))
        whole = means if whole is None else whole


if __name__ == "__main__":
    main()
