"""The annotation loop with a simulated annotator."""
