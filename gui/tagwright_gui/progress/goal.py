"""A budget or a target, and the notice that says when to stop."""

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QFormLayout

from tagwright import Change
from tagwright.selection.stopping import Advice
from tagwright_gui.progress.reading import Reader
from tagwright_gui.session import Session
from tagwright_gui.widgets import Dialog, label, show_dialog


class GoalDialog(Dialog):
    def __init__(self, session: Session) -> None:
        super().__init__(session.window, self.tr("Budget and target"), self.tr("Set"))
        self._session, self.fields, form = session, {}, QFormLayout()
        target = self.tr("&Target span F1") if session.project.tagset.spans else self.tr("&Target accuracy")
        for name, title, suffix, decimals, most, usual in (
            ("target_accuracy", target, "%", 1, 100, 95),
            ("budget_hours", self.tr("Budget of &hours"), "", 1, 100_000, 8),
            ("budget_words", self.tr("Budget of &words"), "", 0, 100_000_000, 5000),
        ):
            value = getattr(session.project.settings, name)
            wanted = QCheckBox(title)
            wanted.setChecked(bool(value))
            box = QDoubleSpinBox(suffix=suffix, decimals=decimals, minimum=10**-decimals, maximum=most)
            box.setAccessibleName(title.replace("&", ""))
            box.setValue(value or usual)
            box.setEnabled(bool(value))
            wanted.toggled.connect(box.setEnabled)
            form.addRow(wanted, box)
            self.fields[name] = wanted, box
        self.body.addWidget(label(self.tr("Tagwright tells you when one is reached. You can always go on."), "muted"))
        self.body.addLayout(form)

    def submit(self) -> None:
        chosen = {name: box.value() * wanted.isChecked() for name, (wanted, box) in self.fields.items()}
        chosen["budget_words"] = int(chosen["budget_words"])
        if self._session.attempt(lambda: self._session.project.configure(**chosen)):
            self.accept()


def set_goal(session: Session) -> None:
    show_dialog(GoalDialog(session))


class StopNotice(QObject):
    """Tells each reason to stop once, in whatever view the user is."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._reader = Reader(session, lambda: session.project.quality.figures().advice, self)
        self._reader.read.connect(self._tell)
        self.timer = QTimer(self, singleShot=True, interval=15_000)  # not after every answer
        self.timer.timeout.connect(self._look)
        session.changed.connect(self._follow)

    def _follow(self, change: Change) -> None:
        if "labels" in change.kinds and not self.timer.isActive():
            self.timer.start()

    def _look(self) -> None:
        if not self._session.signalsBlocked():
            self._reader.request()

    def _tell(self, advice: list[Advice]) -> None:
        session, settings = self._session, self._session.project.settings
        goals = {
            "target": settings.target_accuracy,
            "budget-hours": settings.budget_hours,
            "budget-words": settings.budget_words,
        }
        for rule, stop, text in advice:
            key, goal = f"told to stop/{rule}", f"at {goals.get(rule)}"
            if stop and rule != "finished" and session.recall(key, "") != goal:
                session.remember(key, goal)
                session.warn(self.tr("This may be a good time to stop. {} See Progress.").format(text))
                return
