"""Suspect labels: finding them, and settling each by accepting the suggestion or keeping the label."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from numbers import Integral
from typing import Any

from tagwright.errors import TagwrightError
from tagwright.progress import Progress, part, silent
from tagwright.quality.copies import enough_rows
from tagwright.quality.suspects import doubts
from tagwright.taggers.base import Tagger
from tagwright.workspace.assessment.state import evidence_stamp, label_codes, wording
from tagwright.workspace.contents import Contents
from tagwright.workspace.editing.answering import label_many
from tagwright.workspace.learning.training import Training
from tagwright.workspace.shown import Sentence, sentence_at
from tagwright.workspace.workspace import Change, Workspace

_FOUND, _KEPT = "suspects", "kept/"
_LISTED = 500


@dataclass(frozen=True)
class Suspect:
    sentence: Sentence
    position: int
    suggested: str
    repair: dict[int, str]  # what accepting sets: this word, and with spans the words that go with it
    odds: float  # of the suggestion against the given tag; for ranking, and not calibrated
    alike: int  # other uses between the same neighbours that have the suggested tag


class Reviewing:
    def __init__(self, workspace: Workspace, training: Training) -> None:
        self._workspace, self._training, self._store = workspace, training, workspace.store

    def find(self, how_many: int = _LISTED, progress: Progress = silent) -> list[Suspect]:
        """Likeliest slip first. The search is saved, and made again only when the labels have changed."""
        if not isinstance(how_many, Integral) or how_many < 0:
            raise TagwrightError(f"The number of suspects is a whole number, zero or more, not {how_many!r}.")
        if self.is_stale() is False:
            listed = self.listed(how_many)
            if len(listed) == how_many or self._store.state(_FOUND)["all"]:
                return listed
        workspace = self._workspace
        enough_rows(workspace.snapshot(), "Looking for slips")
        lender = self._lender(part(progress, 0, 0.02))
        with workspace.lock:
            # Without the model, which is large and may be replaced many times during the search.
            contents, codes = replace(workspace.contents.frozen(), round=None), self._codes()
            snapshot, kept = contents.snapshot(), [key for key in self._store.rows["state"] if key.startswith(_KEPT)]
            most = max(how_many, _LISTED) + sum(len(self._store.state(key)) for key in kept)
        text, names, rows = contents.text, contents.tagset.labels, []
        for doubt in doubts(snapshot, most, lender, part(progress, 0.02, 1)):
            row = int(text.token_rows[doubt.token])
            sentence, start = int(text.ids[row]), int(text.starts[row])
            repair = [
                [token - start, codes[names[contents.given[token]]], codes[names[label]]]
                for token, label in doubt.repair.items()
            ]
            rows.append([sentence, wording(contents, sentence), doubt.token - start, repair, doubt.odds, doubt.alike])
        workspace.set_state(_FOUND, {"stamp": self._stamp(contents), "all": len(rows) < most, "rows": rows})
        return self.listed(how_many)

    def _lender(self, progress: Progress) -> Tagger | None:
        model = self._training.loaded_model(progress)
        return model.tagger.unlearnt() if model else None

    def is_stale(self) -> bool | None:
        """Whether labels have changed since the last search. None if there has been none."""
        found = self._store.state(_FOUND)
        return found and found["stamp"] != self._stamp(self._workspace.contents)

    def listed(self, how_many: int | None = None) -> list[Suspect]:
        """Those of the last search that have not been settled or changed since. It never searches."""
        return list(islice(self._listed(), how_many))

    def _listed(self) -> Iterator[Suspect]:
        contents, codes = self._workspace.contents, self._codes()
        names = {tuple(code): label for label, code in codes.items()}
        for key, words, position, repair, odds, alike in self._store.state(_FOUND, {}).get("rows", ()):
            if wording(contents, key) != words or any(tuple(new) not in names for _, _, new in repair):
                continue
            sentence = sentence_at(contents, contents.row(key))
            marks = [self._mark(sentence, at, codes) for at, _, _ in repair]
            unchanged = all(mark and mark[2] == old for mark, (_, old, _) in zip(marks, repair, strict=True))
            if unchanged and self._mark(sentence, position, codes) not in self._store.state(f"{_KEPT}{key}", ()):
                tags = {at: names[tuple(new)] for at, _, new in repair}
                yield Suspect(sentence, position, tags[position], tags, odds, alike)

    def accept(self, suspect: Suspect) -> Change:
        sentence = self._present(suspect)
        words = ((sentence.id, position, tag) for position, tag in suspect.repair.items())
        return label_many(self._workspace, words, f"Accept the suggestion for “{sentence.words[suspect.position]}”")

    def keep(self, suspect: Suspect) -> Change:
        """The word is never listed again while it has this tag."""
        with self._workspace.step(f"Keep the tag of “{suspect.sentence.words[suspect.position]}”") as step:
            sentence, codes = self._present(suspect), self._codes()
            kept = self._store.state(key := f"{_KEPT}{sentence.id}", [])
            marks = [self._mark(sentence, position, codes) for position in suspect.repair]
            step.set_state(key, kept + [mark for mark in marks if mark and mark not in kept] or None)
        return step.change

    def _present(self, suspect: Suspect) -> Sentence:
        contents = self._workspace.contents
        sentence = sentence_at(contents, contents.row(suspect.sentence.id))
        if sentence.words != suspect.sentence.words:
            raise TagwrightError("The words of this sentence have changed since. Look for slips again.")
        return sentence

    @staticmethod
    def _mark(sentence: Sentence, position: int, codes: dict[str, Any]) -> list[Any] | None:
        """A given label, in a form that outlasts edits elsewhere in its sentence."""
        if sentence.sources[position] not in ("human", "imported"):
            return None
        word = sentence.words[position]
        return [word, sentence.words[:position].count(word), codes.get(sentence.tags[position] or "")]

    def _codes(self) -> dict[str, Any]:
        return label_codes(self._store, self._workspace.contents.tagset.spans)

    @staticmethod
    def _stamp(contents: Contents) -> str:
        return f"{evidence_stamp(contents)} {contents.settings.seed}"
