"""An open project: what it holds in memory, and one module for each kind of work on it."""
