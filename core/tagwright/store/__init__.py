"""The project file: its schema, undo history, saved arrays and backups."""
