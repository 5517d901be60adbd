import numpy as np
import pytest
from seqeval.metrics import f1_score

from tagwright import Cancelled, Filter, TagwrightError
from tagwright.corpus.text import Text
from tagwright.quality.grades import agreement


def grades(project):
    return [sentence.grade for sentence in project.sentences()]


def test_agreement_is_shared_words_or_span_f_score():
    names, text = np.array(["O", "B-X", "I-X", "B-Y", "I-Y"]), Text.of([["w"] * 5] * 3)
    first = np.array([[1, 2, 0, 3, 1], [0, 0, 0, 0, 0], [0, 3, 4, 0, 0]])
    second = np.array([[1, 0, 0, 3, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0]])
    assert agreement(text, [first.ravel(), second.ravel()], False) == pytest.approx([0.6, 1, 0.6])
    expected = f1_score([names[first[0]].tolist()], [names[second[0]].tolist()])
    assert agreement(text, [first.ravel(), second.ravel()], True) == pytest.approx([expected, 1, 0])
    three = agreement(text, [first.ravel(), second.ravel(), first.ravel()], False)
    assert three == pytest.approx([2.2 / 3, 1, 2.2 / 3])


@pytest.mark.parametrize("spans", [False, True])
def test_well_graded_sentences_have_fewer_mistakes(toy, spans):
    project, gold = toy(12, 500, spans)
    assert set(grades(project)) == {None}
    project.grade()
    assert set(grades(project)[:12]) == {100}
    rest = sorted(list(project.sentences())[12:], key=lambda sentence: -sentence.grade)
    wrong = [np.not_equal(sentence.tags, gold[sentence.id]) for sentence in rest]
    assert rest[-1].grade >= 0
    assert np.concatenate(wrong[:120]).mean() < 0.7 * np.concatenate(wrong).mean()


@pytest.mark.parametrize("model", ["crf", "hmm", "memm"])
def test_one_labelled_word_a_sentence_is_enough(toy, model):
    project, gold = toy(0, 120, model=model, grade_copies=4)
    project.label_many((key, key % 3, gold[key][key % 3]) for key in range(1, 80))
    project.grade()
    assert len(set(grades(project))) > 3
    assert all(suspect.sentence.sources[suspect.position] == "human" for suspect in project.suspects(10))


def test_grades_are_saved_repeatable_and_go_stale(toy, reopen, tmp_path):
    project, _ = toy(grade_copies=5)
    project.grade()
    first = grades(project)
    project = reopen(project)
    assert grades(project) == first
    project.grade()
    assert grades(project) == first
    project.tags.rename("N", "Noun")
    assert not project.quality.grades().stale
    project.label(100, {0: "D"})
    assert project.quality.grades().stale
    assert "stale" in project.export_file(tmp_path / "out.tsv", only=Filter(min_grade=90))[0]
    project.undo()
    assert not project.quality.grades().stale


def test_the_threshold_table_agrees_with_the_sentences(toy):
    project, _ = toy(grade_copies=5)
    project.grade()
    for threshold in (0, 90, 100):
        kept = [sentence for sentence in project.sentences() if sentence.grade >= threshold]
        confidence = [each for sentence in kept for each in sentence.confidence]
        assert project.quality.grades().kept[threshold] == pytest.approx(
            (len(kept), len(confidence), 100 * np.mean(confidence))
        )


def test_cancelling_leaves_no_grades(toy):
    project, _ = toy()

    def impatient(stage, done):
        if done > 0.4:
            raise Cancelled

    with pytest.raises(Cancelled):
        project.grade(impatient)
    assert project.quality.grades() is None


def test_too_few_labels_say_how_many_are_needed(toy):
    with pytest.raises(TagwrightError, match=r"at least 10 sentences.*7 more"):
        toy(3)[0].grade()
