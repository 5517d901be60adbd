"""Reading a simulation's two files, and writing its three."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from tagwright import formats
from tagwright.corpus.records import Record
from tagwright.corpus.spans import OUTSIDE
from tagwright.errors import InputError
from tagwright.progress import Progress, part, silent
from tagwright.simulation.curves import Results
from tagwright.simulation.plot import plot_svg
from tagwright.simulation.tables import point_rows, summary_rows
from tagwright.simulation.task import Task


def _tagged(path: Path, reading: formats.Reading) -> list[Record]:
    records = [record for document in reading.documents for record in document.records]
    for number, record in enumerate(records, 1):
        if not record.tags or None in record.tags:
            word = record.words[record.tags.index(None) if record.tags else 0]
            raise InputError(path, f"“{word}” in sentence {number} has no tag. A simulation needs a tag on every word.")
    return records


def _tags(records: list[Record], spans: bool) -> set[str]:
    """With spans, their types."""
    return {tag[2 * spans :] for record in records for tag in record.tags or () if tag} - {""}


def read_task(
    train: Path, test: Path, options: formats.ReadOptions | None = None, progress: Progress = silent
) -> tuple[Task, list[formats.Reading]]:
    pool = formats.read(train, options, part(progress, 0, 0.8))
    records = _tagged(train, pool)
    tags = _tags(records, pool.spans)
    expecting = replace(options or formats.ReadOptions(), spans=pool.spans, tags=tags)
    held_out = formats.read(test, expecting, part(progress, 0.8, 1))
    tested = _tagged(test, held_out)
    found = _tags(tested, held_out.spans) - ({OUTSIDE} if pool.spans else set())
    if found and (found.isdisjoint(tags) or (pool.spans and not held_out.spans)):
        raise InputError(
            test, f"its tags are not of the same kind as those of {train.name}. Choose them with --column."
        )
    return Task.of_records(records, tested, pool.spans), [pool, held_out]


def result_paths(path: Path) -> tuple[Path, Path, Path]:
    """Of every point, of the summary, and of the plot."""
    return path, path.with_stem(f"{path.stem}-summary"), path.with_suffix(".svg")


def save_results(
    results: Results, titles: Mapping[str, str], path: Path, measure: str = "test", target: float | None = None
) -> None:
    """`titles` has the measures."""
    points, summary, plot = result_paths(path)
    formats.write_table(points, point_rows(results, titles))
    formats.write_table(summary, summary_rows(results, titles, measure, target))
    drawn = {name: titles[name] for name in ("test" if measure == "corpus" else measure, "corpus")}
    with formats.written_whole(plot) as file:
        file.write(plot_svg(results, drawn).encode())
