"""What the CRF trains on: short stretches around labelled words."""

from itertools import chain

import numpy as np

from tagwright.corpus.tagset import NO_LABEL
from tagwright.corpus.text import Text
from tagwright.taggers.base import Evidence
from tagwright.taggers.crf.adagrad import Examples
from tagwright.taggers.crf.features import RATES, TEMPLATES, number_features
from tagwright.taggers.decoding.chain import Rules, legal_steps, pruning
from tagwright.taggers.kernels.compiled import serial_blas
from tagwright.taggers.kernels.simd import padded
from tagwright.taggers.words.reduction import gather_rows, unit
from tagwright.taggers.words.vectors import Description

_MARGIN = 1  # unlabelled words kept beside a labelled one; further ones carry next to no gradient
_LONGEST = 64  # a stretch is one step, and a very long one would be too big a step
_MOST_WEIGHTS = 40_000_000  # 160 MB a member; the rarest features go first
_KIN, _KIN_SHARPNESS = 0.6, 2.0


def _windows(text: Text, tokens: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    rows = text.token_rows.take(tokens)
    return np.maximum(tokens - _MARGIN, text.starts.take(rows)), np.minimum(
        tokens + _MARGIN + 1, text.starts.take(rows + 1)
    )


def _stretches(text: Text, tokens: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where the stretches around these sorted tokens begin and end. Windows that overlap are joined."""
    lows, highs = _windows(text, tokens)
    if not len(tokens):
        return lows, highs
    positions = tokens - text.starts.take(text.token_rows.take(tokens))
    apart = (lows[1:] >= highs[:-1]) | (np.diff(positions // _LONGEST) > 0)
    return lows[np.append(True, apart)], highs[np.append(apart, True)]


def _lexicon_examples(evidence: Evidence, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """One token of each entry, once for each of its labels.

    Only one, as every "the" of the corpus would teach that most words are like it. Each label in turn, so that the
    tagger is left in doubt between them and asks; "any of these" would only harden its first guess.
    """
    text, labels, entries = evidence.text, evidence.labels, evidence.entries
    if not entries:
        return np.zeros(0, np.int64), np.zeros(0, np.int16)
    listed = np.flatnonzero(np.isin(text.tokens, list(entries)))
    unknown = random.permutation(listed[labels[listed] < 0])
    kinds, first = np.unique(text.tokens[unknown], return_index=True)
    choices = [entries[kind] for kind in kinds.tolist()]
    return unknown[first].repeat(np.fromiter(map(len, choices), np.int64)), np.fromiter(
        chain.from_iterable(choices), np.int16
    )


def prepare(
    evidence: Evidence, described: Description, states: np.ndarray, random: np.random.Generator
) -> tuple[Examples, np.ndarray]:
    """The examples, and their features' keys."""
    text, spans, rules = evidence.text, evidence.tagset.spans, Rules(evidence, states)
    entry_tokens, entry_labels = _lexicon_examples(evidence, random)
    lows, highs = np.hstack([_stretches(text, np.flatnonzero(evidence.labels >= 0)), _windows(text, entry_tokens)])
    starts = np.append(0, np.cumsum(highs - lows))
    tokens = np.repeat(lows - starts[:-1], highs - lows) + np.arange(starts[-1])
    labels, around = evidence.labels.take(tokens), described.around.take(tokens, axis=0)
    labels[(starts[:-1] - lows)[len(lows) - len(entry_tokens) :] + entry_tokens] = entry_labels
    keys, numbered = number_features(described.attributes, around, _MOST_WEIGHTS // padded(len(states)))
    bound = rules.of(tokens, labels)
    # What is known of a mere neighbour holds in both passes, so that it informs and is not learned again.
    free = rules.of(tokens, np.full(len(tokens), NO_LABEL, np.int16)) * (labels < 0)
    examples = Examples(
        starts=starts,
        opens=around[starts[:-1], 1] == len(text.types),
        around=around,
        pairs=numbered.pairs,
        rules=bound,
        free=free,
        allowed=rules.allowed,
        singles=numbered.singles,
        sides=TEMPLATES.singles[:, 0].copy(),
        rates=RATES,
        vectors=described.vectors,
        opening=legal_steps(len(states), spans)[0],
        prune=pruning(spans, training=True),
        kinship=np.zeros((0, 0), np.float32),
    )
    return examples._replace(kinship=_kinship(examples, len(states))), keys


def _kinship(examples: Examples, states: int) -> np.ndarray:
    """How much of a state's lesson each other state takes too, by how alike their words and neighbours are."""
    places = np.flatnonzero((examples.rules > 0) & (examples.rules <= states))
    places = places[:: len(places) // 5000 + 1]
    points = examples.vectors.take(examples.around[places, 1:4], axis=0) * np.array([[0.5], [1], [0.5]], np.float32)
    points = points.reshape(len(places), 3 * examples.vectors.shape[1])
    points -= points.sum(axis=0) / max(len(points), 1)
    centres = unit(
        gather_rows(states, examples.rules[places] - 1, points, np.arange(len(places)), np.ones(len(places)))
    )
    kinship = np.eye(states, padded(states), dtype=np.float32) * np.float32(1 - _KIN)
    with serial_blas():
        kinship[:, :states] += _KIN * np.exp(_KIN_SHARPNESS * (centres @ centres.T - 1))
    np.fill_diagonal(kinship, 1)
    return kinship
