"""Reading and writing corpus files: one module a format, one registry."""
