"""One step of undo in the making: rows gathered in memory, and written together or not at all."""

import json
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

from tagwright.corpus.records import Record
from tagwright.corpus.snapshot import Answer
from tagwright.corpus.tagset import Tag
from tagwright.store.database import Store
from tagwright.store.schema import LAYER, Key, Row, Rows, to_json
from tagwright.workspace import encoding
from tagwright.workspace.contents import Contents
from tagwright.workspace.encoding import SOURCES, Flag


class Edit:
    """`contents` is the project before the step. `get` and `labels` also see what the step has put so far."""

    def __init__(self, name: str, store: Store, contents: Contents) -> None:
        self.name = name
        self.store = store
        self.contents = contents
        self.rows: Rows = {}
        self.lasting: dict[str, Any] = {}

    def get(self, table: str, key: Key) -> Row | None:
        return self.rows.get(table, {}).get(key, self.store.rows[table].get(key))

    def put(self, table: str, key: Key, row: Row | None) -> None:
        if row != self.store.rows[table].get(key):
            self.rows.setdefault(table, {})[key] = row
        elif table in self.rows:
            self.rows[table].pop(key, None)

    def set_state(self, key: str, value: Any) -> None:
        """Keep a JSON value that undo takes back. None removes it."""
        self.put("state", key, None if value is None else (key, to_json(value)))

    def new_ids(self, table: str, how_many: int) -> range:
        """Ids are never used twice, even after undo, so that nothing derived can point at the wrong row."""
        key = f"next id/{table}"
        first = self.lasting.get(key) or self.store.state(key) or max(self.store.rows[table], default=0) + 1
        self.lasting[key] = first + how_many
        return range(first, first + how_many)

    def labels(self, sentence: int, source: str) -> list[str | None]:
        if row := self.get("labels", (sentence, LAYER, source)):
            return list(json.loads(row[3]))
        return [None] * int(self.contents.text.lengths[self.contents.row(sentence)])

    def set_labels(self, sentence: int, source: str, labels: Sequence[str | None] | None) -> None:
        self.put("labels", (sentence, LAYER, source), encoding.labels_row(sentence, source, labels))

    def set_sentence(self, sentence: int, document: int, place: float, record: Record) -> None:
        self.put("sentences", sentence, (sentence, document, place, encoding.words_json(record.words)))
        self.put("details", sentence, encoding.details_row(sentence, record))

    def remove_sentences(self, sentences: Collection[int]) -> None:
        for sentence in sentences:
            for table in ("sentences", "details", "marks", "flags"):
                self.put(table, sentence, None)
            for source in SOURCES:
                self.set_labels(sentence, source, None)
        gone = set(sentences)
        self.revise_answers(lambda answer: None if answer.sentence in gone else answer)

    def set_flags(self, sentence: int, flags: Iterable[Flag]) -> None:
        self.put("flags", sentence, encoding.flags_row(sentence, flags))

    def add_answer(self, answer: Answer) -> None:
        number = next(reversed(self.contents.answers), 0) + 1
        self.put("answers", number, encoding.answer_row(number, answer))

    def revise_answers(self, revise: Callable[[Answer], Answer | None]) -> None:
        for number, answer in self.contents.answers.items():
            if (revised := revise(answer)) != answer:
                self.put("answers", number, revised and encoding.answer_row(number, revised))

    def add_tags(self, tags: Sequence[Tag]) -> None:
        rows = [*self.store.rows["tags"].values(), *filter(None, self.rows.get("tags", {}).values())]
        first_place = max((row[2] for row in rows), default=0) + 1
        for offset, (number, tag) in enumerate(zip(self.new_ids("tags", len(tags)), tags, strict=True)):
            self.set_tag(number, first_place + offset, tag)

    def set_tag(self, number: int, place: int, tag: Tag) -> None:
        self.put("tags", number, (number, LAYER, place, tag.name, tag.description, tag.colour, tag.key))

    def set_entry(self, word: str, labels: Collection[str]) -> None:
        self.put("lexicon", (word, LAYER), (word, LAYER, to_json(sorted(labels))) if labels else None)


def only_words(answer: Answer, kept: Sequence[int]) -> Answer | None:
    """The answer with only these of its items. Its seconds then no longer say how long so many words take."""
    if len(kept) == len(answer.positions):
        return answer
    if not kept:
        return None
    return answer._replace(
        positions=tuple(answer.positions[item] for item in kept),
        given=tuple(answer.given[item] for item in kept),
        shown=tuple(answer.shown[item] for item in kept),
        confidence=tuple(answer.confidence[item] for item in kept),
        seconds=None,
    )


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
