"""JSON Lines."""

from tagwright.formats.kinds.jsonl.reading import read
from tagwright.formats.kinds.jsonl.writing import write

__all__ = ["read", "write"]
