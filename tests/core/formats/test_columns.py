import pytest
from nltk.corpus.reader import ConllCorpusReader
from seqeval.scheme import BILOU, IOB1, IOB2, IOBES, Entities

from format_tools import records, tags, words, written
from tagwright.errors import InputError
from tagwright.formats import DoubtfulGuess, preview

NEWS = """-DOCSTART- -X- O O

Ann NNP I-NP I-PER
Lee NNP I-NP I-PER
Bo NNP B-NP B-PER
won VBD I-VP O

-DOCSTART- -X- O O

# # O O
Oslo NNP I-NP I-LOC

"""


def test_conll_2003(load):
    reading = load("a.txt", NEWS)
    assert (reading.spans, len(reading.documents)) == (True, 2)
    assert words(reading)[1] == ["#", "Oslo"]
    assert tags(reading) == [["B-PER", "I-PER", "B-PER", "O"], ["O", "B-LOC"]]
    assert written(reading.documents) == NEWS


@pytest.mark.parametrize("options", [{"column": "2"}, {"column": "pos"}, {"spans": False}, {"tags": ["NNP", "VBD"]}])
def test_any_tag_column(load, options):
    reading = load("a.txt", NEWS, **options)
    assert tags(reading)[1] == ["#", "NNP"]
    assert written(reading.documents) == NEWS


@pytest.mark.parametrize("scheme", [IOB1, IOB2, IOBES, BILOU])
def test_schemes_agree_with_seqeval(load, scheme):
    text = written(load("a.txt", NEWS).documents, scheme=scheme.__name__)
    blocks = [block.split("\n") for block in text.strip().split("\n\n") if "DOCSTART" not in block]
    found = Entities([[line.split()[-1] for line in block] for block in blocks], scheme).entities
    assert [(e.start, e.end, e.tag) for e in found[0]][:1] == [(0, 2, "PER")]
    assert [(e.start, e.end, e.tag) for e in found[1]] == [(1, 2, "LOC")]
    assert tags(load("b.txt", text)) == tags(load("a.txt", NEWS))


def test_nltk_reads_an_export(load, saved, monkeypatch):
    path = saved("out.conll", written(load("a.txt", NEWS).documents, scheme="iob2"))
    monkeypatch.setattr("nltk.data.path", [str(path.parent)])
    reader = ConllCorpusReader(str(path.parent), [path.name], ["words", "pos", "ignore", "chunk"])
    assert reader.iob_words()[-1] == ("Oslo", "NNP", "B-LOC")
    assert len(reader.words()) == 6


@pytest.mark.parametrize(
    "text",
    [
        "Dogs\tN\nbark\n\n#\tSYM\n",
        "Dogs N\nbark _\n\n# SYM",
        "Dogs\tN \nbark\t\n \n\n\n#\tSYM\n\n\n",
        "# sent_id = 1\nDogs\tN\nbark\t_\n\n# a remark\n#\tSYM\n",
        "My corpus\n\nWORD\tTag\nDogs\tN\nbark\n\n#\tSYM\n",
        "My corpus\n\nDogs\tN\nbark\t_\n\n#\tSYM\n",
        "Dogs\tN\r\r\nbark\t_\r\r\n\r\r\n#\tSYM\r\r\n",
        "Dogs;N\nbark;_\n\n#;SYM\n",
        "1\tDogs\tN\n2\tbark\t_\n\n1\t#\tSYM\n",
        "1\tDogs\tN\n2\tbark\t_\n1\t#\tSYM\n",
        "sent\ttoken\tlemma\tpos\na\tDogs\tdog\tN\na\tbark\tbark\nb\t#\t#\tSYM\n",
        '"Dogs"\t"N"\n"bark"\n\n"#"\t"SYM"\n',
    ],
)
def test_layouts_of_one_partly_tagged_text(load, text):
    reading = load("a.tsv", text)
    assert (words(reading), tags(reading)) == ([["Dogs", "bark"], ["#"]], [["N", None], ["SYM"]])


def test_a_first_word_that_could_be_a_header_is_a_word(load):
    assert words(load("a.tsv", "Word\tNN\nspread\tVBD\n\ntag\tVB\n")) == [["Word", "spread"], ["tag"]]


def test_tags_before_words(load):
    assert words(load("a.bio", "O\tsee\nB-FILM\tUp\n\nO\tnow\n")) == [["see", "Up"], ["now"]]


def test_no_sentence_breaks(load):
    reading = load("a.tsv", "".join(f"{word}\tX\n" for word in ["A", '"', "b", ".", '"', "C", "।", "D"]))
    assert words(reading) == [["A", '"', "b", ".", '"'], ["C", "।"], ["D"]]
    assert "no sentence breaks" in reading.warnings[0]


def test_two_tag_columns_are_refused_but_previewed(load, saved):
    text = "Dogs\tNOUN\tNNS\nbark\tVERB\tVBP\n"
    with pytest.raises(DoubtfulGuess, match=r"column 2, column 3.*--column"):
        load("a.tsv", text)
    (guess,) = preview(saved("a.tsv", text)).guesses
    assert guess.doubtful
    assert tags(load("a.tsv", text, column=guess.candidates[1])) == [["NNS", "VBP"]]
    assert records(load("a.tsv", text, text_only=True))[0].columns.keys() == {"column 2", "column 3"}


def test_a_space_in_a_word_between_spaces_is_refused(load):
    with pytest.raises(InputError, match=r"line 3.*3 columns"):
        load("a.conll", "I PRP\nsaw VBD\nNew York NNP\n. .\n")


def test_partly_tagged_spans_keep_their_gaps(load):
    assert tags(load("a.tsv", "a\tB-X\nb\t_\nc\tI-X\nd\tO\n")) == [["B-X", None, "I-X", "O"]]


def test_a_tab_in_a_word_is_refused(load):
    with pytest.raises(InputError, match="line 41"):
        load("a.tsv", "a\tNNP\n" * 40 + "New\tYork\tNNP\n")


def test_tags_that_differ_in_case_are_reported(load):
    assert "'NN' and 'nn'" in load("a.tsv", "a\tNN\n\nb\tnn\n").warnings[0]


def test_a_stray_line_does_not_make_the_numbering_the_words(load):
    with pytest.raises(InputError, match="line 7"):
        load("a.tsv", "1\ta\tN\n2\tb\tV\n\n" * 2 + "end\n")


@pytest.mark.parametrize("gap", ["", "\n"])
def test_a_first_row_that_may_be_a_title_gets_a_warning(load, gap):
    rows = "Dogs\tNOUN\nbark\tVERB\n.\tPUNCT\n\n" * 12
    assert "If it is a title" in str(load("a.tsv", f"Tales\t2024\n{gap}{rows}").warnings)
    assert not load("b.tsv", f"Go\tVERB\n{gap}{rows}").warnings


def test_one_mistyped_tag_does_not_hide_the_spans(load):
    reading = load("a.tsv", "Ada\tB-PER\nKing\tI-PER\nleft\tO\n\n" * 3 + "Bob\tb per\nleft\tO\n")
    assert reading.spans and tags(reading)[2:] == [["B-PER", "I-PER", "O"], ["B-b per", "O"]]
    assert any("'b per'" in warning for warning in reading.warnings)
