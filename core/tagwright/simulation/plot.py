"""The learning curves as one SVG file: a row of plots for each cost, and a column for each measure."""

from collections.abc import Mapping
from html import escape
from itertools import product

import numpy as np

from tagwright.quality.charts import HEIGHT, WIDTH, Plot
from tagwright.simulation.curves import COLOURS, Curve, Results, cost_range, score_range
from tagwright.simulation.plan import COSTS

_GAP = 16
_LEGEND_COLUMNS, _LEGEND_LINE = 3, 20
_DASHES = ("none", "7 4", "2 3")
_STYLE = "text{font:12px sans-serif;fill:#1f2328}polyline{fill:none;stroke-width:2}"


def _pen(number: int) -> str:
    turn, colour = divmod(number, len(COLOURS))
    return f'stroke="{COLOURS[colour]}" stroke-dasharray="{_DASHES[turn % len(_DASHES)]}"'


def _panel(curves: list[Curve], cost: str, measure: str) -> str:
    low, high = score_range(curves)
    plot = Plot(cost_range(curves), [low, high], cost.capitalize(), f"{measure}, %", whole=False)

    def points(costs: np.ndarray, scores: np.ndarray) -> str:
        return " ".join(f"{plot.x(x)},{plot.y(y)}" for x, y in zip(costs.tolist(), scores.tolist(), strict=True))

    for number, curve in enumerate(curves):
        # Cut here and not by a clip path, which simple viewers draw wrongly.
        costs, mean, worst, best = (values[curve.mean >= low] for values in curve)
        worst = np.maximum(worst, low)
        colour, band = COLOURS[number % len(COLOURS)], f"{points(costs, worst)} {points(costs[::-1], best[::-1])}"
        plot.parts.append(f'<polygon points="{band}" fill="{colour}" fill-opacity="0.15"/>')
        plot.parts.append(f'<polyline points="{points(costs, mean)}" {_pen(number)}/>')
        if len(costs):
            plot.parts.append(f'<circle cx="{plot.x(costs[-1])}" cy="{plot.y(mean[-1])}" r="3" fill="{colour}"/>')
    return "".join(plot.parts)


def plot_svg(results: Results, measures: Mapping[str, str]) -> str:
    """`measures` has the titles of those to draw."""
    width = len(measures) * (WIDTH + _GAP) + _GAP
    parts = [
        f'<text x="{_GAP}" y="24">Lines are means over the seeds, and bands run from the worst to the best.</text>'
    ]
    for number, method in enumerate(results.methods):
        line, place = divmod(number, _LEGEND_COLUMNS)
        x, y = _GAP + place * (width // _LEGEND_COLUMNS), 44 + line * _LEGEND_LINE
        parts.append(f'<polyline points="{x},{y} {x + 28},{y}" {_pen(number)}/>')
        parts.append(f'<text x="{x + 34}" y="{y + 4}">{escape(str(method))}</text>')
    top = y + _LEGEND_LINE
    for (row, unit), (column, measure) in product(enumerate(COSTS), enumerate(measures)):
        curves = [results.curve(method, measure, unit) for method in results.methods]
        panel = _panel(curves, COSTS[unit], measures[measure])
        parts.append(
            f'<g transform="translate({_GAP + column * (WIDTH + _GAP)} {top + row * (HEIGHT + _GAP)})">{panel}</g>'
        )
    size = f'width="{width}" height="{top + len(COSTS) * (HEIGHT + _GAP)}"'
    parts.insert(0, f'<style>{_STYLE}</style><rect {size} fill="#fff"/>')
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{"".join(parts)}</svg>\n'
