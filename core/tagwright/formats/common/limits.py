"""The most that a file may hold. docs/formats.md states the same figures."""

FILE_BYTES = 1_000_000_000
UNPACKED_BYTES = 1_000_000_000
PACKING_RATIO = 200  # for a part of a zip archive larger than RATIO_FREE_BYTES
RATIO_FREE_BYTES = 20_000_000
LINE_CHARACTERS = 10_000_000
SENTENCE_WORDS = 20_000
RAW_SENTENCE_CHARACTERS = 1_000_000  # white space included
WORD_CHARACTERS = 5_000
CELL_CHARACTERS = 131_072  # also the limit of Python's csv module
TAG_CHARACTERS = 500
TAGS = 5_000
COLUMNS = 1_000
NESTING = 100
