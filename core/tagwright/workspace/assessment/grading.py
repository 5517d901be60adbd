"""Grading a project's sentences, and knowing when the grades are stale."""

from contextlib import suppress

import numpy as np

from tagwright.errors import TagwrightError
from tagwright.progress import Progress, part, silent
from tagwright.quality import grades
from tagwright.quality.copies import enough_rows
from tagwright.quality.figures import Grades
from tagwright.quality.tagged import Tagged
from tagwright.workspace.assessment.state import evidence_stamp, tagged
from tagwright.workspace.contents import Contents
from tagwright.workspace.learning.training import Training
from tagwright.workspace.workspace import Change, Workspace


def grade(workspace: Workspace, training: Training, progress: Progress = silent) -> Change:
    """Answers may go on meanwhile, and the grades are then stale from the start."""
    enough_rows(workspace.snapshot(), "Grading")
    training.train(part(progress, 0, 0.05))
    with workspace.lock:
        contents = workspace.contents.frozen()
        snapshot = contents.snapshot()
    found, settings = grades.grade(snapshot, part(progress, 0.05, 1)), snapshot.settings
    note = {"stamp": evidence_stamp(contents), "copies": settings.grade_copies, "sample": settings.grade_sample}
    return workspace.set_grades(snapshot.text.ids, found, note)


def summary(workspace: Workspace, contents: Contents, corpus: Tagged | None = None) -> Grades | None:
    """None until some sentence has a grade."""
    graded = contents.grades[~np.isnan(contents.grades)]
    with suppress(TagwrightError, LookupError, TypeError):
        if len(graded) and (saved := workspace.arrays.load("grades")) is not None:
            return Grades(
                sentences=len(graded),
                mean=float(graded.mean()),
                stale=saved.note["stamp"] != evidence_stamp(contents),
                copies=saved.note["copies"],
                sample=saved.note["sample"],
                histogram=np.histogram(graded, 20, (0, 100))[0].tolist(),
                kept=grades.thresholds(corpus or tagged(contents), contents.grades),
            )
    return None
