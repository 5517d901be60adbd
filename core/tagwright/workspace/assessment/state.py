"""What the parts of the assessment read from a project."""

import hashlib
import zlib

import numpy as np

from tagwright.corpus.tagset import NO_LABEL
from tagwright.quality.tagged import Tagged
from tagwright.store.database import Store
from tagwright.taggers.base import Predictions
from tagwright.workspace.contents import Contents
from tagwright.workspace.shown import BY_HUMAN, BY_IMPORT, shown

LabelCode = list[int | str]
"""A label as its tag's id and its edge, which a rename leaves alone."""


def tagged(contents: Contents) -> Tagged:
    seen, text = shown(contents), contents.text
    predictions = contents.round.predictions if contents.round else Predictions.empty(text.word_count)
    is_given = (seen.sources == BY_HUMAN) | (seen.sources == BY_IMPORT)
    return Tagged(text, contents.tagset.spans, seen.labels, seen.confidence, is_given, predictions)


def label_codes(store: Store, spans: bool) -> dict[str, LabelCode]:
    ids = {row[3]: key for key, row in list(store.rows["tags"].items())}
    if not spans:
        return {name: [key, ""] for name, key in ids.items()}
    return {"O": [0, "O"]} | {f"{edge}-{name}": [key, edge] for name, key in ids.items() for edge in "BI"}


def wording(contents: Contents, sentence: int) -> int | None:
    """Changes when the sentence's words do. None if it is gone."""
    row = contents.text.row_of.get(sentence)
    return None if row is None else zlib.crc32("\n".join(contents.text.words(row)).encode("utf-8", "surrogatepass"))


def text_stamp(contents: Contents) -> str:
    return hashlib.sha256(contents.text.ids.tobytes() + contents.text.fingerprints.tobytes()).hexdigest()


def evidence_stamp(contents: Contents) -> str:
    """Changes with anything that a copy of the tagger learns from."""
    lexicon = sorted((word, sorted(labels)) for word, labels in contents.lexicon.items())
    tokens = np.flatnonzero(contents.given != NO_LABEL)
    digest = hashlib.sha256(ascii((text_stamp(contents), lexicon, contents.settings.model)).encode())
    for array in (tokens.astype(np.int64), contents.given[tokens], contents.excluded):
        digest.update(array.tobytes())
    return digest.hexdigest()
