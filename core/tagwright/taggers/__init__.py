"""A folder for each tagger, and one for each thing that they share."""
