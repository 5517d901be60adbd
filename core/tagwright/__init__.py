"""Tagwright: tag a whole corpus by tagging a little of it."""
