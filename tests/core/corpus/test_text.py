import random

import numpy as np
from seqeval.metrics.sequence_labeling import get_entities

from tagwright.corpus.spans import find_spans, span_labels
from tagwright.corpus.text import Text


def test_two_unicode_spellings_are_one_type_and_each_is_kept():
    text = Text.of([["caf\u00e9", "x"], ["cafe\u0301"]], ids=[7, 3])
    assert text.tokens.tolist() == [0, 1, 0]
    assert text.words(text.row_of[3]) == ["cafe\u0301"]
    assert text.tokens_of(np.array([1, 0])).tolist() == [2, 0, 1]


def test_spans_agree_with_seqeval():
    rng = random.Random(0)
    for _ in range(300):
        labels = rng.choices(["O", "B-A", "I-A", "B-B", "I-B"], k=rng.randint(1, 8))
        spans = find_spans(labels)
        assert [(s.kind, s.start, s.end - 1) for s in spans] == get_entities(labels)
        assert find_spans(span_labels(spans, len(labels))) == spans
