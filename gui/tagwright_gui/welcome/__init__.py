"""What shows when no project is open, and the sample project."""
