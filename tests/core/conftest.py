import pytest

from tagwright import Project

TAGGED = [
    "The/DET dog/NOUN saw/VERB a/DET cat/NOUN ./PUNCT",
    "A/DET cat/NOUN saw/VERB the/DET old/ADJ saw/NOUN ./PUNCT",
    "The/DET old/ADJ dog/NOUN sleeps/VERB ./PUNCT",
    "A/DET small/ADJ bird/NOUN sings/VERB ./PUNCT",
    "The/DET café/NOUN opens/VERB ./PUNCT",
    "The/DET small/ADJ cat/NOUN sleeps/VERB ./PUNCT",
]


@pytest.fixture
def gold():
    """Six sentences, each as its words and its tags."""
    return [tuple(map(list, zip(*(item.split("/") for item in line.split()), strict=True))) for line in TAGGED]


@pytest.fixture
def project(tmp_path, gold):
    """The six sentences, untagged, with the ids 1 to 6."""
    with Project.create(tmp_path / "p.tagwright", tags=["DET", "NOUN", "VERB", "ADJ", "PUNCT"]) as project:
        project.add_sentences([words for words, _ in gold])
        yield project


@pytest.fixture
def names(tmp_path):
    """A span project of two untagged sentences."""
    with Project.create(tmp_path / "names.tagwright", tags=["PER", "LOC"], spans=True) as project:
        project.add_sentences([["Then", "Ada", "King", "left", "New", "York"], ["Ada", "King", "wrote"]])
        yield project


@pytest.fixture
def reopen():
    opened = []

    def close_and_open(project):
        project.close()
        opened.append(Project.open(project.path))
        return opened[-1]

    yield close_and_open
    for project in opened:
        project.close()
