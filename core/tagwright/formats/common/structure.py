"""The structure tags around and inside sentences, for the formats that have them.

A document's layout keeps the markup before its first sentence as "open". A Record's extra keeps "before" and "after"
(lists of markup), "s" (its own opening tag) and "inside" ([words before it, markup]).
"""

import re
from collections.abc import Iterable

ELEMENT = "<element>"
"""The column that names a word's own element, such as `pc`."""

_tag = re.compile(r"""<(/?)([^\W\d][\w:.-]*+)(?>"[^"]*+"|[^<>])*?(/?)>""").fullmatch
is_structure = re.compile(r"<(?:/?[^\W\d][\w:.-]*(?: [^\t]*)?/?|[?!][^\t]*)>").fullmatch


def element(markup: str) -> tuple[str, int]:
    """The element's name, and 1 if this opens it, -1 if it closes it, else 0."""
    found = _tag(markup)
    if not found:
        return "", 0
    return found[2], -1 if found[1] else 0 if found[3] else 1


class Balancer:
    """Keeps markup paired when sentences have been removed, split or left out of an export."""

    def __init__(self, nested: bool) -> None:
        self._nested = nested  # XML is; the regions of a vertical file may overlap
        self.open: list[str] = []

    def passed(self, markup: Iterable[str], floor: int = 0) -> list[str]:
        """The markup without stray closing tags. The first `floor` open elements are not to be closed."""
        found = []
        for text in markup:
            name, step = element(text)
            if step > 0:
                self.open.append(name)
            elif step < 0:
                if name not in self.open[floor:]:
                    continue
                place = len(self.open) - 1 - self.open[::-1].index(name)
                found += self.closed(place + 1) if self._nested else []
                del self.open[place]
            found.append(text)
        return found

    def closed(self, floor: int = 0) -> list[str]:
        """Closing tags for all but the first `floor` open elements."""
        names, self.open = self.open[floor:], self.open[:floor]
        return [f"</{name}>" for name in reversed(names)]
