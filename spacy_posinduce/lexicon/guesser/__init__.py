"""Readings for words that the text lacks."""
