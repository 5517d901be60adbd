from dataclasses import replace

import numpy as np
import pytest

from tagwright import Settings
from tagwright.selection.stopping import Standing, advise

BUSY = Standing(Settings(), 2.0, 900, 5000, 93.0, None, 0.0, np.arange(900) % 3 == 0, [None, 4.0, 2.0, 1.0])


@pytest.mark.parametrize(
    ("changes", "reasons"),
    [
        ({}, []),
        ({"settings": Settings(budget_hours=2, budget_words=901)}, ["budget-hours"]),
        ({"settings": Settings(budget_hours=2.1, budget_words=900)}, ["budget-words"]),
        ({"settings": Settings(target_accuracy=93)}, ["target"]),
        ({"settings": Settings(target_accuracy=93.1)}, []),
        ({"settings": Settings(target_accuracy=50), "expected": None}, []),
        ({"settings": Settings(target_accuracy=94), "audited": (94.2, 97.0)}, ["target"]),
        ({"settings": Settings(target_accuracy=92), "audited": (85.0, 90.0), "overclaimed": 3.0}, []),
        ({"corrected": np.arange(900) < 600}, ["few-corrections"]),
        ({"corrected": np.zeros(299, bool), "changes": [0.0] * 5}, []),
        ({"changes": [3.0, 0.05, None, 0.02, 0.0]}, ["stable"]),
        ({"changes": [0.02, 0.0]}, []),
        ({"open_words": 0}, ["finished"]),
    ],
)
def test_each_rule_speaks_only_when_it_should(changes, reasons):
    assert [advice.rule for advice in advise(replace(BUSY, **changes)) if advice.stop] == reasons
