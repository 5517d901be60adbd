"""SEPA grades beside the baselines of Reichart and Rappoport (2007).

    python benchmarks/quality/grades.py wsj ewt conll2003 wsj:ewt-xpos --sentences 100 --seeds 3

A:B labels sentences of A and grades B's test text; a word whose gold tag A's tagset lacks counts as wrong. With
--hours the labels are the default strategy's few words a sentence. Each baseline picks as many sentences as SEPA does.
`Confidence` is the product of a sentence's word confidences, and `mean confidence` their mean.
"""

import argparse
import random
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from annotator import give, load, new_project, numbered, row, work

from tagwright.quality import metrics
from tagwright.quality.grades import agreement
from tagwright.workspace.assessment.state import tagged

METHODS = ("SEPA", "Confidence", "Mean confidence", "Shortest", "Random", "Maximum recall")


def trial(name: str, args: argparse.Namespace, seed: int) -> Iterator[tuple[str, list[float]]]:
    """Yield each measure's name and its values for the methods."""
    source, _, target = name.partition(":")
    corpus = load(source)
    chosen = random.Random(seed).sample(range(len(corpus.pool.words)), args.sentences)
    words, tags = corpus.pool.words, corpus.pool.tags
    if target:
        test = load(target).test
        words, tags = [words[at] for at in chosen] + test.words, [tags[at] for at in chosen] + test.tags
        chosen = range(args.sentences)
    with new_project(corpus, words, seed=seed, grade_sample=args.sample, model=args.model) as project:
        if args.hours:
            list(work(project, tags, args.hours))
        else:
            give(project, tags, chosen)
        project.grade()
        shown, gold, grades = (
            tagged(project.workspace.contents),
            numbered(project, tags),
            project.workspace.contents.grades,
        )
    text = shown.text
    rest = np.flatnonzero(np.add.reduceat(~shown.is_given, text.starts[:-1], dtype=int))
    scores = 100 * agreement(text, [gold, shown.labels], corpus.spans)
    product = np.add.reduceat(np.log(shown.confidence.clip(1e-9)), text.starts[:-1])
    mean = np.add.reduceat(shown.confidence, text.starts[:-1]) / text.lengths
    lots = np.random.default_rng(seed).random(len(rest))
    orders = [rest[np.lexsort((lots, -key[rest]))] for key in (grades, product, mean, -text.lengths, 0 * grades)]

    def error(rows: np.ndarray) -> float:
        tokens = text.tokens_of(rows)
        return np.mean((gold != shown.labels)[tokens[~shown.is_given[tokens]]])

    def filter_f(rows: np.ndarray, k: int) -> float:
        return 200 * np.sum(scores[rows] >= k) / (len(rows) + np.sum(scores[rest] >= k))

    yield "Error of the best quarter, % of all", [100 * error(o[: len(rest) // 4]) / error(rest) for o in orders]
    for threshold in (90, 95, 100):
        count = np.count_nonzero(grades[rest] >= threshold)
        if count:
            yield f"Average score, T = {threshold}", [scores[order[:count]].mean() for order in orders]
    for k in (95, 100):
        yield f"Filter F, T = 100, k = {k}", [*(filter_f(order[:count], k) for order in orders), filter_f(rest, k)]
    yield "Sentences kept at T = 100, %", [100 * count / len(rest)]
    right, whole = shown.expected_by_row()
    kept = np.flatnonzero(grades >= 95)
    tokens, starts = text.tokens_of(kept), np.append(0, np.cumsum(text.lengths[kept]))
    true = metrics.score(gold[tokens], shown.labels[tokens], starts, corpus.spans)
    yield "Expected less true score at T = 95", [100 * right[kept].sum() / whole[kept].sum() - true]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", nargs="+")
    parser.add_argument("--sentences", type=int, default=100)
    parser.add_argument("--hours", type=float)
    parser.add_argument("--sample", type=float, default=0.8)
    parser.add_argument("--model", default="crf")
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    row("Corpus", "Measure", *METHODS)
    for name in args.corpora:
        results = defaultdict(list)
        for seed in range(args.seeds):
            for measure, values in trial(name, args, seed):
                results[measure].append(values)
        for measure, values in results.items():
            row(name, measure, *np.mean(values, axis=0))


if __name__ == "__main__":
    main()
