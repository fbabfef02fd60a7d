"""Propagation by an Ising model, after Faruqui, McDonald and Soricut (2016)."""
