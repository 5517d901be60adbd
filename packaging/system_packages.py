"""The Debian packages that Tagwright needs, and installing those that are missing."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence

# What Qt links to and its wheels do not carry, and a font.
WINDOW = (
    "fonts-dejavu-core",
    "libdbus-1-3",
    "libegl1",
    "libfontconfig1",
    "libfreetype6",
    "libgl1",
    "libglib2.0-0",
    "libwayland-client0",
    "libwayland-cursor0",
    "libx11-6",
    "libx11-xcb1",
    "libxcb-cursor0",
    "libxcb-icccm4",
    "libxcb-image0",
    "libxcb-keysyms1",
    "libxcb-randr0",
    "libxcb-render-util0",
    "libxcb-render0",
    "libxcb-shape0",
    "libxcb-shm0",
    "libxcb-sync1",
    "libxcb-util1",
    "libxcb-xfixes0",
    "libxcb-xkb1",
    "libxcb1",
    "libxkbcommon-x11-0",
    "libxkbcommon0",
    "libzstd1",
    "zlib1g",
)
BUNDLING = ("binutils", "dpkg-dev")


def missing(packages: Sequence[str]) -> list[str]:
    """Nothing counts as missing on a system without apt."""
    if not (shutil.which("dpkg-query") and shutil.which("apt-get")):
        return []
    query = ["dpkg-query", "--show", "--showformat", "${db:Status-Status} ${Package} ${Provides}\n"]
    lines = subprocess.run(query, capture_output=True, text=True, check=True).stdout.splitlines()
    # A renamed package, such as libglib2.0-0t64, provides its old name.
    present = {name.rstrip(",") for line in lines if line.startswith("installed ") for name in line.split()[1:]}
    return [package for package in packages if package not in present]


def _as_root() -> list[str] | None:
    """What to put before a command to run it as root with no password, or None if that is not allowed."""
    if os.geteuid() == 0:
        return []
    allowed = shutil.which("sudo") and subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode == 0
    return ["sudo", "-n"] if allowed else None


def provide(packages: Sequence[str]) -> bool:
    """Install what is missing if we may, else print the line that does. True if all are there."""
    if not (wanted := missing(packages)):
        return True
    if (root := _as_root()) is not None:
        print(f"Installing system packages: {' '.join(wanted)}", flush=True)
        apt = [*root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-y"]
        apt += ["-o", "Acquire::Retries=5", "-o", "DPkg::Lock::Timeout=300"]
        for _attempt in range(2):
            subprocess.call([*apt, "update"], stdin=subprocess.DEVNULL)
            if subprocess.call([*apt, "install", "--no-install-recommends", *wanted], stdin=subprocess.DEVNULL) == 0:
                return True
    line = f"sudo apt-get update && sudo apt-get install {' '.join(wanted)}"
    print(f"Some system packages are missing. This installs them:\n\n    {line}\n", file=sys.stderr, flush=True)
    return False


if __name__ == "__main__":
    sys.exit(not provide(sys.argv[1:]))
