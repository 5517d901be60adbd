"""Surveying a table: its header, its width, and what ends its sentences."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import dropwhile, groupby, islice

from tagwright.corpus.tokenise import is_final_punctuation
from tagwright.formats.common import choosing, limits
from tagwright.formats.common.choosing import NONE, UNTAGGED, plain_name
from tagwright.formats.common.notes import quoted
from tagwright.formats.common.source import Source
from tagwright.formats.containers.rows import Row
from tagwright.formats.grid.headers import find_header, has_known_name
from tagwright.formats.grid.plan import TAG, Plan
from tagwright.formats.grid.roles import assign_roles, find_running_text

_SAMPLE = 3000


def make_plan(source: Source, rows: Callable[[], Iterator[Row]], header: bool | None = None) -> Plan:
    """`header` says that one is expected (True, in a spreadsheet), possible (None) or impossible (False)."""
    options = source.options
    survey = islice(rows(), 300_000 if source.previewing else None)
    sample = list(islice(survey, _SAMPLE))
    asked = [str(name) for name in (options.column, options.word_column, options.sentence_column) if name]
    asked = [name for name in asked if name != NONE and not name.startswith("column ")]
    at = None if header is False else find_header([cells for _, cells in sample[:300]], asked, bool(header))
    plan = Plan([])
    if at is not None:
        if skipped := [cells for _, cells in sample[:at] if cells]:
            more = f", with the lines below it: {len(skipped)} in all" if len(skipped) > 1 else ""
            source.warn(f"The title {quoted(' '.join(skipped[0]))} above the header was left out{more}")
        (plan.header_line, plan.header), sample = sample[at], sample[at + 1 :]
        if not has_known_name(plan.header):
            source.warn(f"The row {quoted(' '.join(plan.header))} was taken as the header", plan.header_line)
    elif header is not False and _has_title(sample):
        source.warn(f"The title {quoted(sample[0][1][0])} was left out", sample[0][0])
        plan.header_line, sample = sample[0][0], sample[1:]
    _check_shifted(source, sample)
    filled = [cells for _, cells in sample if cells]
    if not plan.header and all(len(cells) == 1 for cells in filled):
        # In a partly tagged file the tags may begin anywhere.
        filled += islice((cells for _, cells in survey if len(cells) > 1), 300)
    width = max(map(len, [plan.header or [""], *filled]))
    if width > limits.COLUMNS:
        raise source.error(
            f"there are more columns than the limit of {limits.COLUMNS:,}.", sample[0][0] if sample else 1
        )
    for place in range(width):
        name = plan.header[place] if plan.header and place < len(plan.header) else ""
        plan.names.append(name if name and name not in plan.names and name[0] != "@" else f"column {place + 1}")
    source.column_names = list(plan.names)
    values = [[cells[place] if place < len(cells) else "" for cells in filled] for place in range(width)]
    if header and find_running_text(source, plan, values):
        return plan
    numbered = options.sentence_column not in (None, NONE) or (
        not options.sentence_column and any(plain_name(name) in choosing.SENTENCE_NAMES for name in plan.names)
    )
    if header is not False and not (numbered and width > 1):
        plan.blank_lines = _blank_lines(sample, rows, plan)
    assign_roles(source, plan, values)
    if not plan.header and TAG in plan.roles:
        _check_first_row(source, sample, values[plan.roles[TAG]])
    return plan


def _has_title(sample: list[Row]) -> bool:
    """Several words in one cell, and a blank line, above rows that all have more cells."""
    first, gap, *rest = [cells for _, cells in sample] + [[], []]
    return len(first) == 1 and " " in first[0] and not gap and any(rest) and all(len(cells) != 1 for cells in rest)


def _check_first_row(source: Source, sample: list[Row], tags: list[str]) -> None:
    """A first row whose tag never recurs may be a title. It may also be a word, so it is kept."""
    counts = Counter(tag for tag in tags if tag not in UNTAGGED)
    rows = list(dropwhile(lambda row: not row[1], sample))
    if len(rows) < 2 or counts.total() < 30 or counts[tags[0]] != 1:
        return
    (number, cells), (_, below) = rows[:2]
    if not below or list(counts.values()).count(1) == 1:
        source.warn(
            f"The first row, {quoted(' '.join(cells))}, was read as a word and its tag. If it is a title, remove it",
            number,
        )


def _check_shifted(source: Source, sample: list[Row]) -> None:
    """Refuse a rare row whose last cell belongs a column to the left: a delimiter has cut its word in two."""
    widths = Counter(len(cells) for _, cells in sample if len(cells) > 1)
    widest = max(widths, default=0)
    if 20 * widths[widest] <= widths[widest - 1]:
        usual = {cells[-1] for _, cells in sample if len(cells) == widest - 1}
        for number, cells in sample:
            if len(cells) == widest > 2 and cells[-1] in usual and cells[-2] not in usual:
                raise source.error(f"this row has {widest} columns where others have {widest - 1}.", number)


def _blank_lines(sample: list[Row], rows: Callable[[], Iterator[Row]], plan: Plan) -> int:
    runs = [(filled, list(run)) for filled, run in groupby((cells for _, cells in sample), bool)]
    sentences = [run for filled, run in runs if filled]
    gaps = {len(run) for filled, run in runs[1:-1] if not filled}
    if len(sentences) > 8 and all(len(run) == 1 for run in sentences):
        # A blank line after every word: the file is double spaced.
        if len(gaps) > 1:
            return min(gaps) + 1
        if any(is_final_punctuation(run[0][0]) for run in sentences):
            return 0
    if gaps or len(sample) < _SAMPLE - 100:
        return 1 if gaps else 0
    ahead = islice((cells for number, cells in rows() if number > plan.header_line), limits.SENTENCE_WORDS + 2)
    return int(sum(filled for filled, _ in groupby(ahead, bool)) > 1)
