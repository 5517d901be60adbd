"""A .tar.gz that runs where it is unpacked, and a .deb."""

import os
import shutil
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from pathlib import Path

import icons
from product import BUILD, ROOT, VERSION, download_name

HERE = Path(__file__).parent
LARGEST_ARCHIVE = 150_000_000
CONTROL = """\
Package: tagwright
Version: {version}
Architecture: {architecture}
Maintainer: The Tagwright maintainers <maintainers@tagwright.invalid>
Section: science
Priority: optional
Installed-Size: {kilobytes}
Depends: {libraries}, fonts-dejavu-core | fonts-noto-core | fonts-liberation
Suggests: fonts-noto-core, fonts-noto-cjk
Description: tag a whole corpus by tagging a little of it
 Tagwright learns a linguist's tagset as they work, asks only about the words
 that are worth their time, tags the rest, and says how good the result is.
 It handles parts of speech and named entities in any language, offline.
"""


def _files(folder: Path) -> list[Path]:
    return [file for file in folder.rglob("*") if file.is_file() and not file.is_symlink()]


def _is_machine_code(file: Path) -> bool:
    with file.open("rb") as opened:
        return opened.read(4) == b"\x7fELF"


def _open_to_all(folder: Path) -> None:
    """Whatever the builder's umask."""
    subprocess.run(["chmod", "-R", "u+w,a+rX,go-w", folder], check=True)


def _shrink(folder: Path) -> None:
    internal = folder / "_internal"
    # Not the libraries that wheels carry in *.libs: their headers were patched, and stripping breaks them.
    patterns = ("libpython*", "python3*/lib-dynload/*.so", "llvmlite/**/*.so", "numba/**/*.so")
    libraries = [file for pattern in patterns for file in internal.glob(pattern)]
    subprocess.run(["strip", "--strip-unneeded", *libraries], check=True)
    # Here the two programs differ only in name.
    (folder / "tagwright-gui").unlink()
    (folder / "tagwright-gui").hardlink_to(folder / "tagwright")


def archive(folder: Path) -> Path:
    def anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
        return member

    path = folder.with_name(download_name("linux", ".tar.gz"))
    with tarfile.open(path, "w:gz", compresslevel=6) as tar:
        tar.add(folder, folder.name, filter=anonymous)
    if path.stat().st_size >= LARGEST_ARCHIVE:
        sys.exit(f"{path} has grown past {LARGEST_ARCHIVE / 1e6:.0f} MB. Leave something out in contents.py.")
    return path


def _dependencies(stage: Path) -> str:
    """The packages that hold what the machine code links to, less what comes along."""
    code = [file for file in _files(stage) if _is_machine_code(file)]
    (stage.parent / "control").write_text("Source: tagwright\n\nPackage: tagwright\nArchitecture: any\n")
    carried = {file.name.replace(".so.", " ") for file in code if ".so." in file.name}
    (stage.parent / "shlibs.local").write_text("".join(f"{library} tagwright\n" for library in sorted(carried)))
    command = ["dpkg-shlibdeps", "-O", "--warnings=0", "--ignore-missing-info", "-xtagwright"]
    command += [f"-l{folder}" for folder in sorted({file.parent for file in code if file.name.startswith("lib")})]
    found = subprocess.run([*command, *code], cwd=stage.parents[1], text=True, capture_output=True)
    if found.returncode:
        sys.exit(found.stderr)
    return found.stdout.strip().removeprefix("shlibs:Depends=")


def deb(folder: Path) -> Path:
    stage = BUILD / "debian" / "tagwright"  # where dpkg's tools expect it
    shutil.rmtree(stage, ignore_errors=True)
    shutil.copytree(folder, stage / "usr/lib/tagwright", symlinks=True, copy_function=os.link)

    def place(name: str) -> Path:
        (stage / name).parent.mkdir(parents=True, exist_ok=True)
        return stage / name

    for program in ("tagwright", "tagwright-gui"):
        place(f"usr/bin/{program}").symlink_to(f"../lib/tagwright/{program}")
    place("usr/share/doc/tagwright/licences").symlink_to("../../../lib/tagwright/_internal/licences")
    notice = "\nThe licences of the libraries that come with it, Qt's LGPL among them, are in the folder licences.\n"
    place("usr/share/doc/tagwright/copyright").write_text((ROOT / "LICENSE").read_text() + notice)
    # The triggers of the desktop's own packages take these three in, so the package needs no scripts.
    shutil.copy(HERE / "tagwright.desktop", place("usr/share/applications/tagwright.desktop"))
    shutil.copy(HERE / "tagwright.xml", place("usr/share/mime/packages/tagwright.xml"))
    shutil.copy(icons.SVG, place("usr/share/icons/hicolor/scalable/apps/tagwright.svg"))
    for size in (48, 256):
        icons.save(place(f"usr/share/icons/hicolor/{size}x{size}/apps/tagwright.png"), size)

    control = place("DEBIAN/control")
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    kilobytes = sum(file.stat().st_size // 1024 + 1 for file in _files(stage))
    control.write_text(
        CONTROL.format(version=VERSION, architecture=architecture, kilobytes=kilobytes, libraries=_dependencies(stage))
    )
    _open_to_all(stage)
    path = folder.with_name(f"tagwright_{VERSION}_{architecture}.deb")
    pack = ["dpkg-deb", "--root-owner-group", "-Zxz", "-z2", "--build", stage, path]
    subprocess.run(pack, check=True, stdout=subprocess.DEVNULL)
    return path


def build(folder: Path) -> Iterator[Path]:
    _shrink(folder)
    (folder / "licences").symlink_to("_internal/licences")
    _open_to_all(folder)
    yield archive(folder)
    if shutil.which("dpkg-shlibdeps"):
        yield deb(folder)
    else:
        print("No .deb was made, since this system has no dpkg-shlibdeps.")
