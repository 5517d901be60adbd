import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from tagwright import DamagedProject, Project, ProjectInUse, TagwrightError


def run_sql(path, statement):
    with closing(sqlite3.connect(path)) as outside, outside:
        outside.execute(statement)


def assert_refused(path, error, cause):
    before = path.read_bytes()
    for _ in ("once", "and again, as the refusal left no lock"):
        with pytest.raises(error, match=cause):
            Project.open(path)
    with pytest.raises(TagwrightError, match="already exists"):
        Project.create(path)
    assert path.read_bytes() == before


def test_a_missing_project_is_not_made_by_opening_it(tmp_path):
    with pytest.raises(TagwrightError, match="no project at"):
        Project.open(tmp_path / "typo.tagwright")
    with pytest.raises(TagwrightError, match="directory"):
        Project.open(tmp_path)
    assert not list(tmp_path.iterdir())


def test_other_files_are_not_projects(tmp_path):
    (tmp_path / "text").write_text("Dogs bark.")
    run_sql(tmp_path / "other.db", "CREATE TABLE t (x)")
    for name in ("text", "other.db"):
        assert_refused(tmp_path / name, TagwrightError, "not a Tagwright project")


def test_a_newer_project_is_refused(project):
    project.close()
    run_sql(project.path, "PRAGMA user_version = 99")
    assert_refused(project.path, TagwrightError, "newer version")


@pytest.mark.parametrize(
    "statement",
    [
        "DROP TABLE sentences",
        "UPDATE sentences SET words = '[1' WHERE id = 2",
        "UPDATE sentences SET words = '[1, 2]' WHERE id = 2",
        "UPDATE sentences SET document = 9",
        "INSERT INTO labels VALUES (1, 'tags', 'human', '[\"DET\"]')",
        "CREATE TRIGGER t AFTER INSERT ON labels BEGIN DELETE FROM sentences; END",
    ],
)
def test_a_damaged_project_is_refused_and_left_as_it_is(project, statement):
    project.close()
    run_sql(project.path, statement)
    assert_refused(project.path, DamagedProject, "backup")


@pytest.mark.parametrize("spoil", [lambda data: data[:9000], lambda data: data[:8192] + b"\xff" * (len(data) - 8192)])
def test_damaged_pages_are_noticed(project, spoil):
    project.close()
    project.path.write_bytes(spoil(project.path.read_bytes()))
    assert_refused(project.path, DamagedProject, "backup")


def test_one_user_at_a_time(project, tmp_path):
    (tmp_path / "alias").hardlink_to(project.path)
    for path in (project.path, tmp_path / "alias"):
        with pytest.raises(ProjectInUse):
            Project.open(path)
    project.path.read_bytes()  # closing this descriptor would drop a POSIX lock
    command = [sys.executable, "-c", "import sys, tagwright; tagwright.Project.open(sys.argv[1])", project.path]
    assert "already open" in subprocess.run(command, capture_output=True, text=True).stderr
    project.close()
    subprocess.run(command, check=True)


def test_awkward_names_and_words_come_back(tmp_path, reopen):
    words = ['"', "\\", "a\nb", "\0", "\u2028", "🙂", "null", "e\u0301", "é"]
    project = Project.create(tmp_path / "é #1 %20.tagwright", tags=['"', ",", "null"])
    project.add_sentences([words])
    project.label(1, {0: '"', 1: ",", 2: "null"})
    for move in (project.undo, project.undo, project.redo, project.redo):
        move()
    sentence = reopen(project).sentence(1)
    assert (sentence.words, sentence.tags[:4]) == (words, ['"', ",", "null", None])


def test_a_closed_project_says_so(project):
    project.close()
    with pytest.raises(TagwrightError, match="closed"):
        project.label(1, {0: "DET"})
