"""A row of any table."""

from collections.abc import Iterable

Row = tuple[int, list[str]]
"""A line's number and its cells, without empty ones at the end. A blank line has none."""


def trimmed(cells: Iterable[str]) -> list[str]:
    found = [cell.strip(" ") for cell in cells]
    while found and not found[-1]:
        found.pop()
    return found
