"""A disk image that holds the application, and a link to drag it onto."""

import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from product import BUILD, NAME, download_name


def build(folder: Path) -> Iterator[Path]:
    application, stage = folder.with_name(f"{NAME}.app"), BUILD / "dmg"
    stage.mkdir(parents=True)
    subprocess.run(["ditto", application, stage / application.name], check=True)
    (stage / "Applications").symlink_to("/Applications")
    image = folder.with_name(download_name("macos", ".dmg"))
    create = ["hdiutil", "create", "-ov", "-volname", NAME, "-format", "UDZO", "-srcfolder", stage, image]
    if subprocess.call(create):
        time.sleep(30)  # hdiutil finds the new files busy while the system scans them
        subprocess.run(create, check=True)
    yield image
