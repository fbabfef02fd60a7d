"""The hidden Markov model that chooses among readings in context."""
