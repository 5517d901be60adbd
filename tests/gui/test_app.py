"""The command itself, in a process of its own."""

import os
import subprocess
import sys

from tagwright import Project, __version__

# Once the window is up: answer by keys, say which heavy modules had been loaded by then, and end as told.
DRIVEN = """
import os, signal, sys
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from tagwright_gui import app
from tagwright_gui.shell.application import Application
from window_driver import focused, press, type_text

def drive():
    print(sorted({"numba", "scipy", "pyqtgraph"} & sys.modules.keys()), flush=True)
    type_text("n v ")
    press("Return")
    if sys.argv[2] == "kill":
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
    while not focused().session.trainer.job:
        QTest.qWait(20)
    QTest.qWait(500)
    press("Ctrl+Q")

run = Application.exec
Application.exec = lambda self: QTimer.singleShot(0, drive) or run()
sys.exit(app.main(sys.argv[1:2]))
"""


def run_driven(project, ending, tmp_path):
    project.close()
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(sys.path),
        "XDG_CONFIG_HOME": str(tmp_path),
        "NUMBA_CACHE_DIR": str(tmp_path / "nothing compiled"),
    }
    command = [sys.executable, "-c", DRIVEN, str(project.path), ending]
    finished = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    with Project.open(project.path) as reopened:
        assert reopened.sentence_at(0).tags == ["N", "V"], finished.stderr
    return finished


def test_it_opens_ready_for_keys_before_loading_the_engine_and_survives_a_kill(make_project, tmp_path):
    finished = run_driven(make_project(["Dogs bark", "Cats sleep"], ["N", "V"]), "kill", tmp_path)
    assert finished.stdout == "[]\n" and finished.returncode != 0


def test_quitting_while_the_engine_compiles_is_clean(make_project, tmp_path):
    finished = run_driven(make_project(["Dogs bark", "Cats sleep"], ["N", "V"]), "quit", tmp_path)
    assert finished.returncode == 0 and "Traceback" not in finished.stderr


def test_version():
    said = subprocess.run([sys.executable, "-m", "tagwright_gui", "--version"], capture_output=True, text=True)
    assert said.stdout.split() == ["Tagwright", __version__]
