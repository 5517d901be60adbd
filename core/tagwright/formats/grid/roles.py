"""What each of a table's columns is for."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from tagwright.formats.common import choosing
from tagwright.formats.common.choosing import NONE, UNTAGGED, are_spans, fit, look_like_tags, named_column, plain_name
from tagwright.formats.common.details import is_detail
from tagwright.formats.common.notes import quoted
from tagwright.formats.common.options import Guess
from tagwright.formats.common.source import Source
from tagwright.formats.grid.plan import CONFIDENCE, DOCUMENT, GRADE, SENTENCE, SOURCE, SPACE, TAG, WORD, Plan
from tagwright.formats.grid.running import is_running, text_columns

_OWN_COLUMNS = {"tagsource": SOURCE, "tagconfidence": CONFIDENCE, "taggrade": GRADE, "spaceafter": SPACE}
_is_id = re.compile(r"\d+([-.]\d+)?").fullmatch


def find_running_text(source: Source, plan: Plan, values: list[list[str]]) -> bool:
    """Settle the plan if the table has a sentence or a paragraph a row."""
    options, names = source.options, plan.names
    documents = [place for place, name in enumerate(names) if plain_name(name) in choosing.DOCUMENT_NAMES]
    if options.word_column:
        place = named_column(source, options.word_column, names)
    elif found := text_columns(names, values, [place for place in range(len(names)) if place not in documents]):
        place = found[0]
        if len(names) > 1:
            source.guess(Guess("word_column", names[place], tuple(names[at] for at in found), len(found) > 1))
    else:
        return False
    if not is_running(values[place], names[place]):
        source.settle(word_column=names[place])
        return False
    if options.column not in (None, NONE):
        raise source.error(
            f"{quoted(names[place])} holds sentences, and tags need a word a row. Check --word-column and --column."
        )
    for name in names:
        if plain_name(name) in choosing.TAG_NAMES:
            source.warn(f"Tags need a word a row, so {quoted(name)} is only kept beside the text")
    plan.running, plan.roles[WORD] = True, place
    if documents and documents[0] != place:
        plan.roles[DOCUMENT] = documents[0]
    source.settle(word_column=names[place], column=NONE, sentence_column=NONE)
    return True


def assign_roles(source: Source, plan: Plan, values: list[list[str]]) -> None:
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
            f"{quoted(plan.names[roles[WORD]])} holds sentences, not a word a row. "
            "Choose another with --word-column, or have them split into words with --format csv."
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
