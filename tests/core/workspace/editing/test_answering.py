import itertools
import sqlite3
from contextlib import closing

import pytest

from tagwright import Project, TagwrightError


def test_an_answer_is_on_disk_when_label_returns(project):
    project.label(2, {1: "NOUN"}, seconds=2.5)
    with closing(sqlite3.connect(project.path)) as outside:
        found = outside.execute("SELECT sentence, source, labels FROM labels").fetchall()
    assert found == [(2, "human", '[null,"NOUN",null,null,null,null,null]')]
    sentence = project.sentence(2)
    assert (sentence.tags[:2], sentence.sources[:2], sentence.confidence[:2]) == (
        [None, "NOUN"],
        [None, "human"],
        [0, 1],
    )
    assert [(answer.positions, answer.given, answer.seconds) for answer in project.answers()] == [
        ((1,), ("NOUN",), 2.5)
    ]


@pytest.mark.parametrize(
    ("sentence", "tags", "cause"),
    [(1, {0: "DET", 1: "NOPE"}, "NOPE"), (1, {6: "DET"}, "0 to 5"), (1, {-1: "DET"}, "0 to 5"), (99, {0: "DET"}, "99")],
)
def test_a_bad_answer_changes_nothing(project, sentence, tags, cause):
    before = project.path.read_bytes()
    with pytest.raises(TagwrightError, match=cause):
        project.label(sentence, tags)
    assert project.path.read_bytes() == before
    assert project.counts().human == 0


@pytest.mark.parametrize("sentence", ["a string", [], ["a", ""], ["a", 1], ["\ud800"]])
def test_a_bad_sentence_adds_none(project, sentence):
    with pytest.raises(TagwrightError):
        project.add_sentences([["Fine"], sentence])
    assert project.counts().sentences == 6


def test_a_step_quotes_its_words_and_shows_where_some_are_left_out(project):
    assert project.label(6, {0: "DET", 2: "NOUN", 3: "VERB"}).name == "Tag “The … cat sleeps”"
    assert project.label(6, dict.fromkeys(range(5), "ADJ")).name == "Tag “The small cat sleeps …”"


def test_undo_and_redo_survive_a_restart(project, reopen):
    project.label(1, {0: "DET"})
    project.label(1, {0: "ADJ"})
    project.label(1, {0: None})
    assert project.undo().sentences == (1,)
    project = reopen(project)
    assert (project.undo_name, project.redo_name) == ("Tag “The”", "Clear the tag of “The”")
    assert project.sentence(1).tags[0] == "ADJ"
    project.undo()
    assert (project.sentence(1).tags[0], len(project.answers())) == ("DET", 1)
    project.redo()
    project.redo()
    assert (project.sentence(1).tags[0], project.redo()) == (None, None)


def test_a_new_step_drops_the_undone_ones_but_no_id_is_used_again(project, reopen):
    project.undo()
    assert project.undo() is None
    assert project.add_sentences([["New"]]) == [7]
    assert [step.name for step in reopen(project).history()] == ["Add 1 sentence"]


def test_subscribers_hear_what_changed(project):
    heard = []
    stop = project.subscribe(heard.append)
    project.label(3, {0: "DET"})
    project.label(3, {0: "DET"})
    project.configure(seed=4)
    project.marks.skip(2)
    stop()
    project.undo()
    assert [(set(change.kinds), change.sentences) for change in heard] == [
        ({"labels"}, (3,)),
        ({"settings"}, ()),
        ({"flags"}, (2,)),
    ]


def test_settings_are_checked_saved_and_left_alone_by_undo(project, reopen):
    project.configure(seed=3, strategy="random", seconds_per_word=2)
    for wrong in ({"colour": 1}, {"seed": "one"}, {"strategy": "psychic"}, {"seconds_per_word": float("nan")}):
        with pytest.raises(TagwrightError):
            project.configure(**wrong)
    project.undo()
    settings = reopen(project).settings
    assert (settings.seed, settings.strategy, settings.seconds_per_word) == (3, "random", 2.0)


def test_a_lone_inside_label_draws_in_the_word_before(names):
    names.label(1, {2: "I-PER"})
    sentence = names.sentence(1)
    assert (sentence.tags[1:3], sentence.sources[1:3]) == (["B-PER", "I-PER"], ["model", "human"])


def test_any_given_labels_show_as_legal_iob2_of_the_same_types(tmp_path):
    cases = list(itertools.product([None, "O", "B-A", "I-A", "I-B"], repeat=3))
    with Project.create(tmp_path / "p", tags=["A", "B"], spans=True) as project:
        ids = project.add_sentences([["x", "y", "z"]] * len(cases))
        project.label_many((i, at, tag) for i, case in zip(ids, cases, strict=True) for at, tag in enumerate(case))
        for _ in ("without a model", "with one"):
            for sentence, case in zip(project.sentences(), cases, strict=True):
                for before, tag, given in zip([None, *sentence.tags], sentence.tags, case, strict=False):
                    assert given is None or tag[1:] == given[1:]
                    assert not (tag or "").startswith("I-") or (before or "")[1:] == tag[1:]
            project.train()


def test_marks_and_flags(project, reopen):
    project.marks.skip(1)
    project.marks.exclude(1)
    project.marks.flag(3, 1, "ask <her>")
    project.marks.flag(2, 0)
    project.marks.unskip_all()
    project = reopen(project)
    assert (project.sentence(1).skipped, project.sentence(1).excluded) == (False, True)
    assert project.snapshot().excluded.tolist() == [True] + [False] * 5
    assert [flag[:3] for flag in project.marks.flags()] == [(2, 0, ""), (3, 1, "ask <her>")]
    project.marks.unflag(2, 0)
    assert project.counts().flags == 1


def test_a_bare_span_type_is_refused_with_the_labels_to_use(tmp_path):
    with Project.create(tmp_path / "p", tags=["PER"], spans=True) as project:
        [sentence] = project.add_sentences([["Ann"]])
        with pytest.raises(TagwrightError, match="first word B-PER"):
            project.label(sentence, {0: "PER"})
