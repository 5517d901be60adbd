"""The rows of a review list. A cell is worked out when it is first drawn."""

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from tagwright_gui.review.lists import Item, ReviewList
from tagwright_gui.sentence.keyboard import latin_text
from tagwright_gui.sentence.marked import runs_right_to_left
from tagwright_gui.session import Session
from tagwright_gui.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_MEASURED_ROWS, _WIDEST = 30, 200


class Rows(QAbstractTableModel):
    def __init__(self, session: Session, source: ReviewList, parent: QTableView) -> None:
        super().__init__(parent)
        self._session, self.source = session, source
        self.items: list[Item] = []
        self._cells: dict[int, list[str]] = {}

    def replace(self, source: ReviewList, items: list[Item]) -> None:
        self.beginResetModel()
        self.source, self.items, self._cells = source, items, {}
        self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self.items)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self.source.heads) + 1

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return [*self.source.heads, self.tr("Sentence")][section]
        return None

    def cells(self, row: int) -> list[str]:
        if row not in self._cells:
            item, project = self.items[row], self._session.project
            self._cells[row] = [""] * self.columnCount()
            if self.is_there(item):
                self._cells[row] = self.source.cells(item, project.sentence(item.sentence))
        return self._cells[row]

    def is_there(self, item: Item) -> bool:
        """The text may have been edited since the list was read."""
        text = self._session.project.text
        return item.sentence in text.row_of and (item.position or 0) < text.lengths[text.row_of[item.sentence]]

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if role == Role.DisplayRole:
            return self.cells(index.row())[index.column()]
        if role == Role.TextAlignmentRole and index.column() == len(self.source.heads):
            words = self.cells(index.row())[-1].strip("\u2068").split()
            if runs_right_to_left(words, self._session.preferences["direction"]):
                return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return tooltip(self.cells(index.row())[index.column()]) if role == Role.ToolTipRole else None


class ReviewTable(QTableView):
    typed = Signal(str)  # a capital letter, as on a Latin keyboard

    def __init__(self, session: Session, source: ReviewList) -> None:
        super().__init__()
        self._session = session
        self.rows = Rows(session, source, self)
        self.setModel(self.rows)
        self.setAccessibleName(self.tr("Words and sentences to review"))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        session.restyled.connect(self._restyle)
        self._restyle()

    def _restyle(self) -> None:
        self.setFont(self._session.preferences.corpus_font(0.7))
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    @property
    def item(self) -> Item | None:
        index = self.currentIndex()
        return self.rows.items[index.row()] if index.isValid() else None

    def show_items(self, source: ReviewList, items: list[Item], current: int) -> None:
        afresh = source is not self.rows.source or not self.rows.items
        place = 0 if afresh else self.verticalScrollBar().value()
        self.rows.replace(source, items)
        if afresh:
            some = [source.heads, *map(self.rows.cells, range(min(len(items), _MEASURED_ROWS)))]
            for at in range(len(source.heads)):
                widest = max(self.fontMetrics().horizontalAdvance(cells[at]) for cells in some)
                self.setColumnWidth(at, min(widest + 28, _WIDEST))
            self.setColumnWidth(len(source.heads), 100)
        self.updateGeometries()
        self.verticalScrollBar().setValue(place)
        self.setCurrentIndex(self.rows.index(min(current, len(items) - 1), 0))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        commands = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
        if event.text().isalpha() and not event.modifiers() & commands:
            if not event.isAutoRepeat():  # a key held down would settle rows that nobody has read
                self.typed.emit(latin_text(event).upper())
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.activated.emit(self.currentIndex())  # which Qt does not do on macOS
        else:
            super().keyPressEvent(event)
