"""The Tagwright window."""
