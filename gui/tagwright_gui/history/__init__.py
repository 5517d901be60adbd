"""Every step of undo."""
