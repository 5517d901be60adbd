"""The window on a large corpus: start-up, word search, the longest block in each view, and memory.

    python benchmarks/workbench.py ../shared/corpora/brown/brown.txt

The corpus is measured twice: with 1,000 sentences labelled and the rest tagged by the model, and fully labelled.
Each measurement has a process of its own. Without a display it paints offscreen. Exits with 1 if a budget is missed.

Start-up   From starting the process to the painted first question, against a project with nothing in it. Best of
           three. A fully labelled corpus has no question, and shows that instead.
Search     From Enter to the painted hits, for the commonest word and two rarer ones. The slowest is given.
Block      The longest time between two turns of the event loop, while a script opens, scrolls and works in each view:
           once with learning paused, and once while the model trains. "wall" is what the user waits, and is the figure
           that counts. "cpu" is the window thread's own part of it, which a busy machine does not inflate.
Memory     The peak resident size of the process that did all that, and let the training finish.
"""

import argparse
import compileall
import importlib.util
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

START_RATIO, SEARCH_MS, BLOCK_MS, MEMORY_MB = 3, 200, 100, 2048


def build(corpus: Path, folder: Path, labelled: int) -> None:
    from tagwright import Project

    Project.create(folder / "empty.tagwright").close()
    with Project.create(folder / "full.tagwright") as project:
        project.import_file(corpus)
        tagset, gold = project.tagset, [sentence.tags for sentence in project.sentences()]
    with Project.create(folder / "sparse.tagwright", tagset) as project:
        project.import_file(corpus, text_only=True)
        ids, rows = project.text.ids.tolist(), random.Random(0).sample(range(len(gold)), min(labelled, len(gold) // 2))
        project.label_many((ids[row], at, tag) for row in rows for at, tag in enumerate(gold[row]))
        project.train()


def in_window(path: Path, script: Callable[[Any], object]) -> None:
    """Start the application as `tagwright-gui` does, run `script(window)` once it shows, and print its result."""
    from PySide6.QtCore import QSettings

    from tagwright_gui import app
    from tagwright_gui.shell.application import Application

    def run(application: Application) -> None:
        window = next(each for each in application.topLevelWidgets() if each.inherits("QMainWindow"))
        assert window.session, window.banner.message.text()
        sys.excepthook = sys.__excepthook__
        application.processEvents()
        print(json.dumps(script(window)), flush=True)
        os._exit(0)

    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, tempfile.mkdtemp(dir=path.parent))
    Application.exec = run
    app.main([str(path)])


def started(window: Any) -> dict[str, Any]:
    window.repaint()
    return {"at": time.time(), "cpu": time.thread_time(), "asks": window.annotate.editor.draft is not None}


def child(*arguments: object) -> Any:
    command = [sys.executable, __file__, *map(str, arguments)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.splitlines()[-1] or "null")


def fresh_copy(project: Path, folder: str) -> Path:
    """Flushed, or the first answer saved would have to wait for the whole copy to reach the disk."""
    copy = Path(shutil.copy(project, folder))
    os.sync()
    return copy


def start_up(path: Path) -> list[float]:
    runs = []
    for _ in range(3):
        began = time.time()
        result = child(path, "--step", "start")
        runs.append((result["at"] - began, result["cpu"]))
        assert result["asks"] == (path.stem == "sparse")
    return [min(each) for each in zip(*runs, strict=True)]


def report(name: str, start: list[float], empty: list[float], tour: dict[str, Any]) -> list[str]:
    """Print the figures, and return those that miss their budgets."""
    print(f"\n{name.upper()}")
    ratio = start[0] / empty[0]
    print(
        f"start-up  {start[0]:.2f} s against {empty[0]:.2f} s: {ratio:.1f} times (cpu: {start[1] / empty[1]:.1f} times)"
    )
    slowest = {
        state: max((ms, hits) for at, hits, ms in tour["searches"] if at == state) for state in ("paused", "training")
    }
    for state, (ms, hits) in slowest.items():
        print(f"search    {ms:.0f} ms, {hits:,} hits ({state})")
    print(f"memory    {tour['memory']:,.0f} MB")
    print(f"{'block, ms':12}{'paused':>16}{'training':>16}\n{'':12}" + f"{'wall':>10}{'cpu':>6}" * 2)
    for view in dict.fromkeys(phase.partition("|")[0] for phase in tour["blocks"]):
        pairs = (tour["blocks"].get(f"{view}|{state}") for state in slowest)
        print(f"{view:12}" + "".join(f"{pair[0]:10.0f}{pair[1]:6.0f}" if pair else " " * 16 for pair in pairs))
    figures = {
        "start-up": ratio / START_RATIO,
        "search": max(ms for ms, _ in slowest.values()) / SEARCH_MS,
        "block": max(wall for wall, _ in tour["blocks"].values()) / BLOCK_MS,
        "memory": tour["memory"] / MEMORY_MB,
    }
    return [f"{name} {figure}" for figure, share in figures.items() if share > 1]


def main() -> int | None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path, help="a fully tagged file")
    parser.add_argument("--labelled", type=int, default=1000, help="sentences labelled in the sparse project")
    parser.add_argument("--only", choices=("sparse", "full"))
    parser.add_argument("--projects", type=Path, help="keep the built projects in this folder, and use them again")
    parser.add_argument("--quick", action="store_true", help="do not wait for training to finish; understates memory")
    parser.add_argument("--step", choices=("build", "start", "tour"), help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if sys.platform == "linux" and "DISPLAY" not in os.environ:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    if arguments.step == "build":
        return print(json.dumps(build(arguments.corpus, arguments.projects, arguments.labelled)))
    if arguments.step == "start":
        return in_window(arguments.corpus, started)
    if arguments.step == "tour":
        from workbench_tour import Tour

        return in_window(arguments.corpus, lambda window: Tour(window).run(finish=not arguments.quick))

    for package in ("tagwright", "tagwright_gui"):  # as an installer does
        compileall.compile_dir(Path(importlib.util.find_spec(package).origin).parent, quiet=2)
    missed = []
    with tempfile.TemporaryDirectory() as scratch:
        built = arguments.projects or Path(scratch, "built")
        if not (built / "sparse.tagwright").exists():
            built.mkdir(parents=True, exist_ok=True)
            child(arguments.corpus, "--step", "build", "--projects", built, "--labelled", arguments.labelled)
        empty = start_up(fresh_copy(built / "empty.tagwright", scratch))
        for name in [arguments.only] if arguments.only else ["sparse", "full"]:
            path = fresh_copy(built / f"{name}.tagwright", scratch)
            start = start_up(path)
            missed += report(name, start, empty, child(path, "--step", "tour", *["--quick"] * arguments.quick))
    print("\nOver budget: " + (", ".join(missed) or "nothing"))
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
