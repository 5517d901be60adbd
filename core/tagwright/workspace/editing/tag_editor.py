"""Revising the tagset of a project that is under way."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, replace
from pathlib import Path

import numpy as np

from tagwright import formats
from tagwright.corpus.snapshot import Answer
from tagwright.corpus.spans import OUTSIDE
from tagwright.corpus.tagset import NO_LABEL, Tag, Tagset
from tagwright.errors import TagwrightError
from tagwright.workspace.edit import Edit, counted, only_words
from tagwright.workspace.encoding import HUMAN, IMPORTED, Flag
from tagwright.workspace.exchange.tagsets import COLUMNS, check_tagset, labels_of, load_tagset, tag_of
from tagwright.workspace.shown import Sentence, sentence_at, shown
from tagwright.workspace.workspace import Change, Workspace


class TagInUse(TagwrightError):
    def __init__(self, tag: str, words: int) -> None:
        super().__init__(f"“{tag}” is the tag of {counted(words, 'word')}. Give them another tag, or clear them.")
        self.words = words


class TagEditor:
    """In a span project, a tag is a type of span."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def add(self, name: str, description: str = "", colour: str = "", key: str = "") -> Change:
        with self._workspace.step(f"Add the tag “{name}”") as step:
            _add(step, [Tag(name, description, colour, key)])
        return step.change

    def update(
        self, name: str, *, description: str | None = None, colour: str | None = None, key: str | None = None
    ) -> Change:
        fields = {"description": description, "colour": colour, "key": key}
        changes = {field: new for field, new in fields.items() if new is not None}
        with self._workspace.step(f"Change the {' and '.join(changes)} of the tag “{name}”") as step:
            _replace(step, name, replace(_find(step, name)[2], **changes))
        return step.change

    def rename(self, name: str, new_name: str) -> Change:
        with self._workspace.step(f"Rename the tag “{name}” to “{new_name}”") as step:
            _replace(step, name, replace(_find(step, name)[2], name=new_name))
            _retag(step, [name], new_name)
        return step.change

    def merge(self, names: Sequence[str], into: str) -> Change:
        """`into` is one of the tags, any other tag, or a new name."""
        names = [name for name in ([names] if isinstance(names, str) else names) if name != into]
        with self._workspace.step(f"Merge {', '.join(f'“{name}”' for name in names)} into “{into}”") as step:
            if names and into not in step.contents.tagset.names:
                _add(step, [Tag(into)])
            _remove(step, names, into)
        return step.change

    def delete(self, name: str, *, into: str | None = None, clear: bool = False) -> Change:
        """A tag in use needs a fate for its words: another tag (for spans also "O"), or `clear` to leave them open."""
        with self._workspace.step(f"Delete the tag “{name}”") as step:
            _find(step, name)
            if into == name:
                raise TagwrightError(f"The words of “{name}” need another tag than the one that is deleted.")
            if into is not None:
                labels_of(step.contents.tagset, into)
            elif not clear and (words := np.count_nonzero(_uses(step, name, HUMAN) | _uses(step, name, IMPORTED))):
                raise TagInUse(name, int(words))
            _remove(step, [name], into)
        return step.change

    def split(self, name: str, new_names: Sequence[str]) -> Change:
        """Add the new tags, and flag each word that was given `name`. Answering a word lifts its flag."""
        new_names = [new for new in ([new_names] if isinstance(new_names, str) else new_names) if new != name]
        if not new_names:
            raise TagwrightError(f"Name at least one tag to split off from “{name}”.")
        with self._workspace.step(f"Split the tag “{name}”") as step:
            _find(step, name)
            contents, text = step.contents, step.contents.text
            _add(step, [Tag(new) for new in new_names if new not in contents.tagset.names])
            note = f"{' or '.join([name, *new_names])}?"
            has_it = contents.given == contents.tagset.index[labels_of(contents.tagset, name)[0]]
            for row in np.unique(text.token_rows[has_it]).tolist():
                sentence = int(text.ids[row])
                flags = {at: Flag(sentence, at, note, True) for at in np.flatnonzero(has_it[text.at(row)]).tolist()}
                flags.update((flag.position, flag) for flag in contents.flags.get(sentence, ()))
                step.set_flags(sentence, flags.values())
            # Or the lexicon would forbid the new tags to the very words that may need them.
            old = set(labels_of(contents.tagset, name))
            for word, labels in contents.lexicon.items():
                widened = {label.removesuffix(name) + new for label in labels & old for new in new_names}
                if widened:
                    step.set_entry(word, labels | widened)
        return step.change

    def import_file(self, name_or_file: str | Path) -> Change:
        """Add the tags that are new, and take the descriptions, colours and keys that it gives for the rest."""
        with self._workspace.step(f"Import the tagset {Path(name_or_file).name}") as step:
            tagset = step.contents.tagset
            loaded = load_tagset(name_or_file, tagset.spans)
            if loaded.spans and not tagset.spans:
                if tagset.tags:
                    raise TagwrightError("That tagset is for spans, and this project tags single words.")
                step.set_state("spans", True)
            tags = dict(zip(tagset.names, tagset.tags, strict=True))
            for tag in loaded.tags:
                fields = zip(astuple(tag), astuple(tags.get(tag.name, tag)), strict=True)
                tags[tag.name] = Tag(*(new or old for new, old in fields))
            check_tagset(Tagset(tuple(tags.values()), loaded.spans))
            for row in step.store.rows["tags"].values():
                step.set_tag(row[0], row[2], tags.pop(row[3]))
            step.add_tags(list(tags.values()))
        return step.change

    def export_file(self, path: str | Path) -> None:
        self._workspace.check_target(Path(path))
        formats.write_table(
            Path(path), [list(COLUMNS), *(list(astuple(t)) for t in self._workspace.contents.tagset.tags)]
        )

    def counts(self, given_only: bool = True) -> dict[str, int]:
        """How many words have each tag; for spans, how many spans there are of each type."""
        contents = self._workspace.contents
        tagset = contents.tagset
        labels = contents.given if given_only else shown(contents).labels
        found = np.bincount(labels[labels != NO_LABEL], minlength=len(tagset.labels)).tolist()
        return dict(zip(tagset.names, found[1::2] if tagset.spans else found, strict=True))

    def examples(self, name: str, limit: int = 10) -> list[tuple[Sentence, int]]:
        """Sentences with a word's position, each word once and the commonest first: the user's own, then imported."""
        contents = self._workspace.contents
        text, label = contents.text, contents.tagset.index[labels_of(contents.tagset, name)[0]]
        has_it = np.flatnonzero(contents.given == label)
        own = contents.labels[HUMAN][has_it] != NO_LABEL
        by_word: dict[int, int] = {}
        for tokens in (has_it[own], has_it[~own]):
            words, firsts, uses = np.unique(text.tokens[tokens], return_index=True, return_counts=True)
            for item in np.argsort(-uses, kind="stable")[:limit]:
                by_word.setdefault(int(words[item]), int(tokens[firsts[item]]))
        places = [(int(text.token_rows[token]), token) for token in list(by_word.values())[:limit]]
        return [(sentence_at(contents, row), token - int(text.starts[row])) for row, token in places]


def _find(edit: Edit, name: str) -> tuple[int, int, Tag]:
    for row in edit.store.rows["tags"].values():
        if row[3] == name:
            return row[0], row[2], Tag(*row[3:])
    raise TagwrightError(f"“{name}” is not in the tagset.")


def _add(edit: Edit, tags: list[Tag]) -> None:
    tagset = edit.contents.tagset
    check_tagset(Tagset((*tagset.tags, *tags), tagset.spans))
    edit.add_tags(tags)


def _replace(edit: Edit, name: str, new: Tag) -> None:
    tagset = edit.contents.tagset
    check_tagset(Tagset((*(tag for tag in tagset.tags if tag.name != name), new), tagset.spans))
    number, place, _ = _find(edit, name)
    edit.set_tag(number, place, new)


def _remove(edit: Edit, names: Sequence[str], into: str | None) -> None:
    for name in names:
        edit.put("tags", _find(edit, name)[0], None)
    _retag(edit, names, into)


def _uses(edit: Edit, name: str, source: str) -> np.ndarray:
    tagset = edit.contents.tagset
    return np.isin(edit.contents.labels[source], [tagset.index[label] for label in labels_of(tagset, name)])


def _retag(edit: Edit, names: Iterable[str], into: str | None) -> None:
    """Reach every label, lexicon entry and logged answer."""
    contents, text, tagset = edit.contents, edit.contents.text, edit.contents.tagset
    whole = into is None or (tagset.spans and into == OUTSIDE)
    fates: dict[str, str | None] = {
        label: into if whole else f"{label.removesuffix(tag_of(tagset, label))}{into}"
        for name in names
        for label in labels_of(tagset, name)
    }
    after = [*(fates.get(label, label) for label in tagset.labels), None]
    for source, labels in contents.labels.items():
        for row in np.unique(text.token_rows[np.isin(labels, [tagset.index[label] for label in fates])]).tolist():
            edit.set_labels(int(text.ids[row]), source, [after[label] for label in labels[text.at(row)].tolist()])
    for word, entry in contents.lexicon.items():
        if not entry.isdisjoint(fates):
            edit.set_entry(word, {new for label in entry if (new := fates.get(label, label))})
    edit.revise_answers(lambda answer: _retagged(answer, fates))


def _retagged(answer: Answer, fates: Mapping[str, str | None]) -> Answer | None:
    if fates.keys().isdisjoint(answer.given + answer.shown):
        return answer
    answer = answer._replace(
        given=tuple(fates.get(label, label) or "" for label in answer.given),
        shown=tuple(label and fates.get(label, label) for label in answer.shown),
    )
    return only_words(answer, [item for item, label in enumerate(answer.given) if label])
