"""Grading in the background, and the threshold on grades that Progress and the export dialog share."""

from dataclasses import replace

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QSlider, QSpinBox, QWidget

from tagwright import Filter
from tagwright.quality.figures import Grades
from tagwright.settings import RANGES
from tagwright_gui.jobs import Job
from tagwright_gui.listing.latest import Latest
from tagwright_gui.progress import wording
from tagwright_gui.session import Session
from tagwright_gui.waiting import ProgressBar
from tagwright_gui.widgets import Dialog, button, column, label, number, row, show_dialog


class Grader(QObject):
    """One for a session, so that every view knows when grading is under way."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.job: Job | None = None
        self.export_wanted = False  # the next export dialog opens with the threshold on

    @classmethod
    def of(cls, session: Session) -> "Grader":
        return session.findChild(cls) or cls(session)

    def start(self) -> None:
        if self.job is None:
            self.job = self._session.run(self.tr("Grading"), self._session.project.grade)
            self.job.succeeded.connect(self._succeed)
            self.job.progressed.connect(self.changed)
            self.job.ended.connect(self._end)
            self.changed.emit()

    def _succeed(self) -> None:
        self._session.tell(self.tr("Every sentence has a quality grade."))

    def _end(self) -> None:
        self.job = None
        self.changed.emit()


def grade(session: Session) -> None:
    Grader.of(session).start()


class GradeOptions(Dialog):
    def __init__(self, session: Session) -> None:
        super().__init__(session.window, self.tr("How grades are made"), self.tr("Grade"))
        self._session, settings = session, session.project.settings
        self.copies, self.sample = QSpinBox(), QSpinBox(suffix="%")
        self.copies.setRange(*map(int, RANGES["grade_copies"]))
        self.sample.setRange(*(round(100 * share) for share in RANGES["grade_sample"]))
        self.copies.setValue(settings.grade_copies)
        self.sample.setValue(round(100 * settings.grade_sample))
        about = self.tr(
            "Copies of the model each learn from a part of your tagged sentences. A sentence’s grade is how far they "
            "agree on it. With smaller parts, fewer sentences get a high grade, and those are more often right."
        )
        form = QFormLayout()
        form.addRow(self.tr("&Copies"), self.copies)
        form.addRow(self.tr("&Each learns from"), self.sample)
        self.body.addWidget(label(about, "muted", wrap=True))
        self.body.addLayout(form)
        self.setMinimumWidth(440)
        self.copies.setFocus()

    def submit(self) -> None:
        chosen = {"grade_copies": self.copies.value(), "grade_sample": self.sample.value() / 100}
        if self._session.attempt(lambda: self._session.project.configure(**chosen)):
            grade(self._session)
            self.accept()


class GradeBar(QWidget):
    """Whether the grades are current, and the button that makes them."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._grader, self._graded = Grader.of(session), False
        self.state, self._bar = label(role="muted", wrap=True), ProgressBar()
        self._bar.setFixedWidth(120)
        self.button = button("", self._press)
        self.options = button(self.tr("Options…"), lambda: show_dialog(GradeOptions(session)))
        self.setLayout(layout := row(self.state, self._bar, self.button, self.options))
        layout.setStretch(0, 1)
        self._grader.changed.connect(self._follow)
        self._follow()

    def show_grades(self, grades: Grades | None) -> None:
        self._graded = grades is not None
        if grades is None:
            self.state.setText(self.tr("Not graded yet."))
        elif grades.stale:
            self.state.setText(self.tr("Out of date: tags or text have changed."))
        else:
            self.state.setText(self.tr("Up to date. The mean grade is {:.1f}.").format(grades.mean))
        self._follow()

    def _follow(self) -> None:
        job = self._grader.job
        self._bar.setVisible(job is not None)
        self._bar.show_share(job.share if job else 0)
        self.options.setEnabled(job is None)
        verb = self.tr("&Grade again") if self._graded else self.tr("&Grade the corpus")
        self.button.setText(self.tr("Cancel") if job else verb)

    def _press(self) -> None:
        if self._grader.job:
            self._grader.job.cancel()
        else:
            self._grader.start()


class Threshold(QWidget):
    """A slider for the lowest grade to keep, with what that keeps."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._grades: Grades | None = None
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(100)
        self.slider.setPageStep(5)
        self.slider.setAccessibleName(self.tr("Lowest grade to keep"))
        self.slider.setValue(session.recall("min grade", 95))
        self.kept, self.expected = label(), label(role="muted")
        self.setLayout(column(self.slider, self.kept, self.expected, spacing=3))
        self.slider.valueChanged.connect(self._move)

    def show_grades(self, grades: Grades | None) -> None:
        self._grades = grades
        self._describe()

    def _move(self, threshold: int) -> None:
        self._session.remember("min grade", threshold)
        self._describe()

    def _describe(self) -> None:
        if self._grades is None:
            return
        project, threshold = self._session.project, self.slider.value()
        sentences, words, expected = self._grades.kept[threshold]
        kept = self.tr("Grade {} or more keeps {:.0%} of the text: {} sentences, {} words.")
        self.kept.setText(
            kept.format(threshold, words / max(project.text.word_count, 1), number(sentences), number(words))
        )
        measure = wording.measure(project.tagset)
        if expected is not None:
            self.expected.setText(
                self.tr("Expected {}: {:.1f}%, by the model’s own estimate.").format(measure, expected)
            )
        else:
            self.expected.setText(self.tr("There are too few tags to estimate its {}.").format(measure) * bool(words))


class GradeLimit(QWidget):
    """The export dialog's part."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        grader = Grader.of(session)
        self.wanted, self.threshold = (
            QCheckBox(self.tr("Only sentences with a good quality &grade")),
            Threshold(session),
        )
        self.wanted.setChecked(grader.export_wanted)
        self.wanted.setEnabled(grader.export_wanted)
        self.threshold.setVisible(grader.export_wanted)
        grader.export_wanted = False
        self.wanted.toggled.connect(self.threshold.setVisible)
        self.setLayout(column(self.wanted, self.threshold))
        Latest(self, session, self._show_grades).start(lambda progress: session.project.quality.grades())

    def _show_grades(self, grades: Grades | None) -> None:
        self.wanted.setEnabled(grades is not None)
        self.threshold.show_grades(grades)
        if grades is None or grades.stale:
            note = self.tr("the grades are out of date") if grades else self.tr("grade the corpus in Progress first")
            self.wanted.setText(f"{self.wanted.text()} ({note})")

    def limit(self, only: Filter) -> Filter:
        return replace(only, min_grade=self.threshold.slider.value()) if self.wanted.isChecked() else only
