"""An NSIS installer that needs no administrator."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from product import BUILD, ROOT, VERSION, download_name


def _makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=usual)
    return found or sys.exit("The installer needs NSIS. This installs it:\n\n    winget install NSIS.NSIS")


def build(folder: Path, icon: Path = BUILD / "tagwright.ico") -> Iterator[Path]:
    installer = folder.with_name(download_name("windows", "-setup.exe"))
    values = {"VERSION": VERSION, "FOLDER": folder, "ICON": icon, "LICENCE": ROOT / "LICENSE", "OUT": installer}
    defines = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run([_makensis(), "-V2", "-WX", *defines, Path(__file__).with_name("tagwright.nsi")], check=True)
    yield installer
