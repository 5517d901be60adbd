"""Drawing an audit, and asking its words."""

import time
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Integral
from typing import NamedTuple

import numpy as np

from tagwright import engine
from tagwright.corpus.tagset import NO_LABEL
from tagwright.errors import TagwrightError
from tagwright.progress import Progress, silent
from tagwright.quality import audit as statistics
from tagwright.quality.activity import effort
from tagwright.quality.figures import Estimate
from tagwright.quality.sampling import Frame, Unit
from tagwright.quality.tagged import Tagged
from tagwright.workspace.assessment.audit_log import AUDITS, Audit, Sampled, audits
from tagwright.workspace.assessment.estimating import estimate
from tagwright.workspace.assessment.state import label_codes, tagged, text_stamp, wording
from tagwright.workspace.contents import Contents
from tagwright.workspace.learning.training import Query, Training
from tagwright.workspace.shown import sentence_at, shown
from tagwright.workspace.workspace import Change, Workspace


class AuditState(NamedTuple):
    words: int
    answered: int
    spoilt: bool  # by edits to the text or the tagset, so that it can give no estimate


@dataclass(frozen=True)
class Plan:
    """What audits of the corpus as it stands can be expected to give, to judge by the model's confidence."""

    _frame: Frame

    @property
    def most_words(self) -> int:
        return self._frame.words

    def margin(self, words: int) -> float:
        """Half the interval's width, in points of accuracy or of span F1."""
        return statistics.foreseen(self._frame, words).margin

    def words(self, margin: float) -> int:
        return statistics.words_needed(self._frame, margin)


class Auditing:
    def __init__(self, workspace: Workspace, training: Training) -> None:
        self._workspace, self._training, self._store = workspace, training, workspace.store

    def plan(self) -> Plan:
        return Plan(Frame(self._auditable(self._workspace.contents)))

    def begin(self, words: int, progress: Progress = silent) -> None:
        """Draw a sample, unless one of this size and seed is under way. Any other unfinished audit is dropped."""
        if isinstance(words, bool) or not isinstance(words, Integral) or words < 1:
            raise TagwrightError(f"The size of an audit is a whole number of words, 1 or more, not {words!r}.")
        workspace, store = self._workspace, self._store
        if (last := self._open()) and (last.asked_for, last.seed) == (words, workspace.contents.settings.seed):
            return
        if (shown(workspace.contents).labels == NO_LABEL).any() and self._training.has_something_to_learn:
            self._training.train(progress)
        with workspace.lock:
            contents, snapshot = workspace.contents.frozen(), workspace.snapshot()
            codes = label_codes(store, contents.tagset.spans)
        corpus, text, seed = self._auditable(contents), contents.text, contents.settings.seed
        finished = self._finished(contents)
        population, units = Frame(corpus).draw(int(words), np.random.default_rng([seed, 3, len(finished)]))
        labels, by_row = [codes[label] for label in contents.tagset.labels], defaultdict(list)
        for unit in units:
            by_row[int(text.token_rows[unit.asked[0]])].append(unit)
        sentences = {}
        for row, some in by_row.items():
            sentence, start = int(text.ids[row]), int(text.starts[row])
            drawn = {token - start: labels[corpus.labels[token]] for unit in some for token in unit.asked}
            sentences[sentence] = Sampled(wording(contents, sentence) or 0, [_moved(u, start) for u in some], drawn)
        number, hours = store.state("audits drawn", 0) + 1, effort(snapshot.answers, engine.costs(snapshot)).hours
        about = (int(words), seed, time.time(), hours, corpus.expected(), text_stamp(contents))
        workspace.arrays.save(f"audit {number}", {"labels": corpus.labels})
        self._keep([*finished, Audit(number, *about, labels, population, sentences)])

    def abandon(self) -> None:
        """Drop an unfinished audit. Its answers stay, as labels."""
        self._keep(self._finished(self._workspace.contents))

    def _keep(self, kept: list[Audit]) -> None:
        workspace, store = self._workspace, self._store
        with workspace.lock:
            before, numbers = store.state(AUDITS, []), [audit.number for audit in kept]
            dropped = {str(number) for number in before if number not in numbers}
            state = {
                key: None for key in store.rows["state"] if key.startswith("audit/") and key.split("/")[1] in dropped
            }
            new = {f"audit/{audit.number}": audit.as_json() for audit in kept if audit.number not in before}
            drawn = max([store.state("audits drawn", 0), *numbers])
            store.write({}, lasting=state | new | {AUDITS: numbers or None, "audits drawn": drawn})
        for number in before:
            if number not in numbers[-2:] and f"audit {number}" in workspace.arrays:
                workspace.arrays.remove(f"audit {number}")
        workspace.announce(Change(frozenset({"state"})))

    def _finished(self, contents: Contents) -> list[Audit]:
        return [audit for audit in audits(self._store) if audit.findings(self._store, contents) is not None]

    def _open(self) -> Audit | None:
        store, contents = self._store, self._workspace.contents
        for audit in audits(store)[-1:]:
            if (
                audit.has_its_tags(store)
                and audit.is_open(store, contents)
                and not audit.too_much_lost(store, contents)
            ):
                return audit
        return None

    def state(self) -> AuditState | None:
        """Of the last audit, if it is unfinished."""
        for audit in audits(self._store)[-1:]:
            if audit.findings(self._store, self._workspace.contents) is None:
                words = sum(len(sampled.drawn) for sampled in audit.sentences.values())
                left = sum(len(audit.unanswered(self._store, sentence)) for sentence in audit.sentences)
                return AuditState(words, words - left, self._open() is None)
        return None

    def queries(self, *, disguised: bool = False) -> list[Query]:
        """What the open audit has yet to ask. `disguised` adds words, so that what is asked does not outline a span."""
        return list(self._queries(disguised))

    def _queries(self, disguised: bool) -> Iterator[Query]:
        contents, audit = self._workspace.contents, self._open()
        if audit is None:
            return
        for key in audit.sentences:
            if (ask := audit.unanswered(self._store, key)) and audit.can_ask(contents, key):
                sentence = sentence_at(contents, contents.row(key))
                if disguised and contents.tagset.spans:
                    # Whole blocks of a grid that is laid by the sentence's id, not by its tags.
                    shift = zlib.crc32(str(key).encode())
                    blocks = {(position + shift) // 4 for position in ask}
                    near = [at for at, source in enumerate(sentence.sources) if source == "model"]
                    ask = sorted({*ask, *(at for at in near if (at + shift) // 4 in blocks)})
                yield Query(sentence, tuple(ask))

    def estimates(self) -> list[Estimate]:
        """Of every finished audit, oldest first."""
        found = (estimate(self._workspace, audit) for audit in audits(self._store))
        return [each for each in found if each]

    @staticmethod
    def _auditable(contents: Contents) -> Tagged:
        corpus = tagged(contents)
        if corpus.is_given.all():
            raise TagwrightError("An audit checks automatic tags, and this project has none.")
        if untagged := int(np.count_nonzero(corpus.labels == NO_LABEL)):
            raise TagwrightError(
                f"An audit needs a tag on every word, and {untagged:,} have none yet. "
                "Answer at least one question, so that there is a model to tag them."
            )
        return corpus


def _moved(unit: Unit, start: int) -> Unit:
    after = None if unit.after is None else unit.after - start
    return unit._replace(own=tuple(token - start for token in unit.own), after=after)
