"""How an export marks where each tag came from, and how an import takes the model's tags back as suggestions."""

import re
from collections.abc import Sequence

from tagwright.corpus.records import Record

MODEL = "model"
SOURCE_KEY = "TagSource="
is_detail = re.compile(r"Tag(Source|Confidence|Grade)=").match


def word_details(record: Record) -> list[tuple[str, str]]:
    """Each word's source and confidence as text, empty where there is none."""
    length = len(record.words)
    sources = record.sources or [None] * length
    confidence = [f"{value:.3f}" for value in record.confidence] if record.confidence else [""] * length
    return [(source, sure) if source else ("", "") for source, sure in zip(sources, confidence, strict=True)]


def grade_text(record: Record) -> str:
    return "" if record.grade is None else f"{record.grade:.1f}"


def detail_cells(record: Record, with_grade: bool = True) -> list[str]:
    """One cell a word that explains itself, for formats with no header: `TagSource=model|TagConfidence=0.912`."""
    grade = grade_text(record) if with_grade else ""
    keys = (SOURCE_KEY, "TagConfidence=", "TagGrade=")
    return [
        "|".join(key + value for key, value in zip(keys, (source, sure, grade), strict=True) if value)
        for source, sure in word_details(record)
    ]


def set_suggestions(record: Record, marks: Sequence[object]) -> None:
    """Move the tags of words marked as the model's, by a source or a detail cell, out of the given tags."""
    by_model = [mark == MODEL or SOURCE_KEY + MODEL in str(mark).split("|") for mark in marks]
    if record.tags and any(by_model):
        record.suggested = [tag if model else None for tag, model in zip(record.tags, by_model, strict=True)]
        record.tags = [None if model else tag for tag, model in zip(record.tags, by_model, strict=True)]
