"""Revising the tagset."""
