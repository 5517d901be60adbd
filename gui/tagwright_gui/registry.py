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
    Tab("review", QT_TRANSLATE_NOOP("registry", "Review"), "tagwright_gui.review.view:ReviewView"),
    Tab("progress", QT_TRANSLATE_NOOP("registry", "Progress"), "tagwright_gui.progress.view:ProgressView"),
    # Tagset.
)

COMMANDS: tuple[Command, ...] = (
    # Editing.
    Command("tools", QT_TRANSLATE_NOOP("registry", "&Grade the corpus"), "tagwright_gui.progress.grading:grade"),
    Command("tools", QT_TRANSLATE_NOOP("registry", "&Audit…"), "tagwright_gui.progress.audit:audit"),
    Command("tools", QT_TRANSLATE_NOOP("registry", "&Budget and target…"), "tagwright_gui.progress.goal:set_goal"),
    Command("tools", QT_TRANSLATE_NOOP("registry", "Save a &report…"), "tagwright_gui.progress.report:save_report"),
    # Methods.
)

# Parts of the export dialog: widgets made with the session, whose `limit(only: Filter) -> Filter` narrows the export.
EXPORT_LIMITS: tuple[str, ...] = ("tagwright_gui.progress.grading:GradeLimit",)

# Objects that are made with each session and follow it, whichever view shows.
WATCHERS = ("tagwright_gui.progress.goal:StopNotice",)
