"""Surveying any table of a word a row: what each column is for, and what ends its sentences."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import dropwhile, groupby, islice, pairwise
from statistics import median
from typing import Any

from tagwright.corpus.tokenise import is_final_punctuation
from tagwright.formats.common import choosing, limits
from tagwright.formats.common.choosing import NONE, UNTAGGED, are_spans, fit, look_like_tags, named_column, plain_name
from tagwright.formats.common.details import is_detail
from tagwright.formats.common.notes import quoted
from tagwright.formats.common.options import Guess
from tagwright.formats.common.source import Source
from tagwright.formats.containers.rows import Row
from tagwright.formats.grid.headers import find_header, has_known_name

WORD, TAG, SENTENCE, DOCUMENT = "@word", "@tag", "@sentence", "@document"
SOURCE, CONFIDENCE, GRADE, SPACE = "@source", "@confidence", "@grade", "@space"
_OWN_COLUMNS = {"tagsource": SOURCE, "tagconfidence": CONFIDENCE, "taggrade": GRADE, "spaceafter": SPACE}
_SAMPLE = 3000
_is_id = re.compile(r"\d+([-.]\d+)?").fullmatch


@dataclass
class Plan:
    """How to read a table."""

    names: list[str]  # of its columns, all different
    roles: dict[str, int] = field(default_factory=dict)
    header: list[str] | None = None
    header_line: int = 0
    counter: int | None = None  # a column that numbers the words of each sentence
    blank_lines: int = 1  # how many end a sentence; 0 where none do

    def layout(self) -> dict[str, Any]:
        """For writing the table back: its columns in order, by role or by name, and their headers."""
        role_at = {place: role for role, place in self.roles.items()}
        order = [role_at.get(place, name) for place, name in enumerate(self.names)]
        titles = dict(zip(order, self.header, strict=False)) if self.header else None
        return {"order": [key for key in order if key not in (SOURCE, CONFIDENCE, GRADE)], "titles": titles}


def make_plan(source: Source, rows: Callable[[], Iterator[Row]], header: bool | None = None) -> Plan:
    """Survey the table. `header` says that one is expected (True), possible (None) or impossible (False)."""
    options = source.options
    survey = islice(rows(), 300_000 if source.previewing else None)
    sample = list(islice(survey, _SAMPLE))
    asked = [str(name) for name in (options.column, options.word_column, options.sentence_column) if name]
    asked = [name for name in asked if name != NONE and not name.startswith("column ")]
    at = None if header is False else find_header([cells for _, cells in sample[:300]], asked, bool(header))
    plan = Plan([])
    if at is not None:
        if skipped := [cells for _, cells in sample[:at] if cells]:
            source.warn(f"Lines above the header were left out: {len(skipped)}, from {quoted(' '.join(skipped[0]))}")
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
    numbered = options.sentence_column not in (None, NONE) or (
        not options.sentence_column and any(plain_name(name) in choosing.SENTENCE_NAMES for name in plan.names)
    )
    if header is not False and not (numbered and width > 1):
        plan.blank_lines = _blank_lines(sample, rows, plan)
    _assign_roles(source, plan, values)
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


def _assign_roles(source: Source, plan: Plan, values: list[list[str]]) -> None:
    options, roles = source.options, plan.roles
    plain = [plain_name(name) for name in plan.names]
    for role, wanted in ((WORD, options.word_column), (SENTENCE, options.sentence_column)):
        if wanted and wanted != NONE:
            roles[role] = named_column(source, wanted, plan.names)
    if options.column and options.column != NONE and (plan.header or str(options.column)[-1].isdecimal()):
        roles[TAG] = named_column(source, options.column, plan.names)

    def free() -> list[int]:
        return [place for place in range(len(plain)) if place not in roles.values()]

    for place in free():
        if plain[place] in _OWN_COLUMNS:
            roles[_OWN_COLUMNS[plain[place]]] = place
        elif any(map(is_detail, values[place])):
            roles[SOURCE] = place
        elif plain[place] in choosing.DOCUMENT_NAMES:
            roles.setdefault(DOCUMENT, place)
    if not options.sentence_column:
        named = [place for place in free() if plain[place] in choosing.SENTENCE_NAMES]
        if named and len(free()) > 1:
            roles[SENTENCE] = named[0]
    if WORD not in roles:
        roles[WORD] = _word_column(source, plan, values, free())
    words = values[roles[WORD]]
    if roles[WORD] == roles.get(TAG):
        raise source.error("the words and the tags cannot be in the same column. Check --column.")
    if words and median(word.count(" ") for word in words) >= 3:
        raise source.error(
            f"{quoted(plan.names[roles[WORD]])} holds sentences, but a table needs a word a row. "
            "Choose another with --word-column, or save that column alone and read it with --format text."
        )
    if SENTENCE not in roles and not plan.blank_lines and not options.sentence_column:
        _find_numbering(source, plan, values, [place for place in free() if place < roles[WORD] or plan.header])
    if TAG not in roles and options.column != NONE and (tag := _tag_column(source, plan, values, free())) is not None:
        roles[TAG] = tag
    chosen = {role: plan.names[roles[role]] if role in roles else NONE for role in (WORD, TAG, SENTENCE)}
    source.settle(word_column=chosen[WORD], column=chosen[TAG], sentence_column=chosen[SENTENCE])


def _are_numbers(values: Sequence[str]) -> bool:
    return all(value.isdecimal() and len(value) < 15 for value in values if value)


def _mostly_ids(values: Sequence[str]) -> bool:
    """Not all: one stray line must not turn a numbering into the words."""
    filled = [value for value in values if value not in UNTAGGED]
    return sum(bool(_is_id(value)) for value in filled) >= 0.8 * len(filled)


def _word_column(source: Source, plan: Plan, values: list[list[str]], free: list[int]) -> int:
    if not free:
        raise source.error("no column is left for the words. Check --column and --word-column.")
    named = [place for place in free if plain_name(plan.names[place]) in choosing.WORD_NAMES]
    if named:
        return min(named, key=lambda place: plain_name(plan.names[place]) == "text")
    known = choosing.TAG_NAMES | choosing.OTHER_NAMES
    unnamed = [place for place in free if plain_name(plan.names[place]) not in known]
    if not unnamed:
        raise source.error(f"no column is headed 'word'. Choose with --word-column: {', '.join(plan.names)}.")
    worded = [place for place in unnamed if not _mostly_ids(values[place])]
    # A lone column of numbers before the tags is the words.
    if len(unnamed) == 2 and len(worded) == 1 and TAG not in plan.roles:
        worded = unnamed if look_like_tags(values[worded[0]], values[unnamed[0]]) else worded
    first, *others = worded or unnamed
    tags = source.options.tags
    richest = max(others, key=lambda place: len(set(values[place])), default=first)
    in_lower_case = 2 * sum(map(str.isupper, values[richest])) < len(values[richest])
    doubtful = False
    if are_spans([value for value in values[first] if value]) or fit(values[first], tags) > max(
        0.8, fit(values[richest], tags)
    ):
        first = richest
    elif len(values[first]) >= 30 and 2 * len(set(values[first])) < len(set(values[richest])) and in_lower_case:
        first, doubtful = richest, 5 * sum(map(str.isupper, values[first])) < 4 * len(values[first])
    if first or plan.header:
        source.guess(Guess("word_column", plan.names[first], tuple(plan.names[place] for place in free), doubtful))
    return first


def _find_numbering(source: Source, plan: Plan, values: list[list[str]], free: list[int]) -> None:
    """A column of numbers that stay the same through each sentence, or start again with each."""
    for place in free:
        if not all(values[place]) or not _are_numbers(values[place]) or plain_name(plan.names[place]) == "head":
            continue
        steps = list(pairwise(map(int, values[place])))
        if all(a <= b for a, b in steps) and 2 * sum(a == b for a, b in steps) >= len(steps) > 0:
            if any(a < b for a, b in steps):
                plan.roles[SENTENCE] = place
                source.guess(Guess("sentence_column", plan.names[place], (plan.names[place], NONE)))
                return
        elif all(b == a + 1 or b <= 1 for a, b in steps) and any(b <= a for a, b in steps):
            plan.counter = place


def _tag_column(source: Source, plan: Plan, values: list[list[str]], free: list[int]) -> int | None:
    words, options = values[plan.roles[WORD]], source.options
    tags = {place: [value for value in values[place] if value not in UNTAGGED] for place in free}
    named = [place for place in free if plain_name(plan.names[place]) in choosing.TAG_NAMES]
    unknown = [place for place in free if plain_name(plan.names[place]) not in choosing.OTHER_NAMES]
    fitting = [place for place in unknown if fit(tags[place], options.tags) >= 0.5]
    candidates = sorted({*named, *fitting}) if named else None
    candidates = candidates or [place for place in unknown if place in fitting or look_like_tags(values[place], words)]
    if not candidates:
        candidates = [place for place in unknown if place > plan.roles[WORD] and (tags[place] or not plan.header)]
        if plan.header and candidates and not options.text_only:
            names = tuple(plan.names[place] for place in candidates)
            source.guess(Guess("column", names[0], (*names, NONE), doubtful=True))
            return candidates[0]
    if options.column:
        # A name such as pos or ner, in a file that has no header.
        wanted = plain_name(str(options.column))
        if wanted not in choosing.TAG_NAMES:
            named_column(source, options.column, plan.names)
        if wanted not in ("tag", "tags", "label", "labels"):
            spans = wanted.startswith(("ne", "entity", "bio", "iob", "chunk"))
            candidates = [place for place in candidates if are_spans(tags[place]) == spans]
            candidates = candidates[:1] if wanted.startswith("chunk") else candidates
        if not candidates:
            named_column(source, options.column, plan.names)
    chosen = choosing.choose_tag_column(source, {plan.names[place]: tags[place] for place in candidates})
    return plan.names.index(chosen) if chosen else None
