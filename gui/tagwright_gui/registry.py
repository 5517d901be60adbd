"""The tabs, and the menu commands that views add. Each is named by its path, and imported when first used."""

from typing import NamedTuple

from PySide6.QtCore import QT_TRANSLATE_NOOP


class Tab(NamedTuple):
    name: str
    title: object
    view: str  # a subclass of `View`


class Command(NamedTuple):
    menu: str  # file, edit, sentence, view or tools
    title: object
    function: str  # called with the session
    shortcut: str = ""


TABS = (
    Tab("annotate", QT_TRANSLATE_NOOP("registry", "Annotate"), "tagwright_gui.annotate.view:AnnotateView"),
    # Reading and searching.
    # Quality.
    # Tagset.
)

COMMANDS: tuple[Command, ...] = (
    # Editing.
    # Quality.
    # Methods.
)

# Parts of the export dialog: widgets made with the session, whose `limit(only: Filter) -> Filter` narrows the export.
EXPORT_LIMITS: tuple[str, ...] = ()
