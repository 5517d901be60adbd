"""The bar that chooses which sentences are listed, and in what order."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from tagwright import Filter
from tagwright_gui import theme
from tagwright_gui.listing.parts import caption, choice
from tagwright_gui.session import Session
from tagwright_gui.widgets import STRETCH, Dialog, button, label, row, show_dialog

_JUST = 1e-6  # the library's bounds are inclusive


class RangeDialog(Dialog):
    chosen = Signal(int, int)

    def __init__(self, parent: QWidget, title: str, suffix: str) -> None:
        super().__init__(parent, title, self.tr("Filter"))
        self.low, self.high = QSpinBox(maximum=100, suffix=suffix), QSpinBox(maximum=100, suffix=suffix)
        self.high.setValue(100)
        low, high = caption(self.tr("&From"), self.low, ""), caption(self.tr("&to"), self.high, "")
        self.body.addWidget(label(title, "heading"))
        self.body.addLayout(row(low, self.low, high, self.high, STRETCH))
        self.low.setFocus()
        self.low.selectAll()

    def submit(self) -> None:
        self.accept()
        self.chosen.emit(*sorted((self.low.value(), self.high.value())))


class Condition(QComboBox):
    """Each item stands for some fields of a `Filter`, and the first for none."""

    changed = Signal()

    def __init__(self, name: str, items: list[tuple[str, dict[str, Any]]]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(7)
        self.setMaxVisibleItems(16)
        self._fields: list[dict[str, Any]] = []
        self.offer(items)
        self.currentIndexChanged.connect(self._announce)

    def offer(self, items: list[tuple[str, dict[str, Any]]]) -> None:
        """What was chosen stays chosen, if it is still there."""
        chosen, self._fields = self.fields, [fields for _, fields in items]
        self.blockSignals(True)
        self.clear()
        self.addItems([title for title, _ in items])
        self.blockSignals(False)
        self.choose_quietly(self._fields.index(chosen) if chosen in self._fields else 0)

    @property
    def fields(self) -> dict[str, Any]:
        return self._fields[self.currentIndex()] if 0 <= self.currentIndex() < len(self._fields) else {}

    def choose_quietly(self, index: int) -> None:
        self.blockSignals(True)
        self.setCurrentIndex(index)
        self.blockSignals(False)
        self._embolden()

    def _embolden(self) -> None:
        # Not `setFont`, which a change of theme takes back.
        self.setStyleSheet("QComboBox { font-weight: bold; }" if self.currentIndex() > 0 else "")

    def _announce(self) -> None:
        self._embolden()
        self.changed.emit()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()


class RangeCondition(Condition):
    """Its last item asks for any two bounds from 0 to 100. `unit` is what one of those is in the filter."""

    def __init__(self, name: str, items: list[tuple[str, dict[str, Any]]], field: str, unit: float, wording: str):
        self._usual, self._field, self._unit, self._wording = items, field, unit, wording
        super().__init__(name, [*items, (self.tr("Between…"), {})])
        self._before = 0
        self.activated.connect(self._ask)

    def _announce(self) -> None:
        if self.currentIndex() < self.count() - 1:
            self._before = self.currentIndex()
            super()._announce()

    def _ask(self, index: int) -> None:
        if index == self.count() - 1:
            self.choose_quietly(self._before)
            dialog = RangeDialog(self, self.accessibleName(), "%" if self._unit < 1 else "")
            dialog.chosen.connect(self._set_bounds)
            show_dialog(dialog)

    def choose_quietly(self, index: int) -> None:
        self._before = index
        super().choose_quietly(index)

    def _set_bounds(self, low: int, high: int) -> None:
        # Up to the next whole number, since a grade of 80.6 is shown as 80.
        bounds = {f"min_{self._field}": low * self._unit, f"max_{self._field}": (high + 1) * self._unit - _JUST}
        self.offer([*self._usual, (self._wording.format(low, high), bounds), (self.tr("Between…"), {})])
        self.choose_quietly(len(self._usual))
        self.changed.emit()


class FilterBar(QWidget):
    changed = Signal()
    cleared = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.tag = Condition(self.tr("Tag"), [])
        self.source = Condition(
            self.tr("Source"),
            [
                (self.tr("Any source"), {}),
                (self.tr("Tagged by you"), {"source": "human"}),
                (self.tr("Imported"), {"source": "imported"}),
                (self.tr("Automatic"), {"source": "model"}),
                (self.tr("No tag yet"), {"source": "untagged"}),
            ],
        )
        sure = theme.TINT_FLOORS[0]
        self.confidence = RangeCondition(
            self.tr("Confidence"),
            [
                (self.tr("Any confidence"), {}),
                *(
                    (self.tr("Under {:.0%} sure").format(floor), {"max_confidence": floor - _JUST})
                    for floor in theme.TINT_FLOORS[::-1]
                ),
                (self.tr("{:.0%}+ sure").format(sure), {"min_confidence": sure}),
            ],
            "confidence",
            0.01,
            self.tr("{}–{}% sure"),
        )
        self.grade = RangeCondition(
            self.tr("Quality grade"),
            [
                (self.tr("Any grade"), {}),
                *((self.tr("Grade under {}").format(top), {"max_grade": top - _JUST}) for top in (50, 80, 95)),
                (self.tr("Grade {}+").format(95), {"min_grade": 95}),
            ],
            "grade",
            1,
            self.tr("Grade {}–{}"),
        )
        self.mark = Condition(
            self.tr("Flags and marks"),
            [
                (self.tr("Flagged or not"), {}),
                (self.tr("Flagged"), {"flagged": True}),
                (self.tr("Skipped"), {"skipped": True}),
                (self.tr("Kept out of training"), {"excluded": True}),
                (self.tr("Fully checked"), {"checked": True}),
                (self.tr("Not fully checked"), {"checked": False}),
            ],
        )
        self.order = choice(
            self.tr("Order"),
            [(self.tr("As in the text"), 0), (self.tr("Lowest grade first"), 1), (self.tr("Highest grade first"), -1)],
        )
        self.order.setMinimumContentsLength(7)
        self.clear_button = button(self.tr("&Clear"), self.cleared.emit)
        self._conditions = (self.tag, self.source, self.confidence, self.grade, self.mark)
        layout = row(caption(self.tr("Fi&lter"), self.tag), *self._conditions, self.clear_button)
        layout.addSpacing(12)
        layout.addWidget(caption(self.tr("&Order"), self.order))
        layout.addWidget(self.order, 1)
        layout.setContentsMargins(12, 8, 12, 8)
        for condition in self._conditions:
            layout.setStretchFactor(condition, 1)
            condition.changed.connect(self.changed)
        self.order.currentIndexChanged.connect(self.changed)
        self.setLayout(layout)
        self.list_tags()

    def list_tags(self) -> None:
        names = self._session.project.tagset.names
        self.tag.offer([(self.tr("Any tag"), {}), *((name, {"tag": name}) for name in names)])

    def filter(self, **more: Any) -> Filter:
        return Filter(**{name: value for each in self._conditions for name, value in each.fields.items()}, **more)

    @property
    def is_set(self) -> bool:
        return any(condition.fields for condition in self._conditions)

    @property
    def needs_grades(self) -> bool:
        return bool(self.grade.fields or self.order.currentData())

    def reset(self) -> None:
        """Without announcing it."""
        for condition in self._conditions:
            condition.choose_quietly(0)
        self.order.blockSignals(True)
        self.order.setCurrentIndex(0)
        self.order.blockSignals(False)
