"""From a snapshot to a round."""

import math
from dataclasses import replace

import numpy as np

from tagwright.corpus.snapshot import Snapshot
from tagwright.corpus.tagset import NO_LABEL, Tagset
from tagwright.engine.calibration import Calibration
from tagwright.engine.model import DamagedModel, Model, label_numbers
from tagwright.engine.round import QUEUE_LENGTH, Round, method_of, stamp_of
from tagwright.errors import TagwrightError
from tagwright.progress import Progress, part, silent
from tagwright.selection.base import OWN_LABELS, Situation
from tagwright.selection.registry import STRATEGIES
from tagwright.settings import RANGES, Settings
from tagwright.taggers.base import Evidence, Predictions, Tagger
from tagwright.taggers.registry import TAGGERS

_STARTER_WORDS = 60_000
_STARTER_CONFIDENCE = 0.6


def check_settings(settings: Settings, tagset: Tagset) -> None:
    for kind, name, known in (("tagger", settings.model, TAGGERS), ("strategy", settings.strategy, STRATEGIES)):
        if name not in known:
            raise TagwrightError(f"There is no {kind} called “{name}”. Choose from: {', '.join(known)}.")
    strategy = STRATEGIES[settings.strategy]
    if strategy.taggers and settings.model not in strategy.taggers:
        raise TagwrightError(
            f"The strategy {settings.strategy} does not work with the tagger {settings.model}: {strategy.reason} "
            f"Use it with {' or '.join(strategy.taggers)}."
        )
    for name, (least, most) in RANGES.items():
        if not least <= getattr(settings, name) <= most:
            bounds = f"at least {least}" if most == math.inf else f"from {least} to {most}"
            raise TagwrightError(f"The setting {name} must be {bounds}, not {getattr(settings, name)}.")


def _borrowed_labels(starter: Model, snapshot: Snapshot) -> np.ndarray:
    """Another project's tagger teaches this one by tagging a sample, leaving out any word that the user has tagged."""
    text, given = snapshot.text, snapshot.given
    share = (_STARTER_WORDS - 10 * int(np.count_nonzero(given >= 0))) / text.word_count
    if share <= 0:
        return np.full_like(given, NO_LABEL)
    known = label_numbers(snapshot.tagset, starter.tagset)[given]
    labels, probabilities = starter.tagger.predict(Evidence(text, starter.tagset, known, snapshot.lexicon))
    sampled = np.random.default_rng(snapshot.settings.seed).random(text.sentence_count) < share
    trusted = sampled[text.token_rows] & (probabilities[:, 0] > _STARTER_CONFIDENCE)
    trusted &= ~np.isin(text.tokens, text.tokens[given >= 0])
    return np.where(trusted, label_numbers(starter.tagset, snapshot.tagset)[labels[:, 0]], NO_LABEL).astype(np.int16)


def training_evidence(snapshot: Snapshot, *guesses: np.ndarray) -> Evidence:
    """The given labels, with gaps filled from the guesses, less the sentences that are kept out of training."""
    labels = snapshot.given.copy()
    for guessed in guesses:
        np.copyto(labels, guessed, where=labels < 0)
    labels[snapshot.text.tokens_of(np.flatnonzero(snapshot.excluded))] = NO_LABEL
    return Evidence(snapshot.text, snapshot.tagset, labels, snapshot.lexicon)


def _recall(previous: Round | None, snapshot: Snapshot) -> tuple[Tagger | None, Situation | None]:
    """The last tagger, and the last situation if a strategy can go on from it."""
    try:
        if previous is None or previous.model is None:
            return None, None
    except DamagedModel:
        return None, None
    before = previous.snapshot
    same_text = before.text is snapshot.text or np.array_equal(before.text.fingerprints, snapshot.text.fingerprints)
    same = same_text and before.tagset.labels == snapshot.tagset.labels and previous.method == method_of(snapshot)
    return previous.model.tagger, previous.situation(before) if same else None


def learn(
    snapshot: Snapshot, previous: Round | None = None, progress: Progress = silent, starter: Model | None = None
) -> Round:
    settings, text, tagset = snapshot.settings, snapshot.text, snapshot.tagset
    strategy = STRATEGIES[settings.strategy].load()
    earlier, last = _recall(previous, snapshot)
    memory = strategy.prepare(snapshot, last, part(progress, 0, 0.05))
    guesses = [memory[OWN_LABELS]] if OWN_LABELS in memory else []
    if starter and text.word_count and starter.tagset.spans == tagset.spans:
        guesses.append(_borrowed_labels(starter, snapshot))
    evidence = training_evidence(snapshot, *guesses)
    situation, model = Situation(snapshot, None, Predictions.empty(text.word_count), memory), None
    shown = situation.predictions
    if examples := int(np.count_nonzero(evidence.labels >= 0)) + len(evidence.entries):
        tagger = TAGGERS[settings.model].load().fit(evidence, settings.seed, earlier, part(progress, 0.05, 0.7))
        raw = tagger.predict(situation.evidence, part(progress, 0.7, 0.9))
        situation = replace(situation, tagger=tagger, predictions=raw)
        model = Model(tagger, tagset, Calibration.of(snapshot, examples))
        shown = Predictions(raw.labels, model.calibration.apply(raw.probabilities))
        shown.probabilities[snapshot.given >= 0] = (1, 0, 0)
    progress("Choosing questions", 0.9)
    picks = strategy.picks(situation, QUEUE_LENGTH, part(progress, 0.9, 1)) if situation.askable.any() else []
    calibration, stamp = model.calibration if model else Calibration(), stamp_of(snapshot)
    return Round(
        snapshot, shown, calibration, picks, stamp, method_of(snapshot), lambda: model, memory, situation.predictions
    )
