"""Reading figures off the window's thread."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal

from tagwright_gui.jobs import Job
from tagwright_gui.session import Session


class Reader(QObject):
    """One reading at a time. A request during a reading drops its result, which would be out of date."""

    read = Signal(object)

    def __init__(self, session: Session, work: Callable[[], Any], parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._work = session, work
        self._job: Job | None = None
        self._again = False

    @property
    def busy(self) -> bool:
        return self._job is not None

    def request(self) -> None:
        self._again = self.busy
        if self._job is None:
            work = self._work
            self._job = self._session.run("", lambda progress: work(), failed=self._fail, quiet=True)
            self._job.succeeded.connect(self._deliver)
            self._job.ended.connect(self._end)

    def _deliver(self, result: object) -> None:
        if not self._again:
            self.read.emit(result)

    def _fail(self, error: BaseException) -> None:
        if not self._again:  # else the project changed beneath it
            self._session.report(error)

    def _end(self) -> None:
        job, self._job = self._job, None
        if self._again and job and not job.cancelled and not self._session.signalsBlocked():
            self.request()
