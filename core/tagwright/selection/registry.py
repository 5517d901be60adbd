"""The strategies by name. A strategy's kernels load only when it is asked for."""

from importlib import import_module
from typing import NamedTuple

from tagwright.selection.base import Strategy


class StrategyEntry(NamedTuple):
    summary: str
    module: str
    attribute: str
    taggers: tuple[str, ...] = ()  # the only ones that it works with; empty for all
    reason: str = ""  # why only those

    def load(self) -> Strategy:
        return getattr(import_module(f"tagwright.selection.{self.module}"), self.attribute)()


STRATEGIES = {
    "roi": StrategyEntry("Asks the doubtful words that teach the most for each second of your time.", "roi", "Roi"),
    "word-margin": StrategyEntry(
        "Asks one doubtful word at a time: the fewest words, but more reading.", "word_margin", "WordMargin"
    ),
    "random": StrategyEntry("Asks whole sentences in a random order.", "baselines", "Random"),
    "qbu": StrategyEntry("Asks whole sentences, those with the most doubt in all first.", "uncertainty", "Qbu"),
}
