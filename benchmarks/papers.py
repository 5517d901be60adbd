"""The papers' experiments on our corpora. Prints each command, and its figures as a Markdown table.

    python benchmarks/papers.py [EXPERIMENT...] [--results FOLDER]

A run whose table is already in the folder is not repeated. These are scores, so a busy machine changes nothing.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from tagwright.simulation import COSTS, Method, Point, Results, Spread

CORPORA = Path(__file__).resolve().parents[2] / "shared" / "corpora"
WSJ, POETRY = "wsj/train.tsv --test wsj/test.tsv", "poetry/train.conllu --test poetry/test.conllu"
EWT = "ewt/train.conllu --test ewt/test.conllu --column xpos"
MEMM = "--model memm --unit sentences"
STREAM = "--model hmm --closed-lexicon --initial 42 --in-order --unit words"
NAMES = "conll2003/train.txt --test conll2003/test.txt --initial 20 --unit words"


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.folder.mkdir(parents=True, exist_ok=True)

    def simulate(self, name: str, arguments: str) -> Results:
        print(f"    tagwright simulate {arguments}", flush=True)
        table = self.folder / f"{name}.csv"
        if not table.exists():
            command = [sys.executable, "-c", "from tagwright.cli import main; main()", "simulate", *arguments.split()]
            subprocess.run([*command, "-o", table], cwd=CORPORA, check=True, stdout=subprocess.DEVNULL)
        points = []
        with table.open(encoding="utf-8-sig", newline="") as file:
            for row in csv.DictReader(file):
                method, seed = Method(row.pop("model"), row.pop("strategy")), int(row.pop("seed"))
                figures = {key.removeprefix("modelled_"): float(cell or "nan") for key, cell in row.items()}
                points.append(Point(method, seed, {unit: figures.pop(unit) for unit in COSTS}, figures))
        return Results(list(dict.fromkeys(point.method for point in points)), points)


def at(results: Results, method: Method, name: str, unit: str, cost: float) -> Spread:
    """A score or another cost, once this much is spent."""
    lines = (np.array([(p.spent[unit], (p.scores | p.spent)[name]) for p in run]).T for run in results.runs(method))
    return Spread.of(float(np.interp(cost, *line, left=np.nan, right=np.nan)) for line in lines)


def show(title: str, columns: Iterable[object], rows: dict[str, list[str]]) -> None:
    header = [title, *map(str, columns)]
    lines = [header, ["---"] * len(header), *([name, *cells] for name, cells in rows.items())]
    print("", *(f"| {' | '.join(line)} |" for line in lines), "", sep="\n", flush=True)


def by_sentences(runs: dict[str, Results], sizes: tuple[int, ...], name: str = "test", digits: int = 2) -> None:
    rows = {
        f"{method.strategy} {note}".strip(): [at(found, method, name, "sentences", n).text(digits) for n in sizes]
        for note, found in runs.items()
        for method in found.methods
    }
    show(f"{name}, by sentences", sizes, rows)


def strategies(bench: Bench) -> None:
    course = f"{WSJ} {MEMM} --initial 100 --batch 100"
    main = bench.simulate("strategies", f"{course} --budget 1600 --strategy random,longest,qbu,qbuv,qbc")
    others = "wqbu,wqbc,qbu-mc,qbu-nbest,sequence-entropy"
    for found in (main, bench.simulate("variants", f"{course} --budget 400 --strategy {others}")):
        for name, digits in (("test", 2), ("corrections", 0), ("words", 0)):
            by_sentences({"": found}, (200, 400, 800, 1600), name, digits)
    hours = (10, 20, 35)
    rows = {m.strategy: [at(main, m, "test", "hours", spent).text(2) for spent in hours] for m in main.methods}
    show("test, by modelled hours", hours, rows)


def _varied(bench: Bench, name: str, arguments: str, values: tuple[int, ...]) -> None:
    course = f"{WSJ} {MEMM} --budget 400"
    runs = {f"{name} {n}": bench.simulate(f"{name}-{n}", f"{course} {arguments.format(n)}") for n in values}
    by_sentences(runs, (100, 200, 300, 400))


def batch(bench: Bench) -> None:
    _varied(bench, "batch", "--strategy qbu --initial 100 --batch {}", (10, 50, 100))


def start(bench: Bench) -> None:
    _varied(bench, "start", "--strategy qbu --batch 20 --initial {}", (20, 100, 300))


def committee(bench: Bench) -> None:
    _varied(bench, "members", "--strategy qbc --initial 100 --batch 50 --set committee-size={}", (3, 5, 7))


def poetry(bench: Bench) -> None:
    course = f"{POETRY} {MEMM} --initial 50 --batch 50 --budget 400 --strategy random,longest,qbu,qbuv,qbc"
    by_sentences({"": bench.simulate("poetry", course)}, (100, 200, 400))


def _costs(runs: Iterable[Results], measure: str, targets: tuple[float, ...]) -> None:
    rows = defaultdict(list)
    for found in runs:
        for method in found.methods:
            for target in targets:
                cost = found.cost_of(method, target, measure, "words")
                rows[method.strategy].append(f"{cost.text(0)} ({cost.seeds} of {len(found.runs(method))})")
            rows[method.strategy].append(
                f"{found.final(method, measure).text(2)} at {found.final(method, 'words').text(0)}"
            )
    show(f"words for {measure}", (*targets, "at the end"), rows)


def stream(bench: Bench) -> None:
    plain = bench.simulate("sequential", f"{WSJ} {STREAM} --strategy sequential --budget 40000 --seeds 1")
    sampled = bench.simulate("stream", f"{WSJ} {STREAM} --strategy committee-sampling --budget 6000")
    _costs([plain, sampled], "ambiguous", (90.5, 91, 92))


def web_stream(bench: Bench) -> None:
    """A larger text, whose lexicon leaves more to learn."""
    plain = bench.simulate("web-sequential", f"{EWT} {STREAM} --strategy sequential,random --budget 60000 --seeds 1")
    sampled = bench.simulate("web-stream", f"{EWT} {STREAM} --strategy committee-sampling --budget 8000")
    _costs([plain, sampled], "ambiguous", (88, 89, 90, 90.5, 91))


def two_phase(bench: Bench) -> None:
    partly = bench.simulate(
        "two-phase", f"{NAMES} --batch 50 --budget 12000 --strategy two-phase,one-phase,token-marginal"
    )
    wholly = bench.simulate("sentences", f"{NAMES} --budget 60000 --strategy qbuv,random")
    _costs([partly, wholly], "test", (75, 79))


EXPERIMENTS = {
    run.__name__: run for run in (strategies, batch, start, committee, poetry, stream, web_stream, two_phase)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("experiments", nargs="*", help=f"any of {', '.join(EXPERIMENTS)}; by default all")
    parser.add_argument("--results", type=Path, help="keep the tables and plots here")
    arguments = parser.parse_args()
    if unknown := set(arguments.experiments) - set(EXPERIMENTS):
        parser.error(f"no such experiment: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.results or Path(scratch))
        for name in arguments.experiments or EXPERIMENTS:
            print(f"## {name}\n")
            EXPERIMENTS[name](bench)


if __name__ == "__main__":
    main()
