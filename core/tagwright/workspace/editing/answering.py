"""A person's tags: an answer to one sentence, or one tag for many words."""

import operator
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from tagwright.corpus.snapshot import Answer
from tagwright.corpus.tagset import Tagset
from tagwright.errors import TagwrightError
from tagwright.progress import Progress, silent
from tagwright.workspace.assessment.audit_log import note_answers
from tagwright.workspace.contents import Contents
from tagwright.workspace.edit import Edit, counted
from tagwright.workspace.encoding import HUMAN, IMPORTED
from tagwright.workspace.shown import sentence_at
from tagwright.workspace.workspace import Change, Workspace

Displayed = Sequence[str | None] | Mapping[int, str | None]


def check_label(tagset: Tagset, label: object) -> None:
    if not isinstance(label, str) or label not in tagset.index:
        if tagset.spans and f"B-{label}" in tagset.index:
            raise TagwrightError(f"“{label}” is a type of span. Give its first word B-{label}, and the rest I-{label}.")
        known = ", ".join(tagset.labels[:20]) + (", …" if len(tagset.labels) > 20 else "")
        raise TagwrightError(f"“{label}” is not in the tagset ({known or 'which is empty'}). Add the tag first.")


def checked_position(contents: Contents, sentence: int, position: int) -> int:
    length = int(contents.text.lengths[contents.row(sentence)])
    if not hasattr(position, "__index__") or not 0 <= position < length:
        raise TagwrightError(f"Sentence {sentence} has no word at {position!r}: its positions are 0 to {length - 1}.")
    return operator.index(position)


def checked(contents: Contents, sentence: int, tags: Mapping[int, str | None]) -> dict[int, str | None]:
    contents.row(sentence)
    for label in tags.values():
        if label is not None:
            check_label(contents.tagset, label)
    return {checked_position(contents, sentence, position): label for position, label in tags.items()}


def put_labels(edit: Edit, sentence: int, tags: Mapping[int, str | None]) -> None:
    """None takes away the person's tag, or where there is none the imported one."""
    human = edit.labels(sentence, HUMAN)
    if cleared := [position for position, label in tags.items() if label is None and human[position] is None]:
        imported = edit.labels(sentence, IMPORTED)
        edit.set_labels(sentence, IMPORTED, [None if at in cleared else label for at, label in enumerate(imported)])
    edit.set_labels(sentence, HUMAN, [tags.get(position, label) for position, label in enumerate(human)])
    if flags := edit.contents.flags.get(sentence):
        edit.set_flags(sentence, [flag for flag in flags if not (flag.until_answered and tags.get(flag.position))])


def label(
    workspace: Workspace,
    sentence: int,
    tags: Mapping[int, str | None],
    seconds: float | None = None,
    shown: Displayed | None = None,
    audit: bool = False,
) -> Change:
    with workspace.step("") as step:
        contents = step.contents
        tags = checked(contents, sentence, tags)
        seen = sentence_at(contents, contents.row(sentence))
        audit = note_answers(step, seen.id, tags) or audit
        put_labels(step, seen.id, tags)
        given = {position: label for position, label in sorted(tags.items()) if label is not None}
        step.name = f"{'Tag' if given else 'Clear the tag of'} “{_quoted(seen.words, sorted(tags))}”"
        if given and (step.rows or audit):
            displayed = dict(shown) if isinstance(shown, Mapping) else dict(enumerate(shown or ()))
            guesses = [
                displayed.get(at, seen.tags[at]) if seen.sources[at] in ("model", None) else None for at in given
            ]
            confidence = [
                round(seen.confidence[at] if guess == seen.tags[at] else _chance(contents, seen.row, at, guess), 4)
                for at, guess in zip(given, guesses, strict=True)
            ]
            timed = None if seconds is None else float(seconds)
            trials = contents.round.trials(seen.row, given) if contents.round else ()
            step.add_answer(
                Answer(
                    seen.id,
                    tuple(given),
                    tuple(given.values()),
                    tuple(guesses),
                    tuple(confidence),
                    timed,
                    audit,
                    trials,
                )
            )
    return step.change


def _quoted(words: Sequence[str], positions: Sequence[int]) -> str:
    """The first few, with an ellipsis wherever words are left out."""
    first = positions[:4]
    parts = [words[at] if at == first[0] or at - 1 in first else f"… {words[at]}" for at in first]
    return " ".join(parts) + (" …" if len(positions) > len(first) else "")


def _chance(contents: Contents, row: int, position: int, label: str | None) -> float:
    if contents.round is None or label not in contents.tagset.index:
        return 0.0
    token, predictions = contents.text.starts[row] + position, contents.round.predictions
    return float(predictions.probabilities[token][predictions.labels[token] == contents.tagset.index[label]].sum())


def label_many(
    workspace: Workspace, words: Iterable[tuple[int, int, str | None]], name: str = "", progress: Progress = silent
) -> Change:
    by_sentence: defaultdict[int, dict[int, str | None]] = defaultdict(dict)
    for sentence, position, tag in words:
        by_sentence[operator.index(sentence)][position] = tag
    with workspace.step(name or f"Tag {counted(sum(map(len, by_sentence.values())), 'word')}") as step:
        for number, (sentence, tags) in enumerate(by_sentence.items()):
            if number % 500 == 0:
                progress("Tagging", number / len(by_sentence))
            tags = checked(step.contents, sentence, tags)
            note_answers(step, sentence, tags)
            put_labels(step, sentence, tags)
    return step.change
