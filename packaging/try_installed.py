"""Smoke-test an installation on any system: a folder that holds `tagwright` and `tagwright-gui`."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from trial import commands
from trial.user import TrialFailed, User


def user_of(programs: Path, home: Path) -> User:
    """With an empty kernel cache and no need of a screen."""
    own = {name: str(home / name) for name in ("NUMBA_CACHE_DIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME")}
    environment = {**os.environ, **own, "QT_QPA_PLATFORM": "offscreen"}
    return User(home, lambda program, folder: [str(programs.absolute() / program)], environment)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    programs = parser.parse_args().folder
    sys.stdout.reconfigure(errors="backslashreplace")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        try:
            commands.try_twice(user_of(programs, Path(home)))
        except TrialFailed as failure:
            sys.exit(str(failure))
    print("The installation works.")


if __name__ == "__main__":
    main()
