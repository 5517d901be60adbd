import threading

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction

from tagwright.engine import STRATEGIES, TAGGERS
from tagwright.settings import Settings
from tagwright.simulation.curves import COLOURS
from tagwright_gui import file_dialogs
from tagwright_gui.methods.compare import CompareDialog, TooFewDialog
from tagwright_gui.methods.settings import SettingsDialog
from window_driver import click, dialog, press, settle, type_text, wait_for_model


def open_settings(qtbot):
    press("Ctrl+,")
    return dialog(qtbot, SettingsDialog)


def open_comparison(qtbot, window, kind=CompareDialog):
    next(action for action in window.findChildren(QAction) if "Compare" in action.text()).trigger()
    return dialog(qtbot, kind)


def test_a_method_is_chosen_by_keys_and_a_senseless_pairing_is_refused(qtbot, window, make_project, show):
    project = make_project(labelled=20)
    session, before = show(project), project.snapshot().given
    settings = open_settings(qtbot)
    assert not settings.numbers["temperature"].isVisible()
    press("Tab")
    type_text("comm")
    assert settings.strategy_line.text() == STRATEGIES["committee-sampling"].summary
    assert "only the hmm keeps" in settings.problem.text()
    press("Return")
    assert settings.isVisible() and project.settings == Settings()
    press("Shift+Tab", "End")
    assert settings.model_line.text() == TAGGERS["hmm"].summary and not settings.problem.isVisible()
    press("Tab", "Tab", "Tab", "Tab")
    type_text("20")
    press("Tab")
    type_text("7")
    press("Return")
    settle(qtbot, window)
    assert project.settings == Settings("hmm", "committee-sampling", 7, temperature=20)
    wait_for_model(qtbot, session)
    assert (project.snapshot().given == before).all() and project.next(1)


def test_every_parameter_has_a_field_and_untouched_ones_keep_their_precision(qtbot, window, make_project, show):
    project = make_project()
    project.configure(seconds_per_word=1.234, strategy="qbc")
    show(project)
    settings = open_settings(qtbot)
    assert {name for entry in STRATEGIES.values() for name in entry.parameters} <= settings.numbers.keys()
    press("Tab", "Home", "Return")
    settle(qtbot, window)
    assert project.settings == Settings(seconds_per_word=1.234)


def test_the_fitted_pace_is_shown(qtbot, window, make_project, show):
    project = make_project()
    for sentence in list(project.sentences())[:40]:
        project.label(sentence.id, {0: "D"}, seconds=(12.6 + 3.8 + 5.4) / 2)
    show(project)
    settings = open_settings(qtbot)
    assert "6.3 seconds a sentence, 1.9 a word and 2.7 a correction. These are in use" in settings.pace.text()
    press("Alt+M")
    qtbot.waitUntil(lambda: "not in use" in settings.pace.text())
    press("Escape")
    assert project.settings.fit_costs


def test_with_too_few_sentences_it_says_how_many_are_needed(qtbot, window, make_project, show):
    show(make_project(labelled=12))
    advice = open_comparison(qtbot, window, TooFewDialog).state.advice.text()
    assert "needs 50" in advice and "has 12" in advice
    press("Escape")


def test_a_comparison_is_drawn_saved_and_adopted(qtbot, window, make_project, show, monkeypatch, tmp_path):
    project = make_project(labelled=100)
    project.configure(model="hmm", strategy="longest")
    show(project)
    steps, comparison = project.history(), open_comparison(qtbot, window)
    outcome = comparison.outcome
    press("Return")
    assert comparison.start_button.text() == "Cancel"
    qtbot.waitUntil(lambda: comparison.job is None, timeout=300_000)
    assert [method.strategy for method in outcome.results.methods] == ["roi", "random", "longest"]
    assert all(len(outcome.results.runs(method)) == 3 for method in outcome.results.methods)
    picture = outcome.plot.grab().toImage()
    drawn = {picture.pixelColor(x, y).name() for x in range(0, picture.width(), 9) for y in range(picture.height())}
    assert set(COLOURS[:3]) <= drawn
    press("Alt+T", "Ctrl+A")
    type_text("70")
    assert "±" in outcome.table.topLevelItem(1).text(3)
    monkeypatch.setattr(file_dialogs, "ask_target", lambda *_: tmp_path / "out.csv")
    click(comparison.save_button)
    assert "to reach corpus 70" in (tmp_path / "out-summary.csv").read_text() and (tmp_path / "out.svg").exists()
    click(outcome.table.viewport(), outcome.table.visualItemRect(outcome.table.topLevelItem(1)).center())
    click(comparison.use_button)
    assert project.settings.strategy == "random" and project.history() == steps
    press("Escape")


def test_a_comparison_draws_as_it_goes_and_stops_on_cancel_or_close(qtbot, window, make_project, show):
    project = make_project(labelled=1500, size=1500)
    project.configure(model="memm")
    show(project)
    comparison = open_comparison(qtbot, window)
    comparison.form.strategies.findItems("committee-sampling", Qt.MatchFlag.MatchExactly)[0].setCheckState(
        Qt.CheckState.Checked
    )
    assert "only the hmm keeps" in comparison.status.text()
    comparison.form.batch.setValue(1)
    comparison.form.seeds.setValue(20)
    for key in ("Return", "Escape"):
        click(comparison.start_button)
        qtbot.waitUntil(lambda: any(len(curve.costs) for curve in comparison.outcome.plot.curves), timeout=300_000)
        assert comparison.job.running
        press(key)
        qtbot.waitUntil(lambda: all(t.name != "tagwright-simulation" for t in threading.enumerate()), timeout=120_000)
        if key == "Return":
            qtbot.waitUntil(lambda: "Cancelled" in comparison.status.text())
