"""A simulated annotator for the experiments in this folder. It answers from gold tags, through `Project`."""

import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from tagwright import Project
from tagwright.engine import costs

sys.path.append(str(Path(__file__).resolve().parents[3] / "shared" / "yardstick"))
import corpora

Corpus, load = corpora.Corpus, corpora.load
Rows = list[list[str]]  # words or tags, by sentence


@contextmanager
def new_project(corpus: Corpus, sentences: Rows | None = None, **settings: Any) -> Iterator[Project]:
    with (
        tempfile.TemporaryDirectory() as folder,
        Project.create(Path(folder) / "run.tagwright", corpus.tagset, corpus.spans) as project,
    ):
        project.configure(**settings)
        project.add_sentences(sentences or corpus.pool.words)
        yield project


def numbered(project: Project, tags: Rows) -> np.ndarray:
    """Labels as one flat array."""
    return np.array([project.tagset.index.get(tag, -1) for row in tags for tag in row], np.int16)


def give(project: Project, tags: Rows, rows: Iterable[int]) -> None:
    """Label these sentences in full."""
    ids = project.text.ids.tolist()
    project.label_many((ids[row], at, tag) for row in rows for at, tag in enumerate(tags[row]))


def work(project: Project, tags: Rows, hours: float, growth: float = 0.15) -> Iterator[float]:
    """Answer the queue for so many modelled hours in all, and yield the hours spent after each training."""
    spent = project.quality.figures().effort.hours
    pace = costs(project.snapshot())
    project.train()
    while spent < hours and (queries := project.next(max(3, int(growth * project.counts().answers)))):
        for sentence, ask in ((query.sentence, query.ask) for query in queries if spent < hours):
            answer = {at: tags[sentence.row][at] for at in ask}
            project.label(sentence.id, answer)
            spent += pace.seconds(len(ask), sum(sentence.tags[at] != tag for at, tag in answer.items())) / 3600
        project.train()
        yield spent


def row(*cells: object) -> None:
    """One line of a Markdown table."""
    print("|", " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)
