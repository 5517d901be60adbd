"""An open project: what it holds in memory and how that changes, with a folder for each kind of work on it."""
