"""Clustering by prototypes, after Abend, Reichart and Rappoport (2010)."""
