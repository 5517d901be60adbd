"""What a survey has found out about a table."""

from dataclasses import dataclass, field
from typing import Any

WORD, TAG, SENTENCE, DOCUMENT = "@word", "@tag", "@sentence", "@document"
SOURCE, CONFIDENCE, GRADE, SPACE = "@source", "@confidence", "@grade", "@space"


@dataclass
class Plan:
    """How to read a table."""

    names: list[str]  # of its columns, all different
    roles: dict[str, int] = field(default_factory=dict)
    header: list[str] | None = None
    header_line: int = 0
    running: bool = False  # the word column holds a sentence or a paragraph a row
    counter: int | None = None  # a column that numbers the words of each sentence
    blank_lines: int = 1  # how many end a sentence; 0 where none do

    def layout(self) -> dict[str, Any]:
        """For writing the table back: its columns in order, by role or by name, and their headers."""
        role_at = {place: role for role, place in self.roles.items()}
        order = [role_at.get(place, name) for place, name in enumerate(self.names)]
        titles = dict(zip(order, self.header, strict=False)) if self.header else None
        if self.running:  # it goes back as a word a row
            order.insert(self.roles[WORD] + 1, TAG)
            titles = {key: title for key, title in (titles or {}).items() if key != WORD}
        return {"order": [key for key in order if key not in (SOURCE, CONFIDENCE, GRADE)], "titles": titles}
