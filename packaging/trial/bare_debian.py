"""A minimal Debian in a folder, to be entered with chroot."""

import platform
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from trial.user import TrialFailed

PACKAGES = ("debootstrap",)
ENVIRONMENT = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "LANG": "C.UTF-8", "DEBIAN_FRONTEND": "noninteractive"}
_ATTEMPTS = 3  # of each step that downloads


def _mirror(release: str) -> str:
    """The one that this machine's apt uses."""
    listing = ["apt-get", "indextargets", "--no-release-info", "--format", "$(RELEASE) $(REPO_URI)"]
    for line in subprocess.check_output(listing, text=True).splitlines():
        if line.startswith(f"{release} "):
            return line.split()[1]
    raise TrialFailed(f"apt has no source for {release}.")


def _quietly(command: list[str], **options: Any) -> str:
    """What went wrong, if anything."""
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, **options)
    return f"{' '.join(command)} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}" if done.returncode else ""


def make(root: Path) -> None:
    release = platform.freedesktop_os_release()["VERSION_CODENAME"]
    for _ in range(_ATTEMPTS):
        shutil.rmtree(root, ignore_errors=True)
        # In a namespace of its own, so that nothing that it mounts can outlive it.
        bootstrap = ["unshare", "--mount", "debootstrap", "--variant=minbase", release, str(root), _mirror(release)]
        if not (failure := _quietly(bootstrap)):
            break
    else:
        raise TrialFailed(failure)
    shutil.copy("/etc/hosts", root / "etc/hosts")
    proxies = subprocess.check_output(["apt-config", "dump", "Acquire::http", "Acquire::https"], text=True)
    (root / "etc/apt/apt.conf.d/90trial").write_text(proxies + 'Acquire::Retries "5";\n')
    (root / "etc/dpkg/dpkg.cfg.d/trial").write_text("force-unsafe-io\n")


def as_root(root: Path, *command: str, attempts: int = 1) -> None:
    for _ in range(attempts):
        if not (failure := _quietly([shutil.which("chroot"), str(root), *command], env=ENVIRONMENT)):
            return
    raise TrialFailed(failure)


def install(root: Path, deb: Path) -> None:
    shutil.copy(deb, root / "tmp")
    script = f"apt-get update && apt-get install --yes --no-install-recommends /tmp/{deb.name}"
    as_root(root, "sh", "-c", script, attempts=_ATTEMPTS)


@contextmanager
def mounted(root: Path) -> Iterator[None]:
    """With /proc, and the sockets of this machine's X screens."""
    with ExitStack() as stack:
        for folder, how in (("proc", ["-t", "proc", "proc"]), ("tmp/.X11-unix", ["--bind", "/tmp/.X11-unix"])):
            (root / folder).mkdir(exist_ok=True)
            subprocess.run(["mount", *how, root / folder], check=True)
            stack.callback(subprocess.run, ["umount", "--lazy", root / folder], check=True)
        yield
