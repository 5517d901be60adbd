"""The taggers by name. A tagger's kernels load only when it is asked for."""

from importlib import import_module
from typing import NamedTuple

from tagwright.taggers.base import Tagger


class TaggerEntry(NamedTuple):
    summary: str
    module: str
    attribute: str

    def load(self) -> type[Tagger]:
        return getattr(import_module(f"tagwright.taggers.{self.module}"), self.attribute)


TAGGERS = {
    "crf": TaggerEntry(
        "The most accurate and the fastest. It also learns from the text that nobody has tagged.", "crf", "Crf"
    ),
}
