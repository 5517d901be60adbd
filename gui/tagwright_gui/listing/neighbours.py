"""Reaching from one view, or from a menu, to another."""

from typing import TYPE_CHECKING, cast

from tagwright_gui.session import Session
from tagwright_gui.view import View

if TYPE_CHECKING:
    from tagwright_gui.shell.window import MainWindow


def current_view(session: Session) -> View | None:
    return cast("MainWindow", session.window).current_view


def enter_view(session: Session, name: str) -> View:
    session.show_view(name)
    return cast("MainWindow", session.window).view(name)


def words_at_cursor(session: Session) -> list[str]:
    """The selection, the span or the word, if the present view edits a sentence."""
    view = current_view(session)
    draft = view.editor.draft if view and view.editor else None
    return [draft.marked.words[position] for position in draft.target] if draft else []
