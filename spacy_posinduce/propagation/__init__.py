"""Lexicons grown from a seed: Faruqui et al. 2016, and the neural propagator."""
