"""Sentences, tagsets, spans and tokenising. No I/O."""
