"""The middle of the Corpus view: the text, where the cursor is in it, and the buttons and keys."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from tagwright_gui.annotate.page import tool
from tagwright_gui.corpus.reader import Reader
from tagwright_gui.listing.parts import rule, shrinking
from tagwright_gui.retokenise.commands import fill_menu
from tagwright_gui.sentence.hints import KeyHints, Legend
from tagwright_gui.session import Session
from tagwright_gui.widgets import STRETCH, button, column, counted, label, number, row, tooltip


class TextPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.reader = Reader(session)
        editor = self.reader.editor
        self.setProperty("role", "paper")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.place = shrinking(label(role="muted"))
        self.mend = tool(self.tr("Mend the text"), self.tr("Split, join, insert, delete or respell"), "", lambda: None)
        self.mend.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.mend.setStyleSheet("QToolButton::menu-indicator { image: none; }")
        self.mend.setMenu(menu := QMenu(self.mend))
        fill_menu(menu, session)
        self.skip = tool(self.tr("Skip"), self.tr("Do not ask about this sentence"), "Ctrl+K", editor.skip)
        self.flag = tool(self.tr("Flag…"), self.tr("Flag this word, with a note"), "Ctrl+D", editor.flag)
        self.exclude = tool(
            self.tr("Keep out"), self.tr("Keep this sentence out of training"), "Ctrl+Shift+K", editor.toggle_excluded
        )
        self.skip.setCheckable(True)
        self.exclude.setCheckable(True)
        self.confirm = button(self.tr("Confirm"), editor.confirm, primary=True)
        self.confirm_all = button(self.tr("Whole sentence"), lambda: editor.confirm(whole=True))
        self.confirm.setToolTip(self.tr("Save your corrections and any boxed words, and go to the next sentence"))
        self.confirm_all.setToolTip(self.tr("Save every word as shown"))
        for made in (self.confirm, self.confirm_all):
            made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        header = row(self.place, self.mend, self.skip, self.flag, self.exclude, spacing=2)
        header.setStretch(0, 1)
        header.setContentsMargins(14, 6, 10, 6)
        hints = KeyHints(editor)
        hints.setFixedHeight(round(hints.fontMetrics().lineSpacing() * 2.6))
        footer = column(hints, row(Legend(session), STRETCH, self.confirm_all, self.confirm), spacing=0)
        footer.setContentsMargins(14, 4, 12, 8)
        self.setLayout(column(header, rule(), self.reader, rule(), footer, spacing=0))
        self.reader.moved.connect(self.show_place)
        editor.changed.connect(self.show_place)

    def show_place(self) -> None:
        reader, sentence = self.reader, self.reader.editor.sentence
        if not sentence or reader.at >= reader.count or not (entry := reader.entry(reader.at)):
            return
        self.skip.setChecked(sentence.skipped)
        self.exclude.setChecked(sentence.excluded)
        parts = [self.tr("Sentence {} of {}").format(number(entry.number), number(len(entry.document.rows)))]
        if entry.sentence.grade is not None:
            parts.append(self.tr("grade {}").format(int(entry.sentence.grade)))
        name = self.fontMetrics().elidedText(entry.document.name, Qt.TextElideMode.ElideMiddle, 170)
        self.place.setText(" · ".join([*parts, name]))
        listed = counted(reader.count, self.tr("{} sentence is listed"), self.tr("{} sentences are listed"))
        self.place.setToolTip(tooltip(f"{entry.document.name}\n{listed}"))
