"""Built-in tagsets, icons and the sample project's text."""
