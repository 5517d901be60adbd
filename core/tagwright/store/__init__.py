"""The project file: SQLite schema, migrations, history and backups."""
