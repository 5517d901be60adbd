"""Making the file of a project: a new one, or one from a backup."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import astuple
from pathlib import Path

from tagwright.corpus.tagset import Tag, Tagset
from tagwright.errors import TagwrightError
from tagwright.store import backups
from tagwright.store.arrays import ArraySets
from tagwright.store.database import Store
from tagwright.store.files import whole, write_project
from tagwright.store.schema import LAYER, Rows, to_json
from tagwright.workspace.exchange.tagsets import make_tagset
from tagwright.workspace.learning.tagger import Tagger
from tagwright.workspace.learning.training import STARTER
from tagwright.workspace.workspace import Workspace


def create(path: Path, tags: Tagset | Iterable[str | Tag], spans: bool, starter: Path | None) -> None:
    if path.is_dir() or (path.exists() and path.stat().st_size):
        raise TagwrightError(f"{path} already exists. Open it, or give the new project another name.")
    if not path.parent.is_dir():
        raise TagwrightError(f"There is no folder {path.parent} to put the project in.")
    tagset = make_tagset(tags, spans)
    if starter is None:
        write_project(path, _first_rows(tagset))
        return
    tagger = Tagger.load(starter)
    if tagset.spans != tagger.tagset.spans and (tagset.spans or tagset.tags):
        raise TagwrightError(f"{starter} tags {'spans' if tagger.tagset.spans else 'words'}, and so must the project.")
    others = (tag for tag in tagset.tags if tag.name not in tagger.tagset.names)
    rows = _first_rows(make_tagset([*tagger.tagset.tags, *others], tagger.tagset.spans))
    rows["lexicon"] = {(word, LAYER): (word, LAYER, to_json(sorted(labels))) for word, labels in tagger.lexicon.items()}
    with whole(path) as draft:
        write_project(draft, rows)
        with closing(Store(draft, before_upgrade=lambda store: None)) as store:
            ArraySets(store).save(STARTER, tagger.model.arrays())


def restore(path: Path, backup: Path) -> Path | None:
    Workspace(backup).store.close()  # a damaged backup is refused before anything is moved
    return backups.restore(path, backup)


def _first_rows(tagset: Tagset) -> Rows:
    return {
        "state": {"spans": ("spans", to_json(tagset.spans))},
        "tags": {number: (number, LAYER, number, *astuple(tag)) for number, tag in enumerate(tagset.tags, 1)},
    }
