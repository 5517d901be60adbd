"""Run, test, check or bundle Tagwright from a checkout. Needs only Python: the rest goes into .venv."""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import system_packages

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
CONSTRAINTS = Path("packaging", "constraints.txt")


def call(*command: object) -> int:
    path = os.pathsep.join([str(PROGRAMS), os.environ.get("PATH", "")])
    return subprocess.call([str(part) for part in command], cwd=ROOT, env={**os.environ, "PATH": path})


def make_environment() -> None:
    print(f"Making an environment in {ENVIRONMENT}", flush=True)
    try:
        import ensurepip  # noqa: F401
    except ImportError:  # Debian ships it apart from Python
        if not system_packages.provide([f"python3.{sys.version_info.minor}-venv"]):
            sys.exit(1)
    venv.create(ENVIRONMENT, clear=True, symlinks=os.name != "nt", with_pip=True)


def install(extra: str = "") -> None:
    """Install the checkout and the extra, unless nothing has changed since the last time."""
    home = hashlib.sha256(f"{ROOT} {sys.version}".encode()).hexdigest()
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + (ROOT / CONSTRAINTS).read_bytes()).hexdigest()
    made, installed = ENVIRONMENT / "made.stamp", ENVIRONMENT / f"installed-{extra or 'run'}.stamp"
    if not (PYTHON.exists() and made.exists() and made.read_text() == home):
        make_environment()
        made.write_text(home)
    if installed.exists() and installed.read_text() == wanted:
        return
    print("Installing Python packages. The first time takes a few minutes.", flush=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    pip += ["--editable", f".[{extra}]" if extra else "."]
    # The second try is for a dropped connection, the third for a Python that is newer than the tested versions.
    if call(*pip, "--constraint", CONSTRAINTS) and call(*pip, "--constraint", CONSTRAINTS) and call(*pip):
        sys.exit("The packages could not be installed. The cause is in pip's message above.")
    installed.write_text(wanted)


def run(arguments: list[str]) -> int:
    """open the window; takes a project file"""
    system_packages.provide(system_packages.WINDOW)
    install()
    return subprocess.call([str(PYTHON), "-m", "tagwright_gui", *arguments])


def test(arguments: list[str]) -> int:
    """run the tests; takes pytest's arguments"""
    system_packages.provide(system_packages.WINDOW)
    install("test")
    return call(PYTHON, "-m", "pytest", *arguments)


def check(arguments: list[str]) -> int:
    """run the linters, the type checker and the import rules"""
    install("lint")
    checks = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy"],
        ["lint-imports"],
        ["check-jsonschema", "--builtin-schema", "vendor.github-workflows", *ROOT.glob(".github/workflows/*.yml")],
    ]
    failed = [name for name, *rest in checks if call(shutil.which(name, path=PROGRAMS), *rest)]
    print(f"Failed: {', '.join(failed)}" if failed else "All checks pass.")
    return bool(failed)


def bundle(arguments: list[str]) -> int:
    """build this system's installers into dist/"""
    if not system_packages.provide([*system_packages.WINDOW, *system_packages.BUNDLING]):
        return 1
    install("bundle")
    return call(PYTHON, Path("packaging", "bundle.py"), *arguments)


def main() -> int:
    commands = {command.__name__: command for command in (run, test, check, bundle)}
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"  {name:8}{command.__doc__}" for name, command in commands.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("command", choices=commands)
    command = commands[parser.parse_args(sys.argv[1:2]).command]
    if sys.version_info < (3, 11):  # noqa: UP036
        parser.exit(1, f"Tagwright needs Python 3.11 or later, and this is {sys.version.split()[0]}.\n")
    try:
        return command(sys.argv[2:])
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
