import sqlite3
import subprocess
import sys
import threading
import zipfile
from contextlib import closing

import numpy as np
import pytest

from tagwright import Cancelled, InputError, Project, Tagger, TagwrightError, engine


@pytest.fixture
def taught(project, gold):
    for sentence, (_, tags) in enumerate(gold[:5], 1):
        project.label(sentence, dict(enumerate(tags)))
    return project


def test_an_empty_project_trains_and_has_no_questions(tmp_path):
    with Project.create(tmp_path / "p") as project:
        project.train()
        assert project.next(3) == []
        with pytest.raises(TagwrightError, match="no model yet"):
            project.tag([["Word"]])


def test_questions_come_before_any_label_and_for_text_added_later(tmp_path):
    with Project.create(tmp_path / "p", tags=["A", "B"]) as project:
        assert project.next(wait=False) == project.next() == []
        project.add_sentences([["one", "two"]])
        (query,) = project.next(5)
        assert query.sentence.words == ["one", "two"]
        assert query.ask


def test_next_does_not_retrain_for_labels_but_does_for_a_new_strategy(project):
    first, second = project.next(2)
    project.label(first.sentence.id, dict.fromkeys(range(len(first.sentence.words)), "NOUN"))
    project.marks.skip(second.sentence.id)
    assert {query.sentence.id for query in project.next(9)}.isdisjoint({first.sentence.id, second.sentence.id})
    assert not project.model_is_current
    project.configure(strategy="random")
    project.next()
    assert project.model_is_current


def test_tag_trains_when_it_must(taught, gold):
    assert taught.tag([gold[5][0]]) == [gold[5][1]]
    assert (taught.sentence(6).tags, taught.sentence(6).sources) == (gold[5][1], ["model"] * 5)


def test_a_project_reopens_to_its_questions_without_the_engine(taught, gold):
    taught.train()
    taught.close()
    script = (
        "import sys, tagwright; p = tagwright.Project.open(sys.argv[1]); current = p.model_is_current\n"
        "(q,) = p.next(); p.decode(6); p.label(6, {0: 'DET'})\n"
        "print(current, *q.sentence.tags, *{'numba', 'scipy'} & sys.modules.keys())"
    )
    printed = subprocess.run([sys.executable, "-c", script, taught.path], capture_output=True, text=True)
    assert printed.stdout.split() == ["True", *gold[5][1]], printed.stderr


def test_answers_and_edits_made_during_training_are_kept(taught, monkeypatch):
    learn = engine.learn

    def learn_while_the_user_works(*arguments):
        user = threading.Thread(
            target=lambda: (
                taught.label(6, {0: "ADJ"}),
                taught.tags.rename("NOUN", "N"),
                taught.add_sentences([["Hi"]]),
            )
        )
        user.start()
        user.join()
        return learn(*arguments)

    monkeypatch.setattr(engine, "learn", learn_while_the_user_works)
    taught.train()
    assert not taught.model_is_current
    assert taught.sentence(6).tags == ["ADJ", "ADJ", "N", "VERB", "PUNCT"]
    assert taught.sentence(7).tags == [None]


def test_closing_stops_training(taught):
    with pytest.raises(Cancelled):
        taught.train(lambda stage, done: taught.close(quick=True))
    Project.open(taught.path).close()


def test_decode_shows_corrections_without_saving_them(taught):
    taught.train()
    taught.warm_up()
    decoding = taught.decode(6, {1: "NOUN"})
    assert (decoding.sentence.tags[1], decoding.sentence.sources[1]) == ("NOUN", "human")
    assert decoding.candidates[0][0].label == "DET"
    assert sum(candidate.probability for candidate in decoding.candidates[0]) == pytest.approx(1, abs=0.05)
    assert taught.sentence(6).sources[1] == "model"


@pytest.mark.parametrize("damaged", ["", "model/"])
def test_a_damaged_model_is_trained_again(taught, gold, damaged, reopen):
    taught.train()
    entries = taught.workspace.store.state("arrays/model")["arrays"]
    digests = [(digest,) for name in entries if name.startswith(damaged) for digest in entries[name]["chunks"]]
    taught.close()
    with closing(sqlite3.connect(taught.path)) as outside, outside:
        assert outside.executemany("UPDATE chunks SET data = x'00' WHERE digest = ?", digests).rowcount
    project = reopen(taught)
    assert project.tag([gold[5][0]]) == [gold[5][1]]
    project = reopen(project)
    assert project.model_is_current
    assert dict(project.workspace.arrays.load("model"))


def test_an_exported_tagger_tags_and_starts_another_project(taught, gold, tmp_path):
    taught.lexicon.set("zebra", ["ADJ"])
    taught.tags.update("DET", description="Points out")
    taught.export_tagger(tmp_path / "t.tagger")
    assert Tagger.load(tmp_path / "t.tagger").tag([gold[5][0], ["zebra"]]) == [gold[5][1], ["ADJ"]]
    with Project.create(tmp_path / "next.tagwright", starter=tmp_path / "t.tagger") as project:
        assert (project.tagset, dict(project.lexicon)) == (taught.tagset, {"zebra": ("ADJ",)})
        project.add_sentences([gold[0][0]])
        project.train()
        assert project.sentence(1).tags == gold[0][1]


class Touch:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


def test_a_tagger_file_with_a_pickle_is_refused_unread(taught, tmp_path):
    taught.export_tagger(tmp_path / "t.tagger")
    with zipfile.ZipFile(tmp_path / "t.tagger", "a") as archive, archive.open("extra.npy", "w") as member:
        np.save(member, np.array([Touch(tmp_path / "ran")], object))
    with pytest.raises(InputError, match="damaged"):
        Tagger.load(tmp_path / "t.tagger")
    assert not (tmp_path / "ran").exists()
