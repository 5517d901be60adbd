"""What a finished audit measured, and how far the corpus has moved on since."""

from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

import numpy as np

from tagwright.errors import TagwrightError
from tagwright.quality.audit import measured
from tagwright.quality.figures import Estimate
from tagwright.workspace.assessment.audit_log import Audit
from tagwright.workspace.assessment.state import label_codes, text_stamp
from tagwright.workspace.contents import Contents
from tagwright.workspace.shown import shown
from tagwright.workspace.workspace import Workspace


def estimate(workspace: Workspace, audit: Audit) -> Estimate | None:
    """None unless the audit is finished and sound."""
    store, contents = workspace.store, workspace.contents
    if (findings := audit.findings(store, contents)) is None:
        return None
    scores, population = measured(audit.population, findings), audit.population
    bounds: dict[str, Any] = {}
    for name, interval in scores._asdict().items():
        bounds.update(zip(Estimate.fields_of(name), interval or (None, None, None), strict=True))
    verdicts = [v for sentence in audit.sentences for v in audit.verdicts(store, sentence).values()]
    same_text = audit.text == text_stamp(contents)
    changed = _changed_tags(workspace, audit, contents) if same_text else None
    return Estimate(
        **bounds,
        words=len(verdicts),
        wrong=sum(not verdict.right for verdict in verdicts),
        lost=sum(len(audit.unanswered(store, sentence)) for sentence in audit.sentences),
        corpus_words=population.words,
        automatic_words=sum(stratum.words for stratum in population.strata),
        strata=len(population.strata),
        seed=audit.seed,
        drawn=datetime.fromtimestamp(audit.time, UTC).isoformat(timespec="seconds"),
        hours=audit.hours,
        expected=audit.expected,
        same_text=same_text,
        changed=changed != 0,
        changed_tags=changed,
    )


def _changed_tags(workspace: Workspace, audit: Audit, contents: Contents) -> int | None:
    """Apart from the audited words themselves."""
    with suppress(TagwrightError, LookupError, ValueError):
        if (saved := workspace.arrays.load(f"audit {audit.number}")) is not None:
            codes = label_codes(workspace.store, contents.tagset.spans)
            numbers = {tuple(code): contents.tagset.index[label] for label, code in codes.items()}
            now = np.array([numbers.get(tuple(code), -2) for code in audit.labels], np.int16)
            differs = now[saved["labels"]] != shown(contents).labels
            for sentence, sampled in audit.sentences.items():
                differs[contents.text.at(contents.row(sentence))][list(sampled.drawn)] = False
            return int(np.count_nonzero(differs))
    return None
