"""The user's doubts: skipped sentences, sentences kept out of training, and flagged words."""

from tagwright.workspace.edit import Edit
from tagwright.workspace.editing.answering import checked_position
from tagwright.workspace.encoding import Flag
from tagwright.workspace.workspace import Change, Workspace


def set_marks(edit: Edit, sentence: int, skipped: bool, excluded: bool) -> None:
    edit.put("marks", sentence, (sentence, int(skipped), int(excluded)) if skipped or excluded else None)


class Marks:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def skip(self, sentence: int, skipped: bool = True) -> Change:
        """A skipped sentence is not asked."""
        with self._workspace.step("Skip a sentence" if skipped else "Ask a skipped sentence again") as step:
            set_marks(step, int(sentence), skipped, bool(step.contents.excluded[step.contents.row(sentence)]))
        return step.change

    def unskip_all(self) -> Change:
        with self._workspace.step("Ask the skipped sentences again") as step:
            for sentence, _, excluded in step.store.rows["marks"].values():
                set_marks(step, sentence, False, excluded)
        return step.change

    def exclude(self, sentence: int, excluded: bool = True) -> Change:
        """The model does not learn from an excluded sentence. Its tags stay, and are exported."""
        name = "Keep a sentence out of training" if excluded else "Let a sentence into training"
        with self._workspace.step(name) as step:
            set_marks(step, int(sentence), bool(step.contents.skipped[step.contents.row(sentence)]), excluded)
        return step.change

    def flag(self, sentence: int, position: int, note: str = "") -> Change:
        """A word has one flag, so this also rewrites a note."""
        return self._set_flag("Flag", int(sentence), position, note)

    def unflag(self, sentence: int, position: int) -> Change:
        return self._set_flag("Unflag", int(sentence), position, None)

    def _set_flag(self, verb: str, sentence: int, position: int, note: str | None) -> Change:
        with self._workspace.step(verb) as step:
            contents = step.contents
            position = checked_position(contents, sentence, position)
            step.name = f"{verb} “{contents.text.words(contents.row(sentence))[position]}”"
            others = [flag for flag in contents.flags.get(sentence, ()) if flag.position != position]
            step.set_flags(sentence, others if note is None else [*others, Flag(sentence, position, note)])
        return step.change

    def flags(self) -> list[Flag]:
        """In corpus order."""
        contents = self._workspace.contents
        return [flag for sentence in sorted(contents.flags, key=contents.row) for flag in contents.flags[sentence]]
