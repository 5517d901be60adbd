"""The commands that mend the text at the cursor of the present view's editor."""

from collections.abc import Callable
from functools import wraps

from tagwright_gui.listing.neighbours import current_view
from tagwright_gui.retokenise.dialogs import InsertDialog, SplitDialog, WordDialog
from tagwright_gui.retokenise.spot import Spot
from tagwright_gui.session import Session
from tagwright_gui.widgets import confirm, show_dialog, translate


def _at_cursor(command: Callable[[Spot], None]) -> Callable[[Session], None]:
    @wraps(command)
    def run(session: Session) -> None:
        view = current_view(session)
        if not (view and view.editor and view.editor.draft):
            session.warn(translate("retokenise", "First put the cursor on a word, in Annotate or in Corpus."))
        elif view.editor.blind:
            session.warn(
                translate("retokenise", "An audit measures the text as it is. Flag the word, and mend it later.")
            )
        else:
            command(Spot(view, view.editor))

    return run


@_at_cursor
def respell(spot: Spot) -> None:
    dialog = WordDialog(
        spot,
        translate("retokenise", "Correct the spelling"),
        translate("retokenise", "Correct"),
        translate("retokenise", "Only this use of “{}” changes, and it keeps its tag.").format(spot.word),
        spot.word,
        lambda word: spot.edit.respell(spot.sentence, spot.position, word),
    )
    dialog.made.connect(lambda change: spot.carry_on(change))
    show_dialog(dialog)


@_at_cursor
def split_word(spot: Spot) -> None:
    show_dialog(SplitDialog(spot))


@_at_cursor
def join_words(spot: Spot) -> None:
    """The selected words, or else the cursor's with the next."""
    first, count = spot.selection.start, max(2, len(spot.selection))
    spot.perform(
        translate("retokenise", "Joining words"),
        lambda: spot.edit.join_words(spot.sentence, first, count),
        replaced=range(first, first + count),
    )


@_at_cursor
def insert_word(spot: Spot) -> None:
    show_dialog(InsertDialog(spot, sentence=False))


@_at_cursor
def delete_word(spot: Spot) -> None:
    """Or the selected words."""
    spot.perform(
        translate("retokenise", "Deleting words"),
        lambda: spot.edit.delete_word(spot.sentence, spot.selection.start, len(spot.selection)),
        replaced=spot.selection,
    )


@_at_cursor
def split_sentence(spot: Spot) -> None:
    spot.perform(
        translate("retokenise", "Splitting the sentence"),
        lambda: spot.edit.split_sentence(spot.sentence, spot.position),
        replaced=range(spot.position, len(spot.words)),
    )


@_at_cursor
def join_sentences(spot: Spot) -> None:
    spot.perform(translate("retokenise", "Joining sentences"), lambda: spot.edit.join_sentences(spot.sentence))


@_at_cursor
def insert_sentence(spot: Spot) -> None:
    show_dialog(InsertDialog(spot, sentence=True))


@_at_cursor
def delete_sentence(spot: Spot) -> None:
    verb = translate("retokenise", "Delete")
    confirm(
        spot.session.window,
        translate("retokenise", "Delete this sentence and its tags? Undo brings it back."),
        " ".join(spot.words[:30])[:300] + (" …" if len(spot.words) > 30 else ""),
        verb,
        lambda: spot.perform(verb, lambda: spot.edit.delete_sentence(spot.sentence)),
    )
