"""Small plots, painted directly: loading a plotting library would hold the window up for half a second."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from tagwright.quality.charts import ticks
from tagwright.quality.intervals import Interval
from tagwright_gui import theme

Align = Qt.AlignmentFlag


def estimated_colour() -> str:
    """The model's own estimates are amber, as its doubts are. What was measured has the accent."""
    return "#f0a848" if theme.current().dark else "#b86400"


class Plot(QWidget):
    """A line with marks, or a histogram, or a word on why there is neither."""

    def __init__(self, name: str, measured: bool = False) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMinimumSize(200, 130)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._measured = measured
        self.points: Sequence[tuple[float, float]] = ()
        self.marks: Sequence[tuple[float, Interval]] = ()
        self.bars: Sequence[int] = ()  # equal steps from 0 to 100
        self.threshold = 0  # what lies below it is dimmed
        self.x_title = self.note = ""

    def show_line(
        self, points: Sequence[tuple[float, float]], x_title: str, marks: Sequence[tuple[float, Interval]] = ()
    ) -> None:
        self.points, self.marks, self.x_title = points, marks, x_title
        self.setAccessibleDescription(self.tr("Latest: {:.1f}").format(points[-1][1]) if points else self.note)
        self.update()

    def show_bars(self, bars: Sequence[int], x_title: str) -> None:
        self.bars, self.x_title = bars, x_title
        self.update()

    def _axes(self) -> tuple[list[float], list[float]]:
        if self.bars:
            return ticks(0, 100, 1), ticks(0, max(self.bars), 1)
        ys = [*(y for _, y in self.points), *(bound for _, interval in self.marks for bound in interval)]
        xs = [x for x, _ in (*self.points, *self.marks)]
        return ticks(0, max(xs), 0.01), ticks(0 if self._measured else min(*ys, 99.5), max(ys), 0.1)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, line = theme.current(), self.fontMetrics().height()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours.muted))
            if not (self.points or self.marks or self.bars):
                painter.drawText(self.rect(), Align.AlignCenter | Qt.TextFlag.TextWordWrap, self.note)
                return
            xs, ys = self._axes()
            left = max(self.fontMetrics().horizontalAdvance(f"{y:,.10g}") for y in ys) + 8
            area = QRectF(self.rect()).adjusted(left, line / 2, -line, -2 * line - 4)

            def at(x: float, y: float) -> QPointF:
                across, up = (x - xs[0]) / (xs[-1] - xs[0]), (y - ys[0]) / (ys[-1] - ys[0])
                return QPointF(area.left() + across * area.width(), area.bottom() - up * area.height())

            for x in xs:
                painter.drawText(
                    QRectF(at(x, 0).x() - 50, area.bottom() + 3, 100, line), Align.AlignCenter, f"{x:,.10g}"
                )
            painter.drawText(QRectF(left, self.height() - line, area.width(), line), Align.AlignCenter, self.x_title)
            for y in ys[:: 1 if area.height() > 1.2 * line * len(ys) else 2]:
                painter.drawText(QRectF(0, at(0, y).y() - line / 2, left - 6, line), Align.AlignRight, f"{y:,.10g}")
                painter.fillRect(QRectF(left, round(at(0, y).y()), area.width(), 1), QColor(colours.line))
            colour = QColor(colours.accent if self._measured else estimated_colour())
            for number, count in enumerate(self.bars):
                step = 100 / len(self.bars)
                bar = QRectF(at(number * step, count), at((number + 1) * step, 0)).adjusted(1, 0, -1, 0)
                painter.fillRect(
                    bar,
                    colour if (number + 1) * step >= self.threshold + (self.threshold < 100) else QColor(colours.faint),
                )
            if self.bars and self.threshold:
                painter.setPen(QPen(QColor(colours.ink), 1.5))
                painter.drawLine(at(self.threshold, ys[0]), at(self.threshold, ys[-1]))
            painter.setPen(QPen(colour, 2))
            painter.setBrush(colour)
            painter.drawPolyline(QPolygonF([at(*point) for point in self.points]))
            for point in self.points[-1:]:
                painter.drawEllipse(at(*point), 2, 2)
            painter.setPen(QPen(QColor(colours.accent), 2))
            painter.setBrush(QColor(colours.accent))
            for x, (value, low, high) in self.marks:
                painter.drawLine(at(x, low), at(x, high))
                painter.drawEllipse(at(x, value), 3, 3)
                for end in (at(x, low), at(x, high)):
                    painter.drawLine(end - QPointF(4, 0), end + QPointF(4, 0))
