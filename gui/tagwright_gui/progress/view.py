"""How good the corpus is, and whether to go on. What was measured is kept apart from what the model expects."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLayout, QScrollArea, QStackedWidget, QWidget

from tagwright.quality.figures import Figures
from tagwright.workspace.assessment.auditing import AuditState
from tagwright_gui.progress.audit import audit
from tagwright_gui.progress.goal import set_goal
from tagwright_gui.progress.grading import GradeBar, Grader, Threshold
from tagwright_gui.progress.plots import Plot
from tagwright_gui.progress.reading import Reader
from tagwright_gui.progress.report import save_report
from tagwright_gui.progress.tables import Bar, BarList
from tagwright_gui.session import Session
from tagwright_gui.view import View
from tagwright_gui.widgets import STRETCH, EmptyState, button, column, confirm, label, number, panel, row


def _card(*items: QWidget | QLayout | None) -> QFrame:
    card = QFrame()
    card.setProperty("role", "card")
    card.setLayout(column(*items, margin=11, spacing=4))
    return card


class ProgressView(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.figures: Figures | None = None
        grid = QGridLayout()
        grid.setContentsMargins(10, 10, 10, 10)
        grid.setSpacing(10)
        for at, card in enumerate([*self._summary_cards(), *self._plot_cards()]):
            grid.addWidget(card, at // 3, at % 3)
            grid.setColumnStretch(at % 3, 1)
        grid.addWidget(self._grades_card(), 2, 0, 1, 2)
        self.tag_counts = BarList(self.tr("Tag counts"))
        counts_title = label(self.tr("Tag counts: given in blue, automatic in amber"), "heading", wrap=True)
        grid.addWidget(_card(counts_title, self.tag_counts), 2, 2)
        grid.setRowStretch(1, 1)
        grid.setRowStretch(2, 1)
        self._page = QScrollArea(widgetResizable=True)
        self._page.setWidget(panel(grid))
        self.empty, self._stack = EmptyState(), QStackedWidget()
        self._stack.addWidget(self.empty)
        self._stack.addWidget(self._page)
        self.setLayout(column(self._stack))
        quality = session.project.quality
        self.reader = Reader(session, lambda: (quality.figures(), quality.audit.state()), self)
        self.reader.read.connect(self._show)
        self.reader.request()

    def _summary_cards(self) -> list[QFrame]:
        session = self.session
        self.measured, self.measured_detail = label(role="title"), label(role="muted", wrap=True)
        self.audit_button = button("", lambda: audit(session))
        self.abandon_button = button(self.tr("Abandon…"), self._abandon)
        self.expected, self.expected_detail = label(role="title"), label(role="muted", wrap=True)
        self.verdict, self.advice = label(role="title"), label(role="muted", wrap=True)
        self.goal_button = button(self.tr("&Budget and target…"), lambda: set_goal(session))
        self.report_button = button(self.tr("Save a &report…"), lambda: save_report(session))
        cards = (
            (
                self.tr("Measured by an audit"),
                self.measured,
                self.measured_detail,
                self.audit_button,
                self.abandon_button,
            ),
            (self.tr("The model’s own estimate"), self.expected, self.expected_detail, self.report_button),
            (self.tr("When to stop"), self.verdict, self.advice, self.goal_button),
        )
        return [
            _card(row(label(title, "heading"), STRETCH, *buttons, spacing=4), headline, detail, STRETCH)
            for title, headline, detail, *buttons in cards
        ]

    def _plot_cards(self) -> list[QFrame]:
        self.curve, self._curve_title = Plot(self.tr("Learning curve")), label(role="heading", wrap=True)
        self.corrections = Plot(title := self.tr("Corrections for each hundred words asked"), measured=True)
        self.confusions = BarList(self.tr("Commonest confusions"))
        self.confusions.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.confusions.clicked.connect(self._open_confusion)
        self.confusions.activated.connect(self._open_confusion)
        self._no_confusions = label(self.tr("They show once you have corrected the model."), "muted", wrap=True)
        confused = label(self.tr("Confusions: its guess → your tag. Click to see them"), "heading", wrap=True)
        return [
            _card(self._curve_title, self.curve),
            _card(label(title, "heading", wrap=True), self.corrections),
            _card(confused, self._no_confusions, self.confusions),
        ]

    def _grades_card(self) -> QFrame:
        self.histogram, self.grade_bar = Plot(self.tr("Sentences by grade")), GradeBar(self.session)
        self.threshold = Threshold(self.session)
        self.threshold.slider.valueChanged.connect(self._mark_threshold)
        self.export_button = button(self.tr("Ex&port these…"), self._export)
        self._keeping = panel(column(STRETCH, self.threshold, row(self.export_button, STRETCH), STRETCH))
        heading = row(label(self.tr("Quality grades"), "heading"), self.grade_bar, spacing=14)
        heading.setStretch(1, 1)
        return _card(heading, row(self.histogram, self._keeping, spacing=16))

    def refresh(self, kinds: frozenset[str]) -> None:
        self.reader.request()

    def take_focus(self) -> None:
        self._page.setFocus()

    def _show(self, found: tuple[Figures, AuditState | None]) -> None:
        figures = self.figures = found[0]
        if not figures.counts["words"]:
            advice = self.tr("Once you have text and have tagged some of it, this view says how good the rest is.")
            self.empty.say(
                self.tr("There is no text yet"), advice, self.tr("Import text…"), lambda: self.session.command("import")
            )
            self._stack.setCurrentWidget(self.empty)
            return
        measure = self.tr("span F1") if figures.tagset.spans else self.tr("accuracy")
        self._show_audit(figures, found[1], measure)
        self._show_expected(figures, measure)
        self._show_plots(figures, measure)
        stops = [advice.text for advice in figures.advice if advice.stop]
        self.verdict.setText(self.tr("You could stop now") if stops else self.tr("No reason to stop yet"))
        self.advice.setText(" ".join(stops or [advice.text for advice in figures.advice]))
        self.grade_bar.show_grades(figures.grades)
        self.threshold.show_grades(figures.grades)
        self.threshold.slider.setValue(self.session.recall("min grade", self.threshold.slider.value()))
        self._keeping.setVisible(figures.grades is not None)
        self._mark_threshold()
        self._stack.setCurrentWidget(self._page)

    def _show_audit(self, figures: Figures, state: AuditState | None, measure: str) -> None:
        said = []
        if state and state.spoilt:
            said.append(self.tr("The unfinished audit is void: too much of its text, or one of its tags, has changed."))
        elif state:
            said.append(
                self.tr("Under way: {} of {} words checked.").format(number(state.answered), number(state.words))
            )
        if figures.audits:
            last = figures.audits[-1]
            value, low, high = last.headline
            self.measured.setText(f"{value:.1f}% {measure if last.f1 is not None else self.tr('accuracy')}")
            said.append(self.tr("95% interval: {:.1f} to {:.1f}.").format(low, high))
            for name, title in (("precision", self.tr("Precision")), ("recall", self.tr("Recall"))):
                if found := last.interval(name):
                    said.append(self.tr("{} {:.1f} ({:.1f} to {:.1f}).").format(title, *found))
            basis = self.tr("From {} words, for the whole corpus as it stood on {}.")
            said += [basis.format(number(last.words), last.drawn[:10]), last.caveat]
        else:
            self.measured.setText(self.tr("Not measured yet"))
            if figures.counts["automatic"]:
                said.append(
                    self.tr("Check a random sample of the automatic tags to get a figure that you can publish.")
                )
            else:
                said.append(self.tr("An audit checks automatic tags, and there are none."))
        self.measured_detail.setText(" ".join(said))
        under_way = bool(state and not state.spoilt)
        self.audit_button.setText(self.tr("Go &on") if under_way else self.tr("Start an &audit…"))
        self.audit_button.setEnabled(under_way or bool(figures.counts["automatic"]))
        self.abandon_button.setVisible(under_way)

    def _show_expected(self, figures: Figures, measure: str) -> None:
        effort = figures.effort
        if figures.expected is None:
            self.expected.setText(self.tr("No estimate yet"))
            said = [figures.missing["expected"]]
        else:
            self.expected.setText(f"{figures.expected:.1f}% {measure}")
            said = [self.tr("From its confidence: a guide, not a figure to publish.")]
            if figures.next_hour is None:
                said.append(self.tr("The next hour’s gain: {}").format(figures.missing["next_hour"]))
            elif figures.next_hour < 0.05:
                said.append(self.tr("The next hour should add less than 0.1 points."))
            else:
                said.append(self.tr("The next hour should add about {:.1f} points.").format(figures.next_hour))
        if effort.words:
            spent = self.tr("So far: {} words in {:.1f} hours").format(number(effort.words), effort.hours)
            said.append(
                spent + (self.tr(" ({:.1f} modelled).").format(effort.modelled_hours) if effort.modelled_hours else ".")
            )
        self.expected_detail.setText(" ".join(said))

    def _show_plots(self, figures: Figures, measure: str) -> None:
        title = self.tr("Expected {}, %, and audits in blue") if figures.audits else self.tr("Expected {}, %")
        self._curve_title.setText(title.format(measure))
        self.curve.note = figures.missing.get("expected", self.tr("The curve begins with your next answers."))
        hours = self.tr("hours, modelled where not timed") if figures.effort.modelled_hours else self.tr("hours")
        points = [(point.hours, point.expected) for point in figures.curve]
        if points and figures.expected is not None:
            points.append((figures.effort.hours, figures.expected))
        self.curve.show_line(points, hours, [(each.hours, each.headline) for each in figures.audits])
        self.corrections.note = figures.missing.get("corrections", "")
        self.corrections.show_line(figures.corrections, self.tr("words asked"))
        about = self.tr("A grade from 0 to 100 says how far a sentence’s tags can be trusted.")
        self.histogram.note = f"{about}\n{figures.missing.get('grades', '')}"
        self.histogram.show_bars(figures.grades.histogram if figures.grades else (), self.tr("sentences, by grade"))
        self._no_confusions.setVisible(not figures.confusions)
        self.confusions.show_bars([Bar(self._confusion(*each[:2]), len(each.words)) for each in figures.confusions])
        self.tag_counts.show_bars([Bar(*count) for count in figures.tag_counts])

    def _confusion(self, shown: str, given: str) -> str:
        if self.session.project.tagset.spans:
            if shown == given:
                return self.tr("{}, other edges").format(given)
            shown, given = (self.tr("nothing") if name == "O" else name for name in (shown, given))
        return f"\u200e{shown}\u200e → {given}"  # the marks keep tags in a right-to-left script in this order

    def _mark_threshold(self) -> None:
        self.histogram.threshold = self.threshold.slider.value()
        self.histogram.update()

    def _open_confusion(self, index: QModelIndex) -> None:
        if self.figures:
            confusion = self.figures.confusions[index.row()]
            self.session.show_view("review")
            review = self.session.window.view("review")  # type: ignore[attr-defined]
            review.show_confusion(self._confusion(*confusion[:2]), confusion.words)

    def _export(self) -> None:
        Grader.of(self.session).export_wanted = True
        self.session.command("export")

    def _abandon(self) -> None:
        detail = self.tr("Its answers stay, as tags, but they will give no figure.")
        drop = self.session.project.quality.audit.abandon
        confirm(
            self,
            self.tr("Abandon this audit?"),
            detail,
            self.tr("Abandon"),
            lambda: self.session.perform(self.tr("Abandoning the audit"), lambda progress: drop()),
        )
