"""The licences of what the frozen folder holds, found from the files that are in it."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from contents import Entry
from product import NAME, PACKAGING, ROOT, VERSION

_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice|authors)(?!.*\.pyc?$)", re.IGNORECASE)
_QT_WHEELS = {"pyside6_essentials", "shiboken6"}  # they carry no licence text
Part = tuple[str, str, dict[str, Path]]
"""A name, a version, and licence files by the names that they get."""


def _wheels(sources: set[Path]) -> Iterator[Part]:
    for wheel in metadata.distributions():
        files = {Path(str(file.locate())): file for file in wheel.files or ()}
        name = wheel.name.lower().replace("-", "_")
        if name == NAME.lower() or (name != "pyinstaller" and sources.isdisjoint(files)):
            continue
        if name in _QT_WHEELS:
            texts = {file.name: file for file in (PACKAGING / "qt-licences").iterdir()}
        else:
            texts = {
                "-".join(file.parts[1:]).removeprefix("licenses-"): path
                for path, file in files.items()
                if _LICENCE_FILE.match(file.name)
            }
        yield wheel.name, wheel.version, texts


def _python() -> Part:
    places = [Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")]
    return "Python", platform.python_version(), {place.name: place for place in places if place.is_file()}


def _debian_packages(sources: set[Path]) -> Iterator[Part]:
    libraries = [
        source.resolve() for source in sources if source.parts[1:3] == ("usr", "lib") or source.parts[1] == "lib"
    ]
    if not (libraries and shutil.which("dpkg-query")):
        return
    # A library may be registered under /lib or /usr/lib, which are one folder.
    patterns = [f"*/{library.parent.name}/{library.name}" for library in libraries]
    owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
    for package in sorted({line.split(": ")[0] for line in owners.splitlines() if not line.startswith("diversion")}):
        version = subprocess.check_output(["dpkg-query", "--show", "--showformat=${Version}", package], text=True)
        name = package.split(":")[0]
        yield name, version, {"copyright": Path("/usr/share/doc", name, "copyright")}


def gather(bundled: list[Entry], folder: Path) -> list[Entry]:
    """Copy the licences into a folder, with a list of them. Refuses to ship a part without one."""
    sources = {Path(source) for _, source, kind in bundled if source and kind != "SYMLINK" and source != "-"}
    parts = [(NAME, VERSION, {"LICENSE": ROOT / "LICENSE"}), _python(), *_wheels(sources), *_debian_packages(sources)]
    if unlicensed := [name for name, _, texts in parts if not texts]:
        sys.exit(f"No licence text was found for {', '.join(unlicensed)}. Add it in {__file__}.")
    shutil.rmtree(folder, ignore_errors=True)
    for name, _, texts in parts:
        (folder / name).mkdir(parents=True, exist_ok=True)
        for file_name, text in texts.items():
            shutil.copyfile(text, folder / name / file_name)
    lines = sorted((f"{name} {version}\n" for name, version, _ in parts), key=str.lower)
    heading = f"{NAME} holds these parts. The licence of each is in the folder of its name.\n\n"
    (folder / "README.txt").write_text(heading + "".join(lines), encoding="utf-8")
    return [(str(file.relative_to(folder.parent)), str(file), "DATA") for file in folder.rglob("*") if file.is_file()]
