"""Audits as the project file keeps them.

A draw is outside undo, so that a sample cannot be drawn again until it pleases. Each answer's verdict is saved in the
answer's own step, so undo takes it back, and no later edit of the text or the tagset can alter a finished audit.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from tagwright.quality.audit import Finding, Verdict, finding
from tagwright.quality.sampling import Population, Stratum, Unit
from tagwright.store.database import Store
from tagwright.workspace.assessment.state import LabelCode, label_codes, wording
from tagwright.workspace.contents import Contents
from tagwright.workspace.edit import Edit

AUDITS = "audits"  # the numbers of those that are kept, oldest first
_MOST_LOST = 0.1  # of the units; with more gone, what is left is no fair sample


class Sampled(NamedTuple):
    """The part of a sample that lies in one sentence. Units hold positions."""

    wording: int
    units: list[Unit]
    drawn: dict[int, LabelCode]  # the label of each position to ask


@dataclass(frozen=True, eq=False)
class Audit:
    number: int
    asked_for: int  # words
    seed: int
    time: float
    hours: float
    expected: float | None  # the model's own estimate at the draw
    text: str  # its stamp
    labels: list[LabelCode]  # the tagset's, in order
    population: Population
    sentences: dict[int, Sampled]  # by id, in the order of asking

    def as_json(self) -> dict[str, Any]:
        sentences = [[key, each.wording, each.units, list(each.drawn.items())] for key, each in self.sentences.items()]
        plain = {name: getattr(self, name) for name in self.__dataclass_fields__}
        return plain | {"population": vars(self.population), "sentences": sentences}

    @cached_property
    def tag_ids(self) -> set[int | str]:
        return {code[0] for each in self.sentences.values() for code in each.drawn.values()} - {0}

    def key(self, sentence: int) -> str:
        return f"audit/{self.number}/{sentence}"

    def verdicts(self, store: Store, sentence: int) -> dict[int, Verdict]:
        return {position: Verdict(*verdict) for position, *verdict in store.state(self.key(sentence), ())}

    def unanswered(self, store: Store, sentence: int) -> list[int]:
        return sorted(self.sentences[sentence].drawn.keys() - self.verdicts(store, sentence).keys())

    def can_ask(self, contents: Contents, sentence: int) -> bool:
        return wording(contents, sentence) == self.sentences[sentence].wording

    def is_open(self, store: Store, contents: Contents) -> bool:
        return any(self.unanswered(store, key) and self.can_ask(contents, key) for key in reversed(self.sentences))

    def has_its_tags(self, store: Store) -> bool:
        """None of them has been merged or deleted since the draw."""
        return self.tag_ids <= store.rows["tags"].keys()

    def too_much_lost(self, store: Store, contents: Contents) -> bool:
        left = [
            unit.stratum
            for sentence, sampled in self.sentences.items()
            if not self.unanswered(store, sentence) or self.can_ask(contents, sentence)
            for unit in sampled.units
        ]
        drawn = sum(len(sampled.units) for sampled in self.sentences.values())
        return len(left) < (1 - _MOST_LOST) * drawn or len(set(left)) < len(self.population.strata)

    def findings(self, store: Store, contents: Contents) -> list[Finding] | None:
        """None unless it is finished and sound. Units in a sentence that was edited before its turn are left out."""
        found = []
        for sentence, sampled in self.sentences.items():
            if (verdicts := self.verdicts(store, sentence)).keys() >= sampled.drawn.keys():
                found += [finding(self.population, unit, verdicts) for unit in sampled.units]
            elif self.can_ask(contents, sentence):
                return None
        return None if self.too_much_lost(store, contents) else found


@lru_cache(maxsize=256)
def _parsed(saved: str) -> Audit:
    found = json.loads(saved)
    strata = tuple(Stratum(spans, tuple(bands), *sums) for spans, bands, *sums in found["population"]["strata"])
    sentences = {
        key: Sampled(words, [Unit(stratum, tuple(own), *rest) for stratum, own, *rest in units], dict(drawn))
        for key, words, units, drawn in found["sentences"]
    }
    return Audit(
        **found | {"population": Population(**found["population"] | {"strata": strata}), "sentences": sentences}
    )


def audits(store: Store) -> list[Audit]:
    """Oldest first. One whose record is damaged is left out, since every answer passes this way."""
    found = []
    for number in store.state(AUDITS, ()):
        with suppress(LookupError, TypeError, ValueError):
            found.append(_parsed(store.rows["state"][f"audit/{number}"][1]))
    return found


def note_answers(edit: Edit, sentence: int, tags: Mapping[int, str | None]) -> bool:
    """Judge those of these words that the open audit asks. Returns whether there were any."""
    store, contents = edit.store, edit.contents
    if (audit := next(reversed(audits(store)), None)) is None:
        return False
    if not (sampled := audit.sentences.get(sentence)) or not (asked := sampled.drawn.keys() & tags.keys()):
        return False
    if not audit.can_ask(contents, sentence) or not audit.is_open(store, contents):
        return False
    codes, verdicts = label_codes(store, contents.tagset.spans), audit.verdicts(store, sentence)
    if not audit.has_its_tags(store):
        return False
    for position in asked:
        if (label := tags[position]) is None:
            verdicts.pop(position, None)
        else:
            verdicts[position] = Verdict(codes[label] == sampled.drawn[position], str(codes[label][1]))
    edit.set_state(audit.key(sentence), [[position, *verdicts[position]] for position in sorted(verdicts)] or None)
    return True
