"""Edits to a sentence's words and limits that keep the rest of what its file said valid.

Each returns new Records and leaves its arguments alone. Positions count from 0. A dependency tree stays a tree: a new
word hangs from its neighbour as `dep`, and the dependents of a word that goes pass to the word that takes its place.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tagwright.corpus.draft import ROOT, Draft, Node, is_text_comment
from tagwright.corpus.records import Record
from tagwright.errors import TagwrightError

_is_sentence_id = re.compile(r"#\s*sent_id\s*=").match
_is_boundary = re.compile(r"#\s*new(doc|par)\b").match


class Edited(NamedTuple):
    records: list[Record]
    places: list[tuple[int, int] | None]
    """For each old word, in order, its (index in `records`, position), or None if it is gone. The first part of a
    split word is the old word, and joined words all have the place of the word that they became."""


def respell_word(record: Record, position: int, word: str) -> Edited:
    draft, old = _opened(record, position)
    node = old[position]
    spells_token = node.token and "".join(other.form for other in old if other.token is node.token) == node.token[1]
    node.form = _checked(word)
    if node.token and spells_token:
        node.token[1] = "".join(other.form for other in old if other.token is node.token)
    return _closed([draft], old)


def split_word(record: Record, position: int, parts: Sequence[str]) -> Edited:
    """The first part keeps the word's tag and its other columns."""
    draft, old = _opened(record, position)
    first, parts = old[position], [_checked(part) for part in parts]
    if len(parts) < 2:
        raise TagwrightError("A word is split into two parts or more.")
    between = re.fullmatch(r"(\s*)".join(map(re.escape, parts)), first.form)
    spaces = [*(between.groups() if between else " " * (len(parts) - 1)), first.space]
    pieces = [first, *(_dependent(part, first) for part in parts[1:])]
    for piece, part, space in zip(pieces, parts, spaces, strict=True):
        piece.form, piece.space, piece.token = part, space, first.token
    at = draft.nodes.index(first)
    draft.nodes[at : at + 1] = pieces
    return _closed([draft], old)


def join_words(record: Record, position: int, count: int = 2, word: str | None = None) -> Edited:
    """Make one word of `count` words, by default spelt as they are end to end."""
    draft, old = _opened(record, position)
    group = old[position : position + count]
    if count < 2 or len(group) < count:
        raise TagwrightError("There is no next word in this sentence to join it with.")
    spelling = "".join(node.form for node in group)
    outside = [node for node in old if node not in group]
    cut = [node.token for node in group if node.token and any(other.token is node.token for other in outside)]
    if cut and any(node.token is not cut[0] for node in group):
        raise _inside_token(cut[0], "joined with a word outside it")
    if not cut and group[0].token and all(node.token is group[0].token for node in group):
        spelling = group[0].token[1]
    # The one nearest the root stands for them all, so no cycle can arise.
    kept = min(group, key=_depth)
    kept.form, kept.space = _checked(spelling if word is None else word), group[-1].space
    kept.token = cut[0] if cut else None
    kept.tag, kept.suggested = group[0].tag, group[0].suggested
    kept.markup = [markup for node in group for markup in node.markup]
    for node in group:
        if node is not kept:
            _remove(draft, node, kept)
    return _closed([draft], [kept if node in group else node for node in old])


def insert_word(record: Record, position: int, word: str) -> Edited:
    """The new word gets this position, which may be the sentence's length."""
    draft, old = _opened(record, position - (position == len(record.words)))
    before, after = old[position - 1] if position else None, old[position] if position < len(old) else None
    if before and after and before.token and before.token is after.token:
        raise _inside_token(before.token, "interrupted by a new word")
    neighbour = before or old[0]
    node = _dependent(_checked(word), next((other for other in old if other.head is ROOT), neighbour))
    if before:
        node.space = before.space
        before.space = " " if any(other.space for other in old[:-1]) or len(old) == 1 else ""
    draft.nodes.insert(draft.nodes.index(after) if after else len(draft.nodes), node)
    return _closed([draft], old)


def delete_word(record: Record, position: int) -> Edited:
    draft, old = _opened(record, position)
    node = old[position]
    if len(old) == 1:
        raise TagwrightError("This is the sentence's only word. Delete the sentence instead.")
    if node.token:
        raise _inside_token(node.token, "deleted by itself")
    if node.head is ROOT and any(other.head is node for other in old):
        raise TagwrightError(
            f"“{node.form}” is the root of the sentence's dependency tree, so it cannot be deleted. "
            "Join it with a neighbour or correct its spelling instead."
        )
    if position and (position == len(old) - 1 or not old[position - 1].space):
        old[position - 1].space = node.space
    (old[position + 1].markup if position + 1 < len(old) else draft.closing)[:0] = node.markup
    _remove(draft, node, node.head or ROOT)
    return _closed([draft], old)


def split_sentence(record: Record, position: int) -> Edited:
    """The word at this position begins the second sentence."""
    draft, old = _opened(record, position)
    if not position:
        raise TagwrightError("The sentence begins at this word already.")
    if (token := old[position].token) and token is old[position - 1].token:
        raise _inside_token(token, "divided between two sentences")
    left = set(old[:position])
    crossing = [node for node in old if node.head and node.head is not ROOT and (node in left) != (node.head in left)]
    if len(cut := [node for node in crossing if node.cells.get("deprel") != "punct"]) > 1:
        raise TagwrightError(
            "The sentence cannot be split here without breaking its dependency tree: "
            f"“{cut[0].form}” and “{cut[1].form}” both depend on words on the other side."
        )
    at = draft.nodes.index(old[position])
    first = Draft(draft.nodes[:at], {key: value for key, value in draft.extra.items() if key != "after"}, [])
    second = Draft(draft.nodes[at:], _following_extra(draft.extra), draft.closing)
    if "after" in draft.extra:
        second.extra["after"] = draft.extra["after"]
    for half in (first, second):
        half.counters = draft.counters
        _make_whole(half)
    return _closed([first, second], old)


def join_sentences(first: Record, second: Record) -> Edited:
    """The second's root becomes a `parataxis` of the first's. `places` has the words of both, end to end."""
    draft, other = Draft.of(first), Draft.of(second)
    old = draft.words + other.words
    root, other_root = (next((node for node in part.nodes if node.head is ROOT), None) for part in (draft, other))
    if bool(root) != bool(other_root):
        raise TagwrightError("Only one of these sentences has a dependency tree, so they cannot be joined.")
    for node in other.nodes if root else ():
        assert root
        if node.head is ROOT:
            node.head, node.cells["deprel"] = root, "parataxis"
        node.deps = [(root, "parataxis") if head is ROOT else (head, name) for head, name in node.deps]
    other.words[0].markup[:0] = [*draft.closing, *draft.extra.pop("after", ()), *other.extra.get("before", ())]
    extra = draft.extra | {key: other.extra[key] for key in ("after",) if key in other.extra}
    if comments := _joined_comments(first.extra.get("comments", []), second.extra.get("comments", [])):
        extra["comments"] = comments
    joined = Draft(draft.nodes + other.nodes, extra, other.closing, draft.counters)
    if any(node.deps for node in joined.nodes):
        for node in joined.words:
            node.deps = node.deps or _basic_deps(node)
    return _closed([joined], old)


def new_sentence(words: Sequence[str], beside: Record | None = None) -> Record:
    """A sentence to insert. It gets a `sent_id` and a `text` if the one `beside` it has them."""
    if not words:
        raise TagwrightError("A sentence needs at least one word.")
    extra = _following_extra(beside.extra, "+") if beside else {}
    kept = {key: extra[key] for key in ("comments", "s") if key in extra}
    return Draft(
        [Node(_checked(word)) for word in words], kept, [], Draft.of(beside).counters if beside else {}
    ).record()


def _opened(record: Record, position: int) -> tuple[Draft, list[Node]]:
    if not 0 <= position < len(record.words):
        raise TagwrightError(f"The sentence has {len(record.words)} words, and none at position {position}.")
    draft = Draft.of(record)
    return draft, draft.words


def _closed(drafts: list[Draft], old: list[Node]) -> Edited:
    places = {node: (index, at) for index, draft in enumerate(drafts) for at, node in enumerate(draft.words)}
    return Edited([draft.record() for draft in drafts], [places.get(node) for node in old])


def _checked(word: str) -> str:
    if not word.strip() or re.search("[\t\n\r\0]", word.strip()):
        raise TagwrightError("A word cannot be empty, or have a tab or a line break in it.")
    return word.strip()


def _inside_token(token: list[str], what: str) -> TagwrightError:
    return TagwrightError(
        f"This is part of the multiword token “{token[1]}”, which cannot be {what}. Join the token's words first."
    )


def _dependent(form: str, head: Node) -> Node:
    if not head.head:
        return Node(form)
    return Node(form, cells={"deprel": "dep"}, head=head, deps=[(head, "dep")] if head.deps else [])


def _depth(node: Node) -> int:
    seen = {node}
    while node.head and node.head not in seen:
        node = node.head
        seen.add(node)
    return len(seen)


def _basic_deps(node: Node) -> list[tuple[Node, str]]:
    return [(node.head, node.cells.get("deprel", "dep"))] if node.head else []


def _remove(draft: Draft, gone: Node, heir: Node) -> None:
    draft.nodes.remove(gone)
    for node in draft.nodes:
        node.head = heir if node.head is gone else node.head
        if node.deps:
            moved = [(heir if head is gone else head, name) for head, name in node.deps]
            node.deps = [edge for edge in moved if edge[0] is not node] or _basic_deps(node)
    _connect(draft)


def _make_whole(draft: Draft) -> None:
    """Give half a sentence a root of its own, and hang from it whatever depended on the other half."""
    within = {ROOT, *draft.nodes}
    loose = [node for node in draft.words if node.head and (node.head is ROOT or node.head not in within)]
    root = min(loose, key=lambda node: (node.head is not ROOT, node.cells.get("deprel") == "punct"), default=None)
    for node in loose:
        node.head = root
    if root:
        root.head, root.cells["deprel"] = ROOT, "root"
    for node in draft.nodes:
        if node.deps:
            fallback = _basic_deps(node) or [(root or ROOT, "dep")]
            node.deps = [edge for edge in node.deps if edge[0] in within] or fallback
    _connect(draft)


def _connect(draft: Draft) -> None:
    """Every node of an enhanced graph must be reachable from the root, if need be by its basic dependency."""
    below: dict[Node, list[Node]] = {}
    for node in draft.nodes:
        for head, _ in node.deps:
            below.setdefault(head, []).append(node)
    reached: set[Node] = set()

    def reach(start: Node) -> None:
        waiting = [start]
        while waiting:
            if (node := waiting.pop()) not in reached:
                reached.add(node)
                waiting += below.get(node, ())

    reach(ROOT)
    for node in sorted(draft.words, key=_depth):
        if node.deps and node not in reached:
            node.deps += _basic_deps(node)
            reach(node)


def _following_extra(extra: dict, suffix: str = "b") -> dict:
    """What a sentence passes on to a new one after it: its ids made different, and no translation."""
    found = {key: extra[key] for key in ("id", "line", "fields") if key in extra}
    comments = [
        comment.rstrip() + suffix if _is_sentence_id(comment) else comment
        for comment in extra.get("comments", ())
        if _is_sentence_id(comment) or is_text_comment(comment)
    ]
    if comments:
        found["comments"] = comments
    if "s" in extra:
        found["s"] = extra["s"] and re.sub(r"""\s(xml:)?(id|n)=("[^"]*"|'[^']*')""", "", extra["s"])
    return found


def _joined_comments(first: list[str], second: list[str]) -> list[str]:
    """Translations and transliterations of the two are put end to end."""
    found = list(first)
    for comment in second:
        if _is_sentence_id(comment) or is_text_comment(comment) or _is_boundary(comment) or comment in found:
            continue
        key, equals, value = comment.partition("=")
        same = [place for place, other in enumerate(found) if equals and other.partition("=")[0] == key]
        if same:
            found[same[0]] += " " + value.strip()
        else:
            found.append(comment)
    return found
