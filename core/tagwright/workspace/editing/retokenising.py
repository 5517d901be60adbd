"""Mending words and sentence limits. Labels, flags and logged answers follow their words."""

from collections.abc import Callable, Sequence

from tagwright.corpus import retokenise
from tagwright.corpus.records import Record
from tagwright.corpus.retokenise import Edited
from tagwright.corpus.snapshot import Answer
from tagwright.corpus.spans import OUTSIDE
from tagwright.errors import TagwrightError
from tagwright.workspace.edit import Edit, only_words
from tagwright.workspace.editing.answering import checked_position
from tagwright.workspace.editing.marks import set_marks
from tagwright.workspace.encoding import SOURCES, Flag, record_of
from tagwright.workspace.workspace import Change, Workspace

Labels = list[str | None]


class TextEditor:
    """An edit that would break a dependency tree or a multiword token is refused, with the reason."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def respell(self, sentence: int, position: int, word: str) -> Change:
        return self._rework("Respell", sentence, position, lambda old: retokenise.respell_word(old, position, word))

    def split_word(self, sentence: int, position: int, parts: Sequence[str]) -> Change:
        """The first part keeps the word's tag. In a span, all the parts stay in it."""
        _check_listed(parts)
        return self._rework("Split", sentence, position, lambda old: retokenise.split_word(old, position, parts), True)

    def join_words(self, sentence: int, position: int, count: int = 2, word: str | None = None) -> Change:
        """The new word has the first tag that any of its parts had."""
        return self._rework("Join", sentence, position, lambda old: retokenise.join_words(old, position, count, word))

    def delete_word(self, sentence: int, position: int, count: int = 1) -> Change:
        """With `count`, so many words from `position` on."""
        verb = "Delete" if count == 1 else f"Delete {count} words, beginning with"
        return self._rework(verb, sentence, position, lambda old: _without(old, range(position, position + count)))

    def split_sentence(self, sentence: int, position: int) -> Change:
        """The word at `position` begins a new sentence. The first half keeps the id."""
        name = "Split a sentence before"
        return self._rework(name, sentence, position, lambda old: retokenise.split_sentence(old, position))

    def insert_word(self, sentence: int, position: int, word: str) -> Change:
        """The new word gets `position`, which may be the sentence's length."""
        with self._workspace.step(f"Insert “{word}”") as step:
            _apply(step, [int(sentence)], retokenise.insert_word(_record(step, sentence), position, word))
        return step.change

    def join_sentences(self, sentence: int) -> Change:
        """With the one after it, whose id goes."""
        with self._workspace.step("Join two sentences") as step:
            contents, row = step.contents, step.contents.row(sentence)
            if row + 1 not in contents.document(int(contents.row_documents[row])).rows:
                raise TagwrightError("This is the last sentence of its document, so there is none to join it with.")
            pair = contents.text.ids[row : row + 2].tolist()
            _apply(step, pair, retokenise.join_sentences(_record(step, pair[0]), _record(step, pair[1])))
        return step.change

    def insert_sentence(self, beside: int, words: Sequence[str], *, before: bool = False) -> Change:
        """After the sentence `beside`, or before it. Its id is the last of the change's `sentences`."""
        _check_listed(words)
        with self._workspace.step("Insert a sentence") as step:
            record = retokenise.new_sentence(words, _record(step, beside))
            step.set_sentence(step.new_ids("sentences", 1)[0], *_place_beside(step, beside, before), record)
        return step.change

    def delete_sentence(self, sentence: int) -> Change:
        with self._workspace.step("Delete a sentence") as step:
            step.contents.row(sentence)
            step.remove_sentences([int(sentence)])
        return step.change

    def _rework(
        self, verb: str, sentence: int, position: int, change: Callable[[Record], Edited], new_are_parts: bool = False
    ) -> Change:
        with self._workspace.step(verb) as step:
            record = _record(step, sentence)
            step.name = f"{verb} “{record.words[checked_position(step.contents, sentence, position)]}”"
            _apply(step, [int(sentence)], change(record), new_are_parts)
        return step.change


def _check_listed(words: Sequence[str]) -> None:
    if isinstance(words, str):
        raise TagwrightError("Give the words as a list, not as one string.")


def _record(edit: Edit, sentence: int) -> Record:
    return record_of(edit.contents.text.words(edit.contents.row(sentence)), edit.get("details", sentence))


def _without(record: Record, gone: range) -> Edited:
    length = len(record.words)
    if not gone or gone.stop > length:
        raise TagwrightError(f"From this word on, 1 to {length - gone.start} words can be deleted.")
    if len(gone) == length > 1:
        raise TagwrightError("These are all the words of the sentence. Delete the sentence instead.")
    for position in reversed(gone):
        (record,) = retokenise.delete_word(record, position).records
    return Edited([record], [None if at in gone else (0, at - len(gone) * (at >= gone.stop)) for at in range(length)])


def _place_beside(edit: Edit, sentence: int, before: bool) -> tuple[int, float]:
    """A document, and a place in it halfway to the next sentence."""
    contents, row, side = edit.contents, edit.contents.row(sentence), -1 if before else 1
    document = contents.document(int(contents.row_documents[row]))
    here = float(contents.row_places[row])
    there = float(contents.row_places[row + side]) if row + side in document.rows else here + side
    if (between := (here + there) / 2) not in (here, there):
        return document.id, between
    for other in document.rows:  # halving has run out of digits
        stored = edit.store.rows["sentences"][int(contents.text.ids[other])]
        edit.put("sentences", stored[0], (*stored[:2], float(other), stored[3]))
    return document.id, row + side / 2


def _apply(edit: Edit, old_ids: list[int], edited: Edited, new_are_parts: bool = False) -> None:
    contents, first = edit.contents, old_ids[0]
    rows = [contents.row(sentence) for sentence in old_ids]
    old_words = [(old, at) for old, row in zip(old_ids, rows, strict=True) for at in range(contents.text.lengths[row])]
    old_labels = {source: [label for old in old_ids for label in edit.labels(old, source)] for source in SOURCES}

    ids = [first]
    if len(edited.records) > 1:
        ids += edit.new_ids("sentences", 1)
        edit.set_sentence(ids[1], *_place_beside(edit, first, before=False), edited.records[1])
    stored = edit.get("sentences", first)
    assert stored
    edit.set_sentence(first, stored[1], stored[2], edited.records[0])
    edit.remove_sentences(old_ids[1:])

    moved = {word: (ids[place[0]], place[1]) for word, place in zip(old_words, edited.places, strict=True) if place}
    for source, labels in old_labels.items():
        carried = _carried(labels, edited, contents.tagset.spans, new_are_parts)
        for sentence, new_labels in zip(ids, carried, strict=True):
            edit.set_labels(sentence, source, new_labels)
    flags: dict[tuple[int, int], Flag] = {}
    for flag in (flag for old in old_ids for flag in contents.flags.get(old, ())):
        if place := moved.get(flag[:2]):
            notes = [flags[place].note, flag.note] if place in flags else [flag.note]
            flags[place] = Flag(*place, "; ".join(filter(None, notes)), flag.until_answered)
    for sentence in ids:
        edit.set_flags(sentence, [flag for flag in flags.values() if flag.sentence == sentence])
        set_marks(edit, sentence, bool(contents.skipped[rows].all()), bool(contents.excluded[rows].any()))
    edit.revise_answers(lambda answer: _followed(answer, moved) if answer.sentence in old_ids else answer)


def _carried(old: Labels, edited: Edited, spans: bool, new_are_parts: bool) -> list[Labels]:
    new: list[Labels] = [[None] * len(record.words) for record in edited.records]
    opened = None  # a span whose first words are gone opens at the next
    for label, place in zip(old, edited.places, strict=True):
        label = opened if opened and label == f"I{opened[1:]}" else label
        if place:
            new[place[0]][place[1]] = new[place[0]][place[1]] or label
        opened = label if spans and not place and label and label.startswith("B-") else None
    if spans:
        labels, taken = new[0], set(edited.places)
        for at in range(1, len(labels)):
            if (0, at) not in taken and (before := labels[at - 1]):
                inside = before if before == OUTSIDE else f"I{before[1:]}"
                if new_are_parts or labels[at + 1 : at + 2] == [inside] != [OUTSIDE]:
                    labels[at] = inside
    return new


def _followed(answer: Answer, moved: dict[tuple[int, int], tuple[int, int]]) -> Answer | None:
    """An answer is to one sentence, so after a split it keeps the words of the half where it began."""
    items: dict[tuple[int, int], int] = {}
    for item, position in enumerate(answer.positions):
        if place := moved.get((answer.sentence, position)):
            items.setdefault(place, item)
    places = [place for place in items if place[0] == next(iter(items))[0]]
    kept = only_words(answer, [items[place] for place in places])
    return kept and kept._replace(sentence=places[0][0], positions=tuple(position for _, position in places))
