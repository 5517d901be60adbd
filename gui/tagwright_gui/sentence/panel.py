"""Beside an editor: the candidates for the word under its cursor, what the tag means, and the word's other uses."""

from html import escape
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import (
    QLabel,
    QListView,
    QSizePolicy,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from tagwright_gui import theme
from tagwright_gui.sentence.draft import Choice
from tagwright_gui.sentence.editor import SentenceEditor
from tagwright_gui.sentence.elsewhere import uses_elsewhere
from tagwright_gui.sentence.keys import NUMBERED
from tagwright_gui.sentence.marked import runs_right_to_left
from tagwright_gui.sentence.painter import rounded
from tagwright_gui.widgets import column, counted, label, number, tooltip

Index = QModelIndex | QPersistentModelIndex
Align = Qt.AlignmentFlag
_LONGEST_TITLE = 60


class _Choices(QAbstractListModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.choices: list[Choice] = []
        self.descriptions: dict[str | None, str] = {}
        self.current = -1
        self.numbered = True
        self.name_width = 0.0

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self.choices)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.choices[index.row()].name or self.tr("Nothing")
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(self.descriptions.get(self.choices[index.row()].name, ""))
        return None


class _ChoicePainter(QStyledItemDelegate):
    def __init__(self, model: _Choices, editor: SentenceEditor) -> None:
        super().__init__(model)
        self._model, self._editor = model, editor

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, option.fontMetrics.height() + 11)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, colours, row = self._model, theme.current(), index.row()
        name, probability = model.choices[row]
        box, metrics = QRectF(option.rect), option.fontMetrics
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if row == model.current or option.state & QStyle.StateFlag.State_MouseOver:
            rounded(painter, box, 5, colours.accent_wash if row == model.current else colours.hover)

        def write(left: float, right: float, text: str, colour: str, align: Align = Align.AlignLeft) -> None:
            painter.setPen(QColor(colour))
            text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(right - left))
            painter.drawText(QRectF(left, box.top(), right - left, box.height()), align | Align.AlignVCenter, text)

        key = QRectF(box.left() + 5, box.top() + 5, box.height() - 10, box.height() - 10)
        if model.numbered and (row < NUMBERED or name is None):
            rounded(painter, key, 4, colours.paper, colours.line)
            write(key.left(), key.right(), str(row + 1) if row < NUMBERED else "0", colours.muted, Align.AlignHCenter)
        left, right = key.right() + 8, box.right() - 6
        name_end = left + min(max(model.name_width, metrics.horizontalAdvance(index.data()) + 2), (right - left) * 0.62)
        write(left, name_end, index.data(), colours.ink)
        if probability is None or probability < 0.005:
            write(name_end + 8, right, model.descriptions.get(name, ""), colours.muted)
        else:
            share_width = metrics.horizontalAdvance("100%") + 8
            bar = QRectF(name_end + 8, box.center().y() - 4, right - share_width - name_end - 8, 8)
            rounded(painter, bar, 4, colours.line)
            bar.setWidth(max(4.0, bar.width() * probability))
            tagset = self._editor.session.project.tagset
            rounded(painter, bar, 4, theme.tag_colour(tagset, name) if name and tagset.spans else colours.accent)
            write(right - share_width, right, f"{probability:.0%}", colours.ink, Align.AlignRight)
        painter.restore()


class TagPanel(QWidget):
    def __init__(self, editor: SentenceEditor) -> None:
        super().__init__()
        self._editor = editor
        self.title = label()
        self.model = _Choices(self)
        self.list = QListView()
        self.list.setProperty("role", "plain")
        self.list.setAccessibleName(self.tr("Candidate tags"))
        self.list.setModel(self.model)
        self.list.setItemDelegate(_ChoicePainter(self.model, editor))
        self.list.setUniformItemSizes(True)
        self.list.setMouseTracking(True)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setSelectionMode(QListView.SelectionMode.NoSelection)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.clicked.connect(self._pick)
        self.meaning = label(wrap=True)
        self.elsewhere_title, self.elsewhere = label(role="heading"), QLabel()
        self.elsewhere.setTextFormat(Qt.TextFormat.RichText)
        self.elsewhere.setWordWrap(True)
        # Fixed heights, so that the candidates never move while the cursor does.
        line = self.fontMetrics().lineSpacing()
        for text, height in ((self.title, 0), (self.meaning, 3), (self.elsewhere_title, 0), (self.elsewhere, 8)):
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            text.setAlignment(Align.AlignLeft | Align.AlignAbsolute | Align.AlignTop)
            text.setIndent(5)
            if height:
                text.setFixedHeight(height * line + 4)
        self.setLayout(column(self.title, self.list, self.meaning, self.elsewhere_title, self.elsewhere, margin=10))
        self.setMinimumWidth(210)
        self._word: tuple[int, int] | None = None
        self._lookup = QTimer(self, singleShot=True, interval=40)
        self._lookup.timeout.connect(self._show_elsewhere)
        self._undescribed = ""
        self._exemplify = QTimer(self, singleShot=True, interval=120)
        self._exemplify.timeout.connect(self._show_examples)
        editor.changed.connect(self._refresh)
        editor.session.restyled.connect(self._restyle)
        self._restyle()

    def _pick(self, index: QModelIndex) -> None:
        self._editor.choose(self.model.choices[index.row()].name)
        self._editor.setFocus()

    def _restyle(self) -> None:
        session = self._editor.session
        font = session.preferences.corpus_font()
        font.setPointSizeF(self.font().pointSizeF() * 1.45)
        font.setWeight(QFont.Weight.DemiBold)
        self.title.setFont(font)
        self.title.setFixedHeight(round(self.title.fontMetrics().height() * 1.3))
        self.model.descriptions = {tag.name: tag.description for tag in session.project.tagset.tags}
        if session.project.tagset.spans:
            self.model.descriptions[None] = self.tr("Not part of any span (key 0)")
        self._word = None
        self._refresh()

    def _refresh(self) -> None:
        editor, model = self._editor, self.model
        draft, choices = editor.draft, editor.choices()
        names = [choice.name for choice in choices]
        if len(choices) == len(model.choices):
            model.choices = choices  # a reset would cost a layout and a second painting
        else:
            model.beginResetModel()
            model.choices = choices
            model.endResetModel()
        model.numbered, model.current = not editor.typed, -1
        if editor.typed and choices:
            model.current = editor.highlighted
        elif draft and draft.marked.tags[draft.cursor] and draft.name_at(draft.cursor) in names:
            model.current = names.index(draft.name_at(draft.cursor))
        widths = (self.fontMetrics().horizontalAdvance(name or self.tr("Nothing")) for name in names[:20])
        model.name_width = max(widths, default=0) + 4
        self.list.scrollTo(model.index(editor.highlighted))
        self.list.viewport().update()
        self.title.setText(" ".join(draft.marked.words[at] for at in draft.target)[:_LONGEST_TITLE] if draft else "")
        self._show_meaning()
        word = (editor.sentence.id, draft.cursor) if editor.sentence and draft and not editor.blind else None
        if word != self._word:
            self._word = word
            self.elsewhere_title.clear()
            self.elsewhere.clear()
            self._lookup.start()

    def _show_meaning(self) -> None:
        model = self.model
        name = model.choices[model.current].name if model.current >= 0 else ""
        description = model.descriptions.get(name, "")
        self._undescribed = name if name and not description else ""
        if self._undescribed:
            self._exemplify.start()
        if self._editor.draft and not model.choices:
            description = self.tr("There is no such tag. “Add a tag” in the Sentence menu makes one.")
        self.meaning.setText(f"{name} · {description}" if name and description else description)

    def _show_examples(self) -> None:
        """Tags that came with a file have no description, but the words that have them say as much."""
        project, name = self._editor.session.project, self._undescribed
        if name in project.tagset.names and (examples := project.tags.examples(name, 6)):
            words = ", ".join(sentence.words[position] for sentence, position in examples)
            self.meaning.setText(self.tr("{} · as in {}").format(name, words))

    def _show_elsewhere(self) -> None:
        session = self._editor.session
        if self._word is None or self._word[0] not in session.project.text.row_of:
            return
        others, uses = uses_elsewhere(session.project, *self._word, limit=3)
        muted = theme.current().muted
        self.elsewhere_title.setText(
            counted(others, self.tr("Elsewhere: once"), self.tr("Elsewhere: {} times"))
            if others
            else self.tr("Elsewhere")
        )
        lines = []
        for use in uses:
            rtl = runs_right_to_left([*use.before, use.word, *use.after], session.preferences["direction"])
            before, after = escape(" ".join(use.before)[-24:]), escape(" ".join(use.after)[:24])
            lines.append(
                f"<div><b>{escape(use.name or self.tr('Nothing'))}</b> × {number(use.times)}</div>"
                f"<div dir='{'rtl' if rtl else 'ltr'}' style='color:{muted}; margin-bottom:5px; white-space:nowrap'>"
                f"{before} <b>{escape(use.word[:_LONGEST_TITLE])}</b> {after}</div>"
            )
        nothing = self.tr("Not yet tagged anywhere else.") if others else self.tr("This is its only use.")
        self.elsewhere.setText("".join(lines) or f"<span style='color:{muted}'>{escape(nothing)}</span>")
