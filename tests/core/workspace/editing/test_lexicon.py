import pytest

from tagwright import InputError, UnknownTags


def test_the_tagger_obeys_an_entry_and_does_not_ask_the_word(project):
    project.label(1, {0: "DET", 1: "NOUN", 2: "VERB"})
    project.lexicon.update({"cat": ["ADJ"], "cafe\u0301": "PUNCT"})
    project.train()
    assert (project.sentence(2).tags[1], project.sentence(5).tags[1]) == ("ADJ", "PUNCT")
    assert not {query.sentence.words[at] for query in project.next(9) for at in query.ask} & {"cat", "café"}


@pytest.mark.parametrize("extension", ["tsv", "csv", "xlsx"])
def test_a_lexicon_goes_out_and_comes_in(project, tmp_path, extension):
    project.tags.add(",")
    entries = {"saw": ("NOUN", "VERB"), "=1+1": ("NOUN",), "007": ("ADJ",), ",": (",",), "New York": ("NOUN",)}
    project.lexicon.update(entries)
    project.lexicon.export_file(tmp_path / f"words.{extension}")
    project.undo()
    assert project.lexicon.import_file(tmp_path / f"words.{extension}") == 5
    assert dict(project.lexicon) == entries


def test_a_dictionary_with_its_own_columns_and_tags(project, tmp_path):
    path = tmp_path / "dictionary.csv"
    path.write_text("My dictionary;;\nGloss;Headword;POS\ntool;saw;n, VERB\npet;dog;NOUN|ADJ\noh;oh;intj\n;untold;\n")
    with pytest.raises(UnknownTags) as refusal:
        project.lexicon.import_file(path)
    assert (refusal.value.counts, len(project.lexicon)) == ({"n": 1, "intj": 1}, 0)
    project.lexicon.import_file(path, tag_map={"n": "NOUN"}, unknown_tags="drop")
    assert dict(project.lexicon) == {"saw": ("NOUN", "VERB"), "dog": ("NOUN", "ADJ")}


def test_a_bare_list_of_words_is_no_lexicon(project, tmp_path):
    (tmp_path / "words.tsv").write_text("dog\ncat\n")
    with pytest.raises(InputError, match="column of their tags"):
        project.lexicon.import_file(tmp_path / "words.tsv")


def test_a_span_type_allows_both_its_labels(names):
    names.lexicon.set("King", ["PER", "O"])
    assert names.snapshot().lexicon == {"King": {"B-PER", "I-PER", "O"}}
    assert names.lexicon["King"] == ("O", "PER")
