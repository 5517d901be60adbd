import pytest

from tagwright_gui import file_dialogs
from tagwright_gui.exporting.dialog import ExportDialog
from tagwright_gui.progress.audit import AuditDialog
from tagwright_gui.progress.goal import GoalDialog, StopNotice
from tagwright_gui.progress.grading import GradeOptions, Grader
from toy_language import toy_corpus
from window_driver import click, dialog, press, settle, type_text

GOLD = toy_corpus(120)[1]
LONG = 300_000  # the first time includes compiling


@pytest.fixture
def trained(make_project):
    project = make_project(labelled=20)
    project.configure(grade_copies=4)
    project.train()
    return project


@pytest.fixture
def progress(qtbot, window):
    """progress() waits until the view has its figures."""

    def read():
        view = window.view("progress")
        qtbot.waitUntil(lambda: not view.reader.busy, timeout=LONG)
        return view

    return read


def test_with_few_tags_no_figure_is_shown(show, make_project, progress):
    project = make_project(labelled=2)
    show(project, "progress")
    view = progress()
    assert "%" not in view.expected.text() + view.measured.text()
    assert f"{100 - project.counts().human} more words" in view.expected_detail.text()
    assert "8 more sentences" in view.histogram.note
    assert not view.grab().isNull()


def test_an_audit_is_sized_answered_blind_left_and_finished(qtbot, window, show, trained, progress):
    session = show(trained, "progress")
    click(progress().audit_button)
    sizing = dialog(qtbot, AuditDialog)
    margin = sizing.margin.value()
    type_text("20")
    assert sizing.margin.value() > margin
    press("Return")
    settle(qtbot, window)
    editor = window.view("annotate").editor

    def answer():
        assert editor.blind
        assert "model" not in editor.draft.marked.sources
        assert all(choice.probability is None for choice in editor.choices())
        for at in editor.draft.ask:
            type_text(GOLD[editor.sentence.row][at] + " ")
        press("Return")

    answer()
    window.view("annotate").return_to_queue()
    session.show_view("progress")
    assert "of 20 words checked" in progress().measured_detail.text()
    click(progress().audit_button)
    settle(qtbot, window)
    while trained.estimate() is None:
        answer()
    view = progress()
    assert view.isVisible()
    assert view.measured.text() == f"{trained.estimate().accuracy:.1f}% accuracy"
    assert [interval for _, interval in view.curve.marks] == [trained.estimate().headline]


def test_a_wanted_margin_gives_the_number_of_words(qtbot, show, trained, progress):
    show(trained, "progress")
    click(progress().audit_button)
    sizing = dialog(qtbot, AuditDialog)
    sizing.margin.setValue(4.0)
    assert sizing.words.value() == pytest.approx(trained.quality.audit.plan().words(4.0), rel=0.1)
    press("Escape")


def test_the_slider_sets_the_threshold_of_the_export(qtbot, window, show, trained, progress, tmp_path):
    session = show(trained, "progress")
    click(progress().grade_bar.options)
    dialog(qtbot, GradeOptions)
    press("Up", "Return")
    qtbot.waitUntil(lambda: Grader.of(session).job is None, timeout=LONG)
    settle(qtbot, window)
    view = progress()
    assert view.figures.grades.copies == 5
    view.threshold.slider.setFocus()
    press("End", "Left")
    kept = sum(sentence.grade >= 99 for sentence in trained.sentences())
    assert f"{kept} sentences" in view.threshold.kept.text()
    click(view.export_button)
    dialog(qtbot, ExportDialog)
    type_text("kept.tsv")
    press("Return")
    settle(qtbot, window)
    assert len((tmp_path / "kept.tsv").read_text().strip().split("\n\n")) == kept < 120


def test_grading_can_be_cancelled(qtbot, show, trained, progress):
    trained.configure(grade_copies=100)
    session = show(trained, "progress")
    button = progress().grade_bar.button
    click(button)
    assert button.text() == "Cancel"
    click(button)
    qtbot.waitUntil(lambda: Grader.of(session).job is None, timeout=LONG)
    assert trained.sentence(1).grade is None


def test_a_spent_budget_is_told_while_annotating(qtbot, window, show, trained, progress):
    session = show(trained, "progress")
    session.findChild(StopNotice).timer.setInterval(0)
    click(progress().goal_button)
    wanted, _ = dialog(qtbot, GoalDialog).fields["budget_words"]
    wanted.setFocus()
    press("Space", "Tab")
    type_text("1")
    press("Return")
    settle(qtbot, window)
    assert trained.settings.budget_words == 1
    assert progress().verdict.text() == "No reason to stop yet"
    session.show_view("annotate")
    press("Return")
    qtbot.waitUntil(lambda: "budget of 1" in window.banner.message.text())


def test_a_confusion_clicks_through_to_its_sentences(qtbot, window, show, trained, progress):
    for key in (30, 40):
        trained.label(key, {len(GOLD[key - 1]) - 1: "V"})
    show(trained, "progress")
    confusions = progress().confusions
    click(confusions.viewport(), confusions.visualItemRect(confusions.item(0)).center())
    review = window.view("review")
    qtbot.waitUntil(lambda: [item.sentence for item in review.table.rows.items] == [30, 40], timeout=LONG)
    assert review.table.isVisible()
    assert review.editor.sentence.id == 30


def test_the_report_is_saved(qtbot, window, show, trained, progress, tmp_path, monkeypatch):
    monkeypatch.setattr(file_dialogs, "ask_target", lambda parent, title, suggestion, kinds: suggestion)
    show(trained, "progress")
    click(progress().report_button)
    settle(qtbot, window)
    assert f"{progress().figures.expected:.1f}%" in (tmp_path / "project 1 report.html").read_text(encoding="utf-8")
