"""The frozen application's first and second start, and its kernels' speed beside the same source.

    python3 packaging/dev.py bundle
    .venv/bin/python benchmarks/startup.py TAGGED_CORPUS

Linux only, with Xvfb, openbox and xdotool. A start opens the window on a project of the half-tagged sample that has no
model yet; the first has an empty kernel cache. Speed is the whole of `tagwright train` on the corpus, so take one
that is large enough to outweigh start-up. Each figure but the first start is a median.
"""

import argparse
import shutil
import sys
import sysconfig
import tempfile
import time
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "packaging"))

from product import DIST
from trial.commands import prepare, saved_model
from trial.keys import Screen, virtual_screen
from trial.user import User
from try_installed import user_of


def start(user: User, screen: Screen, folder: str) -> tuple[float, ...]:
    """Seconds until the window shows, and until a model is saved; and how many kernels were compiled."""
    prepare(user, folder)
    before, seconds, began = user.kernels(), [], time.perf_counter()
    with user.window("tales.tagwright", folder=folder) as window:
        for happened in (lambda: screen.shows("tales"), lambda: saved_model(user, f"{folder}/tales.tagwright")):
            while not happened():
                if window.poll() is not None:
                    sys.exit("The window ended by itself.")
                time.sleep(0.05)
            seconds.append(time.perf_counter() - began)
    while screen.shows("tales"):
        time.sleep(0.05)
    return *seconds, len(user.kernels().items() - before.items())


def training_seconds(user: User, untrained: str) -> float:
    shutil.copy(user.home / untrained, user.home / "copy.tagwright")
    began = time.perf_counter()
    user.run("tagwright", "train", "copy.tagwright")
    return time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--frozen", type=Path, default=DIST / "tagwright", help="the folder of the frozen programs")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as home, virtual_screen() as screen:
        frozen, source = (user_of(path, Path(home)) for path in (arguments.frozen, Path(sysconfig.get_path("scripts"))))
        frozen.environment |= {"DISPLAY": screen.display, "QT_QPA_PLATFORM": "xcb"}
        starts = [start(frozen, screen, f"start {number}") for number in range(1 + arguments.repeats)]
        print(f"{'':14}{'window, s':>12}{'model, s':>12}{'compiled':>12}")
        for name, runs in (("first start", starts[:1]), ("later starts", starts[1:])):
            shown, learned, compiled = zip(*runs, strict=True)
            print(f"{name:14}{median(shown):12.2f}{median(learned):12.2f}{max(compiled):12}", flush=True)

        source.run("tagwright", "new", "large.tagwright")
        source.run("tagwright", "import", "large.tagwright", str(arguments.corpus.resolve()))
        users, seconds = {"frozen": frozen, "source": source}, {"frozen": [], "source": []}
        for _ in range(1 + arguments.repeats):  # in turns, so that both meet the same load; the first only warms up
            for name, user in users.items():
                seconds[name].append(training_seconds(user, "large.tagwright"))
        in_frozen, in_source = (median(seconds[name][1:]) for name in users)
        print(f"training: frozen {in_frozen:.2f} s, source {in_source:.2f} s, ratio {in_frozen / in_source:.2f}")


if __name__ == "__main__":
    main()
