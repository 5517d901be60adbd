"""One word's entry in the lexicon. Each tick is saved as it is made."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent
from PySide6.QtWidgets import QWidget

from tagwright import Term
from tagwright.workspace.word_list import WordEntry
from tagwright_gui.concordance.view import concordance
from tagwright_gui.listing.parts import shrinking
from tagwright_gui.listing.tag_picker import TagPicker, possible_tags
from tagwright_gui.session import Session
from tagwright_gui.widgets import button, column, label, row


class EntryPanel(QWidget):
    finished = Signal(bool)  # whether to go on to the next word

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.entry: WordEntry | None = None
        self.title, self.effect = shrinking(label()), label(role="muted", wrap=True)
        self.effect.setFixedHeight(3 * self.fontMetrics().lineSpacing())
        self.effect.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.picker = TagPicker(session, ticking=True)
        self.picker.toggled.connect(self._toggle)
        self.uses_button = button(self.tr("Show its &uses"), self.show_uses)
        self.remove_button = button(self.tr("&Remove the entry"), self.remove)
        question = label(self.tr("Which tags can it have?"), "heading")
        buttons = row(self.uses_button, self.remove_button)
        self.setLayout(column(self.title, question, self.picker, self.effect, buttons, margin=12))
        self.setFocusProxy(self.picker)
        session.restyled.connect(self._restyle)
        self._restyle()

    def _restyle(self) -> None:
        font = self._session.preferences.corpus_font()
        font.setPointSizeF(self.font().pointSizeF() * 1.45)
        font.setWeight(QFont.Weight.DemiBold)
        self.title.setFont(font)
        self.title.setFixedHeight(round(self.title.fontMetrics().height() * 1.3))

    @property
    def _listed(self) -> tuple[str, ...]:
        return self._session.project.lexicon.get(self.entry.word, ()) if self.entry else ()

    def show_entry(self, entry: WordEntry | None) -> None:
        """The tags that the word has come first. They keep their order while the user is at this word."""
        same, tags = bool(entry and self.entry and entry.word == self.entry.word), possible_tags(self._session)
        self.entry = entry
        listed, uses = self._listed, entry.tags if entry else {}
        if not same or set(tags) != set(self.picker.tags):
            tags.sort(key=lambda tag: (tag.name not in listed, -uses.get(tag.name, 0)))
        else:
            tags = list(self.picker.tags)
        self.picker.offer(tags if entry else [], listed, uses)
        if not same:
            self.picker.highlight(None)
        self.title.setText(entry.word[:60] if entry else "")
        self.setEnabled(entry is not None)
        self.uses_button.setEnabled(bool(entry and entry.frequency))
        self.remove_button.setEnabled(bool(listed))
        if not tags:
            self.effect.setText(self.tr("There are no tags yet. Add some in Tagset."))
        elif len(listed) == 1:
            self.effect.setText(
                self.tr("It gets this tag wherever it has none from you or a file, and is not asked again.")
            )
        elif listed:
            self.effect.setText(
                self.tr("The model chooses only among these. Tags from you or a file stay as they are.")
            )
        else:
            self.effect.setText(self.tr("It has no entry, so the model may give it any tag.") if entry else "")

    def _save(self, tags: set[str]) -> bool:
        entry, session = self.entry, self._session
        return entry is not None and session.attempt(lambda: session.project.lexicon.set(entry.word, tags))

    def _toggle(self, tag: str) -> None:
        self._save(set(self._listed) ^ {tag})

    def remove(self) -> None:
        self._save(set())

    def show_uses(self) -> None:
        if self.entry:
            concordance(self._session).look_up([Term(self.entry.word)], exactly=True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.picker.highlight(None)
            self.finished.emit(False)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.picker.hasFocus():
            tag, listed = self.picker.tag, self._listed
            if tag is None or event.isAutoRepeat():
                return
            if (listed and not self.picker.field.text()) or self._save({*listed, tag}):
                self.picker.highlight(tag)
                self.finished.emit(True)
        else:
            super().keyPressEvent(event)
