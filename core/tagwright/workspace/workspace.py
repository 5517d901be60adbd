"""The heart of an open project: one writer at a time, each change a step of undo, and word of it to subscribers."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from tagwright.corpus.snapshot import Snapshot
from tagwright.errors import TagwrightError
from tagwright.store.arrays import ArraySets
from tagwright.store.backups import AutomaticBackups, back_up
from tagwright.store.database import Store
from tagwright.store.errors import DamagedProject
from tagwright.store.files import journal_of
from tagwright.store.schema import Row
from tagwright.workspace.contents import Contents
from tagwright.workspace.edit import Edit
from tagwright.workspace.refresh import Touched, refreshed

_KINDS = {
    "labels": "labels",
    "answers": "labels",
    "sentences": "text",
    "details": "text",
    "tags": "tagset",
    "documents": "documents",
    "lexicon": "lexicon",
    "marks": "flags",
    "flags": "flags",
}
_BY_SENTENCE = ("sentences", "details", "marks", "flags")


@dataclass(frozen=True)
class Change:
    """What a view must refresh.

    Kinds are "labels", "text", "tagset", "documents", "lexicon", "flags" (skipping and keeping out of training too),
    "settings", "model", "grades" and "state".
    """

    kinds: frozenset[str] = frozenset()  # none if the call changed nothing
    sentences: tuple[int, ...] = ()  # ids, lowest first; some may be gone
    name: str = ""  # of the step of undo, if it is one


class Step(Edit):
    change = Change()  # set once the step is on disk


class Workspace:
    def __init__(self, path: Path) -> None:
        self.store = Store(path, before_upgrade=lambda store: back_up(store, "upgrade"))
        self.arrays = ArraySets(self.store)
        self.backups = AutomaticBackups(self.store)
        self.lock = threading.RLock()  # writers take it; readers take `contents` as it stands
        self.revision = 0  # counts the changes that the model has to learn of
        self._subscribers: list[Callable[[Change], object]] = []
        try:
            self.contents = refreshed(Contents(), self.store, self.store.rows)
        except BaseException as error:
            self.store.close()
            if isinstance(error, ValueError | LookupError | TypeError | OverflowError | RecursionError):
                raise DamagedProject(path, f"its rows do not fit together: {error}") from error
            raise
        with suppress(TagwrightError, KeyError, ValueError):  # damaged grades are no grades
            if (saved := self.arrays.load("grades")) is not None:
                self._place_grades(saved["ids"], saved["grades"])

    def subscribe(self, callback: Callable[[Change], object]) -> Callable[[], None]:
        self._subscribers.append(callback)
        return lambda: self._subscribers.remove(callback)

    def announce(self, change: Change) -> Change:
        for callback in list(self._subscribers) if change.kinds else ():
            try:
                callback(change)
            except Exception:
                # The change is on disk, so its caller must not be told that it failed.
                logging.getLogger(__name__).exception("A subscriber failed")
        return change

    def is_own_file(self, path: Path) -> bool:
        """The project by any name, its journal, or one of its backups."""
        own, other = self.store.path, path.resolve()
        with suppress(OSError):
            if other.samefile(own):
                return True
        return other in (own, journal_of(own)) or other.parent == self.store.backup_folder

    def check_target(self, path: Path) -> None:
        if self.is_own_file(path):
            raise TagwrightError(f"{path} belongs to the project itself. Choose another name, so that no work is lost.")

    def snapshot(self) -> Snapshot:
        with self.lock:
            return self.contents.snapshot()

    @contextmanager
    def step(self, name: str) -> Iterator[Step]:
        """What the block puts is saved when it ends. If it raises, nothing has changed."""
        with self.lock:
            step = Step(name, self.store, self.contents)
            yield step
            if rows := {table: by_key for table, by_key in step.rows.items() if by_key}:
                tags, sentences = dict(self.store.rows["tags"]) if "tags" in rows else {}, _sentences(rows)
                self.store.write(rows, step.name, sentences[0] if sentences else None, step.lasting)
                step.change = Change(self._refresh(rows, tags), sentences, step.name)
        self.announce(step.change)

    def swap(self, undo: bool) -> Change | None:
        with self.lock:
            tags = dict(self.store.rows["tags"])
            if (swapped := self.store.swap(undo)) is None:
                return None
            step, rows = swapped
            change = Change(self._refresh(rows, tags), _sentences(rows), step.name)
        return self.announce(change)

    def set_state(self, key: str, value: Any) -> Change:
        """Keep a JSON value outside undo. Read it with `store.state`."""
        with self.lock:
            self.store.set_state(key, value)
            change = Change(self._refresh({"state": [key]}, {}))
        return self.announce(change)

    def set_grades(self, ids: np.ndarray, grades: np.ndarray, note: Any = None) -> Change:
        """Save and show a grade for each of these sentences; the others have none."""
        self.arrays.save("grades", {"ids": ids, "grades": grades}, note)
        with self.lock:
            self._place_grades(ids, grades)
        return self.announce(Change(frozenset({"grades"})))

    def _place_grades(self, ids: np.ndarray, grades: np.ndarray) -> None:
        by_id = dict(zip(ids.tolist(), grades.tolist(), strict=True))
        placed = np.array([by_id.get(sentence, np.nan) for sentence in self.contents.text.ids.tolist()], np.float64)
        self.contents = replace(self.contents, grades=placed)

    def _refresh(self, touched: Touched, old_tags: dict[int, Row]) -> frozenset[str]:
        old, new = self.contents, refreshed(self.contents, self.store, touched)
        realign = new.text is not old.text or new.tagset.labels != old.tagset.labels
        if realign and old.round is not None:
            tags = self.store.rows["tags"]
            renamed = {row[3]: tags[key][3] for key, row in old_tags.items() if key in tags and tags[key][3] != row[3]}
            try:
                new = replace(new, round=old.round.carried(new.snapshot(), renamed=renamed))
            except Exception:
                # The step is on disk and has to show. Training makes another round.
                logging.getLogger(__name__).exception("The model could not be carried over")
                new = replace(new, round=None)
        if realign or new.settings != old.settings or touched.keys() & {"labels", "answers", "lexicon", "marks"}:
            self.revision += 1
        self.contents = new
        self.backups.note_change()
        kinds = {_KINDS[table] for table in touched if table != "state"}
        kinds.update({"settings": "settings", "spans": "tagset"}.get(key, "state") for key in touched.get("state", ()))
        return frozenset(kinds | {"text"} if new.text is not old.text else kinds)


def _sentences(touched: Touched) -> tuple[int, ...]:
    sentences = {key[0] for key in touched.get("labels", ())}
    return tuple(sorted(sentences.union(*(touched.get(table, ()) for table in _BY_SENTENCE))))
