"""The MEMM's features, as keys: the word, the next word, the two tags before, and the spelling of a rare word."""

from typing import NamedTuple

import numpy as np

from tagwright.corpus.text import Text
from tagwright.taggers.base import Evidence
from tagwright.taggers.decoding.chain import Rules
from tagwright.taggers.kernels.hashing import ABSENT, keys_of, look_up, table_of
from tagwright.taggers.kernels.sparse_rows import SparseRows, tally
from tagwright.taggers.memm.training import Examples
from tagwright.taggers.words.spelling import CAPITAL, LOWER, PREFIX, SHAPE, SUFFIX, WORD, attributes_of

RARE_BELOW = 15
UNKNOWN = -1  # in a history: a word that has no label
_EXAMPLES_AN_ENTRY = 3

# Rows of a number that tells the templates apart, and an attribute. Saved models hold keys made from them.
_OF_ANY_WORD = np.array([(0, WORD), (0, LOWER)])
_OF_RARE_WORD = np.array([(0, SHAPE), (0, CAPITAL), *((0, end + n) for end in (PREFIX, SUFFIX) for n in range(1, 5))])
_AS_NEXT_WORD, _INSIDE_SENTENCE, _OF_TAGS = np.array([(1, LOWER)]), np.array([(2, CAPITAL)]), np.array([(3, 0), (3, 1)])
_BIAS = 1


class WordKeys(NamedTuple):
    """A row for each type, and a last one for the sentence's edge."""

    own: np.ndarray  # int64[types + 1, templates]; the first is the word itself
    as_next: np.ndarray
    inside: np.ndarray  # for a word that does not open its sentence, where a capital means more

    @classmethod
    def of(cls, text: Text, frequent: np.ndarray) -> "WordKeys":
        attributes = attributes_of(text.types)
        plain = keys_of(attributes, _OF_ANY_WORD)
        rare = ~np.isin(plain[:, :1], frequent)
        own = np.hstack([plain, np.full((len(plain), 1), _BIAS), keys_of(attributes, _OF_RARE_WORD) * rare])
        return cls(own, keys_of(attributes, _AS_NEXT_WORD), keys_of(attributes, _INSIDE_SENTENCE) * rare)

    def in_place(self, text: Text, tokens: np.ndarray) -> np.ndarray:
        """[tokens, 2]: what depends on where a word stands."""
        rows = text.token_rows[tokens]
        following = np.where(tokens + 1 < text.starts[rows + 1], text.tokens.take(tokens + 1, mode="clip"), -1)
        return np.hstack(
            [self.as_next[following], self.inside[text.tokens[tokens]] * (tokens > text.starts[rows])[:, None]]
        )


def frequent_words(evidence: Evidence) -> np.ndarray:
    """The keys of the words that are labelled too often to be rare."""
    text = evidence.text
    kinds = np.flatnonzero(np.bincount(text.tokens[evidence.labels >= 0]) >= RARE_BELOW)
    return keys_of(attributes_of([text.types[kind] for kind in kinds]), _OF_ANY_WORD)[:-1, 0].copy()


def history_keys(states: np.ndarray, earlier: np.ndarray, last: np.ndarray) -> np.ndarray:
    """[n, 2]: the tag before, and the two before together. The state after the last is the sentence's edge."""
    codes = np.concatenate([states.astype(np.int64) + 2, [1, ABSENT]])  # by label, so that they outlast a round
    pairs = (codes[earlier] << 20 | codes[last]) * ((earlier != UNKNOWN) & (last != UNKNOWN))
    return keys_of(np.column_stack([codes[last], pairs]), _OF_TAGS)


def before(text: Text, path: np.ndarray, tokens: np.ndarray, distance: int, edge: int) -> np.ndarray:
    inside = tokens - distance >= text.starts[text.token_rows[tokens]]
    return np.where(inside, path.take(tokens - distance, mode="clip"), edge)


def teaching_tokens(evidence: Evidence) -> np.ndarray:
    """The labelled words, and a few of each word in the lexicon: all would teach that most words are like "the"."""
    text, chosen = evidence.text, evidence.labels >= 0
    if entries := evidence.entries:
        listed = np.flatnonzero(np.isin(text.tokens, list(entries)))
        for _ in range(_EXAMPLES_AN_ENTRY):
            firsts = np.unique(text.tokens[listed], return_index=True)[1]
            chosen[listed[firsts]], listed = True, np.delete(listed, firsts)
    return np.flatnonzero(chosen)


def _distinct(items: np.ndarray, states: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    pairs, counts = np.unique(items.astype(np.int64) << 16 | states, return_counts=True)
    return pairs >> 16, pairs & 0xFFFF, counts


def examples_of(
    evidence: Evidence, tokens: np.ndarray, path: np.ndarray, states: np.ndarray, words: WordKeys
) -> tuple[Examples, SparseRows]:
    """What to train on, and how often each feature is seen with each state. `path` has the histories' states."""
    text, rules, edge = evidence.text, Rules(evidence, states), len(states)
    tokens = tokens[np.argsort(text.tokens[tokens], kind="stable")]
    kinds, firsts = np.unique(text.tokens[tokens], return_index=True)
    pairs = (before(text, path, tokens, 2, edge).astype(np.int64) + 1) << 16 | before(text, path, tokens, 1, edge) + 1
    pairs, histories = np.unique(pairs, return_inverse=True)
    of_history, own = history_keys(states, (pairs >> 16) - 1, (pairs & 0xFFFF) - 1), words.in_place(text, tokens)
    ruled = rules.of(tokens, evidence.labels[tokens])
    sure, open_ = np.flatnonzero(ruled <= edge), np.flatnonzero(ruled > edge)
    places, choices = np.nonzero((rules.allowed == 0)[ruled[open_]])
    seen, seen_states = np.append(sure, open_[places]), np.append(ruled[sure] - 1, choices)
    sightings = [(own[seen], seen_states, np.ones(len(seen)))]
    for keys, items in ((words.own, text.tokens[tokens]), (of_history, histories)):
        distinct, their_states, times = _distinct(items[seen], seen_states)
        sightings.append((keys[distinct], their_states, times))
    counts = tally(*sightings)
    table = table_of(counts.keys)
    features = (look_up(table, keys) for keys in (words.own[kinds], of_history, own))
    return Examples(np.append(firsts, len(tokens)), *features, histories, ruled, rules.allowed), counts  # type: ignore[call-arg]
