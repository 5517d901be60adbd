import shutil
import threading

import numpy as np
import pytest

from tagwright import DamagedProject, Project, ProjectInUse
from tagwright.store import backups, schema


def test_a_damaged_project_is_restored_and_kept_aside(project):
    project.label(1, {0: "DET"})
    project.close()
    project.path.write_bytes(b"rubbish")
    with pytest.raises(DamagedProject):
        Project.open(project.path)
    (backup,) = Project.backups(project.path)
    assert Project.restore(project.path, backup.path).read_bytes() == b"rubbish"
    with Project.open(project.path) as restored:
        assert (restored.sentence(1).tags[0], restored.undo_name) == ("DET", "Tag “The”")
        with pytest.raises(ProjectInUse):
            Project.restore(project.path, backup.path)
    assert Project.backups(project.path) == [backup]  # only looking makes no backup


def test_a_damaged_backup_replaces_nothing(project):
    project.close()
    (backup,) = Project.backups(project.path)
    backup.path.write_bytes(backup.path.read_bytes()[:5000])
    with pytest.raises(DamagedProject):
        Project.restore(project.path, backup.path)
    Project.open(project.path).close()


def test_the_latest_backups_stay_and_one_a_day(project):
    store = project.workspace.store
    first = backups.back_up(store)
    for day in range(1, 11):
        for minute in (1, 2):
            shutil.copy(first, first.with_name(f"2020-01-{day:02}_12-0{minute}-00.000000Z_automatic.tagwright"))
    shutil.copy(first, first.with_name("2019-01-01_12-00-00.000000Z_upgrade.tagwright"))
    made = [backups.back_up(store) for _ in range(6)]
    kept = [backup.path for backup in Project.backups(project.path)]
    assert kept[:5] == made[:0:-1]
    assert [path.name[:16] for path in kept[5:]] == [
        *(f"2020-01-{day:02}_12-02" for day in range(10, 4, -1)),
        "2019-01-01_12-00",
    ]


def test_backups_are_made_as_work_goes_on_and_leave_out_the_model(project, monkeypatch):
    project.workspace.arrays.save("model", {"weights": np.arange(500_000)})
    project.workspace.arrays.save("audit", {"sample": np.arange(5)})
    monkeypatch.setattr(backups, "INTERVAL", 0)
    project.label(1, {0: "DET"})
    for thread in threading.enumerate():
        if thread.name == "backup":
            thread.join()
    (backup,) = Project.backups(project.path)
    assert backup.path.stat().st_size < 200_000
    with Project.open(backup.path) as saved:
        assert (saved.counts().human, len(saved.workspace.arrays.load("audit")["sample"])) == (1, 5)


def test_an_answer_given_during_a_copy_is_in_it(project, tmp_path):
    def answer(stage, done):
        user = threading.Thread(target=project.label, args=(1, {0: "DET"}))
        user.start()
        user.join()

    project.workspace.arrays.save("padding", {"a": np.arange(500_000)})
    project.save_copy(tmp_path / "copy", answer)
    with Project.open(tmp_path / "copy") as copy:
        assert copy.counts().human == 1


def test_an_upgrade_is_backed_up_first(project, monkeypatch):
    project.close()
    version, later = schema.FORMAT_VERSION + 1, schema.Migrations("later")
    later(name="next")(lambda db: db.execute(f"PRAGMA user_version = {version}"))
    monkeypatch.setattr(schema, "migrations", later)
    monkeypatch.setattr(schema, "FORMAT_VERSION", version)
    Project.open(project.path).close()
    backup = Project.backups(project.path)[0]
    assert backup.reason == "upgrade"
    assert [int.from_bytes(path.read_bytes()[60:64]) for path in (backup.path, project.path)] == [version - 1, version]
