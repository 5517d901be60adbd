import conllu
import pytest

from tagwright import Project, TagwrightError


def tagged(project, sentence):
    shown = project.sentence(sentence)
    return " ".join(f"{word}/{tag}" if tag else word for word, tag in zip(shown.words, shown.tags, strict=True))


@pytest.mark.parametrize(
    ("edit", "arguments", "expected"),
    [
        ("respell", (1, "dug"), "The/DET dug/NOUN saw/VERB a cat/NOUN ."),
        ("split_word", (1, ["do", "g"]), "The/DET do/NOUN g saw/VERB a cat/NOUN ."),
        ("join_words", (3,), "The/DET dog/NOUN saw/VERB acat/NOUN ."),
        ("insert_word", (1, "old"), "The/DET old dog/NOUN saw/VERB a cat/NOUN ."),
        ("delete_word", (1,), "The/DET saw/VERB a cat/NOUN ."),
        ("delete_word", (0, 2), "saw/VERB a cat/NOUN ."),
    ],
)
def test_labels_flags_and_answers_follow_their_words(project, edit, arguments, expected):
    project.label(1, {0: "DET", 1: "NOUN", 2: "VERB", 4: "NOUN"})
    project.marks.flag(1, 2, "sure?")
    getattr(project.edit, edit)(1, *arguments)
    sentence, (answer,) = project.sentence(1), project.answers()
    assert tagged(project, 1) == expected
    assert [sentence.words[flag.position] for flag in sentence.flags] == ["saw"]
    assert tuple(sentence.tags[at] for at in answer.positions) == answer.given


@pytest.mark.parametrize(("position", "count", "reason"), [(0, 6, "all the words"), (4, 3, "1 to 2"), (1, 0, "1 to 5")])
def test_deleting_too_many_or_no_words_is_refused(project, position, count, reason):
    with pytest.raises(TagwrightError, match=reason):
        project.edit.delete_word(1, position, count)
    assert tagged(project, 1) == "The dog saw a cat ."


def test_a_span_that_loses_its_first_words_begins_at_the_next(tmp_path):
    with Project.create(tmp_path / "names.tagwright", ["PER"], spans=True) as project:
        (sentence,) = project.add_sentences([["Bob", "Mary", "Ann", "Evans"]])
        project.label(sentence, dict(enumerate(["B-PER", "B-PER", "I-PER", "I-PER"])))
        project.edit.delete_word(sentence, 1, 2)
        assert tagged(project, sentence) == "Bob/B-PER Evans/B-PER"


def test_sentences_are_split_joined_inserted_and_deleted(project):
    project.label(1, {0: "DET", 4: "NOUN"})
    project.label(2, {1: "NOUN"})
    project.marks.exclude(1)
    project.edit.split_sentence(1, 3)
    assert (tagged(project, 1), tagged(project, 7), project.sentence(7).excluded) == (
        "The/DET dog saw",
        "a cat/NOUN .",
        True,
    )
    project.edit.join_sentences(7)
    assert tagged(project, 7) == "a cat/NOUN . A cat/NOUN saw the old saw ."
    assert project.answers()[-1][:2] == (7, (4,))
    assert project.edit.insert_sentence(1, ["First"], before=True).sentences == (8,)
    project.edit.delete_sentence(4)
    assert [sentence.id for sentence in project.sentences()] == [8, 1, 7, 3, 5, 6]
    with pytest.raises(TagwrightError, match="last sentence"):
        project.edit.join_sentences(6)


def test_a_sentence_can_be_split_any_number_of_times(project, reopen):
    words = [str(number) for number in range(80)]
    sentence, _ = project.add_sentences([words, ["end"]])
    for _ in words[1:]:
        sentence = project.edit.split_sentence(sentence, 1).sentences[-1]
    assert [sentence.words for sentence in reopen(project).sentences()][6:] == [[word] for word in [*words, "end"]]


@pytest.mark.parametrize(
    ("edit", "arguments", "expected"),
    [
        ("split_word", (2, ["Ki", "ng"]), "Then Ada/B-PER Ki/I-PER ng/I-PER left/O New York"),
        ("insert_word", (2, "A."), "Then Ada/B-PER A./I-PER King/I-PER left/O New York"),
        ("insert_word", (3, "soon"), "Then Ada/B-PER King/I-PER soon left/O New York"),
        ("delete_word", (1,), "Then King/B-PER left/O New York"),
    ],
)
def test_spans_stay_whole(names, edit, arguments, expected):
    names.label(1, {1: "B-PER", 2: "I-PER", 3: "O"})
    getattr(names.edit, edit)(1, *arguments)
    assert tagged(names, 1) == expected


def test_a_treebank_stays_valid_or_the_edit_is_refused(tmp_path):
    lines = ["1 Dogs dog NOUN _ _ 2 nsubj _ _", "2 bark bark VERB _ _ 0 root _ _"]
    (tmp_path / "in.conllu").write_text("# text = Dogs bark\n" + "\n".join(lines).replace(" ", "\t") + "\n\n")
    with Project.create(tmp_path / "p") as project:
        project.import_file(tmp_path / "in.conllu")
        with pytest.raises(TagwrightError, match="root"):
            project.edit.delete_word(1, 1)
        project.edit.insert_word(1, 0, "Big")
        project.export_file(tmp_path / "out.conllu")
    (sentence,) = conllu.parse((tmp_path / "out.conllu").read_text())
    assert [(word["id"], word["head"]) for word in sentence] == [(1, 3), (2, 3), (3, 0)]
    assert sentence.metadata["text"] == "Big Dogs bark"
