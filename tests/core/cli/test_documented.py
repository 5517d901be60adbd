"""The page on the commands is complete, and its example runs."""

import re
from pathlib import Path

import click
import pytest

from tagwright.cli import commands, main

DOCS = Path(__file__).resolve().parents[3] / "docs"


def blocks(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)
    assert found
    return found


@pytest.mark.parametrize("name", commands.commands)
def test_every_command_and_option_is_documented(name):
    assert f"\n## {name}\n" in (DOCS / "commands.md").read_text(encoding="utf-8")
    manual = "".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))
    flags = [max(option.opts, key=len) for option in commands.commands[name].params if isinstance(option, click.Option)]
    assert [flag for flag in flags if not re.search(rf"{flag}(?![\w-])", manual)] == []


def test_the_command_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tagged.tsv").write_text("Dogs\tNOUN\nbark\tVERB\n.\tPUNCT\n\n")
    (tmp_path / "raw.txt").write_text("Dogs bark.")
    for line in blocks("commands.md", "sh")[0].splitlines():
        with pytest.raises(SystemExit, match="0"):
            main(line.split()[1:])
    assert (tmp_path / "raw.tsv").read_text() == (tmp_path / "tagged.tsv").read_text()
