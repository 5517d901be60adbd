"""What a sentence from CoNLL-U says beyond its words: multiword tokens and spacing."""

from collections.abc import Sequence
from typing import NamedTuple

from tagwright.corpus.records import Record, spaces_of

FIELDS = ("id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
NO_SPACE = "SpaceAfter=No"


class Multiword(NamedTuple):
    start: int
    end: int  # exclusive
    form: str
    misc: str


def misc_items(cell: str) -> list[str]:
    return [] if cell in ("", "_") else cell.split("|")


def multiwords(record: Record) -> list[Multiword]:
    found = []
    for position, line in record.extra.get("nodes", ()):
        cells = line.split("\t")
        if "-" in cells[0]:
            found.append(Multiword(position, int(cells[0].partition("-")[2]), cells[1], cells[9]))
    return found


def word_spaces(record: Record) -> list[str]:
    """The spacing that MISC states. The words of a multiword token touch where they spell it."""
    cells = record.columns.get("misc") or ["_"] * len(record.words)
    spaces = ["" if NO_SPACE in cell else " " for cell in cells]
    for start, end, form, misc in multiwords(record):
        inner = "" if "".join(record.words[start:end]) == form else " "
        spaces[start:end] = [inner] * (end - start - 1) + ["" if NO_SPACE in misc else " "]
    return spaces


def respaced(record: Record) -> tuple[list[str], list[list]]:
    """MISC and the lines of extra["nodes"], changed only where they disagree with the record's spacing."""
    cells = list(record.columns.get("misc") or ["_"] * len(record.words))
    nodes = [list(node) for node in record.extra.get("nodes", ())]
    spaces = spaces_of(record)
    stated = word_spaces(record)
    if stated == spaces:
        return cells, nodes
    for node in nodes:
        fields = node[1].split("\t")
        if "-" in fields[0]:
            start, end = node[0], int(fields[0].partition("-")[2])
            node[1] = "\t".join([*fields[:9], _with_space(fields[9], spaces[end - 1])])
            stated[start:end] = spaces[start:end]
    changes = zip(cells, stated, spaces, strict=True)
    return [cell if bool(old) == bool(new) else _with_space(cell, new) for cell, old, new in changes], nodes


def _with_space(cell: str, space: str) -> str:
    if bool(space) != (NO_SPACE in cell):
        return cell
    return "|".join([item for item in misc_items(cell) if item != NO_SPACE] + [NO_SPACE] * (not space)) or "_"


def surface_text(words: Sequence[str], spaces: Sequence[str], tokens: Sequence[Multiword] = ()) -> str:
    """What `# text` should say."""
    parts = [word + " " * bool(space) for word, space in zip(words, spaces, strict=True)]
    for start, end, form, _ in tokens:
        parts[start:end] = [form + " " * bool(spaces[end - 1])] + [""] * (end - start - 1)
    return "".join(parts).rstrip(" ")
