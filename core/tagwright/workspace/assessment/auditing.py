"""Drawing an audit, asking its words, and its estimate."""

import time
import zlib
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from numbers import Integral
from typing import Any, NamedTuple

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
from tagwright.workspace.assessment.state import label_codes, tagged, text_stamp, wording
from tagwright.workspace.contents import Contents
from tagwright.workspace.shown import sentence_at, shown
from tagwright.workspace.training import Query, Training
from tagwright.workspace.workspace import Change, Workspace

_MOST_LOST = 0.1  # of the units; with more gone, what is left is no fair sample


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
        finished = [audit for audit in audits(store) if self._findings(audit, contents) is not None]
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
        contents = self._workspace.contents
        self._keep([audit for audit in audits(self._store) if self._findings(audit, contents) is not None])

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

    def _open(self) -> Audit | None:
        for audit in audits(self._store)[-1:]:
            if audit.tag_ids <= self._store.rows["tags"].keys() and audit.is_open(
                self._store, self._workspace.contents
            ):
                return None if self._too_much_lost(audit, self._workspace.contents) else audit
        return None

    def _too_much_lost(self, audit: Audit, contents: Contents) -> bool:
        left = [
            unit.stratum
            for sentence, sampled in audit.sentences.items()
            if not audit.unanswered(self._store, sentence) or audit.can_ask(contents, sentence)
            for unit in sampled.units
        ]
        drawn = sum(len(sampled.units) for sampled in audit.sentences.values())
        return len(left) < (1 - _MOST_LOST) * drawn or len(set(left)) < len(audit.population.strata)

    def state(self) -> AuditState | None:
        """Of the last audit, if it is unfinished."""
        for audit in audits(self._store)[-1:]:
            if self._findings(audit, self._workspace.contents) is None:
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

    def _findings(self, audit: Audit, contents: Contents) -> list[statistics.Finding] | None:
        """None unless it is finished and sound. Units in a sentence that was edited before its turn are left out."""
        found = []
        for sentence, sampled in audit.sentences.items():
            if (verdicts := audit.verdicts(self._store, sentence)).keys() >= sampled.drawn.keys():
                found += [statistics.finding(audit.population, unit, verdicts) for unit in sampled.units]
            elif audit.can_ask(contents, sentence):
                return None
        return None if self._too_much_lost(audit, contents) else found

    def estimates(self) -> list[Estimate]:
        """Of every finished audit, oldest first."""
        contents, done = self._workspace.contents, []
        for audit in audits(self._store):
            if (findings := self._findings(audit, contents)) is not None:
                done.append(self._estimate(audit, findings, contents))
        return done

    def _estimate(self, audit: Audit, findings: list[statistics.Finding], contents: Contents) -> Estimate:
        scores, population = statistics.measured(audit.population, findings), audit.population
        bounds: dict[str, Any] = {}
        for name, interval in scores._asdict().items():
            bounds.update(zip(Estimate.fields_of(name), interval or (None, None, None), strict=True))
        verdicts = [v for sentence in audit.sentences for v in audit.verdicts(self._store, sentence).values()]
        same_text = audit.text == text_stamp(contents)
        changed = self._changed_tags(audit, contents) if same_text else None
        return Estimate(
            **bounds,
            words=len(verdicts),
            wrong=sum(not verdict.right for verdict in verdicts),
            lost=sum(len(audit.unanswered(self._store, sentence)) for sentence in audit.sentences),
            corpus_words=population.words,
            automatic_words=sum(stratum.words for stratum in population.strata),
            strata=len(population.strata),
            seed=audit.seed,
            drawn=datetime.fromtimestamp(audit.time, UTC).isoformat(timespec="seconds"),
            hours=audit.hours,
            expected=audit.expected,
            same_text=same_text,
            changed=changed != 0,
            changed_tags=changed,
        )

    def _changed_tags(self, audit: Audit, contents: Contents) -> int | None:
        """Apart from the audited words themselves."""
        with suppress(TagwrightError, LookupError, ValueError):
            if (saved := self._workspace.arrays.load(f"audit {audit.number}")) is not None:
                codes = label_codes(self._store, contents.tagset.spans)
                numbers = {tuple(code): contents.tagset.index[label] for label, code in codes.items()}
                now = np.array([numbers.get(tuple(code), -2) for code in audit.labels], np.int16)
                differs = now[saved["labels"]] != shown(contents).labels
                for sentence, sampled in audit.sentences.items():
                    differs[contents.text.at(contents.row(sentence))][list(sampled.drawn)] = False
                return int(np.count_nonzero(differs))
        return None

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
