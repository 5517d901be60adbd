import json

import pytest

from format_tools import tags, words, written
from tagwright.corpus.records import Document
from tagwright.corpus.tokenise import split_text
from tagwright.errors import InputError


def lines(*values):
    return "".join(json.dumps(value) + "\n" for value in values)


@pytest.mark.parametrize(
    "value",
    [
        {"id": "7", "tokens": ["Ann", "ran"], "pos_tags": [3, 4], "ner_tags": ["B-PER", "O"]},
        {"tokens": ["Ann", "ran"], "tags": [1, 0]},
        {"id": 1, "text": " Ann ran. So  did Bo. ", "label": [[1, 4, "PER"], [18, 20, "PER"]]},
        {"text": "Ann ran.", "entities": [{"start_offset": 0, "end_offset": 3, "label": "PER"}]},
        {"text": "😀 St Ann. Bo ran", "spans": [{"start": 2, "end": 12, "label": "X"}], "meta": {"a": None}},
    ],
)
def test_written_back_as_it_came(load, value):
    assert json.loads(written(load("a.jsonl", lines(value)).documents)) == value


def test_a_span_that_cuts_a_word_splits_it(load):
    reading = load("a.jsonl", lines({"text": "pro-Oslo Annas", "label": [[4, 8, "LOC"], [9, 13, "PER"]]}))
    assert (words(reading), tags(reading)) == ([["pro-", "Oslo", "Anna", "s"]], [["O", "B-LOC", "B-PER", "O"]])


def test_an_overlapping_span_is_reported(load):
    reading = load("a.jsonl", lines({"text": "Bank of Oslo", "label": [[8, 12, "LOC"], [0, 12, "ORG"]]}))
    assert tags(reading) == [["B-ORG", "I-ORG", "I-ORG"]]
    assert "overlaps" in reading.warnings[0]


def test_no_spans_is_not_the_same_as_not_annotated(load):
    text = lines({"text": "a", "spans": []}, {"text": "b"}, {"text": "c", "spans": [], "answer": "reject"})
    assert tags(load("a.jsonl", text)) == [["O"], None, None]


def test_numbers_need_names_in_a_span_project(load):
    text = lines({"tokens": ["Ann", "ran"], "ner_tags": [1, 0]})
    with pytest.raises(InputError, match="--tag-names"):
        load("a.jsonl", text, spans=True)
    assert tags(load("a.jsonl", text, spans=True, tag_names=("O", "B-PER"))) == [["B-PER", "O"]]


def test_one_array(load):
    assert words(load("a.json", json.dumps([{"tokens": ["a" * 99]}] * 3000, indent=1))) == [["a" * 99]] * 3000


@pytest.mark.parametrize("offsets", [None, True])
def test_offsets_of_raw_text(offsets):
    (record,) = split_text("😀  (New\u00a0York)")
    record.tags = ["O", "O", "B-LOC", "I-LOC", "O"]
    value = json.loads(written([Document("a", [record])], format="jsonl", offsets=offsets))
    (span,) = value["spans"]
    assert value["text"][span["start"] : span["end"]] == "New\u00a0York"


@pytest.mark.parametrize(
    "bad",
    ['{"tokens": ["a"], "tags": ["X", "Y"]}', '{"text": "a", "label": [[0, 9, "X"]]}', '{"text": "\\ud800"}', "{a}"],
)
def test_errors_name_the_line(load, bad):
    with pytest.raises(InputError, match="line 2"):
        load("a.jsonl", '{"tokens": ["a"], "tags": ["X"]}\n' + bad + "\n")
