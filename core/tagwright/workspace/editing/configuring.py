"""Changing a project's settings. They are outside undo."""

import math
from dataclasses import asdict, replace
from numbers import Integral, Real
from typing import Any

from tagwright import engine
from tagwright.corpus.tagset import Tagset
from tagwright.errors import TagwrightError
from tagwright.settings import Settings
from tagwright.workspace.workspace import Change, Workspace

_ACCEPTED: dict[type, tuple[type, str]] = {
    str: (str, "a name"),
    bool: (bool, "true or false"),
    int: (Integral, "a whole number, zero or more"),
    float: (Real, "a number, zero or more"),
}


def revised(settings: Settings, tagset: Tagset, changes: dict[str, Any]) -> Settings:
    defaults, values = asdict(Settings()), {}
    for name, value in changes.items():
        if name not in defaults:
            raise TagwrightError(f"There is no setting “{name}”. The settings are {', '.join(defaults)}.")
        kind = type(defaults[name])
        accepted, in_words = _ACCEPTED[kind]
        if not isinstance(value, accepted) or (kind in (int, float) and not 0 <= kind(value) < math.inf):
            raise TagwrightError(f"The setting “{name}” must be {in_words}, not {value!r}.")
        values[name] = kind(value)
    settings = replace(settings, **values)
    engine.check_settings(settings, tagset)
    return settings


def configure(workspace: Workspace, changes: dict[str, Any]) -> Change:
    contents = workspace.contents
    settings = revised(contents.settings, contents.tagset, changes)
    # Only what the user chose is kept, so that a later release's better defaults reach the rest.
    saved = workspace.store.state("settings", {})
    chosen = saved | {name: getattr(settings, name) for name in changes}
    return Change() if chosen == saved else workspace.set_state("settings", chosen)
