"""The text that a simulation annotates and the text that tests it, both with their true tags."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tagwright.corpus.records import Record
from tagwright.corpus.snapshot import Lexicon, Snapshot
from tagwright.corpus.spans import OUTSIDE
from tagwright.corpus.tagset import Tagset
from tagwright.corpus.text import Text
from tagwright.errors import TagwrightError
from tagwright.quality.metrics import accuracy, score, span_score, span_scores_by_type

SENTENCES_NEEDED = 50
_TEST_SHARE = 0.2


class Gold(NamedTuple):
    text: Text
    labels: np.ndarray  # int16, a token each

    @classmethod
    def of(cls, records: Sequence[Record], tagset: Tagset) -> "Gold":
        labels = [tagset.index[tag] for record in records for tag in record.tags or () if tag]
        # Numbered as in a new project, since lots are drawn by a sentence's id.
        return cls(
            Text.of([record.words for record in records], range(1, len(records) + 1)), np.array(labels, np.int16)
        )


def fully_labelled(snapshot: Snapshot) -> np.ndarray:
    """The rows that have a given label on every word, and are not kept out of training."""
    text = snapshot.text
    gaps = np.bincount(text.token_rows[snapshot.given < 0], minlength=text.sentence_count)
    return np.flatnonzero((gaps == 0) & ~snapshot.excluded)


def measures(tagset: Tagset) -> dict[str, str]:
    """What `Task.scores` gives, with titles."""
    main = "span F1" if tagset.spans else "accuracy"
    titles = {"test": f"Test {main}", "corpus": f"Delivered corpus's {main}"}
    if not tagset.spans:
        return titles | {kind: f"Test accuracy on {kind} words" for kind in ("known", "unknown", "ambiguous")}
    parts = {"precision": "precision", "recall": "recall", "f1": "F1"}
    titles |= {part: f"Test {part}" for part in ("precision", "recall")}
    return titles | {f"{part}:{name}": f"Test {parts[part]} on {name}" for name in tagset.names for part in parts}


@dataclass(frozen=True, eq=False)
class Task:
    tagset: Tagset
    pool: Gold
    test: Gold
    lexicon: Lexicon = field(default_factory=dict)

    @classmethod
    def of_records(cls, pool: Sequence[Record], test: Sequence[Record], spans: bool) -> "Task":
        """Every word has a tag."""
        tags = {tag for record in (*pool, *test) for tag in record.tags or () if tag}
        tagset = Tagset.of(sorted({tag[2:] for tag in tags - {OUTSIDE}} if spans else tags), spans)
        return cls(tagset, Gold.of(pool, tagset), Gold.of(test, tagset))

    @classmethod
    def of_project(cls, snapshot: Snapshot) -> "Task":
        """Its fully labelled sentences, with a share of them drawn for the test."""
        text, rows = snapshot.text, fully_labelled(snapshot)
        if len(rows) < SENTENCES_NEEDED:
            raise TagwrightError(
                f"A comparison needs {SENTENCES_NEEDED} sentences with a given tag on every word, not {len(rows)}."
            )
        rows = np.random.default_rng(snapshot.settings.seed).permutation(rows)
        test, pool = (
            Gold(Text.of([text.words(row) for row in some.tolist()]), snapshot.given[text.tokens_of(some)])
            for some in map(np.sort, np.split(rows, [round(_TEST_SHARE * len(rows))]))
        )
        return cls(snapshot.tagset, pool, test, snapshot.lexicon)

    @cached_property
    def _true_lexicon(self) -> Lexicon:
        found, count = defaultdict(set), len(self.tagset.labels)
        for text, labels in (self.pool, self.test):
            for pair in np.unique(text.tokens.astype(np.int64) * count + labels).tolist():
                found[text.types[pair // count]].add(self.tagset.labels[pair % count])
        return {word: frozenset(labels) for word, labels in found.items()}

    def with_closed_lexicon(self) -> "Task":
        """The taggers are told every tag that each word has, in either text, as Dagan and Engelson's were."""
        return replace(self, lexicon=self._true_lexicon)

    @cached_property
    def _ambiguous(self) -> np.ndarray:
        text = self.test.text
        return np.array([len(self._true_lexicon[word]) > 1 for word in text.types])[text.tokens]

    @cached_property
    def _pool_types(self) -> np.ndarray:
        """For each test token, its type in the pool, or -1."""
        index = self.pool.text.type_index
        return np.array([index.get(word, -1) for word in self.test.text.types])[self.test.text.tokens]

    def scores(self, tested: np.ndarray, delivered: np.ndarray, given: np.ndarray) -> dict[str, float]:
        """From the labels found for the test, those of the whole pool, and those that were answers."""
        (text, true), pool, spans = self.test, self.pool, self.tagset.spans
        found = {
            "test": score(true, tested, text.starts, spans),
            "corpus": score(pool.labels, delivered, pool.text.starts, spans),
        }
        if not spans:
            known = np.isin(self._pool_types, pool.text.tokens[given >= 0])
            kinds = {"known": known, "unknown": ~known, "ambiguous": self._ambiguous}
            return found | {kind: accuracy(true[words], tested[words]) for kind, words in kinds.items()}
        whole = span_score(true, tested, text.starts)
        found |= {"precision": whole.precision, "recall": whole.recall}
        for name, counts in span_scores_by_type(true, tested, text.starts, self.tagset).items():
            found |= {f"{part}:{name}": getattr(counts, part) for part in ("precision", "recall", "f1")}
        return found
