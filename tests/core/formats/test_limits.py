import zipfile
from pathlib import Path

import pytest

from tagwright.errors import InputError
from tagwright.formats import read, stream
from tagwright.formats.common import limits

CASES = {
    "line.tsv": lambda: "a" * (limits.LINE_CHARACTERS + 300_000),
    "word.txt": lambda: "a b " + "c" * 1_000_000,
    "word.tsv": lambda: "c" * (limits.WORD_CHARACTERS + 1) + "\tX\n",
    "sentence.txt": lambda: "a b " * limits.SENTENCE_WORDS,
    "sentence.tsv": lambda: "a\tX\n" * (limits.SENTENCE_WORDS + 9),
    "sentence.vrt": lambda: "<s>\n" + "a\tX\n" * (limits.SENTENCE_WORDS + 9),
    "tags.tsv": lambda: "".join(f"a\tT{n}\n\n" for n in range(limits.TAGS + 1)),
    "columns.csv": lambda: "a," * 2000 + "\n",
    "nesting.xml": lambda: "<TEI>" + "<a>" * 100_000,
    "nesting.jsonl": lambda: '{"text": "a", "b": ' + "[" * 200 + "]" * 200 + "}",
    "recursion.jsonl": lambda: '{"b": ' + "[" * 100_000,
}


@pytest.mark.parametrize("name", CASES)
def test_past_a_limit(load, name):
    with pytest.raises(InputError, match="limit of"):
        load(name, CASES[name]())


def test_unpacked_size(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.docx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", b" " * (limits.RATIO_FREE_BYTES + 1))
    with pytest.raises(InputError, match="unpacks"):
        read(tmp_path / "a.docx")


def test_only_streaming_has_no_file_limit(saved, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 5)
    path = saved("a.txt", "One two.")
    assert len(list(stream(path))) == 1
    with pytest.raises(InputError, match="limit of"):
        read(path)


def test_the_manual_states_each_limit():
    manual = (Path(__file__).parents[3] / "docs/formats.md").read_text("utf-8")
    assert [name for name, value in vars(limits).items() if name.isupper() and f"{value:,}" not in manual] == []
