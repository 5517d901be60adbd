"""How the engine scales from a tenth of a large tagged corpus to all of it, with the same tagset.

    python benchmarks/scale.py CORPUS [--full]

CORPUS is word/TAG with a sentence a line, as Brown is. Each size runs in a process of its own, with 1,000 sentences
labelled, and reports seconds and peak memory. --full also trains on the whole corpus, fully labelled.
"""

import argparse
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import Any

from tagwright import Project, engine

LABELLED = 1000


def tags_of(line: str) -> list[str]:
    return [item.rpartition("/")[2] for item in line.split()]


def measure(corpus: Path, step: int, full: bool) -> dict[str, float]:
    lines = [line for line in corpus.read_text(encoding="utf-8").splitlines() if line.strip()]
    tagset, figures = sorted({tag for line in lines for tag in tags_of(line)}), {}
    # The same sentences are labelled at both sizes.
    labelled = set(lines[::10][:: max(len(lines) // 10 // LABELLED, 1)][:LABELLED])
    lines = lines[::step]
    engine.warm_up()

    @contextmanager
    def timed(name: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        figures.setdefault(name, []).append(time.perf_counter() - began)

    with tempfile.TemporaryDirectory() as folder:
        source, path = Path(folder, "corpus.txt"), Path(folder, "run.tagwright")
        source.write_text("\n".join(lines), encoding="utf-8")
        with Project.create(path, tagset) as project:
            with timed("import"):
                project.import_file(source, text_only=not full)
            gold = dict(zip(project.text.ids.tolist(), lines, strict=True))
            for sentence, line in gold.items():
                if not full and line in labelled:
                    labelled.remove(line)
                    project.label(sentence, dict(enumerate(tags_of(line))))
            with timed("train"):
                project.train()
            for _ in range(0 if full else 3):
                with timed("round"):
                    for query in project.next(10):
                        tags = tags_of(gold[query.sentence.id])
                        project.label(query.sentence.id, {position: tags[position] for position in query.ask})
                    project.train()
        del project
        with timed("reopen"), Project.open(path) as project:
            project.next(10)
            assert project.model_is_current
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {f"{name}, s": median(seconds) for name, seconds in figures.items()} | {"peak, MB": peak}


def apart(*arguments: Any) -> dict[str, float]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(measure, *arguments).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--full", action="store_true")
    arguments = parser.parse_args()
    small, large = apart(arguments.corpus, 10, False), apart(arguments.corpus, 1, False)
    print(f"{'':12}{'tenth':>9}{'all':>9}{'ratio':>7}")
    for name, value in large.items():
        print(f"{name:12}{small[name]:9.2f}{value:9.2f}{value / small[name]:7.1f}", flush=True)
    if arguments.full:
        print("fully labelled:", {name: round(value, 1) for name, value in apart(arguments.corpus, 1, True).items()})


if __name__ == "__main__":
    main()
