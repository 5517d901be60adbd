"""The project's model: keeping it current, and using it."""
