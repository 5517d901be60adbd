import pytest
from nltk.corpus.reader import TaggedCorpusReader

from format_tools import tags, words, written
from tagwright.corpus.records import Document, Record
from tagwright.formats import DoubtfulGuess, write


@pytest.mark.parametrize(
    "text",
    [
        "\tAdd/vb 1/2/cd a_b/nn ./.\n\n\n//in x/nn\n",
        "Add_vb 1/2_cd a_b_nn ._.\n/_in x_nn\n",
        "Add/vb\n1/2/cd\na_b/nn\n./.\n\n//in\nx/nn\n",
        "Add/vb\n1/2/cd\na_b/nn\n./.\n//in\nx/nn\n",
    ],
)
def test_layouts(load, text):
    reading = load("a.txt", text)
    assert words(reading) == [["Add", "1/2", "a_b", "."], ["/", "x"]]
    assert tags(reading) == [["vb", "cd", "nn", "."], ["in", "nn"]]


def test_prose_with_slashes_is_text(load):
    assert load("a.txt", "He and/or she ate 1/2 of it on 3/4/2020.\nSee http://a.org/B.\n").options.format == "text"


def test_a_few_tags_are_doubtful(load):
    with pytest.raises(DoubtfulGuess, match=r"slash, text.*--format"):
        load("a.txt", "The/DT dog/NN barked at all of us for a long time\n")


def test_nltk_reads_an_export(load, saved, monkeypatch):
    path = saved("out.txt", written(load("a.tsv", "Add\tVB\n1/2\tCD\n").documents, format="slash"))
    monkeypatch.setattr("nltk.data.path", [str(path.parent)])
    assert list(TaggedCorpusReader(str(path.parent), [path.name]).tagged_sents()) == [[("Add", "VB"), ("1/2", "CD")]]


def test_a_space_inside_a_word_is_reported(tmp_path):
    (warning,) = write(tmp_path / "a.pos", [Document("a", [Record(["New York"], ["NP"])])])
    assert "space inside a word" in warning
    assert "New York" in warning
