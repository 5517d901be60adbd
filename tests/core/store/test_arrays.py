import numpy as np
import pytest

from tagwright import Cancelled


def chunks(project):
    return project.workspace.store.db.execute("SELECT rowid, digest FROM chunks").fetchall()


def test_arrays_come_back_exactly(project, reopen):
    arrays = {
        "large": np.arange(700_000, dtype=np.float32).reshape(-1, 7).T,
        "empty": np.zeros((0, 3), np.int16),
        "scalar": np.array(2.5),
        "text": np.array(["é", "word"]),
    }
    project.workspace.arrays.save("mine", arrays, note={"why": 1})
    saved = reopen(project).workspace.arrays.load("mine")
    assert saved.note == {"why": 1}
    for name, array in arrays.items():
        np.testing.assert_array_equal(saved[name], array, strict=True)


def test_only_what_changed_is_written_and_the_rest_is_swept(project):
    sets = project.workspace.arrays
    sets.save("mine", {"still": np.arange(5), "moving": np.ones(3)})
    before = chunks(project)
    sets.save("mine", {"still": np.arange(5), "moving": np.zeros(3)})
    assert (len(chunks(project)), len(set(before) & set(chunks(project)))) == (2, 1)
    sets.remove("mine")
    assert chunks(project) == []


def test_an_interrupted_save_leaves_the_former_set(project):
    def stop_halfway(stage, done):
        if done > 0.5:
            raise Cancelled

    sets = project.workspace.arrays
    sets.save("mine", {"a": np.arange(3)})
    with pytest.raises(Cancelled):
        sets.save("mine", {"a": np.arange(1_000_000)}, progress=stop_halfway)
    assert (sets.load("mine")["a"].tolist(), len(chunks(project))) == ([0, 1, 2], 1)
