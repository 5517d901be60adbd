"""The guide, the sheet of keys, and About."""

import platform
import sys
from collections.abc import Iterator
from html import escape
from pathlib import Path

from PySide6.QtCore import Qt, QUrl, qVersion
from PySide6.QtGui import QKeySequence, QShortcut, QTextCursor, QTextLength
from PySide6.QtWidgets import QDialog, QLabel, QLineEdit, QMainWindow, QMenu, QTextBrowser, QWidget

from tagwright.version import __version__
from tagwright_gui import theme
from tagwright_gui.errors import log_path
from tagwright_gui.sentence.hints import native, with_arrows
from tagwright_gui.shell.application import icon, resource
from tagwright_gui.widgets import STRETCH, button, column, label, row

_PICTURE = "\ufffc"  # what stands for an image in a document's text


def guide_path() -> Path:
    """Packages carry the manual among the resources; a checkout has it in docs/."""
    packaged = resource("docs", "guide.md")
    return packaged if packaged.is_file() else resource().parents[1] / "docs" / "guide.md"


class Guide(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("User’s guide"))
        self.resize(860, 660)
        self.browser, self.search = QTextBrowser(), QLineEdit()
        self.browser.setOpenLinks(False)
        self.browser.document().setDocumentMargin(24)
        self.browser.anchorClicked.connect(self._follow)
        self.browser.sourceChanged.connect(self._space_out)
        self.browser.sourceChanged.connect(self._fit_pictures)
        self.browser.setSource(QUrl.fromLocalFile(guide_path()))
        self.search.setPlaceholderText(self.tr("Find in this page"))
        self.search.setAccessibleName(self.search.placeholderText())
        self.search.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        back = button(self.tr("‹ Back"), self.browser.backward)
        self.setLayout(column(row(back, self.search), self.browser, margin=10))
        self.finished.connect(parent.activateWindow)
        self.browser.setFocus()

    def _blocks(self) -> Iterator[QTextCursor]:
        block = self.browser.document().begin()
        while block.isValid():
            yield QTextCursor(block)
            block = block.next()

    def _space_out(self) -> None:
        for cursor in self._blocks():
            shape = cursor.blockFormat()
            if shape.headingLevel():
                shape.setTopMargin(22)
                shape.setBottomMargin(6)
                cursor.setBlockFormat(shape)

    def _fit_pictures(self) -> None:
        document = self.browser.document()
        cursor = document.find(_PICTURE)
        while not cursor.isNull():
            picture = cursor.charFormat().toImageFormat()
            picture.setMaximumWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
            cursor.setCharFormat(picture)
            cursor = document.find(_PICTURE, cursor)

    def _follow(self, link: QUrl) -> None:
        target = self.browser.source().resolved(link)
        if not target.isLocalFile() or not target.path().endswith(".md"):
            return
        self.browser.setSource(
            target.adjusted(QUrl.ComponentFormattingOption(QUrl.UrlFormattingOption.RemoveFragment.value))
        )
        # Qt gives Markdown headings no anchors.
        wanted = "".join(filter(str.isalnum, target.fragment()))
        for cursor in self._blocks() if wanted else ():
            if (
                cursor.blockFormat().headingLevel()
                and "".join(filter(str.isalnum, cursor.block().text().lower())) == wanted
            ):
                top = self.browser.document().documentLayout().blockBoundingRect(cursor.block()).top()
                self.browser.verticalScrollBar().setValue(round(top))

    def _find(self) -> None:
        if not self.browser.find(self.search.text()):
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(self.search.text())


def show_guide(window: QWidget) -> None:
    """Beside the window rather than over it, to be read while working."""
    guide = window.findChild(Guide) or Guide(window)
    guide.show()
    guide.raise_()
    guide.activateWindow()


class KeySheet(QDialog):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.setWindowTitle(self.tr("Keys"))
        self.resize(940, 640)
        tagging = [
            (self.tr("Letters"), self.tr("Find a tag by its name or description")),
            (self.tr("Space, Enter"), self.tr("Set the tag that was found, and go to the next asked word")),
            ("↑ ↓", self.tr("While typing: another match")),
            ("1 – 9", self.tr("Pick a candidate")),
            (self.tr("Space"), self.tr("With nothing typed: agree with this word’s tag")),
            (self.tr("Tab, Shift+Tab"), self.tr("Next or previous asked word")),
            (self.tr("Arrows, Home, End"), self.tr("Any word")),
            (self.tr("Shift+arrows"), self.tr("Select words")),
            (self.tr("Enter"), self.tr("Confirm the asked words as shown, and go on")),
            (self.tr("Shift+Enter"), self.tr("Confirm the whole sentence")),
            (self.tr("Delete"), self.tr("Take back your tag on this word")),
            (self.tr("Esc"), self.tr("Drop what is typed or selected; dismiss a notice")),
        ]
        spans = [
            ("0", self.tr("Nothing here")),
            (with_arrows("Ctrl"), self.tr("Move the span’s end")),
            (with_arrows("Ctrl+Shift"), self.tr("Move the span’s start")),
        ]
        commands = [
            (action.shortcut().toString(QKeySequence.SequenceFormat.NativeText), action.iconText())
            for menu in window.menuBar().findChildren(QMenu)
            for action in menu.actions()
            if not action.shortcut().isEmpty()
        ]
        review = [("A", self.tr("Accept the suggestion")), ("K", self.tr("Keep the tag for good"))]
        left = _key_table(self.tr("Tagging"), tagging) + _key_table(self.tr("Spans"), spans)
        left += _key_table(self.tr("Review"), review)
        corpus = [
            (self.tr("Page Up, Page Down"), self.tr("Turn the page")),
            (native("Ctrl+X")[:-1] + "↑↓", self.tr("Previous or next sentence")),
            (native("Ctrl+R"), self.tr("Apply the filters again")),
            ("F6", self.tr("Next pane, here and in the other views")),
        ]
        lists = [
            (self.tr("Space"), self.tr("Tick a hit, or a tag that a word can have")),
            (native("Ctrl+A"), self.tr("Tick all hits, or none")),
            (native("Ctrl+Enter"), self.tr("Tag the hits; show a word’s or a tag’s uses; go back to a step")),
            (self.tr("F2, Delete"), self.tr("Rename or remove a document or a tag")),
        ]
        left += _key_table(self.tr("Corpus"), corpus) + _key_table(self.tr("Lists"), lists)
        right = _key_table(self.tr("Commands"), commands)
        self.sheet = QTextBrowser()
        self.sheet.setHtml(
            f"<table width='100%' cellpadding='10'><tr><td width='56%'>{left}</td><td>{right}</td></tr></table>"
        )
        self.setLayout(column(self.sheet, row(STRETCH, button(self.tr("Close"), self.accept, primary=True)), margin=12))


def _key_table(title: str, keys: list[tuple[str, str]]) -> str:
    style = f"white-space:nowrap; font-weight:600; color:{theme.current().accent}"
    rows = "".join(
        f"<tr><td style='{style}'>{escape(key)}&nbsp;&nbsp;</td><td>{escape(does)}</td></tr>" for key, does in keys
    )
    return f"<h3>{escape(title)}</h3><table cellpadding='2'>{rows}</table>"


class About(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("About Tagwright"))
        picture = QLabel()
        picture.setPixmap(icon().pixmap(72, 72))
        self.title = label(f"Tagwright {__version__}", "title")
        lines = [
            self.tr("Tag a whole corpus by tagging a little of it. It never uses the network."),
            self.tr(
                "Free software under the MIT licence. It uses Qt {} under the LGPL, version 3, and Python {}."
            ).format(qVersion(), platform.python_version()),
            self.tr("Unexpected errors are logged in {}").format(log_path()),
        ]
        if bundle := getattr(sys, "_MEIPASS", None):
            lines.insert(2, self.tr("The licences of what it includes are in {}").format(Path(bundle) / "licences"))
        details = label("\n\n".join(lines), wrap=True)
        details.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        details.setMinimumWidth(380)
        close = row(STRETCH, button(self.tr("Close"), self.accept, primary=True))
        self.setLayout(
            row(column(picture, STRETCH), column(self.title, details, close, spacing=14), margin=22, spacing=20)
        )
