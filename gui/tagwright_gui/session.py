"""One open project, as the views share it."""

import gc
import hashlib
import os
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from tagwright import Change, Project, Query, Sentence, TagwrightError, formats
from tagwright.progress import Progress
from tagwright_gui.jobs import Job
from tagwright_gui.preferences import Preferences
from tagwright_gui.sentence.marked import Marked
from tagwright_gui.sentence.painter import SentenceStyle
from tagwright_gui.trainer import Trainer
from tagwright_gui.waiting import wait_for

Work = Callable[[Progress], Any]
Handler = Callable[[Any], object]


@dataclass(frozen=True)
class Errand:
    """Questions that Annotate asks before it goes back to its own queue."""

    title: str
    queries: Sequence[Query]
    blind: bool = False  # for an audit: nothing of the model shows, and the answers are marked as audit answers
    done: Callable[[], object] | None = None  # called once all are answered


class Session(QObject):
    """All signals arrive on the window's thread."""

    changed = Signal(object)  # a Change, whoever made it
    changed_first = Signal(object)  # the same, for editors, so that they are up to date when views look at them
    restyled = Signal()  # fonts, colours or the tagset: lay out again
    undone = Signal(object, object)  # the Change, and the Answer that it took back or None
    redone = Signal(object)

    # What views ask of the window.
    failed = Signal(object)
    told = Signal(str)
    warned = Signal(str)
    job_started = Signal(object)
    command_wanted = Signal(str)
    view_wanted = Signal(str)
    sentence_wanted = Signal(int, int)
    errand_wanted = Signal(object)

    _announced = Signal(object)

    def __init__(self, project: Project, preferences: Preferences, window: QWidget, is_new: bool = False) -> None:
        super().__init__(window)
        self.project, self.preferences, self.window = project, preferences, window
        self.is_new = is_new  # made a moment ago, in this window
        self.trainer = Trainer(project, self)
        self.trainer.failed.connect(self.failed)
        self._jobs: set[Job] = set()
        self._styles: dict[float, SentenceStyle] = {}
        self._small_steps: set[str] = set()
        self._place = "places/" + hashlib.sha256(os.fsencode(project.path)).hexdigest()[:16]
        self._announced.connect(self._pass_on)
        self._unsubscribe = project.subscribe(self._announce)
        preferences.changed.connect(self._restyle)
        self.trainer.request()
        gc.freeze()  # a full collection stops every thread, and would walk the whole corpus

    def close(self) -> None:
        self._unsubscribe()
        self.blockSignals(True)
        self.trainer.pause()
        for job in (*self._jobs, self.trainer.job):
            if job:
                job.abandon()
        gc.unfreeze()
        self.project.close(quick=True)

    def _announce(self, change: Change) -> None:
        """In the thread that made the change."""
        if "text" in change.kinds and self.project.text.sentence_count:
            # The first decoding of a new text works through all of it. Let that not fall to the window's thread.
            with suppress(Exception):  # the views must hear of the change, and will report what fails again
                self.project.decode(int(self.project.text.ids[0]))
        self._announced.emit(change)

    def _pass_on(self, change: Change) -> None:
        if len(change.sentences) == 1 and change.kinds <= {"labels", "flags"}:
            self._small_steps.add(change.name)
        if "tagset" in change.kinds:
            self._restyle()
        self.changed_first.emit(change)
        self.changed.emit(change)
        self.trainer.request()

    # Doing things

    def attempt(self, action: Callable[[], object]) -> bool:
        """Make a quick change here and now. If it is refused or cannot be saved, say why and return False."""
        try:
            action()
        except (TagwrightError, OSError) as error:
            self.report(error)
            return False
        return True

    def run(
        self, title: str, work: Work, done: Handler | None = None, failed: Handler | None = None, quiet: bool = False
    ) -> Job:
        """Work in the background while the user goes on. Unless `quiet`, the status bar shows it, with Cancel."""
        job = self._job(title, work, done, failed)
        job.start()
        if not quiet:
            self.job_started.emit(job)
        return job

    def perform(self, title: str, work: Work, done: Handler | None = None, failed: Handler | None = None) -> None:
        """A change that may be long. It holds the project's lock, so the user waits, with progress and Cancel."""
        wait_for(QApplication.activeModalWidget() or self.window, self._job(title, work, done, failed))

    def _job(self, title: str, work: Work, done: Handler | None, failed: Handler | None) -> Job:
        job = Job(title, work)
        if done:
            job.succeeded.connect(lambda result: done(result))
        job.failed.connect(lambda error: (failed or self.report)(error))
        self._jobs = {other for other in self._jobs if other.running} | {job}
        return job

    def undo(self) -> None:
        latest = self.project.answers(1)

        def announce(change: Change) -> None:
            self.tell(self.tr("Undone: {}").format(change.name))
            self.undone.emit(change, latest[0] if latest and latest != self.project.answers(1) else None)

        self._step(self.project.undo_name, self.project.undo, announce)

    def redo(self) -> None:
        def announce(change: Change) -> None:
            self.tell(self.tr("Redone: {}").format(change.name))
            self.redone.emit(change)

        self._step(self.project.redo_name, self.project.redo, announce)

    def _step(self, name: str | None, swap: Callable[[], Any], announce: Handler) -> None:
        if name in self._small_steps:
            self.attempt(lambda: announce(swap()))
        elif name is not None:
            self.perform(name, lambda progress: swap(), announce)

    # Speaking to the user

    def report(self, error: BaseException) -> None:
        self.failed.emit(error)

    def tell(self, text: str) -> None:
        """A passing word in the status bar."""
        self.told.emit(text)

    def warn(self, text: str) -> None:
        """A notice above the views, which stays until it is dismissed."""
        self.warned.emit(text)

    # Moving about

    def command(self, name: str) -> None:
        """Run one of the File menu's commands, such as "import" or "export"."""
        self.command_wanted.emit(name)

    def show_view(self, name: str) -> None:
        self.view_wanted.emit(name)

    def go_to(self, sentence: int, position: int = 0) -> None:
        """Show a word in its document."""
        self.sentence_wanted.emit(int(sentence), int(position))

    def ask(self, errand: Errand) -> None:
        self.errand_wanted.emit(errand)

    def remember(self, key: str, value: int | str) -> None:
        """The user's place in this project. It is kept on this computer, not in the project's file."""
        self.preferences.settings.setValue(f"{self._place}/{key}", value)

    def recall(self, key: str, usual: int | str) -> Any:
        return self.preferences.settings.value(f"{self._place}/{key}", usual, type(usual))

    # Drawing sentences

    def style(self, scale: float = 1.0) -> SentenceStyle:
        if scale not in self._styles:
            self._styles[scale] = SentenceStyle(self.preferences, self.project.tagset, scale)
        return self._styles[scale]

    def _restyle(self) -> None:
        self._styles.clear()
        self.restyled.emit()

    def marked(self, sentence: Sentence, asked: Collection[int] = (), glossed: bool = True) -> Marked:
        """With the glosses, lemmas and translations that the user has chosen to see, if `glossed`."""
        flags = {flag.position: flag.note for flag in sentence.flags}
        marked = Marked(
            sentence.words, list(sentence.tags), list(sentence.sources), list(sentence.confidence), asked, flags
        )
        if glossed:
            beside = formats.display(self.project.record(sentence.id))
            marked.glosses = [
                line
                for name, line in beside.lines.items()
                if self.preferences["lemmas" if name == "lemma" else "glosses"]
            ]
            if self.preferences["translations"]:
                said_by_word = "translit" if "transliteration" in beside.lines else None
                marked.translations = [text for name, text in beside.translations.items() if name != said_by_word]
        return marked
