"""Abend, Reichart and Rappoport 2010."""
