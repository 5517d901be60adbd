"""Drives the window as a person does: keys go to whatever has the focus, through the shortcuts."""

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

PLAIN = Qt.KeyboardModifier.NoModifier


def focused():
    QApplication.processEvents()
    widget = QApplication.focusWidget()
    assert widget is not None, "nothing has the keyboard"
    return widget


def press(*keys):
    """press("Tab", "Shift+Return", "Ctrl+Z")"""
    for name in keys:
        combination = QKeySequence(name)[0]
        QTest.keyClick(focused(), combination.key(), combination.keyboardModifiers())
    QApplication.processEvents()


def type_text(text):
    for character in text:
        if character.isascii():
            QTest.keyClicks(focused(), character)
        else:
            QApplication.sendEvent(focused(), QKeyEvent(QEvent.Type.KeyPress, 0, PLAIN, character))
    QApplication.processEvents()


def click(widget, point=None, modifiers=PLAIN):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, modifiers, point or QPoint())
    QApplication.processEvents()


def drag(widget, start, end):
    QTest.mousePress(widget, Qt.MouseButton.LeftButton, PLAIN, start)
    QTest.mouseMove(widget, end)
    QTest.mouseRelease(widget, Qt.MouseButton.LeftButton, PLAIN, end)
    QApplication.processEvents()


def word_point(editor, position):
    QApplication.processEvents()
    return editor.laid_out().cell(position).center().toPoint()


def dialog(qtbot, kind):
    """Wait until a dialog of this class has the keyboard."""
    qtbot.waitUntil(lambda: isinstance(QApplication.activeWindow(), kind) and QApplication.activeWindow().isVisible())
    return QApplication.activeWindow()


def settle(qtbot, window):
    """Wait until no dialog is open and the window has the keyboard back."""
    qtbot.waitUntil(
        lambda: QApplication.activeModalWidget() is None and QApplication.activeWindow() is window, timeout=120_000
    )


def wait_for_model(qtbot, session):
    """Let the worker learn until it is up to date. The first time, that includes compiling."""
    session.trainer.resume()
    qtbot.waitUntil(lambda: session.project.model_is_current and not session.trainer.busy, timeout=300_000)
