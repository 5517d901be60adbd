"""One run: a simulated annotator answers the engine's questions until the budget is spent."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tagwright.corpus.snapshot import Answer, Snapshot
from tagwright.corpus.tagset import NO_LABEL
from tagwright.engine import Pick, Round, costs, learn
from tagwright.progress import Progress
from tagwright.settings import Settings
from tagwright.simulation.plan import COSTS, Method, Plan
from tagwright.simulation.task import Task
from tagwright.taggers.base import Evidence


class Point(NamedTuple):
    """How a run stood after one training."""

    method: Method
    seed: int
    spent: dict[str, float]  # by COSTS
    scores: dict[str, float]  # by `measures`, in percent


def _initial(learned: Round, plan: Plan) -> list[Pick]:
    situation = learned.situation(learned.snapshot)
    rows = np.flatnonzero(situation.sentence_sums(1.0))
    if not plan.in_order:
        rows = np.random.default_rng([learned.snapshot.settings.seed, 1]).permutation(rows)
    return [situation.whole(row) for row in rows[: plan.initial].tolist()]


def _answer(task: Task, learned: Round, pick: Pick, given: np.ndarray) -> Answer:
    """The only place where a true label reaches the learner."""
    text, names = task.pool.text, (*task.tagset.labels, None)
    tokens = text.starts[pick.row] + np.array(pick.ask)
    given[tokens] = task.pool.labels[tokens]
    labels = tuple(task.tagset.labels[label] for label in given[tokens])
    return Answer(
        int(text.ids[pick.row]),
        pick.ask,
        labels,
        tuple(names[label] for label in learned.predictions.labels[tokens, 0]),
        tuple(learned.predictions.probabilities[tokens, 0].tolist()),
        trials=learned.trials(pick.row, dict(zip(pick.ask, labels, strict=True))),
    )


def _scores(task: Task, learned: Round) -> dict[str, float]:
    test, given = Evidence.unlabelled(task.test.text, task.tagset, task.lexicon), learned.snapshot.given
    tested = learned.model.tagger.predict(test).labels[:, 0] if learned.model else test.labels
    return task.scores(tested, np.where(given >= 0, given, learned.predictions.labels[:, 0]), given)


def annotate(task: Task, plan: Plan, settings: Settings, progress: Progress) -> Iterator[Point]:
    """It ends early if there is nothing left to ask."""
    text, rows = task.pool.text, np.zeros(task.pool.text.sentence_count, bool)
    given = np.full(text.word_count, NO_LABEL, np.int16)
    snapshot = Snapshot(text, task.tagset, given, rows, rows, settings, task.lexicon)
    method, pace, spent = Method(settings.model, settings.strategy), costs(snapshot), dict.fromkeys(COSTS, 0.0)

    def report(stage: str, done: float) -> None:
        progress(stage, min(max(spent[plan.unit] / plan.budget, spent["words"] / text.word_count), 1))

    learned = learn(snapshot, None, report)
    picks = _initial(learned, plan) or learned.queries(plan.batch_after(0), given, rows)
    while picks:
        given, answers = given.copy(), []
        for pick in picks:
            if spent[plan.unit] < plan.budget:
                answers.append(answer := _answer(task, learned, pick, given))
                wrong = sum(true != shown for true, shown in zip(answer.given, answer.shown, strict=True))
                for unit, more in zip(
                    COSTS, (1, len(pick.ask), wrong, pace.seconds(len(pick.ask), wrong) / 3600), strict=True
                ):
                    spent[unit] += more
        snapshot = replace(snapshot, given=given, answers=(*snapshot.answers, *answers))
        learned = learn(snapshot, learned, report)
        yield Point(method, settings.seed, dict(spent), _scores(task, learned))
        if spent[plan.unit] >= plan.budget:
            return
        picks = learned.queries(plan.batch_after(len(snapshot.answers)), given, rows)
