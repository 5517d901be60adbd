"""The maximum entropy Markov model."""
