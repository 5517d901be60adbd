import pytest

from tagwright.formats import ReadOptions, read


@pytest.fixture
def saved(tmp_path):
    def save(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def load(saved):
    return lambda name, content, **options: read(saved(name, content), ReadOptions(**options))
