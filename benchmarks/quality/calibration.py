"""Whether confidence means what it says, on the automatic tags.

    python benchmarks/quality/calibration.py CORPUS... [--hours 2 4 8] [--seeds 3] [--plot OUT.png] [--fit]

Prints overclaim (mean confidence less accuracy) and the calibration error over ten bins, in points, as means over the
seeds. --fit also prints the weights for engine/calibration.py that fit these runs and randomly labelled sets best.
"""

import argparse
from collections.abc import Iterator

import numpy as np
from annotator import Corpus, give, load, new_project, numbered, row, work

from tagwright import Project
from tagwright.engine.calibration import clues, log_odds

SAMPLE = 4000  # words from each state of a project, so that each counts the same in a fit
Automatic = tuple[np.ndarray, np.ndarray, np.ndarray]


def automatic(project: Project, gold: np.ndarray) -> Automatic:
    """Each automatic tag's confidence and whether it is right, and the rows that it gives a fit."""
    latest = project.workspace.contents.round
    words = np.random.default_rng(0).permutation(np.flatnonzero(latest.snapshot.given < 0))
    found = clues(latest.snapshot, len(gold) - len(words))
    odds = log_odds(latest.raw.probabilities[words[:SAMPLE], 0])
    design = np.hstack([np.outer(odds, found), np.tile(found, (len(odds), 1))])
    return latest.predictions.probabilities[words, 0], latest.predictions.labels[words, 0] == gold[words], design


def bins(confidence: np.ndarray, right: np.ndarray) -> np.ndarray:
    places = np.minimum((confidence * 10).astype(int), 9)
    return np.array([np.bincount(places, weights, 10) for weights in (None, confidence, right)])


def fit(points: list[Automatic]) -> None:
    design = np.vstack([rows for _, _, rows in points])
    right = np.concatenate([right[:SAMPLE] for _, right, _ in points])
    weights = np.zeros(design.shape[1])
    for _ in range(15):
        chance = 1 / (1 + np.exp(-design @ weights))
        weights += np.linalg.solve((design.T * (chance * (1 - chance))) @ design, design.T @ (right - chance))
    print("SLOPE", weights[:5].round(3), "SHIFT", weights[5:].round(3))


def random_sets(corpus: Corpus) -> Iterator[Automatic]:
    lengths = np.array([len(words) for words in corpus.pool.words])
    order = np.random.default_rng(0).permutation(len(lengths))
    for words in (200, 800, 3000, 8000, 40_000):
        if words < 0.85 * lengths.sum():
            with new_project(corpus) as project:
                give(project, corpus.pool.tags, order[: np.searchsorted(np.cumsum(lengths[order]), words) + 1].tolist())
                project.train()
                yield automatic(project, numbered(project, corpus.pool.tags))


def plot(tallies: dict[str, np.ndarray], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 5), layout="constrained")
    axes = figure.add_subplot(
        xlabel="Confidence shown, %", ylabel="Tags that are right, %", xlim=(0, 100), ylim=(0, 100)
    )
    axes.plot([0, 100], [0, 100], color="grey", linestyle=":")
    for name, (counts, confidence, right) in tallies.items():
        kept = counts >= 200
        axes.plot(100 * confidence[kept] / counts[kept], 100 * right[kept] / counts[kept], marker=".", label=name)
    axes.legend(frameon=False)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", nargs="+")
    parser.add_argument("--hours", type=float, nargs="+", default=[2, 4, 8])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--plot")
    parser.add_argument("--fit", action="store_true")
    arguments = parser.parse_args()
    row("Corpus", *(f"{what}, {hours:g} h" for what in ("Overclaim", "Error") for hours in arguments.hours))
    points, tallies = [], {}
    for name in arguments.corpora:
        corpus, runs = load(name), []
        for seed in range(arguments.seeds):
            with new_project(corpus, seed=seed) as project:
                for hours in arguments.hours:
                    list(work(project, corpus.pool.tags, hours))
                    points.append(automatic(project, numbered(project, corpus.pool.tags)))
                    runs.append(bins(*points[-1][:2]))
        tallies[name] = np.sum(runs, axis=0)
        gaps = np.array([100 * (confidence - right) / counts.sum() for counts, confidence, right in runs])
        gaps = gaps.reshape(arguments.seeds, -1, 10)
        row(name, *gaps.sum(axis=2).mean(axis=0).tolist(), *np.abs(gaps).sum(axis=2).mean(axis=0).tolist())
        if arguments.fit:
            points += random_sets(corpus)
    if arguments.fit:
        fit(points)
    if arguments.plot:
        plot(tallies, arguments.plot)


if __name__ == "__main__":
    main()
