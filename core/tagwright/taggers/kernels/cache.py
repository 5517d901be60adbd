"""Where compiled kernels are kept between runs.

Numba's own cache notices a change only in a kernel's own file, though callees and constants from other files are
compiled into it. When frozen it goes by the executable, so the window and the command would evict each other's work.
Here a module's kernels go in a user folder named after its source and that of all it imports from Tagwright.
"""

import hashlib
import os
import re
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from platformdirs import user_cache_path

_IMPORT = re.compile(r"^from (tagwright[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_SOURCES = Path(__file__).parents[3]
_KEEP_UNUSED_SECONDS = 90 * 24 * 3600


@cache
def _source(file: Path) -> str:
    return file.read_text(encoding="utf-8")


def _imported_by(file: Path) -> Iterator[Path]:
    for module, names in _IMPORT.findall(_source(file)):
        path = _SOURCES.joinpath(*module.split("."))
        inside = ["__init__", *re.findall(r"\w+", names)] if path.is_dir() else []
        yield from filter(Path.is_file, [path.with_suffix(".py"), *(path / f"{name}.py" for name in inside)])


def _fingerprint(file: Path) -> str:
    files = [file]
    for each in files:  # grows as it is walked
        files += [imported for imported in dict.fromkeys(_imported_by(each)) if imported not in files]
    parts = [numba.__version__, str(sys.implementation.cache_tag), *map(_source, files)]
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:16]


@cache
def _home() -> Path:
    """The folder of all versions' kernels, cleared of those that nothing has used for long."""
    home = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("tagwright", appauthor=False)) / "kernels"
    with suppress(OSError):
        for folder in home.glob("*-" + "[0-9a-f]" * 16):
            if time.time() - folder.stat().st_mtime > _KEEP_UNUSED_SECONDS:
                shutil.rmtree(folder)
    return home


@cache
def _folder(module: str) -> Path:
    file = Path(str(sys.modules[module].__file__)).with_suffix(".py")
    folder = _home() / f"{file.stem}-{_fingerprint(file)}"
    with suppress(OSError):
        os.utime(folder)
    return folder


class _Locator:
    """Answers numba's questions about one kernel's place."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._folder = _folder(function.__module__)
        self._line = function.__code__.co_firstlineno
        self._py_file = function.__code__.co_filename  # numba's warnings name it

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "_Locator":
        return cls(function)

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name

    def get_disambiguator(self) -> str:
        return str(self._line)


class _Files(CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class KernelCache(FunctionCache):
    """A cache that is damaged, full or read-only costs a compilation, never an error."""

    _impl_class = _Files

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)
