"""From scores to tags and probabilities, whichever tagger gave the scores."""
