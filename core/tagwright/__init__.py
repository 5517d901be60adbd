"""Tagwright: tag a whole corpus by tagging a little of it. docs/library.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tagwright.errors import Cancelled, InputError, TagwrightError
from tagwright.settings import Settings
from tagwright.version import __version__

if TYPE_CHECKING:
    from tagwright.corpus.tagset import Tag, Tagset
    from tagwright.project import Project
    from tagwright.store.errors import DamagedProject, ProjectInUse, SaveError
    from tagwright.workspace.concordance import Term
    from tagwright.workspace.filters import Filter
    from tagwright.workspace.shown import Sentence
    from tagwright.workspace.tag_editor import TagInUse
    from tagwright.workspace.tagger import Tagger
    from tagwright.workspace.tagsets import load_tagset
    from tagwright.workspace.training import Query
    from tagwright.workspace.unknown_tags import UnknownTags
    from tagwright.workspace.workspace import Change

__all__ = [
    "Cancelled",
    "Change",
    "DamagedProject",
    "Filter",
    "InputError",
    "Project",
    "ProjectInUse",
    "Query",
    "SaveError",
    "Sentence",
    "Settings",
    "Tag",
    "TagInUse",
    "Tagger",
    "Tagset",
    "TagwrightError",
    "Term",
    "UnknownTags",
    "__version__",
    "load_tagset",
]

# Loaded on first use, so that `tagwright --help` and a part that needs only `tagwright.errors` start at once.
_HOMES = {
    "corpus.tagset": ("Tag", "Tagset"),
    "project": ("Project",),
    "store.errors": ("DamagedProject", "ProjectInUse", "SaveError"),
    "workspace.concordance": ("Term",),
    "workspace.filters": ("Filter",),
    "workspace.shown": ("Sentence",),
    "workspace.tag_editor": ("TagInUse",),
    "workspace.tagger": ("Tagger",),
    "workspace.tagsets": ("load_tagset",),
    "workspace.training": ("Query",),
    "workspace.unknown_tags": ("UnknownTags",),
    "workspace.workspace": ("Change",),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
