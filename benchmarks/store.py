"""How the project file and the calls behind the views scale, from a tenth of a tagged corpus to all of it.

    python benchmarks/store.py CORPUS

CORPUS has a sentence a line, as Brown does. Prints seconds at both sizes and their ratio, which is 10 for work that
grows with the corpus and 1 for work that does not. The engine is not run.
"""

import argparse
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tagwright import Filter, Project


def measure(corpus: Path, folder: Path) -> dict[str, float]:
    seconds = {}

    @contextmanager
    def timed(name: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        seconds[name] = time.perf_counter() - began

    with Project.create(folder / f"{corpus.stem}.tagwright") as project, timed("import"):
        project.import_file(corpus)
    with timed("open"):
        project = Project.open(project.path)
    with project:
        word, uses = project.word_list()[0].word, project.tags.counts()
        tag = max(uses, key=uses.get)
        with timed("100 answers"):
            for row in range(100):
                project.label(project.sentence_at(row).id, {0: tag})
        with timed("search the commonest word"):
            hits = project.search(word)
        with timed("sort the hits"):
            hits.sorted("left")
        with timed("search a pattern"):
            project.search("un.*ed", regex=True)
        with timed("filter"):
            project.rows(Filter(tag=tag, source="imported"))
        with timed("word list"):
            project.word_list()
        with timed("respell a word"):
            project.edit.respell(project.sentence_at(0).id, 0, "respelt")
        with timed("rename the commonest tag"):
            project.tags.rename(tag, "renamed")
        with timed("undo that"):
            project.undo()
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    corpus = parser.parse_args().corpus
    with tempfile.TemporaryDirectory() as name:
        tenth = Path(name, f"tenth of {corpus.name}")
        tenth.write_bytes(b"".join(corpus.read_bytes().splitlines(keepends=True)[::10]))
        small, large = measure(tenth, Path(name)), measure(corpus, Path(name))
    print(f"{'':28}{'tenth':>8}{'all':>8}{'ratio':>8}")
    for task, seconds in large.items():
        print(f"{task:28}{small[task]:8.3f}{seconds:8.3f}{seconds / small[task]:8.1f}")


if __name__ == "__main__":
    main()
