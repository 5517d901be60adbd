"""Tagging one sentence by keyboard, and saving the answer."""

import unicodedata
from collections.abc import Collection
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QInputMethodEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QMenu

from tagwright import Change, Sentence, Tag
from tagwright_gui.sentence.canvas import SentenceCanvas
from tagwright_gui.sentence.dialogs import AddTagDialog, FlagDialog
from tagwright_gui.sentence.draft import Choice, Draft
from tagwright_gui.sentence.keyboard import latin_text
from tagwright_gui.sentence.stopwatch import Stopwatch
from tagwright_gui.sentence.typeahead import find_tags
from tagwright_gui.session import Session
from tagwright_gui.widgets import menu_text, show_dialog

Key, Modifier = Qt.Key, Qt.KeyboardModifier
NUMBERED = 9
_HELD_MS = 150  # X11 calls any very quick second press a repeat; a held key takes longer than this to start


class SentenceEditor(SentenceCanvas):
    """`open` a sentence; the editor saves what the user confirms, and keeps itself up with the project."""

    confirmed = Signal(int)  # the sentence's id, once the answer is on disk
    skipped = Signal(int)
    left = Signal(int)  # an arrow key went past the beginning (-1) or the end (1)

    def __init__(self, session: Session, scale: float = 1.0) -> None:
        super().__init__(session, scale)
        self.sentence: Sentence | None = None
        self.blind = False
        self.typed = ""
        self.highlighted = 0  # which match Space would take
        self.hint = ""  # why the last key did nothing
        self.touched = False  # by any key or click, on any sentence
        self.stopwatch = Stopwatch()
        self._latin = ""
        self._timed = True
        self._enter_pressed = 0
        self.saving = False
        session.changed_first.connect(self._follow)
        session.restyled.connect(self._restyle)
        self._restyle()

    # What is shown

    def open(
        self,
        sentence: int,
        ask: Collection[int] = (),
        cursor: int | None = None,
        blind: bool = False,
        timed: bool = True,
    ) -> None:
        """Enter confirms the words in `ask` and any corrections. `timed` answers teach the cost model the pace."""
        self.blind, self._timed = blind, timed and bool(ask) and not blind
        self._load(sentence, ask)
        if self.draft and cursor is not None:
            self.draft.move_to(cursor)
        self.stopwatch.restart()
        self._forget_typing()
        self.redraw(afresh=True)

    def empty(self) -> None:
        self.sentence = self.draft = None
        self._forget_typing()
        self.redraw(afresh=True)

    def reload(self) -> None:
        """Read the sentence and the model's guesses again, keeping the cursor and the corrections."""
        if self.sentence and (older := self.draft):
            same_words = self.session.project.sentence(self.sentence.id).words == older.marked.words
            draft = self._load(self.sentence.id, older.ask if same_words else ())
            if same_words:
                draft.inherit(older)
            else:
                draft.move_to(older.cursor)
            self.redraw(afresh=True)

    def _load(self, sentence: int, ask: Collection[int]) -> Draft:
        project = self.session.project

        def decode(pending: dict[int, str]) -> tuple[list[str | None], list[Any]]:
            decoding = project.decode(sentence, pending) if pending else first
            return decoding.sentence.tags, [alternatives.get(at, now) for at, now in enumerate(decoding.candidates)]

        first = project.decode(sentence)
        # A word that has been given a tag has no other candidate, until the model is asked to forget that tag.
        freed = {at: None for at, given in enumerate(_given(first.sentence)) if given}
        unbound = project.decode(sentence, freed).candidates if freed else []
        alternatives = {at: unbound[at] for at in freed}
        self.sentence = first.sentence
        marked = self.session.marked(first.sentence, [at for at in ask if at < len(first.sentence.words)])
        if self.blind:
            marked.hide_model()
        self.draft = Draft(marked, project.tagset, None if self.blind else decode)
        return self.draft

    def _follow(self, change: Change) -> None:
        if self.saving or not self.sentence or not self.draft or change.kinds == {"model"}:
            return
        project = self.session.project
        if self.sentence.id not in project.text.row_of:
            self.empty()
            return
        before, now = self.sentence, project.sentence(self.sentence.id)
        still_known = all(tag is None or tag in project.tagset.index for tag in (*self.draft.marked.tags, *before.tags))
        if before.words != now.words or _given(before) != _given(now) or not still_known:
            self.reload()
        else:
            self.sentence, self.draft.tagset = now, project.tagset
            self.draft.marked.flags = {flag.position: flag.note for flag in now.flags}
            self.moved()

    def _restyle(self) -> None:
        # An input method is wanted only for tags that need one. Otherwise it would swallow the keys.
        tags = self.session.project.tagset.tags
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled, not all(tag.name.isascii() for tag in tags))
        if self.sentence and self.draft and self.sentence.id in self.session.project.text.row_of:
            now = self.session.marked(self.session.project.sentence(self.sentence.id))
            if now.words == self.draft.marked.words:
                self.draft.marked.glosses, self.draft.marked.translations = now.glosses, now.translations
        self.redraw(afresh=True)

    @property
    def has_unseen_guesses(self) -> bool:
        """The sentence appeared before there was a model, and now there is one."""
        if not self.sentence or not self.draft or self.blind or None not in self.draft.marked.tags:
            return False
        return None not in self.session.project.sentence(self.sentence.id).tags

    def choices(self) -> list[Choice]:
        """The candidates and then the other tags, or those that match what is typed."""
        if not self.draft:
            return []
        choices = self.draft.choices()
        if not self.typed:
            return choices
        tags = {tag.name: tag for tag in self.draft.tagset.tags}
        listed = {tags[choice.name] if choice.name else Tag("", self.tr("nothing here")): choice for choice in choices}
        return [listed[tag] for tag in find_tags(list(listed), self.typed, self._latin)]

    def prompt(self) -> tuple[str, bool]:
        if not self.typed:
            return "", False
        if not (matches := self.choices()[self.highlighted :]):
            return self.typed, False
        return f"{self.typed} › {matches[0].name or self.tr('nothing')}", True

    # What the user can do

    def choose(self, name: str | None) -> None:
        if self.draft:
            self._note_input()
            self._forget_typing()
            self.draft.assign(name)
            self.redraw()

    def confirm(self, whole: bool = False) -> None:
        if not self.sentence or not (draft := self.draft):
            return
        sentence, answer = self.sentence.id, draft.answer(whole)
        lacking = [at for at in draft.untagged() if at not in answer]
        if lacking and not answer and self.has_unseen_guesses:
            self.reload()
            self._explain(self.tr("Here are the model’s guesses. Check them, and press Enter again."))
            return
        if lacking and (self.blind or not answer):
            draft.move_to(lacking[0])
            self._explain(
                self.tr("“{}” needs a tag: type its name, or pick one.").format(draft.marked.words[lacking[0]])
            )
            return
        if answer:
            seconds = round(self.stopwatch.read(), 2) if self._timed else None
            shown = None if self.blind else draft.first_shown
            self.saving = True
            try:
                if not self.session.attempt(
                    lambda: self.session.project.label(sentence, answer, seconds, shown, audit=self.blind)
                ):
                    return
            finally:
                self.saving = False
        self.confirmed.emit(sentence)
        if self.draft is draft:  # nobody opened another sentence, so show this one as saved
            self.open(sentence, draft.ask, draft.cursor, self.blind, timed=False)

    def undo_unsaved(self) -> bool:
        if not self.draft or not (self.typed or self.draft.undo()):
            return False
        self._forget_typing()
        self.redraw()
        return True

    def redo_unsaved(self) -> bool:
        if not self.draft or not self.draft.redo():
            return False
        self.redraw()
        return True

    def skip(self) -> None:
        if self.blind:
            self._explain(self.tr("An audit needs every word of its sample. Give your best guess, and flag the word."))
        elif (sentence := self.sentence) and self.session.attempt(
            partial(self.session.project.marks.skip, sentence.id)
        ):
            self.skipped.emit(sentence.id)

    def toggle_excluded(self) -> None:
        if sentence := self.sentence:
            self.session.attempt(lambda: self.session.project.marks.exclude(sentence.id, not sentence.excluded))

    def flag(self) -> None:
        if self.sentence and self.draft:
            show_dialog(FlagDialog(self, self.session.project, self.sentence, self.draft.cursor))

    def show_in_document(self) -> None:
        if self.sentence and self.draft and not self.blind:
            self.session.go_to(self.sentence.id, self.draft.cursor)

    def add_tag(self) -> None:
        dialog = AddTagDialog(self, self.session.project, "" if self.choices() else self.typed)
        dialog.added.connect(self.choose)
        show_dialog(dialog)

    def _note_input(self) -> None:
        self.touched = True
        self.stopwatch.touch()

    def _explain(self, hint: str) -> None:
        self.hint = hint
        self.moved()

    def _forget_typing(self) -> None:
        self.typed = self._latin = self.hint = ""
        self.highlighted = 0

    # Keys

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self.draft:
            is_tab = event.key() in (Key.Key_Tab, Key.Key_Backtab)
            if is_tab and not event.modifiers() & (Modifier.ControlModifier | Modifier.AltModifier):
                self.keyPressEvent(event)
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._note_input()
        self.hint = ""
        handled = self.draft is not None and (
            (bool(self.typed) and self._key_while_typing(event))
            or self._moving_key(self.draft, event)
            or self._answering_key(self.draft, event)
        )
        event.setAccepted(handled)

    def _key_while_typing(self, event: QKeyEvent) -> bool:
        key = event.key()
        if key in (Key.Key_Space, Key.Key_Return, Key.Key_Enter):
            if not (matches := self.choices()[self.highlighted :]):
                self._explain(self.tr("No tag matches “{}”.").format(self.typed))
                return True
            self.choose(matches[0].name)
            if key != Key.Key_Space and event.modifiers() & Modifier.ShiftModifier:
                self.confirm(whole=True)
            return True
        if key in (Key.Key_Up, Key.Key_Down):
            self.highlighted = (self.highlighted + (1 if key == Key.Key_Down else -1)) % max(1, len(self.choices()))
        elif key == Key.Key_Backspace:
            self.typed, self._latin, self.highlighted = self.typed[:-1], self._latin[:-1], 0
        elif key == Key.Key_Escape:
            self._forget_typing()
        else:
            return False
        self.moved()
        return True

    def _moving_key(self, draft: Draft, event: QKeyEvent) -> bool:
        key, shift = event.key(), bool(event.modifiers() & Modifier.ShiftModifier)
        goal: int | None
        if key in (Key.Key_Left, Key.Key_Right):
            step = 1 if (key == Key.Key_Right) != self.laid_out().right_to_left else -1
            if event.modifiers() & Modifier.ControlModifier and (span := draft.span_at(draft.cursor)):
                draft.resize_span(span, span.start + step * shift, span.end + step * (not shift))
                self.redraw()
                return True
            goal = draft.cursor + step if 0 <= draft.cursor + step < len(draft.marked.words) else None
        elif key in (Key.Key_Up, Key.Key_Down):
            step = 1 if key == Key.Key_Down else -1
            goal = self.laid_out().beside(draft.cursor, step)
        elif key in (Key.Key_Home, Key.Key_End):
            step, goal = 0, 0 if key == Key.Key_Home else len(draft.marked.words) - 1
        elif key in (Key.Key_Tab, Key.Key_Backtab):
            step, goal, shift = 0, draft.next_asked(-1 if shift or key == Key.Key_Backtab else 1), False
        elif key == Key.Key_Escape and draft.selecting:
            step, goal = 0, draft.cursor
        else:
            return False
        self._forget_typing()
        if goal is not None:
            draft.move_to(goal, extend=shift)
        self.moved()
        if goal is None and not shift:
            self.left.emit(step)
        return True

    def _answering_key(self, draft: Draft, event: QKeyEvent) -> bool:
        key, modifiers = event.key(), event.modifiers()
        # Windows reports AltGr as Ctrl and Alt together.
        is_command = bool(modifiers & Modifier.ControlModifier) != bool(modifiers & Modifier.AltModifier)
        if key in (Key.Key_Return, Key.Key_Enter):
            if not event.isAutoRepeat():
                self._enter_pressed = event.timestamp()
            # A key held down would confirm sentences that nobody has read.
            if event.timestamp() - self._enter_pressed < _HELD_MS:
                self.confirm(whole=bool(modifiers & Modifier.ShiftModifier))
        elif key == Key.Key_Space:
            draft.accept()
            self.redraw()
        elif key in (Key.Key_Delete, Key.Key_Backspace):
            draft.clear()
            self.redraw()
        elif event.text() and event.text().isprintable() and not is_command:
            self._type(draft, event.text(), latin_text(event))
        else:
            return False
        return True

    def _type(self, draft: Draft, text: str, latin: str) -> None:
        if not self.typed and len(text) == 1:
            digit = unicodedata.decimal(text, None)
            if digit and digit <= len(choices := self.choices()):
                return self.choose(choices[digit - 1].name)
            if digit == 0 and draft.tagset.spans:
                return self.choose(None)
            if keyed := [tag.name for tag in draft.tagset.tags if tag.key in (text, latin)]:
                return self.choose(keyed[0])
            if digit:
                return None
        self.typed, self._latin, self.highlighted = self.typed + text, self._latin + latin, 0
        return self.moved()

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        self._note_input()
        if self.draft and (text := event.commitString().strip()):
            self._type(self.draft, text, text)

    def inputMethodQuery(self, query: Qt.InputMethodQuery) -> Any:
        if query == Qt.InputMethodQuery.ImCursorRectangle and self.draft:
            return self.laid_out().cell(self.draft.cursor).toRect()
        return super().inputMethodQuery(query)

    # Mouse and focus

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._note_input()
        self._forget_typing()
        super().mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if not self.draft:
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fill_menu(menu)
        menu.popup(event.globalPos())

    def fill_menu(self, menu: QMenu) -> None:
        for choice in self.choices()[:NUMBERED]:
            menu.addAction(menu_text(choice.name or self.tr("Nothing here")), partial(self.choose, choice.name))
        menu.addSeparator()
        menu.addAction(self.tr("Flag this word…"), self.flag)
        menu.addAction(self.tr("Add a tag…"), self.add_tag)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.stopwatch.touch()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.stopwatch.pause()


def _given(sentence: Sentence) -> list[tuple[str | None, str | None] | None]:
    pairs = zip(sentence.tags, sentence.sources, strict=True)
    return [(tag, source) if source in ("human", "imported") else None for tag, source in pairs]
