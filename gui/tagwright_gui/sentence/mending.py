"""The Text menu's commands again, for a context menu or a button."""

from functools import partial

from PySide6.QtWidgets import QMenu

from tagwright_gui import registry
from tagwright_gui.sentence.keyboard import native
from tagwright_gui.session import Session


def offer_mending(menu: QMenu, session: Session) -> None:
    for command in registry.COMMANDS:
        if command.menu == "text":
            title = f"{registry.translated(command.title)}\t{native(command.shortcut)}"
            menu.addAction(title, partial(command.run, session))
