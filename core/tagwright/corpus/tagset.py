"""A project's tags, and the labels that words get from them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from tagwright.corpus.spans import OUTSIDE

NO_LABEL = -1


@dataclass(frozen=True)
class Tag:
    name: str
    description: str = ""
    colour: str = ""  # "#rrggbb"; empty leaves the choice to the window
    key: str = ""


@dataclass(frozen=True)
class Tagset:
    """Word tags, or with `spans` the types of span. Arrays hold a label as its index in `labels`."""

    tags: tuple[Tag, ...] = ()
    spans: bool = False

    @classmethod
    def of(cls, names: Iterable[str], spans: bool = False) -> "Tagset":
        return cls(tuple(Tag(name) for name in names), spans)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(tag.name for tag in self.tags)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The tag names; for spans O, then B- and I- of each type in turn."""
        if not self.spans:
            return self.names
        return (OUTSIDE, *(f"{edge}-{name}" for name in self.names for edge in "BI"))

    @cached_property
    def index(self) -> dict[str, int]:
        return {label: number for number, label in enumerate(self.labels)}
