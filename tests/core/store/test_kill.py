import os
import random
import shutil
import sqlite3
import subprocess
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path

import pytest

from tagwright import Project
from tagwright.store import schema

SENTENCES_IN_FILE = 300


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_kill_at_a_hundred_moments(project, tmp_path, monkeypatch):
    project.close()
    corpus = tmp_path / "corpus.tsv"
    corpus.write_text("".join(f"the\tDET\nword{number}\tNOUN\n\n" for number in range(SENTENCES_IN_FILE)))
    command = [sys.executable, Path(__file__).with_name("killed_worker.py"), corpus, tmp_path / "scratch"]
    chance, confirmations = random.Random(0), Counter()
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as killer:
        for number, task in enumerate(["answer", "import", "train", "upgrade"] * 25):
            path = shutil.copy(project.path, tmp_path / f"{number}.tagwright")
            print(task, chance.uniform(0.005, 0.12), path, file=killer.stdin, flush=True)
            confirmed, exit_code = map(int, killer.stdout.readline().split())
            assert exit_code == -9
            confirmations[task] += confirmed
            with monkeypatch.context() as patched:
                patched.setattr(schema, "FORMAT_VERSION", schema.FORMAT_VERSION + (task == "upgrade"))
                with Project.open(path) as survivor:
                    check(survivor, confirmed)
            with closing(sqlite3.connect(path)) as outside:
                assert outside.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
                assert outside.execute("PRAGMA foreign_key_check").fetchall() == []
                assert outside.execute("SELECT place FROM sentences WHERE id = 1").fetchone()[0] in (1, 3001)
    assert all(confirmations[task] for task in ("answer", "import", "train"))


def check(project, confirmed):
    answers, counts = project.answers(), project.counts()
    assert confirmed <= len(answers) <= confirmed + 1
    for answer in answers[-6:]:
        assert project.sentence(answer.sentence).tags[answer.positions[0]] == answer.given[0]
    files = counts.documents - 1
    assert (counts.sentences, counts.imported) == (6 + SENTENCES_IN_FILE * files, 2 * SENTENCES_IN_FILE * files)
    if "model" in project.workspace.arrays:
        assert dict(project.workspace.arrays.load("model"))
