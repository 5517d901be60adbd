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
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

START_RATIO, SEARCH_MS, BLOCK_MS, MEMORY_MB = 3, 200, 100, 2048


def build(corpus, folder, labelled):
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


def in_window(path, script):
    """Start the application as `tagwright-gui` does, run `script(window)` once it shows, and print its result."""
    from PySide6.QtCore import QSettings

    from tagwright_gui import app
    from tagwright_gui.shell.application import Application

    def run(application):
        window = next(each for each in application.topLevelWidgets() if each.inherits("QMainWindow"))
        assert window.session, window.banner.message.text()
        sys.excepthook = sys.__excepthook__
        application.processEvents()
        print(json.dumps(script(window)), flush=True)
        os._exit(0)

    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, tempfile.mkdtemp(dir=path.parent))
    Application.exec = run
    app.main([str(path)])


def started(window):
    window.repaint()
    return {"at": time.time(), "cpu": time.thread_time(), "asks": window.annotate.editor.draft is not None}


class Tour:
    """Each `yield` of a script returns to the event loop, until the function that it yields is true."""

    def __init__(self, window):
        self.window, self.session, self.project = window, window.session, window.session.project
        self.blocks, self.searches, self.phase = {}, [], None
        self.random = random.Random(0)

    def run(self, finish):
        from PySide6.QtCore import QEventLoop, Qt, QTimer

        loop, timer, script = QEventLoop(), QTimer(timerType=Qt.TimerType.PreciseTimer), self.script(finish)
        last, until, failures = (time.perf_counter(), time.thread_time()), None, []

        def turn():
            nonlocal last, until
            now = (time.perf_counter(), time.thread_time())
            if self.phase:
                longest = self.blocks.setdefault(self.phase, [0, 0])
                longest[:] = [max(most, 1000 * (new - old)) for most, new, old in zip(longest, now, last, strict=True)]
            last = now
            try:
                if until is None or until():
                    until = next(script)
            except Exception as error:
                failures.append(error)
                loop.quit()

        timer.timeout.connect(turn)
        timer.start(4)
        self.session.failed.connect(failures.append)
        loop.exec()
        if not isinstance(failures[0], StopIteration):
            raise failures[0]
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return {"blocks": self.blocks, "searches": self.searches, "memory": peak}

    def script(self, finish):
        from tagwright_gui import registry

        self.session.trainer.pause()
        self.window.resize(1280, 720)
        yield from self.rest()
        for state in ("paused", "training"):
            for tab in registry.TABS:
                self.phase = None
                if state == "training":
                    yield from self.start_training()
                self.phase = f"{tab.name}|{state}"
                self.window.show_view(tab.name)
                yield from self.rest()
                if work := getattr(self, f"in_{tab.name}", None):
                    yield from work(self.window.view(tab.name), state)
                yield from self.scroll(self.window.view(tab.name))
            self.phase = f"tabs|{state}"
            for tab in registry.TABS:
                self.window.show_view(tab.name)
                yield from self.rest(0.05)
        yield from self.long_changes()
        if finish:
            self.phase = "new model|training"
            self.window.show_view("corpus")
            yield lambda: not self.session.trainer.busy

    def long_changes(self):
        """These show a progress dialog, which has to stay alive too."""
        from PySide6.QtWidgets import QApplication

        from tagwright_gui.retokenise import commands

        def done():
            yield None
            yield lambda: QApplication.activeModalWidget() is None
            yield from self.rest()

        self.phase = "retokenise|training"
        self.window.show_view("corpus")
        yield from self.press(self.window.view("corpus").editor, "Home")
        words = self.project.text.word_count
        commands.join_words(self.session)
        yield from done()
        assert self.project.text.word_count == words - 1
        self.session.undo()
        yield from done()
        self.phase = "tag all hits|training"
        self.window.show_view("search")
        yield from self.rest()
        self.window.view("search").tag_hits()
        yield from self.press(QApplication.activeModalWidget().picker.field, "Return")
        yield from done()
        assert "hits" in self.project.undo_name
        self.phase = "rename a tag|training"
        self.window.show_view("tagset")
        yield from self.press(self.window.view("tagset").table, "Home", "F2")
        yield from self.press(QApplication.activeModalWidget().field, "Q", "Q", "Return")
        yield from done()
        assert "Rename" in self.project.undo_name

    def start_training(self):
        trainer = self.session.trainer
        trainer.resume()
        while trainer.job is None:
            sentence = self.project.sentence_at(self.random.randrange(self.project.text.sentence_count))
            self.project.label(sentence.id, {0: sentence.tags[0]})
            yield lambda: trainer.job is not None or not trainer.busy

    def rest(self, longest=3.0):
        """Until background reading has ended and been painted. Review's, which takes minutes, is left to run."""
        from tagwright_gui import jobs

        deadline = time.perf_counter() + longest
        yield None
        yield lambda: not jobs._running - {self.session.trainer.job} or time.perf_counter() > deadline
        yield from (None, None)

    def press(self, widget, *keys):
        from PySide6.QtGui import QKeySequence
        from PySide6.QtTest import QTest

        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(widget, combination.key(), combination.keyboardModifiers())
            yield from (None, None)

    def scroll(self, view):
        from PySide6.QtCore import QPoint, QPointF, Qt
        from PySide6.QtGui import QWheelEvent
        from PySide6.QtWidgets import QAbstractScrollArea, QApplication

        still = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
        for area in view.findChildren(QAbstractScrollArea):
            bar = area.verticalScrollBar()
            for _ in range(10 if area.isVisible() and bar.maximum() else 0):
                wheel = QWheelEvent(QPointF(9, 9), QPointF(9, 9), QPoint(), QPoint(0, -240), *still)
                QApplication.sendEvent(area.viewport(), wheel)
                yield from (None, None)
                bar.setValue(self.random.randint(0, bar.maximum()))
                yield from (None, None)

    def in_annotate(self, view, state):
        for _ in range(3 if view.editor.draft else 0):
            yield from self.press(view.editor, "Right", "1", "Return")

    def in_corpus(self, view, state):
        keys = ("PgDown", "Down", "Down", "2", "Return", "Ctrl+End", "PgUp", "Ctrl+Home")
        yield from self.press(view.editor, *keys)
        for condition, index in ((view.filters.source, 3), (view.filters.confidence, 2), (view.filters.tag, 99)):
            condition.setCurrentIndex(min(index, condition.count() - 1))
            yield from self.rest()
            yield from self.scroll(view.page)
            view.clear_filters()
            yield from self.rest()

    def in_search(self, view, state):
        from PySide6.QtWidgets import QApplication

        text = self.project.text
        by_frequency = text.frequencies.argsort()[::-1]
        for rank in (len(by_frequency) // 2, 100, 0):
            view.field.setText(text.types[by_frequency[rank]])
            began = time.perf_counter()
            yield from self.press(view.field, "Return")
            yield lambda: not view.searching.busy
            view.table.viewport().repaint()
            assert view.table.count >= text.frequencies[by_frequency[rank]]
            self.searches.append([state, view.table.count, 1000 * (time.perf_counter() - began)])
        for sort in ("left", "right", "confidence", "corpus"):
            view.table.sort_by(sort)
            yield from self.rest()
        yield from self.press(view.table, "Ctrl+A", "End", "Space", "Home", "Ctrl+Return")
        yield from self.press(QApplication.activeModalWidget().picker.field, "Down", "N", "N", "Escape")

    def in_words(self, view, state):
        for sort in ("word", "open", "frequency"):
            view.table.sort_by(sort)
            yield from self.rest()
        yield from self.press(view.field, "E", "R", "Backspace", "Backspace")
        yield from self.rest()
        yield from self.press(view.table, "PgDown", "End", "Home", "Down", "Return")
        yield from self.press(view.panel.picker.field, "Space")
        yield from self.rest()

    def in_tagset(self, view, state):
        view.table.sort_by("given")
        yield from self.press(view.table, "Home")
        yield from self.rest()
        yield from self.press(view.table, "Down", "Down", "PgDown", "Ctrl+A", "End")
        yield from self.rest()


def child(*arguments):
    command = [sys.executable, __file__, *map(str, arguments)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.splitlines()[-1] or "null")


def start_up(path):
    runs = []
    for _ in range(3):
        began = time.time()
        result = child(path, "--step", "start")
        runs.append((result["at"] - began, result["cpu"]))
        assert result["asks"] == (path.stem == "sparse")
    return [min(each) for each in zip(*runs, strict=True)]


def report(name, start, empty, tour):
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


def main():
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
        return in_window(arguments.corpus, lambda window: Tour(window).run(finish=not arguments.quick))

    for package in ("tagwright", "tagwright_gui"):  # as an installer does
        compileall.compile_dir(Path(importlib.util.find_spec(package).origin).parent, quiet=2)
    missed = []
    with tempfile.TemporaryDirectory() as scratch:
        built = arguments.projects or Path(scratch, "built")
        if not (built / "sparse.tagwright").exists():
            built.mkdir(parents=True, exist_ok=True)
            child(arguments.corpus, "--step", "build", "--projects", built, "--labelled", arguments.labelled)
        empty = start_up(Path(shutil.copy(built / "empty.tagwright", scratch)))
        for name in [arguments.only] if arguments.only else ["sparse", "full"]:
            path = Path(shutil.copy(built / f"{name}.tagwright", scratch))
            start = start_up(path)
            missed += report(name, start, empty, child(path, "--step", "tour", *["--quick"] * arguments.quick))
    print("\nOver budget: " + (", ".join(missed) or "nothing"))
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
