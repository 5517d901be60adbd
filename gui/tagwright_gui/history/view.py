"""Every step, newest first, and going back or forward to any of them."""

from bisect import bisect_left

from PySide6.QtCore import QDate, QDateTime, QLocale, QRectF
from PySide6.QtGui import QFont, QPainter

from tagwright import Project
from tagwright.progress import Progress
from tagwright.store.history import Step
from tagwright_gui import theme
from tagwright_gui.listing.parts import Pages, bar, rule, shrinking
from tagwright_gui.listing.table import Action, Align, Column, Table
from tagwright_gui.sentence.marked import runs_right_to_left
from tagwright_gui.session import Session
from tagwright_gui.view import View
from tagwright_gui.widgets import button, column, confirm, counted, label, number, row

NUMBER, TIME, STATE, STEP, SENTENCE = range(5)
_EXCERPT_WORDS = 30


def _steps_done(steps: list[Step]) -> int:
    return bisect_left(steps, True, key=lambda step: step.undone)


class StepTable(Table):
    """A row stands for the project as it was after its step. The last is the project before any."""

    def __init__(self, session: Session) -> None:
        columns = [
            Column("", 6, Align.AlignRight, muted=True),
            Column(self.tr("When"), 18, muted=True),
            Column("", 14, Align.AlignRight, muted=True),
            Column(self.tr("Step")),
            Column(self.tr("Sentence"), corpus=True, muted=True),
        ]
        super().__init__(session, self.tr("Steps"), columns)
        self.steps: list[Step] = []
        self.done = 0

    def read_again(self) -> None:
        before, self.steps = len(self.steps), self.session.project.history()
        self.done = _steps_done(self.steps)
        present = len(self.steps) - self.done
        self.show_rows(len(self.steps) + 1, present if before != len(self.steps) else None)

    def steps_after(self, row: int) -> int:
        """How many steps are done in the state that a row stands for."""
        return len(self.steps) - row

    def sentence(self, row: int) -> int | None:
        step = self.steps[-1 - row] if 0 <= row < len(self.steps) else None
        return step.sentence if step and step.sentence in self.session.project.text.row_of else None

    def text(self, row: int, column: int) -> str:
        if column == STATE:
            ahead = self.steps_after(row) - self.done
            return self.tr("undone") if ahead > 0 else "" if ahead else self.tr("you are here ›")
        if row == len(self.steps):
            return self.tr("The new project") if column == STEP else ""
        step, text = self.steps[-1 - row], self.session.project.text
        if column == SENTENCE:
            at = text.row_of.get(step.sentence or -1)
            return "" if at is None else " ".join(text.words(at)[:_EXCERPT_WORDS])
        if column == TIME:
            time, locale = QDateTime.fromSecsSinceEpoch(int(step.time)), QLocale()
            day = self.tr("Today") if time.date() == QDate.currentDate() else locale.toString(time.date(), "d MMM yyyy")
            return f"{day}, {locale.toString(time.time(), 'HH:mm')}"
        return step.name if column == STEP else number(self.steps_after(row))

    def paint_cell(self, painter: QPainter, box: QRectF, row: int, column: int) -> None:
        ahead, colours, font = self.steps_after(row) - self.done, theme.current(), QFont(self.font())
        if column == STEP or (column == STATE and not ahead):
            font.setBold(not ahead)
            font.setStrikeOut(ahead > 0)
            colour = colours.accent if column == STATE else colours.muted if ahead > 0 else colours.ink
            self.write(painter, box, self.text(row, column), font, colour)
        elif column == SENTENCE:
            text = self.text(row, column)
            turned = runs_right_to_left(text.split(), self.session.preferences["direction"])
            mark, side = ("\u200f", Align.AlignRight) if turned else ("\u200e", Align.AlignLeft)
            self.write(painter, box, mark + text, self.corpus_font, colours.muted, side)
        else:
            super().paint_cell(painter, box, row, column)


def _travel(project: Project, steps: int, stage: str, progress: Progress) -> None:
    """Forward, or back if `steps` is negative. Cancelling stops between two steps."""
    for taken in range(abs(steps)):
        progress(stage, taken / abs(steps))
        if steps < 0:
            project.undo()
        else:
            project.redo()


class HistoryView(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = StepTable(session)
        self.pages = Pages(self.table)
        self.summary = shrinking(label(role="muted"))
        self.show_button = button(self.tr("Show in its &document"), self.show_sentence)
        self.travel_button = button("", self.travel, primary=True)
        top = row(self.summary, self.show_button, self.travel_button)
        top.setStretch(0, 1)
        self.setLayout(column(bar(top), rule(), self.pages, spacing=0))
        self.table.commands = [
            Action(self.tr("Show in its document"), self.show_sentence),
            Action(self.tr("Go back or forward to here"), self.travel, "Ctrl+Enter"),
        ]
        self.table.moved.connect(self._offer)
        self.table.opened.connect(self.show_sentence)
        self.refresh(frozenset())

    def take_focus(self) -> None:
        self.pages.take_focus(self.table)

    def refresh(self, kinds: frozenset[str]) -> None:
        self.table.read_again()
        steps = len(self.table.steps)
        wording = self.tr("{} step. It can be undone."), self.tr("{} steps. All can be undone, even after a restart.")
        self.summary.setText(counted(steps, *wording) if steps else "")
        if steps:
            self.pages.show_content()
        else:
            advice = self.tr("Each answer and each other change is listed here. Begin by importing a text.")
            self.pages.say(
                self.tr("Nothing has been done yet"),
                advice,
                self.tr("Import text…"),
                lambda: self.session.command("import"),
            )

    @property
    def _distance(self) -> int:
        return self.table.steps_after(max(0, self.table.row)) - self.table.done

    def _offer(self) -> None:
        steps = counted(abs(self._distance), self.tr("{} step"), self.tr("{} steps"))
        wording = (
            self.tr("&Go forward to here: redo {}") if self._distance > 0 else self.tr("&Go back to here: undo {}")
        )
        self.travel_button.setText(wording.format(steps) if self._distance else self.tr("&Go back to here"))
        self.travel_button.setEnabled(self._distance != 0)
        self.show_button.setEnabled(self.table.sentence(self.table.row) is not None)

    def show_sentence(self) -> None:
        if (sentence := self.table.sentence(self.table.row)) is not None:
            self.session.go_to(sentence)

    def travel(self) -> None:
        session, steps = self.session, self._distance
        title = self.tr("Undoing") if steps < 0 else self.tr("Redoing")
        self.table.setFocus()

        def go() -> None:
            session.perform(title, lambda progress: _travel(session.project, steps, title, progress))

        if steps < -1:
            question = self.tr("Undo {} steps?").format(number(-steps))
            detail = self.tr("They can be redone until you make another change. After that they are gone.")
            confirm(session.window, question, detail, self.tr("Undo"), go)
        elif steps:
            go()
