"""PyInstaller's recipe: one folder that holds both programs. bundle.py runs it."""

import sys

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE

sys.path.insert(0, SPECPATH)  # noqa: F821

import contents
import icons
import licences
from product import BUILD, MAC_PROPERTIES, NAME, PACKAGING, SOURCES, VERSION

analysis = Analysis(
    [str(PACKAGING / "launch.py")],
    pathex=[str(folder) for folder in SOURCES],
    hiddenimports=contents.own_modules(),
    datas=contents.resources(),
    excludes=contents.UNUSED_MODULES,
    # The kernel cache is named after the source, so the source goes beside the byte code.
    module_collection_mode={"tagwright": "pyz+py"},
)
files = contents.needed([*analysis.binaries, *analysis.datas])
files += licences.gather([*analysis.pure, *files], BUILD / "licences")

icon = {"win32": "tagwright.ico", "darwin": "tagwright.icns"}.get(sys.platform)
icon = icon and str(icons.save(BUILD / icon))
modules = PYZ(analysis.pure)
programs = [
    EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in (("tagwright-gui", False), ("tagwright", True))
]
folder = COLLECT(*programs, files, name=NAME.lower(), upx=False)

if sys.platform == "darwin":
    BUNDLE(folder, name=f"{NAME}.app", icon=icon, version=VERSION, info_plist=MAC_PROPERTIES)
