"""The changes that a user makes."""
