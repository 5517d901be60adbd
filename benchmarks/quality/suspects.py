"""Change 2% of the given tags at random, and count the changed ones among the top suspects.

python benchmarks/quality/suspects.py wolof ewt conll2003            a fully tagged pool
python benchmarks/quality/suspects.py wolof ewt --hours 4 --top 20   the default strategy's answers
"""

import argparse
import random

import numpy as np
from annotator import Corpus, load, new_project, row, work


def trial(corpus: Corpus, args: argparse.Namespace, seed: int) -> tuple[float, ...]:
    tags, chance = corpus.pool.tags, random.Random(seed)
    with new_project(corpus, seed=seed, model=args.model) as project:
        if args.hours:
            list(work(project, tags, args.hours))
        given = {
            (s.id, at): tags[s.row][at]
            for s in project.sentences()
            for at, source in enumerate(s.sources)
            if source == "human" or not args.hours
        }
        changed = {
            word: chance.choice([label for label in project.tagset.labels if label != given[word]])
            for word in chance.sample(sorted(given), round(0.02 * len(given)))
        }
        project.label_many((*word, tag) for word, tag in (given | changed).items())
        suspects = project.suspects(args.top)
    found = [s for s in suspects if any((s.sentence.id, at) in changed for at in s.repair)]
    mended = [s for s in found if s.suggested == given[s.sentence.id, s.position]]
    return len(given), len(changed), 100 * len(found) / len(suspects), 100 * len(mended) / max(len(found), 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", nargs="+")
    parser.add_argument("--hours", type=float)
    parser.add_argument("--top", type=int, default=100)
    parser.add_argument("--model", default="crf")
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    row("Corpus", "Given", "Changed", f"Changed among the top {args.top}, %", "Of those, suggestion right, %")
    for name in args.corpora:
        given, changed, *shares = np.mean([trial(load(name), args, seed) for seed in range(args.seeds)], axis=0)
        row(name, f"{given:,.0f}", f"{changed:,.0f}", *shares)


if __name__ == "__main__":
    main()
