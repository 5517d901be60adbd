"""A sentence opened for editing: its words point at each other, so nothing has a number until it is a Record again."""

import re
from dataclasses import dataclass, field
from typing import Any

from tagwright.corpus.records import Record, spaces_of
from tagwright.corpus.treebank import multiwords, surface_text
from tagwright.errors import TagwrightError

is_text_comment = re.compile(r"#\s*text\s*=").match


@dataclass(eq=False)
class Node:
    """A word, or one of CoNLL-U's empty nodes."""

    form: str
    space: str = " "
    cells: dict[str, str] = field(default_factory=dict)
    tag: str | None = None
    suggested: str | None = None
    head: "Node | None" = None  # ROOT for the root, None where the file gives none
    deps: list[tuple["Node", str]] = field(default_factory=list)  # the enhanced dependencies
    empty: bool = False
    token: list[str] | None = None  # the line of its multiword token: one list, shared by the token's words
    markup: list[str] = field(default_factory=list)  # structure tags right before it


ROOT = Node("")


@dataclass
class Draft:
    nodes: list[Node]
    extra: dict[str, Any]
    closing: list[str]  # structure tags after the last word
    counters: dict[str, int] = field(default_factory=dict)  # columns that number the words, and where they start

    @property
    def words(self) -> list[Node]:
        return [node for node in self.nodes if not node.empty]

    @classmethod
    def of(cls, record: Record) -> "Draft":
        words = [Node(form, space) for form, space in zip(record.words, spaces_of(record), strict=True)]
        for position, word in enumerate(words):
            word.cells = {name: values[position] for name, values in record.columns.items()}
            word.tag = record.tags[position] if record.tags else None
            word.suggested = record.suggested[position] if record.suggested else None
        draft = cls(list(words), dict(record.extra), [])
        for name, values in record.columns.items():
            could_count = name != "head" and (len(values) > 2 or name.lower() in ("id", "column 1"))
            if could_count and values[0] in ("0", "1") and values == _numbers(int(values[0]), len(values)):
                draft.counters[name] = int(values[0])
        for position, markup in draft.extra.pop("inside", ()):
            (words[position].markup if position < len(words) else draft.closing).append(markup)
        by_id = {"0": ROOT} | {str(number): word for number, word in enumerate(words, 1)}
        for position, line in reversed(draft.extra.pop("nodes", ())):
            cells = line.split("\t")
            if "-" not in cells[0]:
                by_id[cells[0]] = Node(line, cells={"deps": cells[8]}, empty=True)
                draft.nodes.insert(position, by_id[cells[0]])
                continue
            for word in words[position : int(cells[0].partition("-")[2])]:
                if word.token:
                    raise TagwrightError("This sentence cannot be edited: its multiword tokens overlap.")
                word.token = cells
        for node in draft.nodes:
            _link(node, by_id)
        return draft

    def record(self) -> Record:
        words = self.words
        ids = self._ids()
        rows = [word.cells | _link_cells(word, ids) for word in words]
        record = Record([word.form for word in words], spaces=[word.space for word in words], extra=dict(self.extra))
        for name in dict.fromkeys(name for row in rows for name in row):
            record.columns[name] = [row.get(name, "") for row in rows]
        record.columns |= {name: _numbers(start, len(words)) for name, start in self.counters.items()}
        record.tags = tags if any(tags := [word.tag for word in words]) else None
        record.suggested = tags if any(tags := [word.suggested for word in words]) else None
        inside = [[position, markup] for position, word in enumerate(words) for markup in word.markup]
        inside += [[len(words), markup] for markup in self.closing]
        record.extra |= {key: value for key, value in (("inside", inside), ("nodes", self._lines(ids))) if value}
        if comments := record.extra.get("comments"):
            text = "# text = " + surface_text(record.words, spaces_of(record), multiwords(record))
            record.extra["comments"] = [text if is_text_comment(comment) else comment for comment in comments]
        return record

    def _ids(self) -> dict[Node, tuple[int, int]]:
        ids = {ROOT: (0, 0)}
        word = empty = 0
        for node in self.nodes:
            word, empty = (word, empty + 1) if node.empty else (word + 1, 0)
            ids[node] = (word, empty)
        return ids

    def _lines(self, ids: dict[Node, tuple[int, int]]) -> list[list]:
        lines = []
        last_token = None
        for node in self.nodes:
            number = ids[node][0]
            if node.empty:
                cells = node.form.split("\t")
                cells[0], cells[8] = _id_text(ids[node]), _link_cells(node, ids).get("deps", "_")
                lines.append([number, "\t".join(cells)])
            elif node.token and node.token is not last_token:
                last_token = node.token
                size = sum(other.token is last_token for other in self.nodes)
                lines.append([number - 1, "\t".join([f"{number}-{number + size - 1}", *last_token[1:]])])
        return lines


def _numbers(start: int, count: int) -> list[str]:
    return [str(number) for number in range(start, start + count)]


def _link(node: Node, by_id: dict[str, Node]) -> None:
    """Cells that hold no numbers are not dependencies, and stay as they are."""
    head, deps = node.cells.get("head", ""), node.cells.get("deps", "")
    try:
        if head.isdecimal():
            node.head = by_id[node.cells.pop("head")]
        if deps[:1].isdecimal():
            node.deps = [(by_id[at], name) for at, _, name in (d.partition(":") for d in deps.split("|"))]
            node.cells["deps"] = "_"
    except KeyError as error:
        raise TagwrightError(f"This sentence cannot be edited: a word's head is {error}, which is not in it.") from None


def _link_cells(node: Node, ids: dict[Node, tuple[int, int]]) -> dict[str, str]:
    cells = {"head": _id_text(ids[node.head])} if node.head else {}
    if node.deps:
        edges = sorted({(ids[head], name) for head, name in node.deps})
        cells["deps"] = "|".join(f"{_id_text(at)}:{name}" for at, name in edges)
    return cells


def _id_text(number: tuple[int, int]) -> str:
    return f"{number[0]}.{number[1]}" if number[1] else str(number[0])
