"""Spans of words, and the IOB2 labels that stand for them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

OUTSIDE = "O"


class Span(NamedTuple):
    start: int
    end: int  # exclusive
    kind: str


def find_spans(labels: Sequence[str | None]) -> list[Span]:
    """An I- that continues nothing opens a span, as in the CoNLL scorer. A missing label counts as outside."""
    found: list[Span] = []
    for position, label in enumerate(labels):
        if label is None or label == OUTSIDE:
            continue
        kind = label[2:]
        if label[0] == "I" and found and found[-1].end == position and found[-1].kind == kind:
            found[-1] = found[-1]._replace(end=position + 1)
        else:
            found.append(Span(position, position + 1, kind))
    return found


def span_labels(spans: Iterable[Span], length: int) -> list[str]:
    labels = [OUTSIDE] * length
    for start, end, kind in spans:
        labels[start:end] = [f"B-{kind}"] + [f"I-{kind}"] * (end - start - 1)
    return labels
