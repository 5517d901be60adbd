"""A made-up language with known tags, for tests of learning."""

import random

import numpy as np

from tagwright.corpus.snapshot import Snapshot
from tagwright.corpus.tagset import Tagset
from tagwright.corpus.text import Text

_NEXT = {"": "DDNP", "D": "ANNN", "A": "ANNN", "N": "VVP.", "V": "DDNP.", "P": "DDN"}
_ENDINGS = {"A": ["ik", "ol"], "N": ["a", "um", "ol", "en"], "V": ["en", "it"]}


def toy_corpus(sentences, seed=0, spans=False):
    """Words and tags. Endings are ambiguous and frequencies follow Zipf. With `spans`, noun phrases are spans."""
    rng = random.Random(1)
    stems = ["".join(rng.choices("bdgklmnprst", k=2)) + rng.choice("aeiou") + rng.choice("klmnr") for _ in range(900)]
    words = {"D": ["ta", "ke", "su"], "P": ["o", "vi", "ke", "mu"], ".": ["."]}
    for tag, endings in _ENDINGS.items():
        words[tag] = [stem + rng.choice(endings) for stem in rng.sample(stems, 300)]
    weights = {tag: [1 / rank for rank in range(1, len(some) + 1)] for tag, some in words.items()}
    rng, text, tags = random.Random(seed), [], []
    for _ in range(sentences):
        row = [rng.choice(_NEXT[""])]
        while row[-1] != ".":
            row.append(rng.choice(_NEXT[row[-1]]))
        text.append([rng.choices(words[tag], weights[tag])[0] for tag in row])
        if spans:
            kinds = {"A": "NP", "N": "NP", "V": "VP"}
            row = [
                ("I-" if before == "A" else "B-") + kinds[tag] if tag in kinds else "O"
                for before, tag in zip(["", *row], row, strict=False)
            ]
        tags.append(row)
    return text, tags


def toy_snapshot(sentences, labelled, spans=False, **fields):
    """A snapshot with its first sentences labelled, and the true labels of all."""
    words, tags = toy_corpus(sentences, spans=spans)
    text, tagset = Text.of(words), Tagset.of(["NP", "VP"] if spans else "DANVP.", spans)
    gold = np.array([tagset.index[tag] for row in tags for tag in row], np.int16)
    given = gold.copy()
    given[text.starts[labelled] :] = -1
    return Snapshot(text, tagset, given, np.zeros(sentences, bool), np.zeros(sentences, bool), **fields), gold
