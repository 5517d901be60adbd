import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from tagwright.cli.common import open_project, project_argument

if TYPE_CHECKING:
    from tagwright.project import Project


@click.command()
@project_argument
@click.option("--json", "as_json", is_flag=True, help="For programs.")
def status(path: Path, as_json: bool) -> None:
    """Say what a project holds, and who tagged how much."""
    with open_project(path) as project:
        figures = _figures(project)
    click.echo(json.dumps(figures, indent=2) if as_json else "\n".join(_lines(figures)))


def _figures(project: "Project") -> dict[str, Any]:
    return {
        **asdict(project.counts()),
        "tags": list(project.tagset.names),
        "spans": project.tagset.spans,
        "lexicon": len(project.lexicon),
        "model_is_current": project.model_is_current,
        "settings": asdict(project.settings),
    }


def _lines(figures: dict[str, Any]) -> list[str]:
    sizes = {"Documents": "documents", "Sentences": "sentences", "Words": "words"}
    shares = {"by you": "human", "imported": "imported", "automatic": "automatic", "untagged": "untagged"}
    tags, settings = figures["tags"], figures["settings"]
    first_tags = " ".join(tags[:20]) + (" …" if len(tags) > 20 else "")
    state = "up to date" if figures["model_is_current"] else "needs training"
    return [
        *(f"{title:12}{figures[key]:>10,}" for title, key in sizes.items()),
        *(
            f"  {title:10}{figures[key]:>10,}{figures[key] / (figures['words'] or 1):8.1%}"
            for title, key in shares.items()
        ),
        f"{'Span types' if figures['spans'] else 'Tags':12}{len(tags):>10,}  {first_tags}",
        f"{'Model':12}{settings['model']}, asking by {settings['strategy']}; {state}",
    ]
