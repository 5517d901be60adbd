"""What lexicon entries for the commonest words are worth, in accuracy of the delivered corpus.

    python benchmarks/lexicon.py CORPUS [--column C] [--hours 0.5 1 2 4] [--entries 200] [--seeds 3]

CORPUS is a fully tagged file. An entry lists the gold tags that make up at least 2% of a word's uses, as a dictionary
would leave out the rarest. Three runs are compared: no lexicon; a lexicon that the user already has ("free"); and one
made within the budget ("paid"), each entry costing a sentence's reading and a corrected word for each tag.
Hours are modelled. Prints one JSON line for each budget. Spans too are scored by word.
"""

import argparse
import json
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from tagwright import Project, Settings, formats
from tagwright.corpus.records import Record

COSTS = Settings()
Entries = dict[str, list[str]]


def commonest_entries(records: list[Record], size: int) -> Entries:
    uses = defaultdict(Counter)
    for record in records:
        for word, tag in zip(record.words, record.tags, strict=True):
            uses[word][tag] += 1
    words = sorted(uses, key=lambda word: -uses[word].total())[:size]
    return {word: [tag for tag, count in uses[word].items() if count >= 0.02 * uses[word].total()] for word in words}


def accuracies(
    records: list[Record], spans: bool, entries: Entries, seconds: float, budgets: list[float], seed: int
) -> Iterator[float | None]:
    tags = sorted({tag for record in records for tag in record.tags})
    with tempfile.TemporaryDirectory() as folder, Project.create(Path(folder, "run"), tags, spans) as project:
        project.configure(seed=seed)
        gold = dict(zip(project.add_sentences(r.words for r in records), (r.tags for r in records), strict=True))
        project.lexicon.update(entries)
        answered = 0
        for hours in budgets:
            if seconds > 3600 * hours and not answered:
                yield None  # the entries alone take longer
                continue
            while seconds < 3600 * hours and (queries := project.next(max(3, int(0.15 * answered)))):
                for query in queries:
                    if seconds < 3600 * hours:
                        answer = {position: gold[query.sentence.id][position] for position in query.ask}
                        wrong = sum(query.sentence.tags[position] != tag for position, tag in answer.items())
                        seconds += COSTS.seconds_per_sentence + COSTS.seconds_per_word * len(answer)
                        seconds += COSTS.seconds_per_correction * wrong
                        project.label(query.sentence.id, answer)
                        answered += 1
                project.train()
            yield 100 * mean(a == b for s in project.sentences() for a, b in zip(s.tags, gold[s.id], strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus")
    parser.add_argument("--column")
    parser.add_argument("--hours", type=float, nargs="+", default=[0.5, 1, 2, 4])
    parser.add_argument("--entries", type=int, default=200)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    reading = formats.read(arguments.corpus, formats.ReadOptions(column=arguments.column))
    records = [record for document in reading.documents for record in document.records]
    entries, budgets = commonest_entries(records, arguments.entries), sorted(arguments.hours)
    per_tag = COSTS.seconds_per_word + COSTS.seconds_per_correction
    cost = sum(COSTS.seconds_per_sentence + per_tag * len(tags) for tags in entries.values())
    results = [{"hours": hours, "lexicon_hours": round(cost / 3600, 2)} for hours in budgets]
    for name, lexicon, spent in (("none", {}, 0), ("free", entries, 0), ("paid", entries, cost)):
        runs = [list(accuracies(records, reading.spans, lexicon, spent, budgets, s)) for s in range(arguments.seeds)]
        for result, scores in zip(results, zip(*runs, strict=True), strict=True):
            result[name] = None if None in scores else round(mean(scores), 2)
    for result in results:
        print(json.dumps(result))


if __name__ == "__main__":
    main()
