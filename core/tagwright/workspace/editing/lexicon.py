"""The tags that a word can have. Taggers obey the entries, and a word with one possible tag is not asked."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from tagwright import formats
from tagwright.corpus.tagset import Tagset
from tagwright.corpus.text import normalise
from tagwright.errors import InputError, TagwrightError
from tagwright.workspace.edit import counted
from tagwright.workspace.exchange.tagsets import labels_of, tag_of
from tagwright.workspace.exchange.unknown_tags import Policy, TagMap, settle
from tagwright.workspace.workspace import Change, Workspace

_WORD_HEADINGS = ("word", "form", "token", "headword", "lexeme", "entry", "lemma")
_TAG_HEADINGS = ("tags", "tag", "pos", "upos", "part of speech", "category", "class", "label", "type", "xpos")


class LexiconEditor(Mapping[str, tuple[str, ...]]):
    """Maps a word, in either Unicode spelling, to its tags. In a span project they are types, and "O"."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def __getitem__(self, word: str) -> tuple[str, ...]:
        contents = self._workspace.contents
        labels = sorted(contents.lexicon[normalise(word)], key=contents.tagset.index.__getitem__)
        return tuple(dict.fromkeys(tag_of(contents.tagset, label) for label in labels))

    def __iter__(self) -> Iterator[str]:
        return iter(self._workspace.contents.lexicon)

    def __len__(self) -> int:
        return len(self._workspace.contents.lexicon)

    def set(self, word: str, tags: Iterable[str]) -> Change:
        """No tags removes the entry."""
        return self.update({word: tags})

    def update(self, entries: Mapping[str, Iterable[str]]) -> Change:
        listed = {word: [tags] if isinstance(tags, str) else list(tags) for word, tags in entries.items()}
        named = f"“{next(iter(listed))}”" if len(listed) == 1 else counted(len(listed), "word")
        name = f"Set the lexicon for {named}" if any(listed.values()) else f"Remove {named} from the lexicon"
        with self._workspace.step(name) as step:
            for word, tags in listed.items():
                if not isinstance(word, str) or not word:
                    raise TagwrightError("A lexicon entry needs a word.")
                step.set_entry(normalise(word), {x for tag in tags for x in labels_of(step.contents.tagset, tag)})
        return step.change

    def tally(self, words: Iterable[str]) -> Counter[str]:
        """For each tag, how many of these words from a word list have it in their entries."""
        contents, tags = self._workspace.contents, Counter[str]()
        for labels, count in Counter(filter(None, map(contents.lexicon.get, words))).items():
            tags.update({tag_of(contents.tagset, label): count for label in labels})
        return tags

    def import_file(self, path: str | Path, *, unknown_tags: Policy = None, tag_map: TagMap | None = None) -> int:
        """A word's rows are joined, and replace its entry. Returns how many words the file gave tags for."""
        path = Path(path)
        table = formats.read_table(path)
        with self._workspace.step(f"Import the lexicon {path.name}") as step:
            tagset = step.contents.tagset
            entries = _entries(table, tagset)
            if not entries:
                raise InputError(path, "it has no entries. It needs a column of words and a column of their tags.")
            uses = Counter(tag_of(tagset, tag) for tags in entries.values() for tag in tags)
            fates = settle(step, tagset, uses, unknown_tags, tag_map or {})
            after = Tagset.of(set(filter(None, fates.values())) - ({"O"} if tagset.spans else set()), tagset.spans)
            imported = 0
            for word, tags in entries.items():
                kept = filter(None, (fates[tag_of(tagset, tag)] for tag in tags))
                if labels := {label for tag in kept for label in labels_of(after, tag)}:
                    step.set_entry(word, labels)
                    imported += 1
        return imported

    def export_file(self, path: str | Path) -> None:
        """A row for each word and tag, so that no tag's name can be mistaken for a separator."""
        self._workspace.check_target(Path(path))
        formats.write_table(
            Path(path), [["word", "tag"], *([word, tag] for word in sorted(self) for tag in self[word])]
        )


def _entries(table: Sequence[Sequence[str]], tagset: Tagset) -> dict[str, list[str]]:
    rows = [[cell.strip() for cell in row] for row in table if any(cell.strip() for cell in row)]
    if all(len(row) == 1 for row in rows):
        rows = [row[0].split() for row in rows]
    word_at, tags_at = 0, slice(1, None)
    for number, row in enumerate(rows[:5]):  # a title may stand above the header
        headings = [cell.lower() for cell in row]
        words = [headings.index(name) for name in _WORD_HEADINGS if name in headings]
        tags = [headings.index(name) for name in _TAG_HEADINGS if name in headings]
        if words and tags and row[tags[0]] not in tagset.names:
            word_at, tags_at, rows = words[0], slice(tags[0], tags[0] + 1), rows[number + 1 :]
            break
    entries: defaultdict[str, list[str]] = defaultdict(list)
    for row in rows:
        for cell in filter(None, row[tags_at] if word_at < len(row) and row[word_at] else ()):
            entries[normalise(row[word_at])] += _tags_in(cell, tagset)
    return entries


def _tags_in(cell: str, tagset: Tagset) -> list[str]:
    """A cell may list tags. Commas and the like part them only where they are not tags, or part of one."""
    if cell in tagset.names:
        return [cell]
    tags = []
    for piece in cell.split():
        parts = [part for part in re.split(r"[,;]", piece) if part]
        barred = re.split(r"[|/]", piece)
        if piece in tagset.names or not parts:
            tags.append(piece)
        else:
            tags += barred if all(part in tagset.names for part in barred) else parts
    return tags
