"""Keeping the model, its predictions and the queue in step with the labels, and on disk."""

import logging
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, replace

from tagwright import engine
from tagwright.corpus.tagset import NO_LABEL
from tagwright.engine import DamagedModel, Model, Round
from tagwright.engine.round import method_of
from tagwright.errors import Cancelled, TagwrightError
from tagwright.progress import Progress, holding, part, silent
from tagwright.store.backups import MODEL
from tagwright.store.errors import DamagedArrays, SaveError
from tagwright.workspace.shown import Sentence, sentence_at
from tagwright.workspace.workspace import Change, Workspace

STARTER = "starter"  # the array set of the tagger that the project began with
SAVE_INTERVAL = 30.0  # seconds; a model that is slow to save waits longer
_USUAL_SPEED = 200e6  # bytes a second, for a guess at how long saving takes before it has been timed
_UNUSABLE = (DamagedModel, DamagedArrays)
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Query:
    sentence: Sentence
    ask: tuple[int, ...]  # the positions worth a person's time; never empty


class Training:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._running = threading.RLock()
        self._stopping = False
        self._learnt_revision = -1
        self._starter: Model | None = None
        self._saved: Round | None = None
        self._next_save = 0.0
        self._save_seconds = 0.0
        self.model_in_memory = False
        try:
            if (arrays := workspace.arrays.load(MODEL)) is not None:
                snapshot = workspace.snapshot()
                self._saved = Round.restore(arrays, snapshot)
                self._next_save = time.monotonic() + SAVE_INTERVAL
                self._save_seconds = workspace.store.path.stat().st_size / _USUAL_SPEED
                if self._saved.is_current(snapshot):
                    self._learnt_revision = workspace.revision
                workspace.contents = replace(workspace.contents, round=self._saved)
        except _UNUSABLE as error:
            _log.info("The saved model is unusable, and will be trained again. %s", error)

    @property
    def is_current(self) -> bool:
        return self._workspace.contents.round is not None and self._learnt_revision == self._workspace.revision

    @property
    def has_something_to_learn(self) -> bool:
        contents = self._workspace.contents
        return bool((contents.given != NO_LABEL).any() or contents.lexicon or STARTER in self._workspace.arrays)

    def train(self, progress: Progress = silent) -> None:
        """Answers may go on meanwhile. The model is then current as of the call, and `is_current` says no."""
        progress = self._stoppable(progress)
        with holding(self._running, progress, "Waiting for training to finish"):
            if self.is_current:
                return
            self._learn(part(progress, 0, 0.95))
            if time.monotonic() >= self._next_save:
                try:
                    self.save(part(progress, 0.95, 1))
                except SaveError as error:
                    _log.info("The model was not saved. %s", error)  # nothing is lost that training cannot make again

    def _learn(self, progress: Progress) -> None:
        workspace = self._workspace
        with workspace.lock:
            snapshot, previous, revision = workspace.snapshot(), workspace.contents.round, workspace.revision
            names = {key: row[3] for key, row in workspace.store.rows["tags"].items()}
        try:
            learnt = engine.learn(snapshot, previous, progress, self._starting_model())
        except _UNUSABLE:
            learnt = engine.learn(snapshot, None, progress, self._starting_model())
            self._next_save = 0.0
        with workspace.lock:
            now = workspace.contents
            if now.text is not snapshot.text or now.tagset.labels != snapshot.tagset.labels:
                tags = workspace.store.rows["tags"]
                renamed = {name: tags[key][3] for key, name in names.items() if key in tags and tags[key][3] != name}
                learnt = learnt.carried(now.snapshot(), renamed=renamed)
            workspace.contents = replace(now, round=learnt)
            self._learnt_revision = revision
            self.model_in_memory = True
        workspace.announce(Change(frozenset({"model"})))

    def _starting_model(self) -> Model | None:
        if self._starter is None:
            try:
                if (arrays := self._workspace.arrays.load(STARTER)) is not None:
                    self._starter = Model.restore(dict(arrays))
            except _UNUSABLE as error:
                _log.warning("The tagger that this project began with is damaged, and is left out. %s", error)
                with suppress(SaveError):
                    self._workspace.arrays.remove(STARTER)
        return self._starter

    def save(self, progress: Progress = silent) -> None:
        latest = self._workspace.contents.round
        if latest is None or latest is self._saved:
            return
        began = time.monotonic()
        self._next_save = began + SAVE_INTERVAL
        self._workspace.arrays.save(MODEL, latest.arrays(), progress=progress)
        self._saved, self._save_seconds = latest, time.monotonic() - began
        self._next_save = time.monotonic() + max(SAVE_INTERVAL, 100 * self._save_seconds)

    def saves_within(self, seconds: float) -> bool:
        """To judge by the last save."""
        return self._save_seconds < seconds

    def loaded_model(self, progress: Progress = silent) -> Model | None:
        """The latest model, read from the file if need be, and trained again if it proves damaged."""
        latest = self._workspace.contents.round
        try:
            model = latest.model if latest else None
        except _UNUSABLE:
            self._discard()
            self.train(progress)
            return self.loaded_model(progress)
        self.model_in_memory = True
        return model

    def _discard(self) -> None:
        with self._workspace.lock:
            self._workspace.contents = replace(self._workspace.contents, round=None)
            self._next_save = 0.0
        self._workspace.announce(Change(frozenset({"model"})))

    def current_model(self, progress: Progress = silent) -> Model:
        if self.has_something_to_learn:
            self.train(progress)
            if (model := self.loaded_model(progress)) is not None:
                return model
        raise TagwrightError("There is no model yet. Tag some words, or import a tagged file, first.")

    def warm_up(self, progress: Progress = silent) -> None:
        engine.warm_up(self._stoppable(progress), self._workspace.contents.settings)
        self.loaded_model(progress)

    def queries(self, how_many: int, wait: bool) -> list[Query]:
        latest, settings = self._workspace.contents.round, self._workspace.contents.settings
        if wait and (latest is None or latest.method != method_of(replace(latest.snapshot, settings=settings))):
            self.train()
        found = self._queued(how_many, wait)
        if wait and how_many > 0 and not found and not self.is_current:
            self.train()  # there may be text that the queue has not seen
            found = self._queued(how_many, wait)
        return found

    def _queued(self, how_many: int, refill: bool) -> list[Query]:
        contents = self._workspace.contents
        if contents.round is None or how_many <= 0:
            return []
        try:
            picks = contents.round.queries(how_many, contents.given, contents.skipped, refill)
        except _UNUSABLE:
            self._discard()
            return []
        return [Query(sentence_at(contents, int(pick.row)), tuple(map(int, pick.ask))) for pick in picks]

    def _stoppable(self, progress: Progress) -> Progress:
        def report(stage: str, done: float) -> None:
            if self._stopping:
                raise Cancelled
            progress(stage, done)

        return report

    def stop(self) -> None:
        """Training in another thread raises `Cancelled` when it next reports progress."""
        self._stopping = True
