"""What to ask next: one strategy a class, the cost model and stopping rules."""
