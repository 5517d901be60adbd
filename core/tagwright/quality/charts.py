"""Small plots as inline SVG. They need no style sheet, though a page's may recolour them by class."""

import math
from collections.abc import Sequence
from html import escape

from tagwright.quality.intervals import Interval

WIDTH, HEIGHT = 440, 250
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 422, 12, 206
_COLOURS = {"measured": "#0a66b2", "estimated": "#a85a00"}


def ticks(low: float, high: float, least_step: float) -> list[float]:
    rough = max((high - low) / 5, least_step)
    unit = 10 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
    first = math.floor(low / step)
    return [round(step * at, 6) for at in range(first, max(math.ceil(high / step), first + 1) + 1)]


class Plot:
    def __init__(self, xs: Sequence[float], ys: Sequence[float], x_title: str, y_title: str, whole: bool) -> None:
        self._xs, self._ys = ticks(min(xs), max(xs), 0.01), ticks(min(ys), max(ys), 1 if whole else 0.1)
        self._title, self.parts = escape(f"{y_title} against {x_title}"), []
        for tick in self._ys:
            y = self.y(tick)
            self.parts.append(f'<path class="grid" stroke="#d9dee3" d="M{_LEFT} {y}H{_RIGHT}"/>')
            self.parts.append(f'<text x="{_LEFT - 6}" y="{y + 4}" text-anchor="end">{tick:,.10g}</text>')
        for tick in self._xs:
            self.parts.append(f'<text x="{self.x(tick)}" y="{_BOTTOM + 17}" text-anchor="middle">{tick:,.10g}</text>')
        self.parts.append(f'<text x="{(_LEFT + _RIGHT) / 2}" y="243" text-anchor="middle">{escape(x_title)}</text>')
        self.parts.append(
            f'<text transform="translate(11 109) rotate(-90)" text-anchor="middle">{escape(y_title)}</text>'
        )

    def x(self, value: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (value - self._xs[0]) / (self._xs[-1] - self._xs[0]), 1)

    def y(self, value: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * (value - self._ys[0]) / (self._ys[-1] - self._ys[0]), 1)

    def svg(self) -> str:
        frame = f'viewBox="0 0 {WIDTH} {HEIGHT}" font-size="12" role="img" aria-label="{self._title}"'
        return f"<svg {frame}>{''.join(self.parts)}</svg>"


def _solid(kind: str) -> str:
    return f'class="solid {kind}" fill="{_COLOURS[kind]}"'


def _line(kind: str) -> str:
    dashes = ' stroke-dasharray="6 3"' * (kind == "estimated")
    return f'class="line {kind}" fill="none" stroke="{_COLOURS[kind]}" stroke-width="2"{dashes}'


def line_chart(
    points: Sequence[tuple[float, float]],
    x_title: str,
    y_title: str,
    kind: str,
    marks: Sequence[tuple[float, Interval]] = (),
    from_zero: bool = False,
) -> str:
    """`kind` is the line's class, "measured" or "estimated". Marks are measured values with their intervals."""
    xs = [0, *(x for x, _ in points), *(x for x, _ in marks)]
    ys = [*(y for _, y in points), *(bound for _, interval in marks for bound in interval), *[0.0] * from_zero]
    plot = Plot(xs, [min(*ys, 99), *ys], x_title, y_title, whole=True)
    path = " ".join(f"{plot.x(x)},{plot.y(y)}" for x, y in points)
    plot.parts.append(f'<polyline {_line(kind)} points="{path}"/>')
    plot.parts += [f'<circle {_solid(kind)} cx="{plot.x(x)}" cy="{plot.y(y)}" r="3"/>' for x, y in points[-1:]]
    for at, (value, low, high) in marks:
        x = plot.x(at)
        plot.parts.append(f'<path {_line("measured")} d="M{x - 4} {plot.y(low)}h8h-4V{plot.y(high)}h-4h8"/>')
        plot.parts.append(f'<circle {_solid("measured")} cx="{x}" cy="{plot.y(value)}" r="4"/>')
    return plot.svg()


def histogram(counts: Sequence[int], x_title: str, y_title: str) -> str:
    """Of equal steps from 0 to 100."""
    plot, step = Plot([0, 100], [0, *counts], x_title, y_title, whole=True), 100 / len(counts)
    for at, count in enumerate(counts):
        left, right, top = plot.x(at * step) + 1, plot.x((at + 1) * step) - 1, plot.y(count)
        plot.parts.append(f'<path {_solid("estimated")} d="M{left} {_BOTTOM}V{top}H{right}V{_BOTTOM}z"/>')
    return plot.svg()
