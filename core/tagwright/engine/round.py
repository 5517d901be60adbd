"""What one training leaves: the model, its predictions and the queue."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from tagwright.corpus.snapshot import Snapshot
from tagwright.corpus.tagset import Tagset
from tagwright.corpus.text import Text, normalise
from tagwright.engine.calibration import Calibration
from tagwright.engine.model import Model, label_numbers, pack, reading_arrays, rename, unpack
from tagwright.progress import silent
from tagwright.selection.base import Memory, Pick, Situation
from tagwright.selection.registry import STRATEGIES
from tagwright.taggers.base import CANDIDATES, Arrays, Evidence, Predictions, checked
from tagwright.taggers.excerpts import entries_for

QUEUE_LENGTH = 64
_MEMORY = "round/memory/"
_NOT_FOR_LEARNING = ("grade_", "budget_", "target_")


def stamp_of(snapshot: Snapshot) -> str:
    """Changes whenever learning again could give another result."""
    digest = hashlib.sha256()
    for array in (snapshot.text.ids, snapshot.text.fingerprints, snapshot.given, snapshot.excluded):
        digest.update(np.ascontiguousarray(array).data)
    in_order = cache(sorted)
    lexicon = [(word, in_order(snapshot.lexicon[word])) for word in sorted(snapshot.lexicon)]
    used = {name: value for name, value in vars(snapshot.settings).items() if not name.startswith(_NOT_FOR_LEARNING)}
    settings = [value if isinstance(value, str) else float(value) for value in used.values()]
    digest.update(ascii((snapshot.tagset.labels, lexicon, settings)).encode())
    return digest.hexdigest()


def method_of(snapshot: Snapshot) -> str:
    """While it stays the same, a strategy's memory and a queue stay good."""
    settings = snapshot.settings
    return f"{settings.model} {settings.strategy} {settings.seed}"


@dataclass(frozen=True, eq=False)
class _Layout:
    """Enough of a text to find its sentences in another."""

    ids: np.ndarray
    starts: np.ndarray
    fingerprints: np.ndarray

    def rows_in(self, text: Text) -> np.ndarray:
        """Each sentence's row in the text, or -1 if it is gone or changed."""
        if not text.sentence_count:
            return np.full(len(self.ids), -1)
        order = np.argsort(text.ids)
        rows = order[np.minimum(np.searchsorted(text.ids, self.ids, sorter=order), len(order) - 1)]
        same = (text.ids[rows] == self.ids) & (text.fingerprints[rows] == self.fingerprints)
        return np.where(same & (text.lengths[rows] == np.diff(self.starts)), rows, -1)


@dataclass(frozen=True, eq=False)
class Round:
    """Never changed once made, so the window reads it while the worker makes the next."""

    snapshot: Snapshot
    predictions: Predictions  # calibrated
    calibration: Calibration
    picks: list[Pick]
    stamp: str  # of the snapshot that it was learned from
    method: str
    load_model: Callable[[], Model | None]  # a saved model is not read until it is needed
    memory: Memory = field(default_factory=dict)
    raw: Predictions | None = None  # before calibration, as the strategy saw them; not saved
    same_text: bool = True  # so a short queue is all that there is to ask

    @property
    def model(self) -> Model | None:
        return self.load_model()

    def is_current(self, snapshot: Snapshot) -> bool:
        return self.stamp == stamp_of(snapshot)

    def situation(self, snapshot: Snapshot) -> Situation:
        """What a strategy would see, given a later snapshot of the same text and tagset."""
        model = self.model
        usable = model and model.tagset.labels == snapshot.tagset.labels
        return Situation(
            snapshot, model.tagger if model and usable else None, self.raw or self.predictions, self.memory
        )

    def queries(self, count: int, given: np.ndarray, skipped: np.ndarray, refill: bool = True) -> list[Pick]:
        """The queue, less what has been answered or skipped since it was made. To refill it can take long."""
        text, left = self.snapshot.text, []
        for row, ask in self.picks:
            labels = given[text.at(row)]
            if not skipped[row] and (ask := tuple(position for position in ask if labels[position] < 0)):
                left.append(Pick(row, ask))
        if len(left) >= count or (left and len(self.picks) < QUEUE_LENGTH and self.same_text):
            return left[: max(count, 0)]
        now = replace(self.snapshot, given=given, skipped=skipped)
        if not refill or not (given < 0).any():
            return left
        more = STRATEGIES[now.settings.strategy].load().picks(self.situation(now), count + len(left), silent)
        queued = {pick.row for pick in left}
        return (left + [pick for pick in more if pick.row not in queued])[:count]

    def trials(self, row: int, answers: Mapping[int, str]) -> tuple[tuple[float, bool], ...]:
        """How this round's guesses fared on the words that a person has now answered."""
        at, names = self.snapshot.text.at(row), self.snapshot.tagset.labels
        labels, confidence = (array[at, 0].tolist() for array in self.predictions)
        return tuple(
            (round(self.calibration.undo(confidence[position]), 4), names[labels[position]] == label)
            for position, label in answers.items()
            if labels[position] >= 0 and confidence[position] < 1
        )

    def decode(self, row: int, known: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """One sentence under the `known` labels: its labels, and float32[words, all labels] of probabilities."""
        snapshot, model = self.snapshot, self.model
        labels, shares = known.astype(np.int16), np.zeros((len(known), len(snapshot.tagset.labels) + 1), np.float32)
        if model:
            inward, outward = label_numbers(snapshot.tagset, model.tagset), label_numbers(model.tagset, snapshot.tagset)
            # Only this sentence's entries, since a key press would have to wait for those of a whole dictionary.
            lexicon = entries_for(map(normalise, snapshot.text.words(row)), snapshot.lexicon)
            evidence = Evidence(snapshot.text, model.tagset, snapshot.given, lexicon)
            best, found = model.tagger.distributions(evidence, row, inward[known])
            words = np.arange(len(known))
            shown, found[words, best] = found[words, best], 0
            calibrated = model.calibration.apply(np.column_stack([shown, found]))
            calibrated[words, 1 + best] = calibrated[:, 0]
            np.add.at(shares.T, outward[:-1], calibrated.T[1:])
            labels = np.where(known >= 0, labels, outward[best])
        shares[known >= 0] = 0
        shares[np.flatnonzero(known >= 0), known[known >= 0]] = 1
        return labels, shares[:, :-1]

    def carried(self, snapshot: Snapshot, renamed: Mapping[str, str] | None = None) -> "Round":
        """The same round, fitted to a text or tagset that has changed since."""
        text, moved = self.snapshot.text, self
        if renamed:
            load = self.load_model
            moved = replace(
                self, load_model=cache(lambda: (m := load()) and replace(m, tagset=rename(m.tagset, renamed)))
            )
        layout = _Layout(text.ids, text.starts, text.fingerprints)
        return moved._fitted(snapshot, layout, rename(self.snapshot.tagset, renamed or {}))

    def _fitted(self, snapshot: Snapshot, layout: _Layout, tagset: Tagset) -> "Round":
        text, fitted = snapshot.text, replace(self, snapshot=snapshot)
        rows = layout.rows_in(text)
        if not np.array_equal(rows, np.arange(text.sentence_count)):
            predictions, kept = Predictions.empty(text.word_count), np.repeat(rows >= 0, np.diff(layout.starts))
            tokens = text.tokens_of(rows[rows >= 0])
            for new, old in zip(predictions, self.predictions, strict=True):
                # Whole rows as single items: several times quicker than indexing a matrix.
                whole = f"V{new.itemsize * CANDIDATES}"
                new.view(whole)[:, 0][tokens] = old.view(whole)[:, 0][kept]
            picks = [Pick(int(rows[row]), ask) for row, ask in self.picks if rows[row] >= 0]
            fitted = replace(fitted, predictions=predictions, picks=picks, memory={}, raw=None, same_text=False)
        if tagset.labels != snapshot.tagset.labels:
            labels = label_numbers(tagset, snapshot.tagset).take(fitted.predictions.labels)
            predictions = Predictions(labels, fitted.predictions.probabilities * (labels >= 0))
            fitted = replace(fitted, predictions=predictions, memory={}, raw=None)
        if self.method != method_of(snapshot):
            fitted = replace(fitted, memory={})
        return fitted

    def arrays(self) -> dict[str, np.ndarray]:
        text, tagset, model = self.snapshot.text, self.snapshot.tagset, self.model
        header = {
            "stamp": self.stamp,
            "method": self.method,
            "tags": tagset.names,
            "spans": tagset.spans,
            "picks": self.picks,
            "calibration": self.calibration,
            "has_model": model is not None,
            "memory": list(self.memory),
        }
        own = {"header": pack(header), "ids": text.ids, "starts": text.starts, "fingerprints": text.fingerprints}
        own |= self.predictions._asdict()
        arrays = {f"round/{name}": array for name, array in own.items()}
        return (
            arrays | {_MEMORY + name: array for name, array in self.memory.items()} | (model.arrays() if model else {})
        )

    @classmethod
    def restore(cls, arrays: Arrays, snapshot: Snapshot) -> "Round":
        with reading_arrays():
            header, ids = unpack(arrays["round/header"]), checked(arrays, "round/ids", np.int64, None)
            starts = checked(arrays, "round/starts", np.int64, len(ids) + 1)
            layout = _Layout(ids, starts, checked(arrays, "round/fingerprints", np.uint64, len(ids)))
            tagset = Tagset.of(header["tags"], header["spans"])
            labels = checked(arrays, "round/labels", np.int16, starts[-1], CANDIDATES)
            predictions = Predictions(labels, checked(arrays, "round/probabilities", np.float32, *labels.shape))
            picks = [Pick(int(row), tuple(map(int, ask))) for row, ask in header["picks"]]
            fits = all(row >= 0 and 0 <= min(ask) <= max(ask) < starts[row + 1] - starts[row] for row, ask in picks)
            if not fits or labels.max(initial=-1) >= len(tagset.labels) or labels.min(initial=0) < -1:
                raise ValueError("its predictions do not fit its text")
            load = cache(lambda: Model.restore(arrays) if header["has_model"] else None)
            memory = {name: arrays[_MEMORY + name] for name in header["memory"]}
            calibration = Calibration.restore(header["calibration"])
            saved = cls(snapshot, predictions, calibration, picks, header["stamp"], header["method"], load, memory)
            return saved._fitted(snapshot, layout, tagset)
