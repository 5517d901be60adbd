"""Looking through the corpus."""
