"""The default tagger, a conditional random field."""
