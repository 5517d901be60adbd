"""Simulated audits: how often the 95% interval holds the true figure, and its width beside Wilson's.

    python benchmarks/quality/audit.py wolof ewt conll2003 --hours 2 8 --words 300 --audits 1000

Wilson's width is its exact mean over simple random samples of the same number of words. `Foreseen` is the width that
the window shows beforehand.
"""

import argparse

import numpy as np
from annotator import load, new_project, numbered, row, work
from scipy.stats import binom

from tagwright.quality import metrics
from tagwright.quality.audit import Scores, Verdict, finding, foreseen, measured
from tagwright.quality.intervals import Z
from tagwright.quality.sampling import Frame
from tagwright.workspace.assessment.state import tagged


def wilson_width(accuracy: float, words: int) -> float:
    shares = np.arange(words + 1) / words
    widths = 2 * Z * np.sqrt(shares * (1 - shares) / words + Z**2 / (4 * words**2)) / (1 + Z**2 / words)
    return 100 * float(binom.pmf(np.arange(words + 1), words, accuracy / 100) @ widths)


def audit(frame: Frame, labels: np.ndarray, gold: np.ndarray, spans: bool, words: int, seed: int) -> Scores:
    population, units = frame.draw(words, np.random.default_rng(seed))
    edges = {token: "OBI"[gold[token] and 2 - gold[token] % 2] for unit in units for token in unit.asked}
    verdicts = {token: Verdict(labels[token] == gold[token], edge * spans) for token, edge in edges.items()}
    return measured(population, [finding(population, unit, verdicts) for unit in units])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", nargs="+")
    parser.add_argument("--hours", type=float, nargs="+", default=[2])
    parser.add_argument("--words", type=int, nargs="+", default=[300])
    parser.add_argument("--audits", type=int, default=1000)
    args = parser.parse_args()
    row("Corpus", "Hours", "Words", "Figure", "True", "Mean estimate", "Held, %", "Width", "Foreseen", "Wilson")
    for name in args.corpora:
        corpus = load(name)
        with new_project(corpus) as project:
            gold = numbered(project, corpus.pool.tags)
            for hours in args.hours:
                list(work(project, corpus.pool.tags, hours))
                shown = tagged(project.workspace.contents)
                frame, truths = Frame(shown), [metrics.accuracy(gold, shown.labels)]
                if corpus.spans:
                    score = metrics.span_score(gold, shown.labels, shown.text.starts)
                    truths += [score.precision, score.recall, score.f1]
                for words in args.words if frame.words else ():
                    runs = [audit(frame, shown.labels, gold, corpus.spans, words, seed) for seed in range(args.audits)]
                    for at, truth in enumerate(truths):
                        value, low, high = np.array([run[at] for run in runs]).T
                        held, plan = (
                            100 * np.mean((low <= truth + 1e-9) & (truth <= high + 1e-9)),
                            foreseen(frame, words)[at],
                        )
                        wilson = "" if at else f"{wilson_width(truth, words):.2f}"
                        widths = f"{np.mean(high - low):.2f}", f"{plan.high - plan.low:.2f}", wilson
                        row(name, f"{hours:g}", words, Scores._fields[at], truth, value.mean(), held, *widths)


if __name__ == "__main__":
    main()
