"""The word types of the corpus, with their frequencies and tags."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tagwright.corpus import search
from tagwright.corpus.tagset import NO_LABEL
from tagwright.corpus.text import normalise
from tagwright.errors import TagwrightError
from tagwright.workspace.contents import Contents
from tagwright.workspace.shown import shown
from tagwright.workspace.tagsets import tag_of


class WordEntry(NamedTuple):
    word: str
    frequency: int
    tags: dict[str, int]  # as shown, commonest first; for spans the types and "O"
    given: int  # how many of its uses have a person's or an imported tag


class WordList:
    """A sequence of entries, as they stood when it was made. Each is put together when it is read."""

    def __init__(self, contents: Contents, containing: str, sort: str, reverse: bool, in_lexicon: bool | None) -> None:
        self._contents, text = contents, contents.text
        self._width = len(contents.tagset.labels) + 1
        pairs = text.tokens.astype(np.int64) * self._width + (shown(contents).labels + 1)
        self._pairs, self._uses = np.unique(pairs, return_counts=True)
        self._given = np.bincount(text.tokens[contents.given != NO_LABEL], minlength=len(text.types))
        if sort == "frequency":
            order = np.argsort(-text.frequencies, kind="stable")
        elif sort == "word":
            order = np.argsort(search.alphabetical_ranks(text), kind="stable")
        elif sort == "open":
            order = np.argsort(self._given - text.frequencies, kind="stable")
        else:
            raise TagwrightError(f"A word list sorts by frequency, word or open, not by “{sort}”.")
        wanted = search.fold(containing, False, False)
        if wanted:
            order = order[np.array([wanted in word for word in search.folded_types(text, False, False)], bool)[order]]
        self._unused: list[str] = []  # entries of the lexicon that the corpus lacks, numbered on from its types
        if in_lexicon is not None:
            listed = np.fromiter(map(contents.lexicon.__contains__, text.types), bool, len(text.types))
            order = order[listed[order] == in_lexicon]
        if in_lexicon:
            folded = {word: search.fold(word, False, False) for word in contents.lexicon if word not in text.type_index}
            self._unused = sorted((word for word in folded if wanted in folded[word]), key=folded.__getitem__)
            order = np.concatenate([order, len(text.types) + np.arange(len(self._unused))])
        self._order = order[::-1] if reverse else order

    def __len__(self) -> int:
        return len(self._order)

    def __getitem__(self, number: int) -> WordEntry:
        text, tagset, word = self._contents.text, self._contents.tagset, int(self._order[number])
        if word >= len(text.types):
            return WordEntry(self._unused[word - len(text.types)], 0, {}, 0)
        begin, end = np.searchsorted(self._pairs, [word * self._width + 1, (word + 1) * self._width])
        tags: Counter[str] = Counter()
        for pair, uses in zip(self._pairs[begin:end].tolist(), self._uses[begin:end].tolist(), strict=True):
            tags[tag_of(tagset, tagset.labels[pair % self._width - 1])] += uses
        return WordEntry(
            text.types[word], int(text.frequencies[word]), dict(tags.most_common()), int(self._given[word])
        )

    def find(self, word: str) -> int | None:
        """The number of a word's entry."""
        text, word = self._contents.text, normalise(word)
        unused = len(text.types) + self._unused.index(word) if word in self._unused else -1
        found = np.flatnonzero(self._order == text.type_index.get(word, unused))
        return int(found[0]) if len(found) else None

    def __iter__(self) -> Iterator[WordEntry]:
        return map(self.__getitem__, range(len(self)))
