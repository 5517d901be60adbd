"""Writing the corpus, or a part of it, with a tag for every word that can have one."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np

from tagwright import formats
from tagwright.corpus.records import Document
from tagwright.corpus.tagset import NO_LABEL
from tagwright.errors import TagwrightError
from tagwright.progress import Progress, part
from tagwright.workspace.assessment import grading
from tagwright.workspace.contents import Contents
from tagwright.workspace.edit import counted
from tagwright.workspace.encoding import record_of
from tagwright.workspace.finding.filters import Filter, matching_rows
from tagwright.workspace.learning.training import Training
from tagwright.workspace.shown import sentences
from tagwright.workspace.workspace import Workspace


def export_file(
    workspace: Workspace,
    training: Training,
    path: Path,
    options: formats.WriteOptions,
    only: Filter,
    progress: Progress,
) -> list[str]:
    workspace.check_target(path)
    contents = workspace.contents
    has_open_words = (contents.given[contents.text.tokens_of(_chosen(contents, only))] == NO_LABEL).any()
    if has_open_words and not training.is_current and training.has_something_to_learn:
        training.train(part(progress, 0, 0.6))
        progress = part(progress, 0.6, 1)
    with workspace.lock:
        contents = workspace.contents.frozen()
        details, stored = dict(workspace.store.rows["details"]), dict(workspace.store.rows["documents"])
    rows = _chosen(contents, only)
    wanted, documents = set(rows.tolist()), []
    untagged = 0
    for number in dict.fromkeys(contents.row_documents[rows].tolist()):
        about = contents.document(number)
        documents.append(Document(about.name, [], dict(about.metadata), json.loads(stored[number][4])))
        for sentence in sentences(contents, about.rows):
            if sentence.row % 500 == 0:
                progress("Gathering the sentences", 0.4 * sentence.row / contents.text.sentence_count)
            if sentence.row in wanted:
                record = record_of(sentence.words, details.get(sentence.id))
                record.tags, record.sources = sentence.tags, sentence.sources
                record.confidence, record.grade = sentence.confidence, sentence.grade
                documents[-1].records.append(record)
                untagged += sentence.tags.count(None)
    options = replace(options, spans=contents.tagset.spans, tags=contents.tagset.names)
    warnings = formats.write(path, documents, options, part(progress, 0.4, 1))
    uses_grades = options.details or (only.min_grade, only.max_grade) != (None, None)
    if uses_grades and (grades := grading.summary(workspace, contents)) and grades.stale:
        warnings.append("Labels or text have changed since grading, so the grades are stale. Grade the corpus again.")
    if untagged:
        warnings.append(f"{counted(untagged, 'word')} went out with no tag, as there is no model to tag them yet.")
    return warnings


def _chosen(contents: Contents, only: Filter) -> np.ndarray:
    if not contents.text.sentence_count:
        raise TagwrightError("The project has no text to export. Import some first.")
    if (only.min_grade, only.max_grade) != (None, None) and np.isnan(contents.grades).all():
        raise TagwrightError("No sentence has a grade yet. Grade the corpus first (`tagwright grade`).")
    rows = matching_rows(contents, only)
    if not len(rows):
        raise TagwrightError("No sentence is within the limits of this export, so nothing was written.")
    return rows


def format_imported(workspace: Workspace) -> str | None:
    """The format that the first document came in, if it can be written."""
    with workspace.lock:
        first = next(iter(workspace.contents.documents), None)
        name = first and json.loads(workspace.store.rows["documents"][first.id][4]).get("format")
    return name if name in formats.FORMATS and formats.FORMATS[name].can_write else None
