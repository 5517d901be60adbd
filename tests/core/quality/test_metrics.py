from itertools import pairwise

import numpy as np
import pytest

from tagwright.corpus.tagset import Tagset
from tagwright.quality.metrics import accuracy, score, span_scores_by_type


def test_span_scores_agree_with_seqeval_on_any_labels():
    seqeval = pytest.importorskip("seqeval.metrics")
    tagset, random = Tagset.of(["PER", "LOC"], spans=True), np.random.default_rng(0)
    starts = np.append(0, np.cumsum(random.integers(1, 7, 300)))
    true = random.integers(0, 5, starts[-1]).astype(np.int16)
    found = np.where(random.random(len(true)) < 0.3, random.integers(-1, 5, len(true)), true).astype(np.int16)
    names = np.array([*tagset.labels, "O"])
    rows = [[names[labels[a:b]].tolist() for a, b in pairwise(starts)] for labels in (true, found)]
    report = seqeval.classification_report(*rows, output_dict=True)
    for name, ours in span_scores_by_type(true, found, starts, tagset).items():
        theirs = [100 * report[name][key] for key in ("precision", "recall", "f1-score")]
        assert [ours.precision, ours.recall, ours.f1] == pytest.approx(theirs)
    assert score(true, found, starts, spans=True) == pytest.approx(100 * seqeval.f1_score(*rows))


def test_accuracy_counts_an_untagged_word_as_wrong_and_has_no_figure_for_no_words():
    assert accuracy(np.array([0, 1, 2, 2]), np.array([0, 1, 2, -1])) == 75
    assert np.isnan(accuracy(np.array([]), np.array([])))
