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
    from tagwright.workspace.editing.tag_editor import TagInUse
    from tagwright.workspace.exchange.tagsets import load_tagset
    from tagwright.workspace.exchange.unknown_tags import UnknownTags
    from tagwright.workspace.finding.concordance import Term
    from tagwright.workspace.finding.filters import Filter
    from tagwright.workspace.learning.tagger import Tagger
    from tagwright.workspace.learning.training import Query
    from tagwright.workspace.shown import Sentence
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
    "workspace.finding.concordance": ("Term",),
    "workspace.finding.filters": ("Filter",),
    "workspace.shown": ("Sentence",),
    "workspace.editing.tag_editor": ("TagInUse",),
    "workspace.learning.tagger": ("Tagger",),
    "workspace.exchange.tagsets": ("load_tagset",),
    "workspace.learning.training": ("Query",),
    "workspace.exchange.unknown_tags": ("UnknownTags",),
    "workspace.workspace": ("Change",),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
