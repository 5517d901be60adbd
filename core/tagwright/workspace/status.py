"""How much a project holds, and who tagged it."""

from dataclasses import dataclass

import numpy as np

from tagwright.corpus.tagset import NO_LABEL
from tagwright.workspace.contents import Contents
from tagwright.workspace.encoding import HUMAN, SUGGESTED


@dataclass(frozen=True)
class Counts:
    documents: int
    sentences: int
    words: int
    # Words, by where their tags come from. The four add up to `words`.
    human: int
    imported: int
    automatic: int
    untagged: int
    answers: int
    skipped: int  # sentences
    excluded: int
    flags: int


def counts(contents: Contents) -> Counts:
    human = int(np.count_nonzero(contents.labels[HUMAN] != NO_LABEL))
    open_words = contents.given == NO_LABEL
    untagged = open_words & (contents.labels[SUGGESTED] == NO_LABEL)
    if contents.round is not None:
        untagged &= contents.round.predictions.labels[:, 0] == NO_LABEL
    words, not_given, blank = len(open_words), int(np.count_nonzero(open_words)), int(np.count_nonzero(untagged))
    return Counts(
        documents=len(contents.documents),
        sentences=contents.text.sentence_count,
        words=words,
        human=human,
        imported=words - not_given - human,
        automatic=not_given - blank,
        untagged=blank,
        answers=len(contents.answers),
        skipped=int(np.count_nonzero(contents.skipped)),
        excluded=int(np.count_nonzero(contents.excluded)),
        flags=sum(map(len, contents.flags.values())),
    )
