"""The forecast of the next hour's gain beside the true gain, and when each stopping rule first speaks.

python benchmarks/quality/forecast.py wolof ewt conll2003 --hours 17 --seeds 2
"""

import argparse
from collections.abc import Iterator

import numpy as np
from annotator import Corpus, load, new_project, numbered, row, work

from tagwright.quality import metrics
from tagwright.quality.figures import Figures
from tagwright.workspace.shown import shown

AT_HOURS = (1, 2, 4, 8, 16)
RULES = ("few-corrections", "stable")


def run(corpus: Corpus, hours: float, seed: int) -> Iterator[tuple[float, float, Figures]]:
    """After each training: the hours spent, the true score, and the project's figures."""
    with new_project(corpus, seed=seed) as project:
        gold, starts = numbered(project, corpus.pool.tags), project.text.starts
        for spent in work(project, corpus.pool.tags, hours, growth=0.06):
            true = metrics.score(gold, shown(project.workspace.contents).labels, starts, corpus.spans)
            yield spent, true, project.quality.figures()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", nargs="+")
    parser.add_argument("--hours", type=float, default=17.5)
    parser.add_argument("--seeds", type=int, default=2)
    args = parser.parse_args()
    pairs = {at: [] for at in AT_HOURS}
    row("Corpus", "Seed", *(f"{rule}: hours, true score, next hour's gain" for rule in RULES))
    for name in args.corpora:
        for seed in range(args.seeds):
            hours, true, figures = zip(*run(load(name), args.hours, seed), strict=True)
            gains = np.interp(np.add(hours, 1), hours, true) - true
            for at in AT_HOURS:
                step = np.searchsorted(hours, at)
                if step < len(hours) and (now := figures[step]).next_hour is not None:
                    pairs[at].append((now.next_hour, gains[step], now.expected - true[step]))
            stops = [[advice.rule for advice in each.advice if advice.stop] for each in figures]
            firsts = [next((step for step, rules in enumerate(stops) if rule in rules), None) for rule in RULES]
            row(
                name,
                seed,
                *("never" if s is None else f"{hours[s]:.1f}, {true[s]:.1f}, {gains[s]:.2f}" for s in firsts),
            )
    row("After hours", "Runs", "True gain", "Forecast", "Mean error", "Worst error", "Mean error of the expected score")
    for at, found in pairs.items():
        if found:
            forecast, gain, off = np.array(found).T
            figures = (
                gain.mean(),
                forecast.mean(),
                abs(forecast - gain).mean(),
                abs(forecast - gain).max(),
                abs(off).mean(),
            )
            row(at, len(found), *(f"{figure:.2f}" for figure in figures))


if __name__ == "__main__":
    main()
