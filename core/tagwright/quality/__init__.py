"""How good the corpus is: grades, the audit, suspect labels and metrics."""
