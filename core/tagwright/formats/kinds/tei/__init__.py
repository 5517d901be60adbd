"""TEI XML."""

from tagwright.formats.kinds.tei.reading import read
from tagwright.formats.kinds.tei.writing import write

__all__ = ["read", "write"]
