import copy
import random

import conllu
import pytest

from format_tools import records, treebank, written
from tagwright.corpus import retokenise
from tagwright.corpus.records import Record, text_of
from tagwright.errors import TagwrightError
from tagwright.formats import read

FILE = treebank("""
    # sent_id = 1
    # text = I don't know, you do.
    # text_fr = Je ne sais pas.
    1 I I PRON _ _ 4 nsubj 4:nsubj _
    2-3 don't _ _ _ _ _ _ _ _
    2 do do AUX _ _ 4 aux 4:aux _
    3 n't not PART _ _ 4 advmod 4:advmod _
    4 know know VERB _ _ 0 root 0:root SpaceAfter=No
    5 , , PUNCT _ _ 7 punct 7:punct _
    6 you you PRON _ _ 7 nsubj 7.1:nsubj _
    7 do do AUX _ _ 4 conj 4:conj SpaceAfter=No
    7.1 know know VERB _ _ _ _ 4:conj _
    8 . . PUNCT _ _ 4 punct 4:punct _
""")


@pytest.fixture
def reading(tmp_path):
    (tmp_path / "a.conllu").write_text(FILE, "utf-8")
    return read(tmp_path / "a.conllu")


def check_valid(sentence):
    words = [token for token in sentence if isinstance(token["id"], int)]
    assert [token["id"] for token in words] == list(range(1, len(words) + 1))
    assert [token["deprel"] for token in words if token["head"] == 0] == ["root"]
    reached = {0}
    for _ in words:
        reached |= {token["id"] for token in words if token["head"] in reached}
    assert len(reached) == len(words) + 1
    ids = {0, *(token["id"] for token in sentence)}
    assert all(head in ids and head != token["id"] for token in sentence for _, head in token["deps"] or ())
    text, covered = "", 0
    for token in sentence:
        if isinstance(token["id"], tuple):
            first, kind, last = token["id"]
            if kind == ".":
                continue
            assert covered < first < last <= len(words)
            covered = last
        elif token["id"] <= covered:
            continue
        text += token["form"] + " " * ("SpaceAfter" not in (token["misc"] or {}))
    assert sentence.metadata["text"] == text.strip()


def test_any_series_of_edits_stays_valid_and_keeps_other_tags(reading):
    done = 0
    for seed in range(150):
        rng = random.Random(seed)
        (document,) = copy.deepcopy(reading.documents)
        sentences = document.records
        for _ in range(8):
            at = rng.randrange(len(sentences))
            old = sentences[at : at + 1]
            position = rng.randrange(len(old[0].words))
            word = old[0].words[position]
            edit, *arguments = rng.choice(
                [
                    (retokenise.split_word, position, [word[:1], word[1:] or "x"]),
                    (retokenise.join_words, position, rng.randint(2, 3)),
                    (retokenise.insert_word, position + rng.randint(0, 1), "new"),
                    (retokenise.delete_word, position),
                    (retokenise.respell_word, position, "other"),
                    (retokenise.split_sentence, position),
                    (retokenise.join_sentences,),
                ]
            )
            if edit is retokenise.join_sentences:
                old = sentences[at : at + 2]
                if len(old) < 2:
                    continue
            before = copy.deepcopy(old)
            try:
                new, places = edit(*old, *arguments)
            except TagwrightError:
                continue
            assert old == before
            old_tags = [tag for record in old for tag in record.tags or [None] * len(record.words)]
            for tag, place in zip(old_tags, places, strict=True):
                if tag and place and places.count(place) == 1:
                    assert new[place[0]].tags[place[1]] == tag
            sentences[at : at + len(old)] = new
            for sentence in conllu.parse(written([document])):
                check_valid(sentence)
            done += 1
    assert done > 600


def test_splitting_and_joining_a_sentence(reading):
    first, second = retokenise.split_sentence(records(reading)[0], 5).records
    assert second.extra["comments"] == ["# sent_id = 1b", "# text = you do."]
    assert (first.columns["head"], second.columns["head"]) == (["4", "4", "4", "0", "4"], ["2", "0", "2"])
    (joined,) = retokenise.join_sentences(first, second).records
    assert joined.extra["comments"] == records(reading)[0].extra["comments"]


@pytest.mark.parametrize(
    ("edit", "position", "reason"),
    [
        (retokenise.delete_word, 3, "root"),
        (retokenise.delete_word, 1, "multiword"),
        (retokenise.join_words, 0, "multiword"),
        (retokenise.split_sentence, 2, "multiword"),
        (retokenise.split_sentence, 3, "dependency tree"),
        (retokenise.join_words, 7, "no next word"),
    ],
)
def test_refusals_give_the_reason(reading, edit, position, reason):
    with pytest.raises(TagwrightError, match=reason):
        edit(records(reading)[0], position)


def test_a_plain_sentence():
    record = Record(["cannot", "go"], ["A", "B"], columns={"gloss": ["x", "y"]})
    (split,), places = retokenise.split_word(record, 0, ["can", "not"])
    assert (text_of(split), split.tags, split.columns) == ("cannot go", ["A", None, "B"], {"gloss": ["x", "", "y"]})
    assert places == [(0, 0), (0, 2)]
    assert retokenise.join_words(split, 0).records[0].words == record.words


def test_a_column_that_numbers_the_words_goes_on_doing_so():
    record = Record(["a", "b"], columns={"column 1": ["1", "2"]})
    assert retokenise.insert_word(record, 0, "c").records[0].columns == {"column 1": ["1", "2", "3"]}
