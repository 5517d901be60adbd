"""A sentence with everything that is drawn on it. No Qt."""

import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from tagwright.corpus.spans import OUTSIDE

GIVEN = ("human", "imported")


@dataclass
class Marked:
    words: Sequence[str]
    tags: list[str | None]
    sources: list[str | None]
    confidence: list[float]
    asked: Collection[int] = ()
    flags: Mapping[int, str] = field(default_factory=dict)  # the note on each flagged word
    glosses: Sequence[Sequence[str]] = ()  # lines under the words, an item a word
    translations: Sequence[str] = ()

    def copy(self) -> "Marked":
        return replace(self, tags=list(self.tags), sources=list(self.sources), confidence=list(self.confidence))

    def hide_model(self) -> None:
        """For an audit. The neighbours' tags go too, since they would give the asked ones away."""
        for position, source in enumerate(self.sources):
            if source not in GIVEN:
                self.tags[position] = self.sources[position] = None
                self.confidence[position] = 0.0


def directed(text: str, right_to_left: bool) -> str:
    """With an invisible mark that sets its direction, even if it opens with punctuation."""
    return ("\u200f" if right_to_left else "\u200e") + text


def name_of(label: str, spans: bool) -> str | None:
    """What the user calls a label: the tag, or a span's type without B- or I-. None is "nothing here"."""
    return label if not spans else None if label == OUTSIDE else label[2:]


def runs_right_to_left(words: Sequence[str], direction: str = "auto") -> bool:
    """By most of the words rather than the first, which may be a foreign name."""
    if direction != "auto":
        return direction == "rtl"
    kinds = [unicodedata.bidirectional(word.lstrip("… ")[:1] or " ") for word in words[:60]]
    return kinds.count("R") + kinds.count("AL") > kinds.count("L")
