"""`project.quality`: the audit, the review and the learning curve, and all their figures in one place."""

from dataclasses import asdict
from pathlib import Path

import numpy as np

from tagwright import engine, formats
from tagwright.progress import Progress, silent
from tagwright.quality import activity
from tagwright.quality.copies import SENTENCES_NEEDED, labelled_rows
from tagwright.quality.figures import Figures, Grades, Lacking, TagCount
from tagwright.quality.forecast import HOURS_TO_FORECAST, next_hour
from tagwright.quality.report import report_page
from tagwright.quality.tagged import WORDS_TO_EXPECT, Tagged
from tagwright.selection.stopping import Standing, advise
from tagwright.workspace.assessment import grading
from tagwright.workspace.assessment.auditing import Auditing
from tagwright.workspace.assessment.curve import Curve
from tagwright.workspace.assessment.reviewing import Reviewing
from tagwright.workspace.assessment.state import tagged
from tagwright.workspace.contents import Contents
from tagwright.workspace.encoding import HUMAN, IMPORTED, SUGGESTED
from tagwright.workspace.learning.training import STARTER, Training
from tagwright.workspace.status import counts
from tagwright.workspace.workspace import Workspace

_CONFUSIONS = 30
_PACE_ANSWERS = 100


class Assessor:
    def __init__(self, workspace: Workspace, training: Training) -> None:
        self._workspace, self._training = workspace, training
        self.audit = Auditing(workspace, training)
        self.review = Reviewing(workspace, training)
        self._curve = Curve(workspace)

    def grades(self) -> Grades | None:
        """How the grades are spread, what each threshold keeps, and whether they are stale."""
        return grading.summary(self._workspace, self._workspace.contents)

    def figures(self) -> Figures:
        """All that the Progress view, the report and `tagwright status` show. It never trains."""
        with self._workspace.lock:
            contents = self._workspace.contents.frozen()
            snapshot = contents.snapshot()
        corpus, size, pace, answers = tagged(contents), counts(contents), engine.costs(snapshot), snapshot.answers
        spent, changed, points = activity.effort(answers, pace), activity.corrected(answers), self._curve.points()
        audits, expected, given = self.audit.estimates(), corpus.expected(), size.human + size.imported
        recent = activity.effort([answer for answer in answers if not answer.audit][-_PACE_ANSWERS:], pace)
        gain = next_hour(points, recent.words / recent.hours, size.words) if recent.hours and expected else None
        audited = audits[-1].headline if audits and audits[-1].same_text else None
        standing = Standing(
            settings=contents.settings,
            hours=spent.hours,
            words=spent.words,
            open_words=size.words - given,
            expected=expected,
            audited=audited and (audited.low, audited.high),
            overclaimed=max((audits[-1].expected or 0) - audited.high, 0) if audited else 0,
            corrected=changed,
            changes=[point.changed for point in points],
        )
        return Figures(
            name=self._workspace.store.path.stem,
            counts=asdict(size),
            tagset=contents.tagset,
            settings=contents.settings,
            lexicon=len(contents.lexicon),
            model_labelled=_model_labelled(contents),
            suggested=_suggested(contents, corpus),
            has_starter=STARTER in self._workspace.arrays,
            model_is_current=self._training.is_current,
            effort=spent,
            corrections=activity.correction_rates(changed),
            confusions=activity.confusions(answers, contents.tagset.spans)[:_CONFUSIONS],
            tag_counts=_tag_counts(contents, corpus),
            audits=audits,
            expected=expected,
            next_hour=gain,
            curve=points,
            grades=grading.summary(self._workspace, contents, corpus),
            advice=advise(standing) if size.words else [],
            lacking=Lacking(
                given_words=max(WORDS_TO_EXPECT - given, 0),
                minutes=max(round(60 * (HOURS_TO_FORECAST - spent.hours)), 1) * (spent.hours < HOURS_TO_FORECAST),
                asked_words=max(activity.RATE_WINDOW - len(changed), 0),
                sentences=max(SENTENCES_NEEDED - len(labelled_rows(snapshot)), 0),
            ),
        )

    def report(self, path: str | Path, progress: Progress = silent) -> None:
        self._workspace.check_target(Path(path))
        if self._training.has_something_to_learn:
            self._training.train(progress)
        page = report_page(self.figures())
        with formats.written_whole(path) as file:
            file.write(page.encode("utf-8", "replace"))


def _tag_counts(contents: Contents, corpus: Tagged) -> list[TagCount]:
    """Commonest first: words, or spans. A span counts as given if its first word is."""
    names, tags, is_given = contents.tagset.names, corpus.labels, corpus.is_given
    if corpus.spans:
        tags, is_given = corpus.found.kinds - 1, is_given[corpus.found.firsts]
    sums = (np.bincount(tags[chosen & (tags >= 0)], minlength=len(names)).tolist() for chosen in (is_given, ~is_given))
    return sorted(map(TagCount, names, *sums), key=lambda count: -count.given - count.automatic)


def _model_labelled(contents: Contents) -> int:
    """Imported tags in documents that say that a model made them, as the sample's do."""
    imported = (contents.labels[IMPORTED] >= 0) & (contents.labels[HUMAN] < 0)
    marked = (document.rows for document in contents.documents if document.metadata.get("labelled by") == "model")
    starts = contents.text.starts
    return sum(int(np.count_nonzero(imported[starts[rows.start] : starts[rows.stop]])) for rows in marked)


def _suggested(contents: Contents, corpus: Tagged) -> int:
    return int(
        np.count_nonzero(~corpus.is_given & (corpus.labels >= 0) & (corpus.labels == contents.labels[SUGGESTED]))
    )
